/**
 * The types between a merged document and a spreadsheet file. A line becomes a row. A slot is a part of a line: one
 * cell, or one piece of content across several columns.
 */
import type { Warning } from '../../base/diagnostics.js';
import type { CellValue } from '../../model/cell-value.js';
import type { Color } from '../../model/color.js';
import type { GraphicNode, PageFilter } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Border, Style } from '../../model/style.js';
import type { Size } from '../../model/units.js';

export interface TextRun {
  readonly text: string;
  readonly style: Style;
}

/** A PNG or JPEG file. Equal files have equal keys. */
export interface SheetImage extends Size {
  readonly key: string;
  readonly type: 'png' | 'jpeg';
  readonly bytes: Uint8Array;
  readonly alt: string | undefined;
}

export interface CellContent {
  readonly runs: TextRun[];
  /** The value of its first number or date, which may have other text beside it. */
  cellValue: CellValue | undefined;
  href: string | undefined;
  pictures: SheetImage[] | undefined;
}

export interface CellBorders {
  readonly top: Border | undefined;
  readonly right: Border | undefined;
  readonly bottom: Border | undefined;
  readonly left: Border | undefined;
}

/** How a cell looks. The same inputs give the same object, so it serves as a cache key. */
export interface CellLook extends CellBorders {
  readonly text: Style;
  readonly background: Color | undefined;
  readonly vertical: Style['verticalAlign'];
}

/** Columns, counted from 0, up to but without `to`. */
export interface ColumnRange {
  readonly from: number;
  readonly to: number;
}

export interface SheetSlot extends ColumnRange {
  readonly look: CellLook;
  readonly content: CellContent | undefined;
  readonly origin: Origin;
  /**
   * `text` stands outside tables. `cell` is a table's cell, `span` one that spans rows or columns, and `under`
   * continues the span above. A `picture` lies over the lines below.
   */
  readonly kind: 'text' | 'picture' | 'cell' | 'span' | 'under';
  /** How many lists the content is nested in. */
  readonly indent: number;
}

/** The table of the document that a line comes from. */
export interface SourceTable extends Origin {
  readonly columns: number;
}

export interface SheetLine {
  readonly slots: readonly SheetSlot[];
  /** The row's least height, in points. */
  readonly height: number;
  readonly table: SourceTable | undefined;
  readonly part: 'header' | 'body' | 'footer' | undefined;
}

/** What the spreadsheet code needs from the render: a way to warn, and graphics as image files. */
export interface SheetServices {
  warn(warning: Warning): void;
  /** Undefined, with a warning, for what cannot be drawn here. May throw a `Pending`. */
  draw(node: GraphicNode, style: Style, available: number): SheetImage | undefined;
}

/** A generator of items, which yields a promise whenever it has to wait for something to load. */
export type Steps<Item, Result = void> = Generator<Item | Promise<unknown>, Result>;

export const plainLine = (slots: readonly SheetSlot[], height = 0): SheetLine => ({
  slots,
  height,
  table: undefined,
  part: undefined,
});

export function textOf(content: CellContent | undefined): string {
  const runs = content?.runs ?? [];
  return runs.length === 1 ? runs[0]!.text : runs.map(({ text }) => text).join('');
}

/** A warning about what a spreadsheet cannot hold. It names no record, so that many records give it only once. */
export function unsupported(message: string, { location }: Origin, hint?: string): Warning {
  return { code: 'unsupported', message, location, hint };
}

/** The typed value of a cell, if the cell holds no other text beside it. */
export function soleValueOf(content: CellContent): CellValue | undefined {
  const { cellValue } = content;
  if (!cellValue) return undefined;
  const text = textOf(content);
  if (text === cellValue.text) return cellValue;
  const [before = '', after = ''] = (cellValue.kind === 'number' && cellValue.unit) || [];
  return text.trim().toLowerCase() === (before + cellValue.text.trim() + after).toLowerCase()
    ? cellValue
    : undefined;
}

/** Whether a header, footer or area shows. A sheet counts as one long page, and so as both the first and the last. */
export const showsOnSheet = ({ on }: { readonly on: PageFilter }): boolean =>
  on === 'all' || on === 'first' || on === 'last' || on === 'odd';
