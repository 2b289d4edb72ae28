import { PdfStore } from '../../readers/pdf/store.js';
import { refuseDynamicForm } from '../../readers/pdf/losses.js';
import type { Pictures } from '../../graphics/index.js';
import { locate } from '../../base/diagnostics.js';
import type { Images } from '../context.js';
import type { Stretch } from '../pages/stretches.js';
import { insertedPages } from './inserted-pages.js';
import { onStationery } from './stationery.js';

/** The pictures of a render last as long as the run, and so do its PDF files. */
const stores = new WeakMap<Pictures, PdfStore>();

/** The first stretch of a section that has stationery, or that stands for `<pdf-pages>`. May throw a `Pending`. */
export function withExistingPages(stretch: Stretch, { pictures, load }: Images): Stretch {
  const request = stretch.section.existing!;
  if (!stores.has(pictures)) stores.set(pictures, new PdfStore());
  try {
    const source = stores
      .get(pictures)!
      .get(request, load, request.kind === 'pages' ? 'password' : 'stationery-password');
    refuseDynamicForm(source);
    return request.kind === 'pages'
      ? insertedPages(stretch.section, request, source)
      : onStationery(stretch, request, source);
  } catch (error) {
    throw locate(error, request.location, request.record?.describe());
  }
}
