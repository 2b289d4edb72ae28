/**
 * Wraps the content and annotations of an imported page as shapes of a picture, placed on the upright page. The
 * content is written once per output file, however often it is drawn.
 */

import type { ImportedShape, Picture } from '../../model/picture.js';
import { appearanceOf, type Annotation } from './annotations.js';
import { violationIn } from './conformance-violations.js';
import { chain } from './geometry.js';
import { PdfImports } from './imports.js';
import type { SourcePage } from './source.js';

export function contentShape(page: SourcePage): ImportedShape {
  const { source, name, width, height, upright: matrix } = page;
  page.content();
  return {
    ...{ kind: 'imported', name, width, height, matrix },
    write: (host) => PdfImports.of(host).formOf(page),
    obstacle: (conformance) => violationIn(source, page.operators(), page.resources, conformance),
  };
}

/** The shape that draws an annotation. Undefined if the file stores no appearance for it. */
export function appearanceShape(
  page: SourcePage,
  annotation: Annotation,
  state?: string,
): ImportedShape | undefined {
  const { source, name, width, height } = page;
  const appearance = appearanceOf(source, annotation, state);
  if (!appearance) return undefined;
  return {
    ...{ kind: 'imported', name, width, height, matrix: chain(appearance.matrix, page.upright) },
    write: (host) => PdfImports.of(host).copierFor(source).id(appearance.form),
    obstacle: (conformance) => violationIn(source, new Uint8Array(), appearance.form, conformance),
  };
}

export function pictureOf({ width, height }: SourcePage, shapes: readonly ImportedShape[]): Picture<never> {
  return { width, height, shapes };
}

/** A button that is only for the screen, such as Print or Reset, is of no use once it cannot be pressed. */
export function isDrawn({ shows, prints, type, field }: Annotation): boolean {
  return shows && type !== 'Popup' && (prints || field?.kind !== 'button');
}
