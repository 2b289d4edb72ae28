import { BoundedCache } from '../../base/cache.js';
import type { PdfRequest } from '../../model/existing.js';
import type { ResourceRequest } from '../../model/graphic.js';
import { Lazy } from '../../base/pending.js';
import { digest } from '../../platform/digest.js';
import { PdfSource } from './source.js';

/** Of the files that data names. What is parsed of a file takes a few times its size. */
const CACHE_BYTES = 16_000_000;
const ENTRY_BYTES = 50_000;

type Load = (request: ResourceRequest) => Promise<{ bytes: Uint8Array; name: string }>;

/** Opens each PDF once for all the documents of a run. */
export class PdfStore {
  /** Those that the template names are as many as it is long. */
  private readonly standing = new Map<string, PdfSource>();
  private readonly recent = new BoundedCache<string, PdfSource>(
    CACHE_BYTES,
    ({ size }) => size + ENTRY_BYTES,
  );
  private readonly requested = new WeakMap<PdfRequest, Lazy<PdfSource>>();

  /** Throws a Pending while the file loads. `attribute` is the one that takes its password. */
  get(request: PdfRequest, load: Load, attribute: string): PdfSource {
    const { resource, password } = request;
    const { src, merged } = resource;
    const key = JSON.stringify([typeof src === 'string' && src.length < 300 ? src : [digest(src)], password]);
    const cache = merged ? this.recent : this.standing;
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
