import { ANONYMOUS } from '../../model/cascade.js';
import { nonconforming } from '../../model/conformance.js';
import type { FanfoldError } from '../../base/diagnostics.js';
import type {
  Area,
  Block,
  Cell,
  GraphicNode,
  List,
  Origin,
  Paragraph,
  Repeated,
  Row,
  Section,
  Styled,
  Table,
} from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { Role, Tag, TagName } from '../../model/tags.js';
import { type Canvas, isAnnotation } from '../canvas.js';
import type { Resume } from '../fit.js';
import type { Prepared } from '../inline/runs.js';
import { TITLE_LINK } from '../numbering.js';
import type { PageFacts } from '../pages/page-facts.js';
import type { Figure } from '../replaced-box.js';
import { Brackets } from './brackets.js';
import { LineTagger } from './lines.js';

/** What the tagger needs of the layout context. */
interface TaggedPage {
  readonly canvas: Canvas;
  readonly page: PageFacts;
  originOf(node: Origin): Origin;
}

/** A table row being placed. `rests` is set if it continues a split row, and `skips` if it is a repeated sub-header. */
interface RowPart {
  readonly row: Row;
  readonly rests: readonly unknown[] | undefined;
  readonly skips: readonly number[] | undefined;
}

const CELL_ROLES: readonly Role[] = ['columnheader', 'rowheader', 'cell'];
/** Besides `artifact` and `content`, which suit everything. */
const ROLES_OF: Readonly<Record<string, readonly Role[]>> = {
  paragraph: ['presentation', 'blockquote', 'caption', 'code'],
  box: ['presentation', 'blockquote', 'caption'],
  table: ['presentation'],
  graphic: ['presentation'],
  span: ['code'],
  row: CELL_ROLES,
  cell: CELL_ROLES,
};
const BOXES: Partial<Record<Role, TagName>> = {
  artifact: 'Artifact',
  blockquote: 'BlockQuote',
  caption: 'Caption',
};
const NUMBERINGS: Readonly<Record<string, string>> = {
  1: 'Decimal',
  a: 'LowerAlpha',
  A: 'UpperAlpha',
  i: 'LowerRoman',
  I: 'UpperRoman',
  '•': 'Disc',
  '◦': 'Circle',
  '▪': 'Square',
};

function isContentsEntry({ content: [first] }: Paragraph): boolean {
  return typeof first === 'object' && first.kind === 'span' && first.href?.startsWith(TITLE_LINK) === true;
}

/** The first page on which a header, footer or area prints. */
function isDebut({ page }: TaggedPage, { on }: Repeated<Block>, first: boolean): boolean {
  const before = page.counters.section.last;
  if (first || on === 'last') return true;
  // It has a turn on exactly one of the second and third pages.
  if (on === 'odd not-first' || on === 'even not-first') return before <= 2;
  return before === 1 && (on === 'not-first' || on === 'odd' || on === 'even');
}

/** Says what each thing is as layout places it. It keeps nothing: the writer joins the parts of an element. */
export class Tagger {
  constructor(private readonly fault: (error: FanfoldError) => void) {}

  section(context: TaggedPage, section: Section, style: Style, resume: Resume | undefined): Brackets {
    const role = this.roleOf(section) ?? this.roleOf({ ...section, declared: section.inherits });
    const name = role === 'artifact' ? 'Artifact' : 'Sect';
    return open(context, resume, { name, origin: section, lang: style.lang });
  }

  /** What prints on every page belongs to the page. What prints once is read, as a payment slip must be. */
  furniture(
    context: TaggedPage,
    part: Repeated<Block>,
    style: Style,
    kind: 'Header' | 'Footer',
    first: boolean,
  ): Brackets {
    const role = this.roleOf(part);
    const read = role ? role === 'content' : part.on === 'first' || part.on === 'last';
    const tag: Tag =
      read && isDebut(context, part, first)
        ? { name: 'Sect', origin: part, lang: style.lang }
        : { name: 'Artifact', origin: part, pagination: kind };
    return open(context, undefined, tag);
  }

