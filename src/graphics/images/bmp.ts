/** Decodes BMP files: with a palette, run-length encoded, or in direct colour. */
import {
  checkSize,
  imageError,
  noSuchFrame,
  pack,
  slice,
  splitChannels,
  viewOf,
  wholeBitmap,
  withAlpha,
  type Bitmap,
  type PixelFormat,
  type Pixels,
} from './bitmap.js';

const [PLAIN, RLE8, RLE4, FIELDS, ALPHA_FIELDS] = [0, 1, 2, 3, 6];
const FILE_HEADER = 14;
/** The header of OS/2 and Windows 2, which has 16-bit sizes. */
const CORE_HEADER = 12;

interface Header {
  readonly size: number;
  readonly width: number;
  readonly height: number;
  readonly bottomUp: boolean;
  readonly bits: number;
  readonly compression: number;
  readonly start: number;
}

export function decode(bytes: Uint8Array, frame: number): Bitmap {
  if (frame > 1) throw noSuchFrame(frame, 1);
  const view = viewOf(bytes);
  const size = view.getUint32(FILE_HEADER, true);
  const core = size === CORE_HEADER;
  const signedHeight = core ? view.getUint16(20, true) : view.getInt32(22, true);
  const header: Header = {
    size,
    width: core ? view.getUint16(18, true) : view.getInt32(18, true),
    height: Math.abs(signedHeight),
    bottomUp: signedHeight > 0,
    bits: view.getUint16(core ? 24 : 28, true),
    compression: core ? PLAIN : view.getUint32(30, true),
    start: view.getUint32(10, true),
  };
  if (![1, 2, 4, 8, 16, 24, 32].includes(header.bits) || (!core && size < 40)) {
    throw imageError('its header is damaged, or of a rare kind', 'Save it again as a PNG.');
  }
  const known = header.bits <= 8 ? [PLAIN, RLE8, RLE4] : [PLAIN, FIELDS, ALPHA_FIELDS];
  if (!known.includes(header.compression)) {
    throw imageError(
      `it uses compression ${header.compression}, which cannot be read`,
      'Save it again as a PNG.',
    );
  }
  checkSize(header.width, header.height, header.bits <= 8 ? 8 : 32);
  const pixels = header.bits <= 8 ? indexed(bytes, header) : direct(bytes, header);
  if (core) return wholeBitmap(pixels, {});
  return wholeBitmap(pixels, {
    density: [view.getInt32(38, true) * 0.0254, view.getInt32(42, true) * 0.0254],
  });
}

/** Gives the stored rows from the top, without their padding. */
function rowReader(
  bytes: Uint8Array,
  { width, height, bits, bottomUp, start }: Header,
): (y: number) => Uint8Array {
  const [size, stride] = [Math.ceil((width * bits) / 8), Math.ceil((width * bits) / 32) * 4];
  const data = slice(bytes, start, stride * (height - 1) + size);
  return (y) => slice(data, (bottomUp ? height - 1 - y : y) * stride, size);
}

function indexed(bytes: Uint8Array, header: Header): Pixels {
  const { width, height, bits } = header;
  const [table, step] = [
    bytes.subarray(FILE_HEADER + header.size, header.start),
    header.size === CORE_HEADER ? 3 : 4,
  ];
  const palette = Uint8Array.from(
    { length: 3 << bits },
    (_, at) => table[Math.floor(at / 3) * step + 2 - (at % 3)] ?? 0,
  );
  const format = { width, height, colorSpace: 'rgb', palette } as const;
  if (header.compression !== PLAIN)
    return pack({ ...format, bitsPerComponent: 8 }, expandRuns(bytes, header));
  const [row, size] = [rowReader(bytes, header), Math.ceil((width * bits) / 8)];
  const rows = new Uint8Array(size * height);
  for (let y = 0; y < height; y++) rows.set(row(y), y * size);
  return pack({ ...format, bitsPerComponent: bits }, rows);
}

function expandRuns(bytes: Uint8Array, { width, height, bottomUp, compression, start }: Header): Uint8Array {
  const view = viewOf(bytes);
  const indices = new Uint8Array(width * height);
  const perByte = compression === RLE4 ? 2 : 1;
  let [x, y] = [0, 0];
  const put = (byte: number, index: number): void => {
    const value = perByte === 1 ? byte : index % 2 === 0 ? byte >> 4 : byte & 15;
    if (x < width) indices[(bottomUp ? height - 1 - y : y) * width + x] = value;
    x++;
  };
  for (let at = start; y < height;) {
    const [count, code] = [view.getUint8(at++), view.getUint8(at++)];
    if (count > 0) for (let index = 0; index < count; index++) put(code, index);
    else if (code === 0) [x, y] = [0, y + 1];
    else if (code === 1) break;
    else if (code === 2) [x, y] = [x + view.getUint8(at++), y + view.getUint8(at++)];
    else {
      for (let index = 0; index < code; index++) put(view.getUint8(at + Math.floor(index / perByte)), index);
      at += Math.ceil(code / perByte / 2) * 2;
    }
  }
  return indices;
}

/** The bits of a pixel that hold red, green, blue and opacity. */
function channelMasks(bytes: Uint8Array, { compression, bits, size }: Header): number[] {
  if (compression === PLAIN) {
    return bits === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, bits === 32 ? 0xff000000 : 0];
  }
  const count = size >= 56 || compression === ALPHA_FIELDS ? 4 : 3;
  return [0, 1, 2, 3].map((index) => (index < count ? viewOf(bytes).getUint32(54 + 4 * index, true) : 0));
}

function direct(bytes: Uint8Array, header: Header): Pixels {
  const { width, height } = header;
  const [readRow, step] = [rowReader(bytes, header), header.bits / 8];
  const masks = channelMasks(bytes, header);
  const samples = new Uint8Array(width * height * 4);
  for (let y = 0, to = 0; y < height; y++) {
    const row = readRow(y);
    for (let from = 0; from < row.length; from += step) {
      let pixel = 0;
      for (let byte = 0; byte < step; byte++) pixel |= row[from + byte]! << (8 * byte);
      for (const mask of masks) samples[to++] = mask && Math.round((((pixel & mask) >>> 0) * 255) / mask);
    }
  }
  const format: PixelFormat = { width, height, colorSpace: 'rgb', bitsPerComponent: 8 };
  const { color, extra } = splitChannels(format, samples, 4);
  // Most writers leave the fourth byte at zero, and do not mean an invisible picture by it.
  return extra.some((value) => value > 0) ? withAlpha(pack(format, color), extra) : pack(format, color);
}
