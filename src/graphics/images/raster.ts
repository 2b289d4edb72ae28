/** Recognises the format of a raster image, calls its decoder, and applies its resolution and orientation. */
import { Lazy } from '../../base/pending.js';
import { translation, type Matrix } from '../../model/matrix.js';
import type { Picture, PictureShape, Raster } from '../../model/picture.js';
import { digest } from '../../platform/digest.js';
import { rectangle } from '../geometry.js';
import { ascii, cutShort, imageError, type Bitmap, type Decoder, type Pixels } from './bitmap.js';

const FORMATS: readonly { signature: RegExp; module: Lazy<{ decode: Decoder }> }[] = [
  { signature: /^\xff\xd8\xff/, module: new Lazy(() => import('./jpeg.js')) },
  { signature: /^\x89PNG/, module: new Lazy(() => import('./png.js')) },
  { signature: /^GIF8/, module: new Lazy(() => import('./gif.js')) },
  { signature: /^BM/, module: new Lazy(() => import('./bmp.js')) },
  { signature: /^(II\*\0|MM\0\*)/, module: new Lazy(() => import('./tiff.js')) },
];

/** Formats that are often saved under the name of another. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^RIFF....WEBP/s, 'a WebP image'],
  [/^....ftyp/s, 'a HEIC or AVIF image, or a video'],
  [/^%PDF/, 'a PDF file'],
  [/^(II\+\0|MM\0\+)/, 'a BigTIFF file'],
];
const FORMAT_HINT = 'Images can be JPEG, PNG, GIF, BMP, TIFF or SVG.';
const SCREEN_DENSITY = 96;

/** A raster image, upright and at its natural size. Throws a Pending while its decoder loads. */
export function rasterPicture(bytes: Uint8Array, frame: number): Picture<never> {
  const start = ascii(bytes, 0, 16);
  const format = FORMATS.find(({ signature }) => signature.test(start));
  if (!format) {
    const other = OTHER_FORMATS.find(([signature]) => signature.test(start))?.[1];
    throw imageError(
      bytes.length === 0 ? 'it is empty' : `it is ${other ?? 'not in a known format'}`,
      FORMAT_HINT,
    );
  }
  try {
    return upright(format.module.get().decode(bytes, frame), `${digest(bytes)}:${frame}`);
  } catch (error) {
    throw error instanceof RangeError ? cutShort() : error;
  }
}

function upright(bitmap: Bitmap, key: string): Picture<never> {
  const [across, down] = pixelSize(bitmap);
  const [width, height] = [bitmap.width * across, bitmap.height * down];
  let shapes = bitmap.pieces.map(({ x, y, pixels }, index): PictureShape<never> => {
    const raster = withKey(pixels, `${key}:${index}`);
    const shape = {
      kind: 'raster',
      raster,
      width: pixels.width * across,
      height: pixels.height * down,
    } as const;
    return index === 0
      ? shape
      : { kind: 'group', transform: translation(x * across, y * down), children: [shape] };
  });
  const overhangs = bitmap.pieces.some(
    ({ x, y, pixels }) => x + pixels.width > bitmap.width || y + pixels.height > bitmap.height,
  );
  if (overhangs)
    shapes = [{ kind: 'group', clip: { segments: rectangle(0, 0, width, height) }, children: shapes }];

  const transform = orientations(width, height)[bitmap.orientation ?? 1];
  if (!transform) return { width, height, shapes };
  const size = transform[0] === 0 ? { width: height, height: width } : { width, height };
  return { ...size, shapes: [{ kind: 'group', transform, children: shapes }] };
}

/** The width and height of a pixel, in points. Encoders write densities such as 0 or 1 when they know none. */
function pixelSize({ density, pixelRatio = 1 }: Bitmap): [number, number] {
  if (density?.every((dots) => dots >= 10 && dots <= 20_000)) return [72 / density[0], 72 / density[1]];
  const ratio = pixelRatio >= 0.1 && pixelRatio <= 10 ? pixelRatio : 1;
  return [(72 / SCREEN_DENSITY) * Math.max(ratio, 1), 72 / SCREEN_DENSITY / Math.min(ratio, 1)];
}

/** By EXIF orientation: the transform that turns the image upright. */
function orientations(width: number, height: number): Readonly<Record<number, Matrix>> {
  return {
    2: [-1, 0, 0, 1, width, 0],
    3: [-1, 0, 0, -1, width, height],
    4: [1, 0, 0, -1, 0, height],
    5: [0, 1, 1, 0, 0, 0],
    6: [0, 1, -1, 0, height, 0],
    7: [0, -1, -1, 0, height, width],
    8: [0, -1, 1, 0, 0, width],
  };
}

function withKey(pixels: Pixels, key: string): Raster {
  return { ...pixels, key, alpha: pixels.alpha && withKey(pixels.alpha, `${key}:alpha`) };
}
