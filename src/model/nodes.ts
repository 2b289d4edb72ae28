/**
 * Nodes: the content that the merge produces and that layout and the spreadsheet writer read.
 *
 * Nodes are immutable, and have no expression left in them. They hold declared styles only, which layout resolves, so
 * a node without data can be shared by every record. Start at `MergedDocument`.
 */

import type { TextRange } from '../base/amounts.js';
import type { Decimal } from '../base/decimal.js';
import type { Location } from '../base/diagnostics.js';
import type { Attachment } from './attachment.js';
import type { Declarations } from './cascade.js';
import type { CellValue, NumberFormat } from './cell-value.js';
import type { Color } from './color.js';
import type { Conformance } from './conformance.js';
import type { Annotated, Graphic } from './graphic.js';
import type { InsertedPages, Stationery } from './imported-pdf.js';
import type { NumberStyle } from './numbering.js';
import type { Origin } from './origin.js';
import type { Interaction } from './page.js';
import type { Security } from './security.js';
import type { Length, Sides, Size } from './units.js';

/** An array, or a list that is merged as it is read. `at` may throw a `Pending`. */
export interface Sequence<T> {
  at(index: number): T | undefined;
  /** Frees the items before `index`, which are never asked for again. */
  release?(index: number): void;
}

export interface Styled extends Origin {
  readonly declared: Declarations;
  readonly id: string | undefined;
}

export interface Span extends Styled {
  readonly kind: 'span';
  readonly content: InlineContent;
  /** A URL, or `#id`. */
  readonly href: string | undefined;
  /** Set for a `<counter>`: what it prints, without the words and signs around its numbers. */
  readonly number?: string | undefined;
}

export type CountScope = 'record' | 'section' | 'document';

export interface PageValue extends Origin {
  readonly kind: 'page-number' | 'page-count';
  readonly scope: CountScope;
}

export interface Reference extends Origin {
  readonly kind: 'ref';
  readonly to: string;
  readonly show: 'page' | 'number' | 'label' | 'caption';
}

/** Adds `value` to the sum called `name` on the page where it lands, and prints nothing. */
export interface Tally extends Origin {
  readonly kind: 'tally';
  readonly name: string;
  readonly value: Decimal;
}

/** Prints the sum of the tallies called `of`. */
export interface Total extends Origin {
  readonly kind: 'total';
  readonly of: string;
  readonly scope: 'running' | 'page';
  readonly start: Decimal;
  readonly format: NumberFormat;
  /** That format as the template names it. */
  readonly picture: string | undefined;
}

/** Takes up the free width of its line, repeating `pattern`. */
export interface Leader extends Origin {
  readonly kind: 'leader';
  readonly pattern: string;
}

export interface GraphicNode extends Styled {
  readonly kind: 'graphic';
  readonly graphic: Graphic | Annotated;
}

/** In text, `\n` is a line break and every space counts. */
export type Inline = string | Span | PageValue | Reference | Tally | Total | Leader | GraphicNode;

/** What a field printed, as a range of the string at index `item`. An amount stays on one line. */
export interface MergedValue extends TextRange {
  readonly kind: 'text' | 'amount';
  readonly item: number;
}

/**
 * The content of a paragraph or span. `merged` marks what fields printed without splitting the strings, so that a
 * field and the text around it are kerned as one.
 */
export type InlineContent = readonly Inline[] & { readonly merged?: readonly MergedValue[] | undefined };

/** A heading or caption: something that is numbered, listed in contents, or both. */
export interface Title {
  /** `''` for a heading, or a caption's label such as "Figure". */
  readonly label: string;
  readonly level: number;
  /** False for a paragraph that only makes a bookmark. */
  readonly listed: boolean;
  /** What stands between the number and the text. */
  readonly separator: string;
  /** The bookmark's text; undefined takes the title's own, and false makes none. */
  readonly bookmark: string | false | undefined;
}

export interface Paragraph extends Styled {
  readonly kind: 'paragraph';
  readonly content: InlineContent;
  readonly title: Title | undefined;
  /** Only for a spreadsheet: the number or date that is all of its text. */
  readonly cellValue?: CellValue | undefined;
}

/** How a box lies beside the flow. Lengths are points. */
export interface Float {
  readonly x: number;
  readonly y: number;
  /** The edge that `x` is measured from. */
  readonly side: 'left' | 'right' | 'start' | 'end';
  readonly xFrom: 'here' | 'page';
  readonly yFrom: 'here' | 'page';
  readonly wrap: 'none' | 'around' | 'below';
  readonly layer: 'background' | 'foreground';
  readonly rotate: number;
}

export interface Box extends Styled {
  readonly kind: 'box';
  readonly layout: 'block' | 'row';
  readonly gap: Length | undefined;
  readonly float?: Float;
  readonly children: Sequence<Block>;
}

/** A list. Its children are the items, each a `Box`. */
export interface List extends Styled {
  readonly kind: 'list';
  readonly marker: string | undefined;
  readonly start: number;
  readonly children: Sequence<Block>;
}

export interface PageBreak extends Origin {
  readonly kind: 'break';
  readonly to: 'column' | 'page' | 'odd-page';
}

/** A table of contents, or a list of figures or tables. */
export interface TableOfContents extends Styled {
  readonly kind: 'toc';
  /** `''` lists headings; a label lists its captions. */
  readonly of: string;
  readonly depth: number;
  readonly leader: string;
  /** The style of the entries of each level. */
  readonly levels: readonly Declarations[];
}

