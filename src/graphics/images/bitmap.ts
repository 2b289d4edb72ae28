/** What the raster decoders share: the bitmap that they return, their errors, and helpers for bytes and samples. */
import { FanfoldError } from '../../base/diagnostics.js';
import type { Raster } from '../../model/picture.js';
import { deflate } from '../../platform/compression.js';
import { LIMITS, spellCount } from '../limits.js';

/** A raster without its cache key, which is added later from the hash of the whole file. */
export type Pixels = Omit<Raster, 'key' | 'alpha'> & { readonly alpha?: Pixels };

/** How a file asks to be shown. */
export interface Presentation {
  /** Dots per inch, across and down. */
  readonly density?: readonly [number, number] | undefined;
  /** The width of a pixel over its height, for files that give no density. */
  readonly pixelRatio?: number | undefined;
  /** EXIF's number, from 1 to 8. */
  readonly orientation?: number | undefined;
}

/** What each decoder gives. Only a TIFF made of JPEG strips or tiles has more than one piece. */
export interface Bitmap extends Presentation {
  readonly width: number;
  readonly height: number;
  readonly pieces: readonly { readonly x: number; readonly y: number; readonly pixels: Pixels }[];
}

/** `frame` counts from 1. */
export type Decoder = (bytes: Uint8Array, frame: number) => Bitmap;

export function wholeBitmap(pixels: Pixels, presentation: Presentation): Bitmap {
  return { width: pixels.width, height: pixels.height, pieces: [{ x: 0, y: 0, pixels }], ...presentation };
}

/** `cause` completes "Cannot use the image NAME: …". */
export function imageError(cause: string, hint?: string): FanfoldError {
  return new FanfoldError('invalid-image', cause, { hint });
}

export const cutShort = (): FanfoldError => imageError('the file is cut short');

export function noSuchFrame(frame: number, count: number): FanfoldError {
  return imageError(`frame ${frame} was asked for, but it has only ${count}`);
}

/** Refuses an empty or oversized image. `bitsPerPixel` counts only what has to be unpacked in memory. */
export function checkSize(width: number, height: number, bitsPerPixel: number): void {
  if (!(width > 0 && height > 0)) throw imageError(`its size is ${width} × ${height} pixels`);
  const most = Math.floor(Math.min(LIMITS.imagePixels, (LIMITS.decodedBytes * 8) / bitsPerPixel));
  if (width * height <= most) return;
  const cause = `it has ${width} × ${height} pixels, and the limit is ${spellCount(most)}`;
  throw new FanfoldError('limit', cause, { hint: 'Scale it down: 300 pixels an inch is enough for print.' });
}

/** Reading past the end of the view throws a RangeError, which is reported as a file cut short. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function slice(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (start + length > bytes.length) throw cutShort();
  return bytes.subarray(start, start + length);
}

export function ascii(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function join(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const COMPONENTS = { gray: 1, rgb: 3, cmyk: 4 } as const;
const PROFILE_SPACES = { gray: 'GRAY', rgb: 'RGB ', cmyk: 'CMYK' } as const;

/** The ICC profile, if it is whole and describes this colour space. PDF readers reject a page that uses any other. */
export function usableProfile(
  profile: Uint8Array | undefined,
  colorSpace: Raster['colorSpace'],
): Uint8Array | undefined {
  if (!profile || profile.length < 132 || viewOf(profile).getUint32(0) > profile.length) return undefined;
  const fits = ascii(profile, 36, 4) === 'acsp' && ascii(profile, 16, 4) === PROFILE_SPACES[colorSpace];
  return fits ? profile : undefined;
}

/** Sample `index` of the row that starts at byte `row`. Sixteen-bit samples have their high byte first. */
export function sampleAt(bytes: Uint8Array, row: number, index: number, bits: number): number {
  if (bits === 8) return bytes[row + index]!;
  if (bits === 16) return (bytes[row + 2 * index]! << 8) | bytes[row + 2 * index + 1]!;
  const bit = index * bits;
  return (bytes[row + (bit >> 3)]! >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}

export type PixelFormat = Omit<Pixels, 'encoding' | 'data' | 'alpha'>;

/** Compresses plain rows. */
export function pack(format: PixelFormat, rows: Uint8Array): Pixels {
  const { width, height, bitsPerComponent, colorSpace, palette } = format;
  if (palette || bitsPerComponent !== 8) return { ...format, encoding: 'deflate', data: deflate(rows) };
  // Differences from the row above deflate far better than the samples of a photograph.
  const size = width * COMPONENTS[colorSpace];
  const filtered = new Uint8Array((size + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    filtered[to++] = 2;
    for (const end = from + size; from < end; from++) {
      filtered[to++] = y === 0 ? rows[from]! : rows[from]! - rows[from - size]!;
    }
  }
  return { ...format, encoding: 'png', data: deflate(filtered) };
}

/** Adds one byte of opacity for each pixel, unless all are opaque. */
export function withAlpha(pixels: Pixels, alpha: Uint8Array): Pixels {
  if (alpha.every((value) => value === 255)) return pixels;
  const { width, height } = pixels;
  return { ...pixels, alpha: pack({ width, height, colorSpace: 'gray', bitsPerComponent: 8 }, alpha) };
}

/** Splits interleaved samples of 8 or 16 bits into 8-bit colour and the channel after it, which is usually opacity. */
export function splitChannels(
  format: PixelFormat,
  samples: Uint8Array,
  channels: number,
): { color: Uint8Array; extra: Uint8Array } {
  const count = format.width * format.height;
  const colors = format.palette ? 1 : COMPONENTS[format.colorSpace];
  const step = format.bitsPerComponent / 8;
  const [color, extra] = [new Uint8Array(count * colors), new Uint8Array(count)];
  for (let pixel = 0, to = 0; pixel < count; pixel++) {
    let from = pixel * channels * step;
    for (let channel = 0; channel < colors; channel++, from += step) color[to++] = samples[from]!;
    extra[pixel] = samples[from]!;
  }
  return { color, extra };
}
