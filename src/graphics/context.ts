/** What goes into drawing any kind of graphic, and what comes out. */
import type { Location, WarningCode } from '../base/diagnostics.js';
import type { Color } from '../model/color.js';
import type { ResourceRequest } from '../model/graphic.js';
import type { LabelFont, Picture } from '../model/picture.js';

/** What a graphic needs to know about the place where it stands. */
export interface GraphicContext {
  /** Applies the file and URL policy and decodes data URLs and base64. `name` is for messages. Rejects with a FanfoldError. */
  load(request: ResourceRequest): Promise<{ bytes: Uint8Array; name: string }>;
  /** Width of a label in points. May throw a Pending, so call it only from code that can be run again. */
  measure(text: string, font: LabelFont): number;
  /** The element's text colour: currentColor, the bars of a barcode, the labels of a chart. */
  readonly color: Color;
  readonly fontSize: number;
  /** The content size in points, if the template set it. */
  readonly width: number | undefined;
  readonly height: number | undefined;
  /** The width of the container. */
  readonly available: number;
}

export interface GraphicWarning {
  readonly code: WarningCode;
  readonly message: string;
  readonly location?: Location;
}

export interface DrawnGraphic {
  readonly picture: Picture;
  readonly warnings: readonly GraphicWarning[];
}

/** A cache key. It is equal for contexts whose text has the same colour and, as far as measuring shows, font. */
export function textStyleKey(context: GraphicContext): string {
  const { color, fontSize } = context;
  return `${color.components} ${color.alpha} ${fontSize} ${context.measure('Wig 10', { size: 100 })}`;
}