export interface Cell extends Styled {
  readonly kind: 'cell';
  readonly colspan: number;
  readonly rowspan: number;
  readonly children: Sequence<Block>;
}

export interface Row extends Styled {
  readonly kind: 'row';
  readonly cells: readonly Cell[];
  readonly repeat: boolean;
  /** For a row with `repeat`: whether a later row still belongs under it. */
  readonly heads?: ((next: Row) => boolean) | undefined;
  /** Identifies the innermost region around the row in the template. */
  readonly region?: object | undefined;
  /**
   * Set if conditions or regions decide which cells the row has. `at-end` means that only conditions after all the
   * other cells do, so that no cell changes its column.
   */
  readonly varies?: 'within' | 'at-end' | undefined;
  /** The tallies of its cells, which count where the row starts. */
  readonly tallies: readonly Tally[] | undefined;
}

export type PageFilter =
  'all' | 'first' | 'last' | 'not-first' | 'not-last' | 'odd' | 'even' | 'odd not-first' | 'even not-first';

/** A header or footer: blocks in a section, rows in a table. */
export interface Repeated<T> extends Styled {
  readonly on: PageFilter;
  readonly children: Sequence<T>;
}

export interface Table extends Styled {
  readonly kind: 'table';
  /** Each column's `width`, and the styles of its cells. */
  readonly columns: readonly Declarations[];
  readonly headers: readonly Repeated<Row>[];
  readonly footers: readonly Repeated<Row>[];
  readonly rows: Sequence<Row>;
  /** Backgrounds that the body rows take in turn. */
  readonly stripes: readonly Color[] | undefined;
  /** Set when cells have borders of their own: the space between columns and between rows. */
  readonly spacing: readonly [number, number] | undefined;
}

export type Block = Paragraph | Box | List | Table | GraphicNode | PageBreak | TableOfContents | Tally;

/** Blocks at a fixed place on the page. */
export interface Area extends Repeated<Block> {
  readonly side: Float['side'];
  readonly x: Length;
  readonly y: Length;
  readonly rotate: number;
  readonly layer: 'background' | 'foreground';
}

export interface PageSetup extends Size {
  readonly margin: Sides<number>;
}

export interface Section extends Styled {
  readonly kind: 'section';
  /** The document's own style, which the section inherits. */
  readonly inherits: Declarations;
  readonly setup: PageSetup;
  readonly bleed: number;
  readonly cropMarks: boolean;
  readonly headerDistance?: number | undefined;
  readonly footerDistance?: number | undefined;
  readonly start: 'page' | 'odd-page' | 'continuous';
  readonly columnCount: number;
  readonly columnGap: number;
  /** Each column's share of the width, unless they are equal. */
  readonly columnWidths?: readonly number[] | undefined;
  readonly columnFill: 'balance' | 'auto';
  readonly pageNumbering: NumberStyle | undefined;
  readonly pageStart: number | undefined;
  readonly pagePrefix: string | undefined;
  readonly sheetName: string | undefined;
  readonly headers: readonly Repeated<Block>[];
  readonly footers: readonly Repeated<Block>[];
  readonly areas: readonly Area[];
  /** The imported PDF that is printed behind its pages, or whose pages it inserts. */
  readonly importedPdf: Stationery | InsertedPages | undefined;
  readonly children: Sequence<Block>;
}

/** Marks the start or end of the sections of one record of a group. */
export interface RecordEdge {
  readonly kind: 'record-start' | 'record-end';
  /** Page counts, totals and numbering restart here. They do not for records that share pages. */
  readonly restarts: boolean;
  /** Called when the output reaches this point, in order with the pages. */
  readonly reached: (() => void) | undefined;
}

export type TopLevelNode = Section | RecordEdge;

export interface Metadata {
  readonly title: string | undefined;
  readonly author: string | undefined;
  readonly subject: string | undefined;
  readonly keywords: string | undefined;
  readonly lang: string | undefined;
}

/** What a template says of its file as a whole. */
export interface FileSettings {
  /**
   * The attachments merged so far. The consumer removes those that it has handled. One may be listed more than once.
   */
  readonly attachments: Attachment[];
  /**
   * The security of the file that is about to be written. After this call, a record that asks for another is an
   * error.
   */
  security(): Security | undefined;
  /** The first `<security>` that has been merged, whether or not all records agree with it. */
  declaredSecurity(): Security | undefined;
  /** The actions and preferences that have been merged since the last call, if any. */
  takeBehaviour(): Pick<Interaction, 'actions' | 'viewer'> | undefined;
}

/** A document whose parts are merged as they are read. */
export interface MergedDocument {
  readonly settings: FileSettings;
  /** Known once the first section has been read. May throw a `Pending`. */
  metadata(): Metadata;
  readonly conformance: Conformance | undefined;
  readonly parts: Sequence<TopLevelNode>;
  /** The scopes that may have a table of contents. Headings are remembered only for those. */
  readonly contents: ReadonlySet<'document' | 'record'>;
}

/** A `<font>` element. */
export interface FontDeclaration {
  readonly family: string;
  readonly src: string;
  /** Undefined takes what the file says of itself. */
  readonly weight: number | undefined;
  readonly style: 'normal' | 'italic' | 'oblique' | undefined;
  /** A PostScript name or a position from 1, to choose from a collection. */
  readonly face: string | undefined;
  readonly location: Location;
}

/** A merged `<email>`: the message that a record's document is sent with. */
export interface Email {
  readonly to: string;
  readonly from: string | undefined;
  readonly replyTo: string | undefined;
  readonly subject: string;
  readonly text: string;
  readonly location: Location;
}