  /** An area is read once: before the body if it is `high` on the page. */
  area(context: TaggedPage, area: Area, style: Style, high: boolean, first: boolean): Brackets {
    const tag: Tag =
      this.roleOf(area) !== 'artifact' && isDebut(context, area, first)
        ? { name: 'Sect', origin: area, lang: style.lang, early: high }
        : { name: 'Artifact', origin: area, pagination: 'Other' };
    return open(context, undefined, tag);
  }

  /** A box or a table of contents. A box is no element unless it has a role. */
  block(
    context: TaggedPage,
    block: Block & Styled,
    style: Style,
    resume: Resume | undefined,
  ): Brackets | undefined {
    if (block.kind === 'paragraph' || block.kind === 'graphic' || block.kind === 'table') return undefined;
    const name = BOXES[this.roleOf(block) ?? 'content'] ?? (block.kind === 'toc' ? 'TOC' : undefined);
    return name && open(context, resume, { name, origin: block, lang: style.lang });
  }

  /** Leaves an anchor in the flow, for a float that is drawn apart from it. */
  float(context: TaggedPage, box: Styled, { lang }: Style): Tag {
    const tag: Tag = { name: BOXES[this.roleOf(box) ?? 'content'] ?? 'Div', origin: box, lang };
    open(context, undefined, tag).close();
    return tag;
  }

  /** One of several blocks side by side, which is read to its end before the next, on whatever page that is. */
  track(context: TaggedPage, block: Origin, resume: Resume | undefined): Brackets {
    return open(context, resume, { name: 'Div', origin: block });
  }

  paragraph(
    context: TaggedPage,
    paragraph: Paragraph,
    { lang }: Style,
    resume: Resume | undefined,
  ): Brackets {
    const { title, declared } = paragraph;
    const role = this.roleOf(paragraph);
    const origin = context.originOf(paragraph);
    if (role === 'artifact') return open(context, resume, { name: 'Artifact', origin });
    const titled = title?.listed && role !== 'presentation';
    const own: TagName =
      role === 'caption' || (titled && title.label) ? 'Caption' : titled ? `H${title.level}` : 'P';
    const names: TagName[] = isContentsEntry(paragraph)
      ? ['TOCI', 'Reference']
      : role === 'blockquote'
        ? ['BlockQuote', own]
        : role === 'code'
          ? [own, 'Code']
          : [own];
    return open(
      context,
      resume,
      ...names.map((name) => ({ name, origin, lang, loose: declared === ANONYMOUS })),
    );
  }

  lines(prepared: Prepared, origin: Origin): LineTagger {
    for (const { around } of prepared.runs) if (around.role) this.check(around.role, 'span', origin);
    return new LineTagger(prepared, origin);
  }

  figure(canvas: Canvas, node: GraphicNode, { lang }: Style, origin: Origin): Brackets {
    const role = this.roleOf(node);
    const alt = (node.graphic.options.alt as string | undefined)?.trim();
    const decorates = alt === '' || role === 'artifact' || role === 'presentation';
    return new Brackets(canvas, [
      { name: decorates ? 'Artifact' : 'Figure', origin, lang, alt, shows: node.graphic.type },
    ]);
  }

  /** An input or a note, which has one tag however often its line is set. */
  annotated(figure: Figure, node: GraphicNode, { lang, role }: Style): Figure {
    const input = node.graphic.type === 'input' ? node.graphic.input : undefined;
    if (role && role !== 'content')
      this.fault(
        nonconforming('An input or note cannot have a role.', node, 'Screen readers always announce it.'),
      );
    // The buttons of a group share one tooltip in the file, so each says its own here.
    const alt =
      input?.type === 'radio'
        ? input.tooltip
        : input?.type === 'button' && !input.tooltip
          ? input.value
          : undefined;
    const tag: Tag = { name: input ? 'Form' : 'Annot', origin: node, lang, alt };
    const draw: Figure['draw'] = (canvas, ...place) => {
      new Brackets(canvas, [tag]).close();
      figure.draw(canvas, ...place);
      canvas.marks.findLast(isAnnotation)!.tag = tag;
    };
    return { ...figure, draw };
  }

  /** `marker` is the list's bullet, or what its numbering makes of a first item. */
  list(
    context: TaggedPage,
    list: List,
    { lang }: Style,
    marker: string,
    resume: Resume | undefined,
  ): Brackets {
    const numbering = NUMBERINGS[marker.slice(-1)] ?? 'None';
    return open(context, resume, { name: 'L', origin: list, lang, numbering });
  }

