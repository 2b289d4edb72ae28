/** Stationery: draws a page of an imported PDF, such as a letterhead, under each page of a section. */

import { ordinaryUrl } from '../../base/links.js';
import type { Stationery } from '../../model/imported-pdf.js';
import type { Size } from '../../model/units.js';
import { urlOf } from '../../readers/pdf/annotations.js';
import { chain, moveBounds } from '../../readers/pdf/geometry.js';
import { lossesOfDrawing } from '../../readers/pdf/losses.js';
import type { PdfSource, SourcePage } from '../../readers/pdf/source.js';
import { styleOf } from '../pages/columns.js';
import type { DrawUnderlay, PageRun } from '../pages/page-runs.js';
import { drawImportedPage, fitToPaper, originOf, paperFor } from './draw-page.js';

const NO_VALUES = new Map();
/** How far the proportions of stationery and paper may differ without a warning. */
const TOLERANCE = 0.01;

const sizeOf = ({ trimmed: [left, bottom, right, top] }: SourcePage): Size => ({
  width: right - left,
  height: top - bottom,
});
const spell = ({ width, height }: Size): string => `${Math.round(width)} × ${Math.round(height)} pt`;

/** Adds stationery to a page run and those after it: one page under the section's first, and another under the rest. */
export function onStationery(pageRun: PageRun, request: Stationery, source: PdfSource): PageRun {
  const pages = (request.pages ?? [1, Math.min(2, source.pageCount)]).map((number) =>
    number === 0 ? undefined : source.page(number),
  );
  for (const page of pages) page?.content();
  const firstPage = pages.find(Boolean);
  const { section: given } = pageRun;
  const section =
    request.setsSize && firstPage
      ? { ...given, setup: { ...given.setup, ...paperFor(sizeOf(firstPage)) } }
      : given;
  const origin = originOf(request);

  const drawUnderlay: DrawUnderlay = (context, paper, first) => {
    const page = pages[first ? 0 : 1];
    if (!page) return { items: [] };
    const { canvas } = context;
    const placement = fitToPaper(page.trimmed, paper);
    const size = sizeOf(page);
    if (Math.abs((size.width / size.height) * (paper.height / paper.width) - 1) > TOLERANCE) {
      const message = `Page ${page.number} of the stationery "${source.name}" is ${spell(size)}, and was scaled to fit a page of ${spell(paper)}.`;
      canvas.warn(
        'overflow',
        message,
        origin,
        "Choose its pages with stationery-pages, or leave out the section's size to take theirs.",
      );
    }
    const linkOf = (annotation: SourcePage['annotations'][number]): string | undefined => {
      const url = urlOf(source, annotation);
      return url ? ordinaryUrl(url) : undefined;
    };
    for (const annotation of page.annotations) {
      const href = linkOf(annotation);
      if (!href) continue;
      const [left, bottom, right, top] = moveBounds(annotation.bounds, chain(page.upright, placement));
      canvas.marks.push({
        kind: 'link',
        href,
        origin,
        tag: context.tagger && { name: 'Link', origin, alt: href },
        x: left,
        y: -top,
        width: right - left,
        height: top - bottom,
      });
    }
    for (const loss of lossesOfDrawing(
      page,
      (annotation) => annotation.type === 'Link' && !linkOf(annotation),
    ))
      canvas.warn('unsupported', loss, origin);
    const imported = {
      page,
      placement,
      flattens: 'everything',
      values: NO_VALUES,
      style: styleOf(section),
      origin,
    } as const;
    return { items: drawImportedPage(context, imported).items };
  };

  const withUnderlay = (plain: PageRun): PageRun => ({
    ...plain,
    section,
    drawUnderlay,
    next() {
      const next = plain.next();
      return next && withUnderlay(next);
    },
  });
  return withUnderlay(pageRun);
}
