import { BoundedCache } from '../../model/cache.js';
import { FanfoldError } from '../../model/diagnostics.js';
import type { Drawn } from '../context.js';
import { LIMITS, spellCount } from '../limits.js';
import { rasterPicture } from './raster.js';

/** A loaded image file, and the pictures made from it lately. */
export class ImageFile {
  private readonly pictures = new BoundedCache<string, Drawn>(4);

  constructor(
    readonly bytes: Uint8Array,
    private readonly name: string,
  ) {}

  draw(frame: number): Drawn {
    try {
      if (this.bytes.length > LIMITS.imageBytes) {
        throw new FanfoldError('limit', `it is larger than ${spellCount(LIMITS.imageBytes)} bytes`);
      }
      const key = String(frame);
      return (
        this.pictures.get(key) ??
        this.pictures.set(key, { picture: rasterPicture(this.bytes, frame), warnings: [] })
      );
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      throw new FanfoldError(error.code, `Cannot use the image "${this.name}": ${error.message}.`, error);
    }
  }
}
