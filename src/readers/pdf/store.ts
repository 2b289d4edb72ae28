/** Caches the imported PDFs that a template or its data name. */

import { BoundedCache } from '../../base/cache.js';
import { Lazy } from '../../base/pending.js';
import type { ResourceRequest } from '../../model/graphic.js';
import type { PdfRequest } from '../../model/imported-pdf.js';
import { digest } from '../../platform/digest.js';
import { PdfSource } from './source.js';

/** The size of the cache for files that the data names. A parsed file takes a few times its own size. */
const CACHE_BYTES = 16_000_000;
const ENTRY_BYTES = 50_000;

type Load = (request: ResourceRequest) => Promise<{ bytes: Uint8Array; name: string }>;

/** Opens each PDF once for all the documents of a run. */
export class PdfStore {
  /** The files that the template itself names. They are few, and so are never evicted. */
  private readonly ofTemplate = new Map<string, PdfSource>();
  private readonly ofData = new BoundedCache<string, PdfSource>(
    CACHE_BYTES,
    ({ size }) => size + ENTRY_BYTES,
  );
  private readonly requested = new WeakMap<PdfRequest, Lazy<PdfSource>>();

  /** Throws a Pending while the file loads. `attribute` is the one that takes its password. */
  get(request: PdfRequest, load: Load, attribute: string): PdfSource {
    const { resource, password } = request;
    const { src, merged } = resource;
    const key = JSON.stringify([typeof src === 'string' && src.length < 300 ? src : [digest(src)], password]);
    const cache = merged ? this.ofData : this.ofTemplate;
    const known = cache.get(key);
    if (known) return known;
    let opening = this.requested.get(request);
    if (!opening) {
      opening = new Lazy(async () => {
        const { bytes, name } = await load(resource);
        const hint = `Give the right one in the attribute ${attribute}.`;
        const source = await PdfSource.open(bytes, name, { password, hint });
        cache.set(key, source);
        return source;
      });
      this.requested.set(request, opening);
    }
    return opening.get();
  }
}
