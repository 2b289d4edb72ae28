/**
 * The types of a Word document between reading and writing. A story is Word's term for one flow of text, such as
 * the body, a header or a cell. It is first a flat list of items, in which paragraph marks are items too, because a
 * field may span them. Once its fields are translated, it is cut into blocks.
 */

import type { Location } from '../../base/diagnostics.js';
import type { Properties } from './read/properties.js';

/** The formatting that a run or paragraph states itself, and the link around a run. */
export interface Run {
  readonly properties: Properties;
  readonly href?: string | undefined;
}

/** In text, `\t` is a tab and `\n` a line break. */
export interface Text {
  readonly kind: 'text';
  readonly text: string;
  readonly run: Run;
  /** The place of the character at an index. */
  placeOf?(index: number): Location;
}

/** The end of a paragraph, or a break in one. */
export interface ParagraphMark {
  readonly kind: 'mark';
  readonly properties: Properties;
  /** The formatting of the mark itself, which an empty paragraph and a list number take. */
  readonly run: Run;
  readonly location: Location;
  /** This mark ends the part of a paragraph that follows a page or column break. */
  readonly continues: boolean;
  readonly then?: Break | SectionEnd | undefined;
}

/** A Word field before it is translated: its code, and the result that Word last showed. */
export interface Field {
  readonly kind: 'field';
  readonly code: Item[];
  readonly result: Item[];
  readonly run: Run;
  readonly location: Location;
  /** What a check box or drop-down list of a form shows. */
  readonly shown: string | undefined;
  /** Word never updates it. */
  readonly locked: boolean;
}

export interface Bookmark {
  readonly kind: 'bookmark' | 'bookmark-end';
  readonly name: string;
  readonly run: Run;
  readonly location: Location;
}

/** An expression to print. A call is in parentheses. */
export interface Value {
  readonly kind: 'value';
  code: string;
  /** The expression without the field's formatting switches. */
  readonly plain?: string;
  /** An expression for the printed number, rounded alike but unformatted, for arithmetic. */
  readonly amount?: string | undefined;
  readonly run: Run;
  readonly location: Location;
}

/** An inline element of the template language. */
export interface Inline {
  readonly kind: 'inline';
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly run: Run;
  readonly location: Location;
}

/** A tag that opens, divides or closes a region or a condition, such as `TableStart:Lines` or `#if`. */
export interface Marker {
  readonly kind: 'marker';
  readonly role: 'open' | 'else' | 'close';
  code: string;
  /** The name of a `TableStart` or `GroupStart` region, on both its markers. */
  readonly region?: string | undefined;
  readonly location: Location;
  pair?: MarkerPair;
  /** The mark of the paragraph that the marker was moved out of, if it was. */
  liftedFrom?: ParagraphMark;
}

export interface MarkerPair {
  readonly open: Marker;
  readonly close: Marker;
}

/** A translated IF field: a test, and the items to print in either case. */
export interface Choice {
  readonly kind: 'choice';
  readonly test: string;
  readonly yes: Item[];
  readonly no: Item[];
  readonly location: Location;
}

/** A field that prints nothing: NEXT, SKIPIF with its test, or one such as SET that has done its work. */
export interface SilentField {
  readonly kind: 'rule';
  readonly does: 'next' | 'skip' | 'nothing';
  readonly test?: string;
  readonly location: Location;
}

/** `=SUM(ABOVE)`, which only its table can work out. `code` has the word `ABOVE` in the place of the sum. */
export interface ColumnSum extends Omit<Value, 'kind'> {
  readonly kind: 'column-sum';
}

export interface Stroke {
  readonly width: number;
  readonly color: string;
  readonly style: 'solid' | 'dashed' | 'dotted';
}

/** One shape of a drawing. Lengths are in points, from the drawing's corner. Sides go clockwise from the top. */
export interface DrawingShape {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly form: 'rect' | 'round' | 'ellipse' | 'line' | 'path';
  /** SVG path data, in the shape's own points. */
  readonly path?: string | undefined;
  readonly fill?: string | undefined;
  readonly stroke?: Stroke | undefined;
  readonly rotate: number;
  readonly flipX?: boolean;
  readonly flipY?: boolean;
  readonly image?:
    { readonly src: string; readonly crop: readonly number[]; readonly opacity: number } | undefined;
  /** Text that is stretched to fill it, as that of a watermark is. */
  readonly lettering?: { readonly text: string; readonly font: string | undefined } | undefined;
  readonly box?: TextBox | undefined;
}

