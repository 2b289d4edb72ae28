/**
 * Images, barcodes, charts and drawings as the merge describes them, before they are loaded or drawn as a `Picture`.
 */

import type { Decimal } from '../base/decimal.js';
import type { Location } from '../base/diagnostics.js';
import type { Input, Note } from './interaction.js';

/**
 * A file that a template asks for. `merged` says that its path comes from the data, which limits where it may lead.
 */
export interface ResourceRequest {
  /** A path, a URL, a data URL, base64, or the content itself. */
  readonly src: string | Uint8Array;
  readonly merged: boolean;
  /** Set where only a PDF will do. */
  readonly isPdf?: boolean;
}

/** An element of a drawing, after merging. Names and values are SVG's. */
export interface ShapeElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (ShapeElement | string)[];
  /** For `image`: what its `href` or `src` asks for. */
  readonly resource?: ResourceRequest;
  readonly location?: Location;
}

/** Attribute values by their camelCase names, parsed as the vocabulary says. */
export type GraphicOptions = Readonly<Record<string, unknown>>;

export interface ChartData {
  readonly labels: readonly string[];
  /** One value for each label; an empty one is a gap. */
  readonly series: readonly { readonly name: string; readonly values: readonly (Decimal | undefined)[] }[];
  /** Spells a value in the template's locale and the chart's `format`. */
  readonly format: (value: Decimal) => string;
}

/** Inputs and notes take up room as a picture does, but become PDF annotations. */
export type Annotated =
  | { readonly type: 'input'; readonly input: Input; readonly options: GraphicOptions }
  | { readonly type: 'note'; readonly note: Note; readonly options: GraphicOptions };

export type Graphic =
  | { readonly type: 'image'; readonly resource: ResourceRequest; readonly options: GraphicOptions }
  | { readonly type: 'barcode'; readonly options: GraphicOptions }
  | { readonly type: 'chart'; readonly data: ChartData; readonly options: GraphicOptions }
  | { readonly type: 'drawing'; readonly shapes: readonly ShapeElement[]; readonly options: GraphicOptions };
