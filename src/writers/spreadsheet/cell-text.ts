/** Turns paragraphs into the text of cells, with list markers, heading numbers, totals and references. */
import { Decimal } from '../../base/decimal.js';
import { waiting } from '../../base/pending.js';
import { TitleNumbering, titleOfCounter } from '../../layout/title-numbering.js';
import type { CellValue } from '../../model/cell-value.js';
import type { Input } from '../../model/interaction.js';
import type {
  Block,
  GraphicNode,
  Inline,
  List,
  Paragraph,
  Reference,
  Sequence,
  Tally,
  Total,
} from '../../model/nodes.js';
import { applyNumbering } from '../../model/numbering.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import { firstOf } from './grid.js';
import { unsupported, type CellContent, type SheetServices, type Steps, type TextRun } from './lines.js';

const BULLETS = ['•', '◦', '▪'];

/** The text that stands in for a page number, the page count, a leader's gap and a tab. */
export interface Placeholders {
  readonly page: string;
  readonly pages: string;
  readonly gap: string;
  readonly tab: string;
}

/** A sheet counts as one long page, so both page numbers are 1. */
const IN_TABLES: Placeholders = { page: '1', pages: '1', gap: '   ', tab: '\t' };
/** Excel gives a tab no width. In a table it may be data, but in a paragraph it is there to make room. */
export const IN_PARAGRAPHS: Placeholders = { ...IN_TABLES, tab: IN_TABLES.gap };

/** The content of a cell while it is being built. Its graphics are still to be drawn. */
export class CellDraft implements CellContent {
  readonly runs: TextRun[] = [];
  cellValue: CellValue | undefined = undefined;
  href: string | undefined = undefined;
  pictures: CellContent['pictures'] = undefined;
  graphics: { readonly node: GraphicNode; readonly style: Style }[] | undefined = undefined;
  /** The style of the cell's first paragraph. */
  style: Style | undefined = undefined;

  constructor(readonly placeholders = IN_TABLES) {}

  add(text: string, style: Style): void {
    if (text === '') return;
    const { runs } = this;
    const last = runs.at(-1);
    if (last?.style === style) runs[runs.length - 1] = { text: last.text + text, style };
    else runs.push({ text, style });
  }

  /** As on a page, spaces at the end of a line do not count. */
  trim(): void {
    for (let last = this.runs.at(-1); last?.text.endsWith(' '); last = this.runs.at(-1)) {
      this.runs.pop();
      this.add(last.text.trimEnd(), last.style);
    }
  }
}

