/** Decompresses LZW data, for GIF and TIFF. */
import { imageError } from './bitmap.js';

const MOST_CODES = 4096;

/** GIF packs codes from the low bit. TIFF packs them from the high bit, and widens them one code early. */
export function expandLzw(
  data: Uint8Array,
  size: number,
  rootBits: number,
  variant: 'gif' | 'tiff',
): Uint8Array {
  const out = new Uint8Array(size);
  const clear = 1 << rootBits;
  const early = variant === 'tiff' ? 1 : 0;
  // Each entry of the code table is a range of the output so far.
  const [starts, lengths] = [new Uint32Array(MOST_CODES), new Uint16Array(MOST_CODES)];
  let [width, next, written, previous] = [rootBits + 1, clear + 2, 0, 0];
  for (let bit = 0; written < size && bit + width <= data.length * 8;) {
    const at = bit >>> 3;
    const low = data[at + 1] ?? 0;
    const high = data[at + 2] ?? 0;
    const window = early
      ? ((data[at]! << 16) | (low << 8) | high) >> (24 - width - (bit & 7))
      : (data[at]! | (low << 8) | (high << 16)) >> (bit & 7);
    const code = window & ((1 << width) - 1);
    bit += width;
    if (code === clear + 1) break;
    if (code === clear) {
      [width, next, previous] = [rootBits + 1, clear + 2, 0];
      continue;
    }
    if (previous > 0 && next < MOST_CODES) {
      starts[next] = written - previous;
      lengths[next++] = previous + 1;
      if (next + early >= 1 << width && width < 12) width++;
    }
    if (code >= next) throw imageError('its pixel data is damaged');
    previous = code < clear ? 1 : lengths[code]!;
    if (code < clear) out[written++] = code;
    else
      for (let from = starts[code]!, end = written + previous; written < end;) out[written++] = out[from++]!;
  }
  if (written < size) throw imageError('its pixel data is cut short');
  return out;
}