  listPart(
    context: TaggedPage,
    name: 'LI' | 'Lbl' | 'LBody',
    item: Origin,
    resume: Resume | undefined,
  ): Brackets {
    return open(context, resume, { name, origin: item });
  }

  table(
    context: TaggedPage,
    table: Table,
    { lang }: Style,
    columns: number,
    resume: Resume | undefined,
  ): Brackets {
    const role = this.roleOf(table);
    const grid = { columns, arranges: role === 'presentation' };
    return open(context, resume, {
      name: role === 'artifact' ? 'Artifact' : 'Table',
      origin: table,
      lang,
      grid,
    });
  }

  /**
   * A header is read on the table's first page, and a footer where the table `ends`. One that only says that the
   * table goes on is never read. Headers head their columns, except a first page's own beside one for all pages.
   */
  rows(
    context: TaggedPage,
    table: Table,
    part: Repeated<Row>,
    first: boolean,
    last: boolean,
    ends: boolean,
  ): Brackets {
    const { on } = part;
    if (part.declared.own.role === 'content' && on.includes('not-'))
      this.fault(
        nonconforming(
          'These rows cannot be read, since they only join the pages of their table.',
          part,
          'Remove the role.',
        ),
      );
    const isHeader = table.headers.includes(part);
    const varies = [...table.headers, ...table.footers].some((other) => /last/.test(other.on));
    const read =
      on === 'first' || on === 'last' || (isHeader ? first && on !== 'not-first' : ends && (last || !varies));
    if (!read || this.roleOf(part) === 'artifact')
      return open(context, undefined, { name: 'Artifact', origin: part, pagination: 'Other' });
    const extra = (on === 'first' || on === 'last') && table.headers.some((other) => other.on === 'all');
    const scope = isHeader && !extra ? 'Column' : undefined;
    return open(context, undefined, { name: isHeader ? 'THead' : 'TFoot', origin: part, scope });
  }

  /** A sub-header that prints again is no row, though a cell that spans rows may go on beside it. */
  row(context: TaggedPage, { row, rests, skips }: RowPart): Brackets | undefined {
    if (skips) return undefined;
    this.roleOf(row);
    const scope = !row.repeat ? undefined : row.cells.length > 1 ? 'Column' : 'Row';
    return new Brackets(context.canvas, [{ name: 'TR', origin: row, scope }], rests !== undefined);
  }

  /** `style` has the role that the cell takes from its row or column. */
  cell(context: TaggedPage, cell: Cell, column: number, { role, lang }: Style, again = false): Brackets {
    if (again) return open(context, undefined, { name: 'Artifact', origin: cell, pagination: 'Other' });
    if (role) this.check(role, 'cell', cell);
    const scope = role === 'columnheader' ? 'Column' : role === 'rowheader' ? 'Row' : undefined;
    const place = {
      column,
      colspan: cell.colspan,
      rowspan: cell.rowspan,
      stated: role === 'cell' || scope === 'Column',
    };
    const tag: Tag = { name: scope ? 'TH' : 'TD', origin: cell, lang, scope, cell: place };
    return new Brackets(
      context.canvas,
      role === 'artifact' ? [tag, { name: 'Artifact', origin: cell }] : [tag],
    );
  }

  private roleOf(node: Styled & { readonly kind?: string }): Role | undefined {
    const { own, all } = node.declared;
    if (own.role) this.check(own.role, node.kind ?? '', node);
    return all.role;
  }

  private check(role: Role, kind: string, origin: Origin): void {
    const suiting: readonly Role[] = ['artifact', 'content', ...(ROLES_OF[kind] ?? [])];
    if (!suiting.includes(role))
      this.fault(
        nonconforming(
          `The role ${role} does not suit this element.`,
          origin,
          `It can be: ${suiting.join(', ')}.`,
        ),
      );
  }
}

function open({ canvas }: TaggedPage, resume: Resume | undefined, ...tags: Tag[]): Brackets {
  return new Brackets(canvas, tags, resume !== undefined);
}
