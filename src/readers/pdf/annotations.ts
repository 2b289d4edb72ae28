/** Reads the annotations of an imported page (links, comments and form widgets) and finds their appearances. */

import { PdfName, PdfRef, PdfStream, type PdfDict, type PdfObject } from '@libpdf/core';
import { IDENTITY, type Matrix } from '../../model/matrix.js';
import { fieldOf, type FormField } from './fields.js';
import { boundsFrom, moveBounds, type Bounds } from './geometry.js';
import type { PdfObjects } from './objects.js';

/** ISO 32000-1, 12.5.3. */
const [HIDDEN, PRINTS, NO_VIEW] = [2, 4, 32];

/** A link, a comment, or the place where a form field shows. */
export interface Annotation {
  readonly dict: PdfDict;
  /** The dictionary, or the reference to it. */
  readonly written: PdfObject;
  readonly type: string;
  readonly bounds: Bounds;
  readonly shows: boolean;
  readonly prints: boolean;
  readonly field: FormField | undefined;
}

export function readAnnotations(source: PdfObjects, page: PdfDict): Annotation[] {
  return [...new Set(source.list(page.get('Annots')))].flatMap((written): Annotation[] => {
    const dict = source.dict(written);
    if (!dict) return [];
    const type = source.text(dict.get('Subtype')) ?? '';
    const flags = source.number(dict.get('F')) ?? 0;
    return [
      {
        dict,
        written,
        type,
        bounds: boundsFrom(source.numbers(dict.get('Rect'))) ?? [0, 0, 0, 0],
        shows: (flags & (HIDDEN | NO_VIEW)) === 0,
        prints: (flags & PRINTS) !== 0,
        field: type === 'Widget' ? fieldOf(source, dict) : undefined,
      },
    ];
  });
}

/** The names of the appearance states of a check box or radio button, besides Off. */
export function statesOf(source: PdfObjects, widget: PdfDict): string[] {
  const normal = source.dict(source.dict(widget.get('AP'))?.get('N'));
  if (!normal || normal instanceof PdfStream) return [];
  return Array.from(normal.keys(), ({ value }) => value).filter((state) => state !== 'Off');
}

/** The form XObject that draws an annotation, and the matrix that places it on the page (ISO 32000-1, 12.5.5). */
export function appearanceOf(
  source: PdfObjects,
  { dict, bounds }: Annotation,
  state = source.text(dict.get('AS')),
): { form: PdfRef; matrix: Matrix } | undefined {
  const normal = source.dict(dict.get('AP'))?.get('N');
  const form =
    source.resolve(normal) instanceof PdfStream ? normal : source.dict(normal)?.get(state ?? 'Off');
  const stream = source.resolve(form);
  if (!(form instanceof PdfRef && stream instanceof PdfStream)) return undefined;
  const box = boundsFrom(source.numbers(stream.get('BBox')));
  const own = source.numbers(stream.get('Matrix'));
  const drawn = box && moveBounds(box, own?.length === 6 ? (own as unknown as Matrix) : IDENTITY);
  if (!drawn || drawn[0] === drawn[2] || drawn[1] === drawn[3]) return undefined;
  // Viewers supply these for an annotation, but not for a form that a page draws.
  stream.set('Subtype', PdfName.of('Form'));
  const defaultResources = source.dict(source.catalog.get('AcroForm'))?.get('DR');
  if (defaultResources && !stream.has('Resources')) stream.set('Resources', defaultResources);
  const across = (bounds[2] - bounds[0]) / (drawn[2] - drawn[0]);
  const down = (bounds[3] - bounds[1]) / (drawn[3] - drawn[1]);
  return { form, matrix: [across, 0, 0, down, bounds[0] - across * drawn[0], bounds[1] - down * drawn[1]] };
}

export function urlOf(source: PdfObjects, { dict, type }: Annotation): string | undefined {
  const action = type === 'Link' ? source.dict(dict.get('A')) : undefined;
  return source.text(action?.get('S')) === 'URI' ? source.text(action!.get('URI')) : undefined;
}

/**
 * Whether the form asks the viewer to redraw this field (NeedAppearances). Its stored appearance is then often
 * blank.
 */
export function hasStaleAppearance(source: PdfObjects, { kind }: FormField): boolean {
  const form = source.dict(source.catalog.get('AcroForm'));
  return (kind === 'text' || kind === 'choice') && source.isTrue(form?.get('NeedAppearances'));
}
