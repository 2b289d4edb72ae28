/**
 * Tags content for PDF/UA. Layout calls the `Tagger` for each thing that it places, which surrounds that with items
 * that start and end a structure element. They are moved and rolled back like any other item, and say only whether
 * the element began earlier or continues: the PDF writer joins the parts.
 *
 * A line with a late value is set once with guessed values, which gives its tags.
 */

import type { FanfoldError } from '../../base/diagnostics.js';
import { ANONYMOUS } from '../../model/cascade.js';
import { nonconforming } from '../../model/conformance.js';
import type {
  Area,
  Block,
  Cell,
  GraphicNode,
  List,
  Paragraph,
  Repeated,
  Row,
  Section,
  Styled,
  Table,
} from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import type { Role, Tag, TagName } from '../../model/tags.js';
import { isAnnotation, type PageCanvas } from '../canvas.js';
import type { Resume } from '../fit.js';
import type { PreparedText } from '../inline/runs.js';
import type { PageFacts } from '../pages/page-facts.js';
import type { ReplacedBox } from '../replaced-box.js';
import { TITLE_LINK } from '../title-numbering.js';
import { LineTagger } from './line-tagger.js';
import { OpenTags } from './open-tags.js';

/** What the tagger needs of the layout context. */
interface TaggedPage {
  readonly canvas: PageCanvas;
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
/** The roles that each kind of element may have, besides `artifact` and `content`, which suit everything. */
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

/** Whether this is the first page on which a header, footer or area prints. */
function isFirstPrinting({ page }: TaggedPage, { on }: Repeated<Block>, first: boolean): boolean {
  const before = page.counters.section.last;
  if (first || on === 'last') return true;
  // Such a part prints on exactly one of the second and third pages.
  if (on === 'odd not-first' || on === 'even not-first') return before <= 2;
  return before === 1 && (on === 'not-first' || on === 'odd' || on === 'even');
}

/** Chooses the structure element for each kind of content. It keeps no state, so layout can retry freely. */
export class Tagger {
  constructor(private readonly report: (error: FanfoldError) => void) {}

  section(context: TaggedPage, section: Section, style: Style, resume: Resume | undefined): OpenTags {
    const role = this.roleOf(section) ?? this.roleOf({ ...section, declared: section.inherits });
    const name = role === 'artifact' ? 'Artifact' : 'Sect';
    return open(context, resume, { name, origin: section, lang: style.lang });
  }

  /**
   * A header or footer that repeats is an artifact, which screen readers skip. One that prints once is read, as a
   * payment slip must be.
   */
  headerOrFooter(
    context: TaggedPage,
    part: Repeated<Block>,
    style: Style,
    kind: 'Header' | 'Footer',
    first: boolean,
  ): OpenTags {
    const role = this.roleOf(part);
    const read = role ? role === 'content' : part.on === 'first' || part.on === 'last';
    const tag: Tag =
      read && isFirstPrinting(context, part, first)
        ? { name: 'Sect', origin: part, lang: style.lang }
        : { name: 'Artifact', origin: part, pagination: kind };
    return open(context, undefined, tag);
  }

  /** An area is read once: before the body if it is `high` on the page. */
  area(context: TaggedPage, area: Area, style: Style, high: boolean, first: boolean): OpenTags {
    const tag: Tag =
      this.roleOf(area) !== 'artifact' && isFirstPrinting(context, area, first)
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
  ): OpenTags | undefined {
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
  rowChild(context: TaggedPage, block: Origin, resume: Resume | undefined): OpenTags {
    return open(context, resume, { name: 'Div', origin: block });
  }

  paragraph(
    context: TaggedPage,
    paragraph: Paragraph,
    { lang }: Style,
    resume: Resume | undefined,
  ): OpenTags {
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

  /** The tagger for what lies inside a paragraph's lines. */
  lines(prepared: PreparedText, origin: Origin): LineTagger {
    for (const { spanStyle } of prepared.runs) if (spanStyle.role) this.check(spanStyle.role, 'span', origin);
    return new LineTagger(prepared, origin);
  }

  figure(canvas: PageCanvas, node: GraphicNode, { lang }: Style, origin: Origin): OpenTags {
    const role = this.roleOf(node);
    const alt = (node.graphic.options.alt as string | undefined)?.trim();
    const decorates = alt === '' || role === 'artifact' || role === 'presentation';
    return new OpenTags(canvas, [
      { name: decorates ? 'Artifact' : 'Figure', origin, lang, alt, shows: node.graphic.type },
    ]);
  }

  /** An input or a note, which has one tag however often its line is set. */
  annotated(box: ReplacedBox, node: GraphicNode, { lang, role }: Style): ReplacedBox {
    const input = node.graphic.type === 'input' ? node.graphic.input : undefined;
    if (role && role !== 'content')
      this.report(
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
    const draw: ReplacedBox['draw'] = (canvas, ...place) => {
      new OpenTags(canvas, [tag]).close();
      box.draw(canvas, ...place);
      canvas.marks.findLast(isAnnotation)!.tag = tag;
    };
    return { ...box, draw };
  }

  /** `marker` is the list's bullet, or what its numbering makes of a first item. */
  list(
    context: TaggedPage,
    list: List,
    { lang }: Style,
    marker: string,
    resume: Resume | undefined,
  ): OpenTags {
    const numbering = NUMBERINGS[marker.slice(-1)] ?? 'None';
    return open(context, resume, { name: 'L', origin: list, lang, numbering });
  }

  listPart(
    context: TaggedPage,
    name: 'LI' | 'Lbl' | 'LBody',
    item: Origin,
    resume: Resume | undefined,
  ): OpenTags {
    return open(context, resume, { name, origin: item });
  }

  table(
    context: TaggedPage,
    table: Table,
    { lang }: Style,
    columns: number,
    resume: Resume | undefined,
  ): OpenTags {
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
   * A table's header or footer rows. A header is read on the table's first page, and a footer where the table
   * `ends`. Rows that only say that the table continues are never read. Header cells head their columns, except in
   * a first or last page's own header beside one for all pages.
   */
  rows(
    context: TaggedPage,
    table: Table,
    part: Repeated<Row>,
    first: boolean,
    last: boolean,
    ends: boolean,
  ): OpenTags {
    const { on } = part;
    if (part.declared.own.role === 'content' && on.includes('not-'))
      this.report(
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
  row(context: TaggedPage, { row, rests, skips }: RowPart): OpenTags | undefined {
    if (skips) return undefined;
    this.roleOf(row);
    const scope = !row.repeat ? undefined : row.cells.length > 1 ? 'Column' : 'Row';
    return new OpenTags(context.canvas, [{ name: 'TR', origin: row, scope }], rests !== undefined);
  }

  /** `style` has the role that the cell takes from its row or column. */
  cell(context: TaggedPage, cell: Cell, column: number, { role, lang }: Style, again = false): OpenTags {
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
    return new OpenTags(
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
      this.report(
        nonconforming(
          `The role ${role} does not suit this element.`,
          origin,
          `It can be: ${suiting.join(', ')}.`,
        ),
      );
  }
}

function open({ canvas }: TaggedPage, resume: Resume | undefined, ...tags: Tag[]): OpenTags {
  return new OpenTags(canvas, tags, resume !== undefined);
}
