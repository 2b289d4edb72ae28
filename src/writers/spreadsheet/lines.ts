import type { Color } from '../../model/color.js';
import type { Warning } from '../../base/diagnostics.js';
import type { Figure } from '../../model/figure.js';
import type { GraphicNode, Origin } from '../../model/nodes.js';
import type { Border, Style } from '../../model/style.js';
import type { Size } from '../../model/units.js';

/** What merged content becomes on its way to a spreadsheet: lines of slots, which are its rows and cells. */

export interface Run {
  readonly text: string;
  readonly style: Style;
}

/** A PNG or JPEG file. Equal files have equal keys. */
export interface Bitmap extends Size {
  readonly key: string;
  readonly type: 'png' | 'jpeg';
  readonly bytes: Uint8Array;
  readonly alt: string | undefined;
}

export interface Content {
  readonly runs: Run[];
  /** The value of its first number or date, which may have other text beside it. */
  figure: Figure | undefined;
  href: string | undefined;
  pictures: Bitmap[] | undefined;
}

export interface Edges {
  readonly top: Border | undefined;
  readonly right: Border | undefined;
  readonly bottom: Border | undefined;
  readonly left: Border | undefined;
}

/** How a cell looks. The same inputs give the same object, so it serves as a cache key. */
export interface Look extends Edges {
  readonly text: Style;
  readonly background: Color | undefined;
  readonly vertical: Style['verticalAlign'];
}

/** Columns, counted from 0, up to but without `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Slot extends Range {
  readonly look: Look;
  readonly content: Content | undefined;
  readonly origin: Origin;
  /** A `cell` is one of a table, a `span` one that spans, and `under` goes on from the line above. A `picture` lies over the lines below. */
  readonly kind: 'text' | 'picture' | 'cell' | 'span' | 'under';
  /** How deep it stands in lists. */
  readonly indent: number;
}

/** One table of the document, as its lines know it. */
export interface TableMark extends Origin {
  readonly columns: number;
}

export interface Line {
  readonly slots: readonly Slot[];
  /** The least, in points. */
  readonly height: number;
  readonly table: TableMark | undefined;
  readonly part: 'header' | 'body' | 'footer' | undefined;
}

export interface Services {
  warn(warning: Warning): void;
  /** Undefined, with a warning, for what cannot be drawn here. May throw a `Pending`. */
  draw(node: GraphicNode, style: Style, available: number): Bitmap | undefined;
}

/** Work that gives items, and now and then a promise to wait for. */
export type Steps<Item, Result = void> = Generator<Item | Promise<unknown>, Result>;

export const plainLine = (slots: readonly Slot[], height = 0): Line => ({
  slots,
  height,
  table: undefined,
  part: undefined,
});

export function textOf(content: Content | undefined): string {
  const runs = content?.runs ?? [];
  return runs.length === 1 ? runs[0]!.text : runs.map(({ text }) => text).join('');
}

/** The record is left out, so that a run of many records says it once. */
export function unsupported(message: string, { location }: Origin, hint?: string): Warning {
  return { code: 'unsupported', message, location, hint };
}
