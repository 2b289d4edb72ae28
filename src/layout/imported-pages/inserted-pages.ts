/**
 * `<pdf-pages>`: inserts pages of an imported PDF with their annotations, form fields and bookmarks, and warns of
 * whatever cannot be carried over.
 */

import { locate } from '../../base/diagnostics.js';
import { reference } from '../../base/pdf-references.js';
import type { ImportedAnnotations, InsertedPages, PageBeingWritten } from '../../model/imported-pdf.js';
import type { Item } from '../../model/items.js';
import type { Matrix } from '../../model/matrix.js';
import type { Section } from '../../model/nodes.js';
import type { Bookmark } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import { AnnotationCopier, staysAnnotation } from '../../readers/pdf/annotation-copier.js';
import type { Annotation } from '../../readers/pdf/annotations.js';
import { violationAmong } from '../../readers/pdf/conformance-violations.js';
import { onStateOf, valuesFor, type FieldValues } from '../../readers/pdf/filling.js';
import { chain, move, moveBounds } from '../../readers/pdf/geometry.js';
import { PdfImports } from '../../readers/pdf/imports.js';
import { lossesOfPages, lossOfBookmarks, lossOfConformance, lossOfLabels } from '../../readers/pdf/losses.js';
import { bookmarksInto, cornerOf } from '../../readers/pdf/navigation.js';
import type { EntryChanges } from '../../readers/pdf/object-copier.js';
import type { PdfSource, SourcePage } from '../../readers/pdf/source.js';
import { serializeName, serializeNumbers } from '../../readers/pdf/syntax.js';
import { styleOf } from '../pages/columns.js';
import { PageCounter } from '../pages/page-counter.js';
import type { DrawUnderlay, PageRun } from '../pages/page-runs.js';
import { drawImportedPage, fitToPaper, originOf, paperFor } from './draw-page.js';
import type { FieldAppearance } from './field-appearances.js';

const PLAIN_COPY =
  'If that is as it should be, use a copy made with "fanfold pdf merge", which has no tags or claims.';

/**
 * The page setup on paper of another size. Margins matter only to what is printed over an inserted page, so they
 * shrink on a label or a receipt.
 */
function setupOn(setup: Section['setup'], { width, height }: Size): Section['setup'] {
  const { top, right, bottom, left } = setup.margin;
  const across = left + right < width * 0.9 ? 1 : width / 4 / (left + right);
  const down = top + bottom < height * 0.9 ? 1 : height / 4 / (top + bottom);
  const margin = { top: top * down, right: right * across, bottom: bottom * down, left: left * across };
  return { ...setup, width, height, margin };
}

const placementOf = ({ width, height }: SourcePage, paper: Size): Matrix =>
  fitToPaper([0, -height, width, 0], paper);

/** From a page's own coordinates to those of the written page, which start at its foot. */
const matrixOn = (page: SourcePage, paper: Size): Matrix =>
  chain(chain(page.upright, placementOf(page, paper)), [1, 0, 0, 1, 0, paper.height]);

/**
 * Returns the first page. Each is a page run with an empty body, so that it gets a number, headers and footers as
 * any other page does.
 */
