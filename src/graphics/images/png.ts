/** Reads PNG files. PDF takes most PNG data as it is, so only transparent and interlaced images are decoded. */
import { inflate } from '../../platform/compression.js';
import { crc32 } from '../../platform/zip-stream.js';
import {
  ascii,
  checkSize,
  imageError,
  join,
  noSuchFrame,
  pack,
  sampleAt,
  slice,
  splitChannels,
  usableProfile,
  viewOf,
  wholeBitmap,
  withAlpha,
  type Bitmap,
  type PixelFormat,
  type Pixels,
  type Presentation,
} from './bitmap.js';
import { checkFilters, filteredSize, plainRows, type RowLayout } from './png-rows.js';
import { readExif } from './tiff-tags.js';

/** By colour type. */
const KINDS: Readonly<Record<number, { channels: number; depths: readonly number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
const [COLORED, INDEXED, WITH_ALPHA] = [2, 3, 4];
const LARGEST_PROFILE = 4_000_000;

type Chunks = ReadonlyMap<string, readonly Uint8Array[]>;

export function decode(bytes: Uint8Array, frame: number): Bitmap {
  const chunks = readChunks(bytes);
  if (frame > 1 && chunks.has('acTL'))
    throw imageError('only the first frame of an animated PNG can be shown');
  if (frame > 1) throw noSuchFrame(frame, 1);
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13 || !chunks.has('IDAT')) throw imageError('it holds no picture');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [bits, type] = [header[8]!, header[9]!];
  const kind = KINDS[type];
  if (!kind?.depths.includes(bits) || header[12]! > 1) throw imageError('its header is damaged');
  checkSize(width, height, bits * kind.channels);

  const palette = type === INDEXED ? chunks.get('PLTE')?.[0] : undefined;
  if (type === INDEXED && (!palette?.length || palette.length % 3 !== 0 || palette.length > 768)) {
    throw imageError('its palette is missing or damaged');
  }
  const colorSpace = type & COLORED ? 'rgb' : 'gray';
  const profile = usableProfile(readProfile(chunks), colorSpace);
  const format: PixelFormat = { width, height, colorSpace, bitsPerComponent: bits, palette, profile };
  const layout = { width, height, bits, channels: kind.channels, interlaced: header[12] === 1 };
  return wholeBitmap(readPixels(chunks, format, layout, (type & WITH_ALPHA) !== 0), readPresentation(chunks));
}

function readPixels(chunks: Chunks, format: PixelFormat, layout: RowLayout, hasAlpha: boolean): Pixels {
  const data = join(chunks.get('IDAT')!);
  const filtered = inflateRows(data, layout);
  if (hasAlpha) {
    const { color, extra } = splitChannels(format, plainRows(filtered, layout), layout.channels);
    return withAlpha(pack({ ...format, bitsPerComponent: 8 }, color), extra);
  }
  // PDF reads PNG's filters, so only interlaced data has to be written anew.
  const asItIs: Pixels = { ...format, encoding: 'png', data };
  const transparency = chunks.get('tRNS')?.[0];
  if (!layout.interlaced && !transparency) return asItIs;
  const rows = plainRows(filtered, layout);
  const pixels = layout.interlaced ? pack(format, rows) : asItIs;
  return transparency ? withAlpha(pixels, keyedAlpha(rows, layout, transparency, format)) : pixels;
}

function inflateRows(data: Uint8Array, layout: RowLayout): Uint8Array {
  const size = filteredSize(layout);
  let filtered: Uint8Array;
  try {
    // Some encoders leave a little after the last row.
    filtered = inflate(data, size + 65_536);
  } catch {
    throw imageError('its pixel data is damaged');
  }
  if (filtered.length < size) throw imageError('its pixel data is cut short');
  checkFilters(filtered, layout);
  return filtered;
}

/** `tRNS` holds an opacity for each palette entry, or else the one colour that is transparent. */
function keyedAlpha(rows: Uint8Array, layout: RowLayout, key: Uint8Array, format: PixelFormat): Uint8Array {
  const { width, height, bits, channels } = layout;
  const alpha = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const row = (y * rows.length) / height;
    for (let x = 0; x < width; x++, at++) {
      if (format.palette) alpha[at] = key[sampleAt(rows, row, x, bits)] ?? 255;
      else {
        for (let channel = 0; channel < channels; channel++) {
          if (sampleAt(rows, row, x * channels + channel, bits) !== sampleAt(key, 0, channel, 16))
            alpha[at] = 255;
        }
      }
    }
  }
  return alpha;
}

function readChunks(bytes: Uint8Array): Chunks {
  const view = viewOf(bytes);
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = 8; at < bytes.length;) {
    const length = view.getUint32(at);
    const name = ascii(bytes, at + 4, 4);
    if (name === 'IEND') break;
    const body = slice(bytes, at + 8, length);
    // The pixel data has a checksum of its own, which inflating verifies.
    const vital = name === 'IHDR' || name === 'PLTE' || name === 'tRNS';
    if (vital && crc32(bytes.subarray(at + 4, at + 8 + length)) !== view.getUint32(at + 8 + length)) {
      throw imageError(`its ${name} chunk is damaged`);
    }
    if (!chunks.get(name)?.push(body)) chunks.set(name, [body]);
    at += length + 12;
  }
  return chunks;
}

function readProfile(chunks: Chunks): Uint8Array | undefined {
  const chunk = chunks.get('iCCP')?.[0];
  try {
    return chunk && inflate(chunk.subarray(chunk.indexOf(0) + 2), LARGEST_PROFILE);
  } catch {
    // Viewers too show the picture without a profile that they cannot read.
    return undefined;
  }
}

function readPresentation(chunks: Chunks): Presentation {
  const [exif, physical] = [chunks.get('eXIf')?.[0], chunks.get('pHYs')?.[0]];
  const orientation = exif && readExif(exif).orientation;
  if (physical?.length !== 9) return { orientation };
  const [x, y] = [viewOf(physical).getUint32(0), viewOf(physical).getUint32(4)];
  return physical[8] === 1
    ? { orientation, density: [x * 0.0254, y * 0.0254] }
    : { orientation, pixelRatio: y / x };
}