export interface TextBox extends Story {
  readonly inset: readonly number[];
  readonly align: 'top' | 'middle' | 'bottom';
  /** The colour of text that has none of its own. */
  readonly color?: string | undefined;
}

/** The horizontal or vertical position of a floating drawing. */
export interface Axis {
  /** `page`, `margin`, `leftMargin` and so on; anything else is the paragraph or column. */
  readonly from: string;
  readonly offset: number;
  readonly align?: string | undefined;
}

/** Where a floating drawing stands, and how text wraps around it. */
export interface Anchor {
  readonly across: Axis;
  readonly down: Axis;
  readonly wrap: 'none' | 'around' | 'below';
  readonly behind: boolean;
  readonly distance: readonly number[];
  /** Higher ones lie in front. */
  readonly order: number;
}

export interface Drawing {
  readonly kind: 'drawing';
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly DrawingShape[];
  readonly anchor: Anchor | undefined;
  readonly alt: string | undefined;
  /** A horizontal line, as wide as the text. */
  readonly isRule?: boolean;
  readonly run: Run;
  readonly location: Location;
}

/** A flow of text. `items` is the flat list, and `blocks` is filled when that is cut into paragraphs and tables. */
export interface Story {
  readonly items: Item[];
  blocks: Block[];
}

export interface Cell extends Story {
  readonly properties: Properties;
  readonly location: Location;
}

export interface Row {
  readonly kind: 'row';
  readonly properties: Properties;
  readonly cells: readonly Cell[];
  readonly location: Location;
}

export interface Table {
  readonly kind: 'table';
  readonly properties: Properties;
  readonly grid: readonly number[];
  rows: (Row | Marker)[];
  readonly location: Location;
}

export interface Break {
  readonly kind: 'break';
  readonly to: 'page' | 'column';
  readonly location: Location;
}

export interface SectionEnd {
  readonly kind: 'section';
  readonly properties: Properties;
  /** The widths of its columns, where they are given one by one. */
  readonly columns: readonly number[];
  readonly location: Location;
}

export interface Paragraph {
  readonly kind: 'paragraph';
  items: Item[];
  readonly mark: ParagraphMark;
}

export type Item =
  | Text
  | ParagraphMark
  | Field
  | Bookmark
  | Value
  | Inline
  | Marker
  | Choice
  | SilentField
  | ColumnSum
  | Drawing
  | Table;

export type Block = Paragraph | Table | Marker | Break | SectionEnd;

export const PLAIN: Run = { properties: {} };

/** Whether an item puts anything in its line. */
export function prints(item: Item): boolean {
  if (item.kind === 'text') return /[^ ]/.test(item.text);
  return !['marker', 'rule', 'bookmark', 'bookmark-end'].includes(item.kind);
}

export const isBlankLine = (block: Block | undefined): boolean =>
  block?.kind === 'paragraph' && block.items.every((item) => !prints(item) && item.kind !== 'marker');

export const rowsOf = ({ rows }: Table): Row[] => rows.filter((row) => row.kind === 'row');

export const isRegion = (node: Item | Block | Row): node is Marker & { pair: MarkerPair } =>
  node.kind === 'marker' && node.pair?.open.region !== undefined;

export const boxesIn = (items: readonly Item[]): Story[] =>
  items.flatMap((item) => (item.kind === 'drawing' ? item.shapes.flatMap(({ box }) => box ?? []) : []));

/** The items and markers of some blocks, with those of their tables but not of their text boxes. */
export function itemsIn(nodes: readonly (Block | Row)[]): Item[] {
  return nodes.flatMap((node): Item[] => {
    if (node.kind === 'paragraph') return node.items;
    if (node.kind === 'table') return itemsIn(node.rows);
    if (node.kind === 'row') return node.cells.flatMap(({ blocks }) => itemsIn(blocks));
    return node.kind === 'marker' ? [node] : [];
  });
}

/** The characters of the text among some items. */
export const textOf = (items: readonly Item[]): string =>
  items.map((item) => (item.kind === 'text' ? item.text : '')).join('');
