/** Draws a page of an imported PDF as a picture, for an `<image>` whose file is a PDF. */

import type { Picture } from '../../model/picture.js';
import { appearanceOf, hasStaleAppearance } from './annotations.js';
import { lossesOfDrawing, refuseDynamicForm } from './losses.js';
import { appearanceShape, contentShape, isDrawn, pictureOf } from './shapes.js';
import { PdfSource } from './source.js';

export function openImage(bytes: Uint8Array, name: string, password: string | undefined): Promise<PdfSource> {
  return PdfSource.open(bytes, name, { password, hint: 'Give the right one in the attribute password.' });
}

/** A page as a viewer shows it, with its fields and comments drawn. `losses` are warnings of what is missing. */
export function drawPage(source: PdfSource, number: number): { picture: Picture; losses: string[] } {
  refuseDynamicForm(source);
  const page = source.page(number);
  const appearances = page.annotations
    .filter(isDrawn)
    .flatMap((annotation) => appearanceShape(page, annotation) ?? []);
  const losses = lossesOfDrawing(page, (annotation) => {
    const { field, type } = annotation;
    if (!field) return type === 'Link';
    const isSet = field.values.length > 0 && field.values[0] !== 'Off';
    return isSet && (!appearanceOf(source, annotation) || hasStaleAppearance(source, field));
  });
  return { picture: pictureOf(page, [contentShape(page), ...appearances]), losses };
}