function transformed(text: string, { textTransform, lang }: Style): string {
  if (textTransform === 'none') return text;
  const upper = (part: string): string => part.toLocaleUpperCase(lang.slice(0, 2));
  if (textTransform === 'capitalize') return text.replace(/(?<![\p{L}\p{M}\d'’])\p{Ll}/gu, upper);
  return textTransform === 'uppercase' ? upper(text) : text.toLocaleLowerCase(lang.slice(0, 2));
}

function shownBy({ type, value, checked, hidden, options }: Input): string {
  if (hidden || type === 'password' || type === 'button' || type === 'signature') return '';
  if (type === 'checkbox' || type === 'radio') return checked ? '☒' : '☐';
  const chosen = options.filter(({ selected }) => selected).map(({ label }) => label);
  return chosen.length > 0 ? chosen.join(', ') : value;
}

/** The bullet or number of a list item. `counters` are the item numbers of the lists around the list. */
export function markerOf(
  list: List,
  { numbering, locale }: Style,
  counters: readonly number[],
  index: number,
): string {
  if (numbering === undefined || numbering === 'none')
    return list.marker ?? BULLETS[counters.length % BULLETS.length]!;
  return applyNumbering(numbering, [...counters.filter(Boolean), list.start + index], locale).full;
}

/** Fills cells with text. It must be given paragraphs in order, since it counts headings and totals as it goes. */
export class CellTextBuilder {
  private numbering = new TitleNumbering();
  private readonly running = new Map<string, Decimal>();
  private readonly onSheet = new Map<string, Decimal>();

  constructor(private readonly services: SheetServices) {}

  startRecord(): void {
    this.numbering = new TitleNumbering();
    this.running.clear();
    this.onSheet.clear();
  }

  startSection(): void {
    this.onSheet.clear();
  }

  count({ name, value }: Tally): void {
    for (const sums of [this.running, this.onSheet]) sums.set(name, sums.get(name)?.add(value) ?? value);
  }

  paragraph(paragraph: Paragraph, style: Style, draft: CellDraft): void {
    draft.style ??= style;
    draft.cellValue ??= paragraph.cellValue;
    if (paragraph.title) draft.add(this.numbering.of(paragraph, style).prefix, style);
    this.inlines(paragraph.content, style, draft, paragraph);
    if (paragraph.content.length > 1 || paragraph.cellValue) draft.trim();
  }

  /** Puts blocks into one cell, a line each. All of them have been merged already. */
  blocks(blocks: Sequence<Block>, parent: Style, draft: CellDraft, counters: readonly number[] = []): void {
    for (const block of firstOf(blocks, Infinity)) this.block(block, parent, draft, counters);
  }

  /** Draws the graphics of a draft as its pictures. */
  *draw(draft: CellDraft, width: number): Steps<never> {
    for (const { node, style } of draft.graphics ?? []) {
      const picture = yield* waiting(() => this.services.draw(node, style, width));
      if (picture) (draft.pictures ??= []).push(picture);
    }
  }

  graphic(node: GraphicNode, style: Style, draft: CellDraft): void {
    const { graphic } = node;
    if (graphic.type !== 'input' && graphic.type !== 'note')
      return void (draft.graphics ??= []).push({ node, style });
    if (graphic.type === 'input') draft.add(shownBy(graphic.input), style);
    const message =
      graphic.type === 'note'
        ? 'A <note> is left out of a sheet.'
        : 'A sheet shows the value of an <input>, but has no form fields.';
    this.services.warn(unsupported(message, node));
  }

  leaveOut(block: Block): void {
    if (block.kind === 'toc')
      this.services.warn(unsupported('A sheet has no pages to list, so <toc> is left out.', block));
  }

  private block(
    block: Block,
    parent: Style,
    draft: CellDraft,
    counters: readonly number[],
    marker = '',
  ): void {
    if (block.kind === 'tally') return this.count(block);
    if (block.kind === 'break' || block.kind === 'toc') return this.leaveOut(block);
    const style = block.declared.resolve(parent, 0);
    if (block.kind === 'graphic') return this.graphic(block, style, draft);
    if (block.kind === 'paragraph') {
      if (draft.style) draft.add('\n', draft.runs.at(-1)?.style ?? style);
      draft.add(marker, style);
      return this.paragraph(block, style, draft);
    }
    if (block.kind === 'table') {
      const parts = [
        ...block.headers.map(({ children }) => children),
        block.rows,
        ...block.footers.map(({ children }) => children),
      ];
      for (const row of parts.flatMap((rows) => firstOf(rows, Infinity))) {
        row.tallies?.forEach((tally) => this.count(tally));
        for (const cell of row.cells) this.blocks(cell.children, style, draft);
      }
      return;
    }
    firstOf(block.children, Infinity).forEach((child, index) => {
      if (block.kind === 'box') return this.block(child, style, draft, counters, index === 0 ? marker : '');
      const own = `${'  '.repeat(counters.length)}${markerOf(block, style, counters, index)} `;
      this.block(child, style, draft, [...counters, style.numbering ? block.start + index : 0], own);
    });
  }

  private inlines(content: readonly Inline[], style: Style, draft: CellDraft, origin: Origin): void {
    for (const item of content) {
      if (typeof item === 'string') {
        const text = /[\t\r\u2028]/.test(item)
          ? item.replace(/\r\n?|\u2028/g, '\n').replaceAll('\t', draft.placeholders.tab)
          : item;
        draft.add(transformed(text, style), style);
      } else if (item.kind === 'span') {
        this.link(item.href, draft, item);
        const counter = titleOfCounter(item);
        if (counter && item.id !== undefined) this.numbering.byId.set(item.id, counter);
        this.inlines(item.content, item.declared.resolve(style, 0), draft, origin);
      } else if (item.kind === 'tally') this.count(item);
      else if (item.kind === 'graphic') this.graphic(item, item.declared.resolve(style, 0), draft);
      else if (item.kind === 'total') draft.add(this.total(item, draft), style);
      else if (item.kind === 'ref') draft.add(this.reference(item), style);
      else
        draft.add(
          draft.placeholders[item.kind === 'leader' ? 'gap' : item.kind === 'page-number' ? 'page' : 'pages'],
          style,
        );
    }
  }

  private link(href: string | undefined, draft: CellDraft, origin: Origin): void {
    if (href === undefined || href.startsWith('#')) return;
    if ((draft.href ??= href) !== href)
      this.services.warn(unsupported('A cell can have one link, so this one is only text.', origin));
  }

  private total({ of, scope, start, format, picture }: Total, draft: CellDraft): string {
    const sum = (scope === 'running' ? this.running : this.onSheet).get(of) ?? Decimal.ZERO;
    const value = scope === 'running' ? start.add(sum) : sum;
    const text = format(value);
    draft.cellValue ??= {
      kind: 'number',
      text,
      value,
      notation: picture === undefined ? undefined : { picture, spell: format.fixedFor?.(value) ?? format },
    };
    return text;
  }

  private reference(reference: Reference): string {
    const { to, show } = reference;
    const target = this.numbering.byId.get(to);
    if (target && show !== 'page') return show === 'caption' ? target.text : target[show];
    const message =
      'A sheet can refer only to a heading, caption or counter above, and to no page, so this shows "?".';
    this.services.warn(unsupported(message, reference));
    return '?';
  }
}
