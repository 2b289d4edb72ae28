/** Writes the XML of a worksheet's rows and cells. */
import { FanfoldError } from '../../../base/diagnostics.js';
import {
  textOf,
  unsupported,
  type CellContent,
  type SheetLine,
  type SheetServices,
  type SheetSlot,
} from '../lines.js';
import { withFont } from '../looks.js';
import { heightOfRuns, LINE_FACTOR, widthOfRuns } from '../measure.js';
import type { SheetDrawing } from './drawing.js';
import { FILTER_BUTTON, PADDING, USUAL_WIDTH, type SheetPlan } from './plan.js';
import { XmlSpool, type ScratchStore } from './spool.js';
import {
  ALIGNS_BY_TYPE,
  AT_BOTTOM,
  INDENT,
  OPEN_LEFT,
  OPEN_RIGHT,
  SHRINKS,
  sideOf,
  STAYS_TEXT,
  WRAPS,
  type XlsxStyles,
} from './styles.js';
import { textXml, typedValueOf } from './values.js';
import { columnName, relationship } from './xml.js';

const MOST_COLUMNS = 16_384;
/** In points. */
const [TALLEST_ROW, INDENT_WIDTH] = [409, 7];
const [MOST_LINKS, LONGEST_LINK] = [65_530, 2079];
/** Typed in again, such text would turn into a formula or a number. */
const CHANGEABLE = /^[=+\-@\d']/;
const SHARES = { left: 0, center: 0.5, right: 1 };

/** A merged range that the next line may add to. Rows count from 1. */
interface MergedRange {
  readonly from: number;
  readonly to: number;
  readonly top: number;
  bottom: number;
}

/** Writes the lines of one worksheet as rows, and keeps what the worksheet lists after them. */
export class RowWriter {
  count = 0;
  /** A cell below the header spans several rows, and Excel cannot sort those. */
  hasTallMerges = false;
  readonly merges: XmlSpool;
  readonly links: XmlSpool;
  readonly targets: XmlSpool;
  private open: MergedRange[] = [];
  /** The current row may need more than the usual height. */
  private isTall = false;
  /** The current row must keep the height that it is given, since Excel fits no row to merged cells or pictures. */
  private isFixed = false;

  constructor(
    private readonly plan: SheetPlan,
    private readonly styles: XlsxStyles,
    private readonly drawing: SheetDrawing,
    store: ScratchStore,
    private readonly warn: SheetServices['warn'],
  ) {
    [this.merges, this.links, this.targets] = [new XmlSpool(store), new XmlSpool(store), new XmlSpool(store)];
  }

  xmlOf({ slots, height }: SheetLine): string {
    const row = ++this.count;
    this.isTall = false;
    this.isFixed = height > 0;
    let cells = '';
    for (const slot of slots) cells += this.cellsOf(slot, row);
    if (this.open.length > 0) this.endMerges(row);
    if (!this.isFixed && !this.isTall) return `<row r="${row}">${cells}</row>`;
    const needed = slots.reduce((most, slot) => Math.max(most, this.heightOf(slot)), height);
    return `<row r="${row}" ht="${Math.min(TALLEST_ROW, Math.ceil(needed))}"${this.isFixed ? ' customHeight="1"' : ''}>${cells}</row>`;
  }

  /** Ends and lists the merged ranges that do not reach down to `row`. */
  endMerges(row = Infinity): void {
    for (const { from, to, top, bottom } of this.open) {
      if (bottom >= row || (to - from === 1 && top === bottom)) continue;
      this.merges.add(`<mergeCell ref="${columnName(from)}${top}:${columnName(to - 1)}${bottom}"/>`);
      this.hasTallMerges ||= bottom > Math.max(top, this.plan.header?.[1] ?? 0);
    }
    this.open = this.open.filter(({ bottom }) => bottom >= row);
  }

  private widthOf(column: number): number {
    return this.plan.widths[column] ?? USUAL_WIDTH;
  }

  private roomOf({ from, to }: SheetSlot): number {
    let width = 0;
    for (let column = from; column < to; column++) width += this.widthOf(column);
    return width;
  }

  private heightOf(slot: SheetSlot): number {
    const { content, kind } = slot;
    if (!content || kind === 'picture') return 0;
    const text =
      content.runs.length > 0 ? heightOfRuns(content.runs, Math.max(1, this.roomOf(slot) - PADDING)) : 0;
    const pictures = Math.max(0, ...(content.pictures ?? []).map(({ height }) => height));
    return Math.max(text + pictures + 2, slot.look.text.fontSize * LINE_FACTOR);
  }

  private cellsOf(slot: SheetSlot, row: number): string {
    const { from, to, content, kind, origin } = slot;
    if (to > MOST_COLUMNS)
      throw new FanfoldError('limit', 'A sheet has 16,384 columns, and this needs more.', {
        location: origin.location,
      });
    if (content?.pictures) this.placePictures(slot, content, row);
    const above = kind === 'under' && this.open.find((merge) => merge.from === from && merge.to === to);
    if (above) above.bottom = row;
    if (!content || content.runs.length === 0) {
      if (kind === 'span' || (kind === 'under' && !above))
        this.open.push({ from, to, top: row, bottom: row });
      return this.blanks(slot, from, to, row);
    }

    const { runs, href } = content;
    const typed = typedValueOf(content, origin, this.warn);
    const text = textOf(content);
    const look =
      runs.length === 1 && runs[0]!.style !== slot.look.text
        ? withFont(slot.look, runs[0]!.style)
        : slot.look;
    const side = sideOf(look.text);
    const width = widthOfRuns(runs) + PADDING + INDENT_WIDTH * slot.indent;
    const fits = width <= this.roomOf(slot);
    const wraps = !typed && (text.includes('\n') || (!fits && look.text.whiteSpace !== 'nowrap'));
    // Text reaches over the empty cells beside it, so it needs no merged cell, which would hinder sorting and sums.
    const atEnd = (side === 'right') === (look.text.direction === 'ltr');
    const home = atEnd && side !== 'center' ? to - 1 : from;
    const standsAlone = !wraps && side !== 'center' && (!typed || width <= this.widthOf(home));
    const merges = kind === 'span' || (to - from > 1 && !standsAlone);
    const column = merges ? from : home;
    if (merges) this.open.push({ from, to, top: row, bottom: row });
    if (merges && to - from > 1 && (wraps || look.text.fontSize > 11)) this.isFixed = true;
    this.isTall ||= wraps || look.text.fontSize > 11;
    // A link takes its whole cell, which LibreOffice then shows on one line.
    if (href && wraps && runs.length > 1)
      this.warn(unsupported('A link in a longer paragraph is only text in a sheet.', origin));
    else if (href) this.link(href, `${columnName(column)}${row}`, slot);
    const clearsButton = row === this.plan.header?.[1] && side === 'right';

    const byType = typed?.kind === 'number' && kind !== 'text' && look.text.textAlign === 'start';
    const flags =
      (wraps ? WRAPS : 0) +
      // Excel would show #### for a number that is too wide.
      (typed && !fits ? SHRINKS : 0) +
      (!typed && CHANGEABLE.test(text) ? STAYS_TEXT : 0) +
      (byType ? ALIGNS_BY_TYPE : 0) +
      (content.pictures ? AT_BOTTOM : 0) +
      (merges ? 0 : openSides(slot, column)) +
      Math.min(15, clearsButton ? Math.ceil(FILTER_BUTTON / INDENT_WIDTH) : slot.indent) * INDENT;
    const start = `<c r="${columnName(column)}${row}" s="${this.styles.numberOf(look, typed?.code ?? 'General', flags, origin)}"`;
    const cell = typed
      ? `${start}${typed.kind === 'truth' ? ' t="b"' : ''}><v>${typed.stored}</v></c>`
      : `${start} t="inlineStr"><is>${textXml(content, look.text)}</is></c>`;
    return to - from === 1
      ? cell
      : this.blanks(slot, from, column, row) + cell + this.blanks(slot, column + 1, to, row);
  }

  /** Empty cells are written only where they show. */
  private blanks(slot: SheetSlot, from: number, to: number, row: number): string {
    const { look, origin } = slot;
    if (!(look.background ?? look.top ?? look.right ?? look.bottom ?? look.left)) return '';
    let cells = '';
    for (let column = from; column < to; column++)
      cells += `<c r="${columnName(column)}${row}" s="${this.styles.numberOf(look, 'General', openSides(slot, column), origin)}"/>`;
    return cells;
  }

  private link(url: string, cell: string, { origin }: SheetSlot): void {
    // A browser takes these as they are, but a package's relationship must hold a valid URI.
    const href = url.replace(/[ "<>\\^`{|}]|%(?![\da-f]{2})/gi, encodeURIComponent);
    if (this.links.count === MOST_LINKS || href.length > LONGEST_LINK)
      return this.warn(
        unsupported(
          'A sheet has up to 65,530 links of up to 2,079 characters, so this is only text.',
          origin,
        ),
      );
    const id = `link${this.links.count + 1}`;
    this.links.add(`<hyperlink ref="${cell}" r:id="${id}"/>`);
    this.targets.add(relationship(id, 'hyperlink', href, true));
  }

  private placePictures(slot: SheetSlot, { pictures }: CellContent, row: number): void {
    const fitted = pictures!.map((picture) => {
      const scale = Math.min(
        1,
        this.roomOf(slot) / picture.width,
        slot.kind === 'picture' ? 1 : (TALLEST_ROW - 2) / picture.height,
      );
      return { ...picture, width: picture.width * scale, height: picture.height * scale };
    });
    const free = fitted.reduce((rest, { width }) => rest - width, this.roomOf(slot));
    let [column, x] = [slot.from, Math.max(0, free) * SHARES[sideOf(slot.look.text)]];
    for (const picture of fitted) {
      for (; x >= this.widthOf(column); column++) x -= this.widthOf(column);
      this.drawing.add(picture, column, x, row - 1);
      x += picture.width;
    }
    this.isFixed = true;
  }
}

const openSides = ({ from, to }: SheetSlot, column: number): number =>
  (column > from ? OPEN_LEFT : 0) + (column < to - 1 ? OPEN_RIGHT : 0);