export function insertedPages(whole: Section, request: InsertedPages, source: PdfSource): PageRun {
  const { size, flatten } = request;
  const pages = source.choose(request.pages);
  const places = new Map(pages.map((page, index) => [page, index]));
  const values = valuesFor(pages, request.fills);
  const origin = originOf(request);
  const counter = new PageCounter();
  const listed =
    request.bookmark === false
      ? undefined
      : bookmarksInto(source, new Set(pages.map(({ number }) => number)), true);
  let insertion: AnnotationCopier | undefined;

  const losses = (): (readonly [message: string, hint?: string])[] => {
    const hinted = (messages: string[], hint: string): [string, string][] =>
      messages.map((one) => [one, hint]);
    const isNumbered = (whole.pageNumbering ?? whole.pagePrefix ?? whole.pageStart) !== undefined;
    return [
      ...lossesOfPages(pages, flatten).map((message) => [message] as const),
      // A filled form passes for the original document, while pages inserted among others do not.
      ...hinted(lossOfConformance(source, request.fills.length > 0 && !request.isArchival), PLAIN_COPY),
      ...hinted(
        isNumbered ? [] : lossOfLabels(source),
        'Choose their numbers with page-numbering, page-start or page-prefix.',
      ),
      ...hinted(
        listed ? lossOfBookmarks(source, listed) : [],
        'With bookmark="false", none of its bookmarks are taken.',
      ),
    ];
  };

  const paperOf = (page: SourcePage): Size => {
    if (!size) return paperFor(page);
    return page.width > page.height === size.width > size.height
      ? size
      : { width: size.height, height: size.width };
  };

  const annotationsOf = (
    page: SourcePage,
    paper: Size,
    appearances: Map<Annotation, FieldAppearance>,
  ): ImportedAnnotations => ({
    name: page.name,
    obstacle: () =>
      violationAmong(
        source,
        page.annotations.filter((annotation) => staysAnnotation(annotation, flatten)),
      ),
    write(writer) {
      insertion ??= new AnnotationCopier(PdfImports.of(writer.host), {
        pages,
        idOf: (other) => writer.pageId(places.get(other)! - places.get(page)!),
        matrixOf: (other) => matrixOn(other, paperOf(other)),
        values,
        flatten,
      });
      const matrix = matrixOn(page, paper);
      return insertion.annotate(page, matrix, (annotation) => ({
        ...stateOf(source, annotation, values),
        ...(appearances.has(annotation) && appearanceEntries(writer, appearances.get(annotation)!, matrix)),
        // PDF/A wants every annotation to print.
        ...(writer.isArchival && { F: '4' }),
      }));
    },
  });

  const bookmarksFrom = (last: number): Bookmark[] => {
    const first = last - pages.length + 1;
    const { bookmark: title } = request;
    const own = (listed ?? []).map(({ view, ...entry }): Bookmark => {
      const page = source.page(view!.page);
      const [x, y] = cornerOf(view!);
      const matrix = chain(page.upright, placementOf(page, paperOf(page)));
      const top = (page.rotation % 180 === 0 ? y : x) === undefined ? 0 : -move(x ?? 0, y ?? 0, matrix)[1];
      const target = { page: first + places.get(page)!, y: Math.max(0, top) };
      return { kind: 'bookmark', title: entry.title, level: entry.level + (title ? 1 : 0), target };
    });
    return title ? [{ kind: 'bookmark', title, level: 1, target: { page: first, y: 0 } }, ...own] : own;
  };

  const pageRunAt = (index: number): PageRun => {
    const page = pages[index]!;
    const isLast = index + 1 === pages.length;
    const section = {
      ...whole,
      setup: setupOn(whole.setup, paperOf(page)),
      pageStart: index === 0 ? whole.pageStart : undefined,
    };
    const drawUnderlay: DrawUnderlay = (context, paper) => {
      try {
        for (const [loss, hint] of index === 0 ? losses() : [])
          context.canvas.warn('unsupported', loss, origin, hint);
        const flattens = flatten ? 'fields' : 'nothing';
        const imported = {
          page,
          placement: placementOf(page, paper),
          flattens,
          values,
          style: styleOf(whole),
          origin: request,
        } as const;
        const { items, appearances } = drawImportedPage(context, imported);
        return {
          items,
          annotations: annotationsOf(page, paper, appearances),
          bookmarks: isLast ? bookmarksFrom : undefined,
        };
      } catch (error) {
        throw locate(error, request.location, request.record?.describe());
      }
    };
    const next = (): PageRun | undefined => (isLast ? undefined : pageRunAt(index + 1));
    return {
      section,
      children: [],
      contents: undefined,
      opensSection: index === 0,
      drawUnderlay,
      counter,
      next,
    };
  };
  return pageRunAt(0);
}

/** The appearance state (`AS`) of a checkbox or radio button that has been given a value. */
function stateOf(source: PdfSource, widget: Annotation, values: FieldValues): EntryChanges {
  const { field } = widget;
  const given = field && values.get(field);
  if (!given || (field.kind !== 'checkbox' && field.kind !== 'radio')) return {};
  return { AS: serializeName(given[0] === onStateOf(source, widget) ? given[0] : 'Off') };
}

/** Writes a field's new appearance, and returns the entries of its widget that point to that. */
function appearanceEntries(
  writer: PageBeingWritten,
  appearance: FieldAppearance,
  onPage: Matrix,
): EntryChanges {
  const [a, b, c, d] = chain(appearance.matrix, onPage);
  const entries = `/BBox${serializeNumbers(appearance.bounds)}/Matrix${serializeNumbers([a, b, c, d, 0, 0])}`;
  const write = (items: readonly Item[]): string => reference(writer.form(items, entries));
  const normal = appearance.unticked
    ? `<<${serializeName(appearance.on!)} ${write(appearance.items)}/Off ${write(appearance.unticked)}>>`
    : write(appearance.items);
  return {
    Rect: serializeNumbers(moveBounds(appearance.bounds, chain(appearance.matrix, onPage))),
    AP: `<</N ${normal}>>`,
  };
}
