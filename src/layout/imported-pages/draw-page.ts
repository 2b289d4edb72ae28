/** Draws one page of an imported PDF, scaled to the paper, with those of its annotations that are flattened into it. */

import { quote } from '../../base/diagnostics.js';
import type { PdfRequest } from '../../model/imported-pdf.js';
import type { Item } from '../../model/items.js';
import type { Matrix } from '../../model/matrix.js';
import type { Origin } from '../../model/origin.js';
import type { ImportedShape, Picture } from '../../model/picture.js';
import type { Size } from '../../model/units.js';
import { staysAnnotation } from '../../readers/pdf/annotation-copier.js';
import { appearanceOf, hasStaleAppearance, type Annotation } from '../../readers/pdf/annotations.js';
import { onStateOf, type FieldValues } from '../../readers/pdf/filling.js';
import { chain, type Bounds } from '../../readers/pdf/geometry.js';
import { appearanceShape, contentShape, isDrawn, pictureOf } from '../../readers/pdf/shapes.js';
import type { SourcePage } from '../../readers/pdf/source.js';
import type { LayoutContext } from '../context.js';
import { drawField, type FieldAppearance, type FieldPage } from './field-appearances.js';

/** Sizes that differ by less are the same paper, rounded differently. */
const SAME_PAPER = 1.5;

/** Scales a part of an upright page to fit some paper, and centres it. The matrix has y up, from the paper's top left. */
export function fitToPaper([left, bottom, right, top]: Bounds, { width, height }: Size): Matrix {
  const [across, down] = [right - left, top - bottom];
  if (Math.abs(across - width) < SAME_PAPER && Math.abs(down - height) < SAME_PAPER)
    return [1, 0, 0, 1, -left, -top];
  const scale = Math.min(width / across, height / down);
  return [
    scale,
    0,
    0,
    scale,
    (width - across * scale) / 2 - left * scale,
    -(height - down * scale) / 2 - top * scale,
  ];
}

/** A warning about a file that the template names is the same for every record, and so names none. */
export function originOf({ location, record, resource }: PdfRequest): Origin {
  return { location, record: resource.merged ? record : undefined };
}

/** An imported page, and how it is to be drawn. */
export interface ImportedPageRequest extends FieldPage {
  /** From the upright page to the paper. */
  readonly placement: Matrix;
  /** Which annotations are flattened: drawn into the page, so that they are no longer interactive. */
  readonly flattens: 'everything' | 'fields' | 'nothing';
  /** The values that the template fills into the page's form fields. */
  readonly values: FieldValues;
}

/** The picture of each page without its annotations. Reusing it lets the writer store it once per file. */
const contentPictures = new WeakMap<SourcePage, Picture<never>>();

/**
 * The items of an imported page, and the new appearances of the fields that stay interactive. May throw a
 * `Pending`.
 */
export function drawImportedPage(
  context: LayoutContext,
  imported: ImportedPageRequest,
): { items: Item[]; appearances: Map<Annotation, FieldAppearance> } {
  const { page, placement, flattens, values, origin } = imported;
  const { source } = page;
  const shapes: ImportedShape[] = [];
  const layers: Item[] = [];
  const appearances = new Map<Annotation, FieldAppearance>();
  for (const annotation of page.annotations) {
    const { field } = annotation;
    const isLive = flattens !== 'everything' && staysAnnotation(annotation, flattens === 'fields');
    const given = field && values.get(field);
    if (!isLive && !isDrawn(annotation)) {
      if (given?.length)
        context.canvas.warn(
          'unsupported',
          `The field ${quote(field!.name)} is hidden, so its value is not printed.`,
          origin,
        );
      continue;
    }
    const switches = field?.kind === 'checkbox' || field?.kind === 'radio';
    const on = switches ? onStateOf(source, annotation) : undefined;
    const current =
      given ??
      (switches ? [source.text(annotation.dict.get('AS')) ?? field.values[0] ?? 'Off'] : field?.values);
    const state = switches ? (current![0] === on ? on : 'Off') : undefined;
    const needsAppearance =
      field &&
      field.kind !== 'signature' &&
      (!appearanceOf(source, annotation, on) ||
        (!switches && (given !== undefined || hasStaleAppearance(source, field))));
    const appearance = needsAppearance ? drawField(context, imported, annotation, current!, on) : undefined;
    if (isLive) {
      if (appearance) appearances.set(annotation, appearance);
    } else if (appearance) {
      const [a, b, c, d, e, f] = chain(appearance.matrix, chain(page.upright, placement));
      const items = state === 'Off' ? appearance.unticked! : appearance.items;
      if (items.length > 0)
        layers.push({ kind: 'layer', x: 0, y: 0, transform: [a, -b, -c, d, e, -f], items });
    } else {
      const shape = appearanceShape(page, annotation, state);
      if (shape) shapes.push(shape);
    }
  }
  if (!contentPictures.has(page)) contentPictures.set(page, pictureOf(page, [contentShape(page)]));
  const [scale, , , , x, y] = placement;
  const place = (picture: Picture<never>): Item => ({
    kind: 'picture',
    ...{ x, y: -y, width: page.width * scale, height: page.height * scale },
    ...{ picture, fit: 'fill', opacity: 1, radius: 0, alt: '', origin },
  });
  const pictures = [contentPictures.get(page)!, ...(shapes.length > 0 ? [pictureOf(page, shapes)] : [])];
  return { items: [...pictures.map(place), ...layers], appearances };
}

/** The nearest size that PDF allows a page (3 to 14,400 points), in the same proportions. */
export function paperFor({ width, height }: Size): Size {
  const scale = Math.min(1, 14_400 / Math.max(width, height));
  return { width: Math.max(3, width * scale), height: Math.max(3, height * scale) };
}
