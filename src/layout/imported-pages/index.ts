/**
 * Puts pages of imported PDF files into the document. `<pdf-pages>` is a section whose pages have no body
 * (`insertedPages`), and stationery is drawn under a section's own content (`onStationery`). Both draw a page with
 * `drawImportedPage`. Loaded on first use.
 */

import { locate } from '../../base/diagnostics.js';
import type { PictureFactory } from '../../graphics/index.js';
import { refuseDynamicForm } from '../../readers/pdf/losses.js';
import { PdfStore } from '../../readers/pdf/store.js';
import type { ImageServices } from '../context.js';
import type { PageRun } from '../pages/page-runs.js';
import { insertedPages } from './inserted-pages.js';
import { onStationery } from './stationery.js';

/**
 * The opened PDF files. They are keyed by the picture cache so that they last as long as it does: for a whole bulk
 * run.
 */
const stores = new WeakMap<PictureFactory, PdfStore>();

/** The first page run of a section that has stationery, or that stands for `<pdf-pages>`. May throw a `Pending`. */
export function withImportedPages(pageRun: PageRun, { pictures, load }: ImageServices): PageRun {
  const request = pageRun.section.importedPdf!;
  if (!stores.has(pictures)) stores.set(pictures, new PdfStore());
  try {
    const source = stores
      .get(pictures)!
      .get(request, load, request.kind === 'pages' ? 'password' : 'stationery-password');
    refuseDynamicForm(source);
    return request.kind === 'pages'
      ? insertedPages(pageRun.section, request, source)
      : onStationery(pageRun, request, source);
  } catch (error) {
    throw locate(error, request.location, request.record?.describe());
  }
}
