import type { Picture } from '../../model/picture.js';
import { appearanceOf, hasStaleLook } from './annotations.js';
import { lossesOfDrawing, refuseDynamicForm } from './losses.js';
import { appearanceShape, contentShape, isDrawn, pictureOf } from './shapes.js';
import { PdfSource } from './source.js';

export function openImage(bytes: Uint8Array, name: string, password: string | undefined): Promise<PdfSource> {
  return PdfSource.open(bytes, name, { password, hint: 'Give the right one in the attribute password.' });
}

/** A page as a viewer shows it, with the looks of its fields and comments. */
export function drawPage(source: PdfSource, number: number): { picture: Picture; losses: string[] } {
  refuseDynamicForm(source);
  const page = source.page(number);
  const looks = page.annotations
    .filter(isDrawn)
    .flatMap((annotation) => appearanceShape(page, annotation) ?? []);
  const losses = lossesOfDrawing(page, (annotation) => {
    const { field, type } = annotation;
    if (!field) return type === 'Link';
    const isSet = field.values.length > 0 && field.values[0] !== 'Off';
    return isSet && (!appearanceOf(source, annotation) || hasStaleLook(source, field));
  });
  return { picture: pictureOf(page, [contentShape(page), ...looks]), losses };
}
