/** Form fields and notes that layout has placed on a page, for the writer to turn into PDF annotations. */

import type { Color } from './color.js';
import type { Input, Note } from './interaction.js';
import type { Item, Rectangle } from './items.js';
import type { Origin } from './origin.js';
import type { Border } from './style.js';
import type { Tag } from './tags.js';

/** What a viewer needs to draw a field anew once its value has changed. */
export interface WidgetAppearance {
  readonly font: 'sans' | 'serif' | 'mono';
  readonly bold: boolean;
  /** 0 has the viewer fit the text to the field. */
  readonly size: number;
  readonly color: Color;
  /** The share of the free width that lies to the left of the text. */
  readonly align: number;
  readonly background: Color | undefined;
  readonly border: Border | undefined;
  readonly underlined: boolean;
}

/** The rectangle is in page coordinates. Items are relative to its top left corner, before it is rotated. */
interface Placed extends Rectangle {
  readonly origin: Origin;
  /** Quarter turns clockwise. */
  readonly turns: number;
  /** The part of the appearance that does not depend on the value, such as the border. */
  readonly frame: readonly Item[];
  /** Set under PDF/UA. */
  tag?: Tag;
}

/** One place where a form field shows. The PDF specification calls it a widget annotation. */
export interface Widget extends Placed {
  readonly kind: 'widget';
  readonly input: Input;
  readonly appearance: WidgetAppearance;
  /** Shows the value, or the mark of a checked box, within `clip`. */
  readonly content: readonly Item[];
  readonly clip: Rectangle;
  /** For a list: the first option that shows. */
  readonly top: number;
}

export interface PlacedNote extends Placed {
  readonly kind: 'note';
  readonly note: Note;
  readonly color: Color | undefined;
}

export type Annotation = Widget | PlacedNote;
