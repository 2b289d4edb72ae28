/**
 * Turns image files into pictures. Start at `ImageStore`, which loads and caches each `ImageFile`; that tells PDF,
 * SVG and raster images apart. Each raster format has a decoder in a file of its name, loaded on first use.
 */
import { BoundedCache } from '../../base/cache.js';
import { Lazy } from '../../base/pending.js';
import type { ResourceRequest } from '../../model/graphic.js';
import { digest } from '../../platform/digest.js';
import type { GraphicContext } from '../context.js';
import { ImageFile } from './file.js';

const CACHE_BYTES = 16_000_000;
/** The memory that a cached file takes besides its bytes. */
const ENTRY_BYTES = 8000;
const LONGEST_KEY = 300;

/** Loads each image file once, for as long as it stays in use. */
export class ImageStore {
  private readonly recent = new BoundedCache<string, ImageFile>(
    CACHE_BYTES,
    (file) => file.weight + ENTRY_BYTES,
  );
  /** A request keeps its own file, so that a page whose images overflow the cache still gets them all. */
  private readonly requested = new WeakMap<ResourceRequest, ImageFile | Lazy<ImageFile>>();

  /** Throws a Pending while the file loads. */
  get(request: ResourceRequest, context: GraphicContext): ImageFile {
    let file = this.requested.get(request);
    if (!file) {
      const key = keyOf(request);
      file =
        this.recent.get(key) ??
        new Lazy(async () => {
          const { bytes, name } = await context.load(request);
          return this.recent.set(key, new ImageFile(bytes, name));
        });
      this.requested.set(request, file);
    }
    return file instanceof Lazy ? file.get() : file;
  }
}

/**
 * `merged` (the source came from data) is part of the key, or data could reach a file that only the template may
 * name.
 */
function keyOf({ src, merged }: ResourceRequest): string {
  if (typeof src !== 'string') return `bytes ${digest(src)}`;
  return src.length > LONGEST_KEY ? `${merged}#${digest(src)}` : `${merged} ${src}`;
}
