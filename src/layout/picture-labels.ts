/** Sets the text inside charts, barcodes and drawings with the document's fonts. */

import { BoundedCache } from '../base/cache.js';
import { Declarations } from '../model/cascade.js';
import type { TextItem } from '../model/items.js';
import type { GraphicNode } from '../model/nodes.js';
import type { Origin } from '../model/origin.js';
import type { LabelFont, LabelShape, Picture, PictureShape } from '../model/picture.js';
import type { Style } from '../model/style.js';
import { PageCanvas } from './canvas.js';
import { breakLine, widthOf } from './inline/break-lines.js';
import { prepare, type PreparedText } from './inline/runs.js';
import { setLine } from './inline/set-line.js';
import type { TextLook, Typesetter } from './inline/typesetter.js';

/** A picture whose labels have become positioned text. */

interface LabelledPicture {
  readonly picture: Picture<TextItem>;
  /** Characters that no font has. */
  readonly missing: readonly string[];
}

const ANCHORS = { start: 0, middle: 0.5, end: 1 } as const;
const labelStyles = new BoundedCache<string | number, Declarations>(200);
const labelled = new WeakMap<Picture, LabelledPicture & { style: Style }>();

function lookOf(
  typesetter: Typesetter,
  { size, family, weight, italic }: LabelFont,
  parent: Style,
): TextLook {
  const points = size / parent.textScale;
  const key = family || weight || italic !== undefined ? `${points} ${family} ${weight} ${italic}` : points;
  const declared =
    labelStyles.get(key) ??
    labelStyles.set(
      key,
      new Declarations({
        fontSize: { value: points, unit: 'pt' },
        textAlign: 'left',
        direction: 'ltr',
        whiteSpace: 'pre',
        textDecoration: undefined,
        textIndent: { value: 0, unit: 'pt' },
        letterSpacing: { value: 0, unit: 'pt' },
        textTransform: 'none',
        ...(family && { fontFamily: family }),
        ...(weight && { fontWeight: weight }),
        ...(italic !== undefined && { fontStyle: italic ? 'italic' : 'normal' }),
      }),
    );
  return typesetter.lookOf(declared.resolve(parent, 0));
}

/** The width of text that needs no shaping, and else a negative number. */
function plainWidth(text: string, { plain, font, scale }: TextLook): number {
  return plain && text !== '' && !text.endsWith(' ') ? font.measure(text) * scale : -1;
}

function prepareLabel(typesetter: Typesetter, text: string, look: TextLook): PreparedText {
  return prepare(typesetter, [text.replace(/[\r\n\t]/g, ' ')], look);
}

/** The width of a label in points. May throw a `Pending`. */
export function measureLabel(typesetter: Typesetter, text: string, font: LabelFont, parent: Style): number {
  const look = lookOf(typesetter, font, parent);
  const width = plainWidth(text, look);
  return width >= 0 ? width : widthOf(prepareLabel(typesetter, text, look), 'max');
}

/** Turns a picture's labels into glyphs. */
export function typesetLabels(
  typesetter: Typesetter,
  node: GraphicNode,
  picture: Picture,
  style: Style,
): LabelledPicture {
  const known = labelled.get(picture);
  if (known && (known.style === style || known.picture === (picture as Picture<unknown>))) return known;
  const origin: Origin = { location: node.location, record: undefined };
  const missing: string[] = [];
  let labels = 0;
  const setLabel = ({ text, x, y, anchor, font, color }: LabelShape): TextItem[] => {
    labels++;
    const look = lookOf(typesetter, font, style);
    const width = plainWidth(text, look);
    if (width >= 0) {
      const left = x - width * ANCHORS[anchor];
      const size = look.style.fontSize;
      return [
        {
          kind: 'text',
          x: left,
          y,
          width,
          text,
          glyphs: undefined,
          font: look.font,
          size,
          color,
          letterSpacing: 0,
          wordSpacing: 0,
          origin,
        },
      ];
    }
    const prepared = prepareLabel(typesetter, text, look);
    const canvas = new PageCanvas();
    const box = { x: x - widthOf(prepared, 'max') * ANCHORS[anchor], baseline: y, width: 0, origin };
    setLine(canvas, typesetter, prepared, breakLine(prepared, 0, Infinity), [], box);
    missing.push(...prepared.missing);
    return canvas.items.map((item) => ({ ...(item as TextItem), color }));
  };
  const convert = (shapes: readonly PictureShape[]): PictureShape<TextItem>[] => {
    const converted: PictureShape<TextItem>[] = [];
    for (const shape of shapes) {
      if (shape.kind === 'label') converted.push(...setLabel(shape));
      else converted.push(shape.kind === 'group' ? { ...shape, children: convert(shape.children) } : shape);
    }
    return converted;
  };
  const shapes = convert(picture.shapes);
  const result = {
    style,
    missing,
    picture: labels > 0 ? { ...picture, shapes } : (picture as Picture<never>),
  };
  labelled.set(picture, result);
  return result;
}
