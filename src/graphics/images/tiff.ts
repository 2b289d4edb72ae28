/** Decodes one page of a TIFF file. */
import {
  checkSize,
  COMPONENTS,
  imageError,
  join,
  noSuchFrame,
  pack,
  splitChannels,
  usableProfile,
  wholeBitmap,
  withAlpha,
  type Bitmap,
  type PixelFormat,
  type Pixels,
} from './bitmap.js';
import { decode as decodeJpeg } from './jpeg.js';
import { assemble, readBlocks, SAVE_AGAIN, TAGS, type SampleLayout, type TiffBlock } from './tiff-blocks.js';
import { TagDirectory } from './tiff-tags.js';

const [WHITE_IS_ZERO, RGB, INDEXED, YCBCR] = [0, 2, 3, 6];
/** By photometric interpretation. */
const SPACES: Readonly<Record<number, Pixels['colorSpace']>> = {
  0: 'gray',
  1: 'gray',
  2: 'rgb',
  3: 'rgb',
  5: 'cmyk',
};
const JPEG = 7;
const [PREMULTIPLIED, STRAIGHT] = [1, 2];

export function decode(bytes: Uint8Array, frame: number): Bitmap {
  const tags = findFrame(bytes, frame);
  const [bits = 1, ...otherBits] = tags.numbers(TAGS.bitsPerSample) ?? [];
  const layout: SampleLayout = {
    width: Math.floor(tags.number(TAGS.width) ?? 0),
    height: Math.floor(tags.number(TAGS.height) ?? 0),
    bits,
    channels: Math.floor(tags.number(TAGS.samplesPerPixel) ?? 1),
  };
  const plainBits = (layout.channels === 1 ? [1, 2, 4, 8, 16] : [8, 16]).includes(bits);
  if (
    !plainBits ||
    otherBits.some((other) => other !== bits) ||
    (tags.number(TAGS.sampleFormat) ?? 1) !== 1
  ) {
    throw imageError(`its ${bits}-bit samples are of a kind that cannot be read`, SAVE_AGAIN);
  }
  checkSize(layout.width, layout.height, bits * layout.channels);

  const compressedAsJpeg = tags.number(TAGS.compression) === JPEG;
  const photometric = tags.number(TAGS.photometric) ?? WHITE_IS_ZERO;
  const colorSpace = compressedAsJpeg && photometric === YCBCR ? 'rgb' : SPACES[photometric];
  if (!colorSpace || !(layout.channels >= (photometric === INDEXED ? 1 : COMPONENTS[colorSpace]))) {
    throw imageError('its colours are not grey, RGB, CMYK or from a palette', SAVE_AGAIN);
  }
  const format: PixelFormat = {
    width: layout.width,
    height: layout.height,
    colorSpace,
    bitsPerComponent: bits,
    inverted: photometric === WHITE_IS_ZERO,
    palette: photometric === INDEXED ? readPalette(tags, bits) : undefined,
    profile: usableProfile(tags.bytes(TAGS.profile), colorSpace),
  };
  const blocks = readBlocks(bytes, tags, layout);
  if (compressedAsJpeg) {
    const pieces = blocks.map((block) => ({
      x: block.x,
      y: block.y,
      pixels: jpegPixels(block, tags, format),
    }));
    return { width: layout.width, height: layout.height, pieces, ...tags.presentation() };
  }
  return wholeBitmap(toPixels(assemble(blocks, tags, layout), tags, format, layout), tags.presentation());
}

function findFrame(bytes: Uint8Array, frame: number): TagDirectory {
  let tags = new TagDirectory(bytes);
  const seen = new Set([0, tags.start]);
  for (let count = 1; count < frame; count++) {
    if (seen.has(tags.next)) throw noSuchFrame(frame, count);
    seen.add(tags.next);
    tags = new TagDirectory(bytes, tags.next);
  }
  return tags;
}

/** TIFF lists all the reds, then the greens, then the blues, in 16 bits. */
function readPalette(tags: TagDirectory, bits: number): Uint8Array {
  const values = tags.numbers(TAGS.palette);
  if (bits > 8 || values?.length !== 3 << bits)
    throw imageError('its palette is damaged or too large', SAVE_AGAIN);
  // Some writers store 8-bit values.
  const shift = values.some((value) => value > 255) ? 8 : 0;
  return Uint8Array.from(values, (_, at) => values[((at % 3) << bits) + Math.floor(at / 3)]! >> shift);
}

function toPixels(
  rows: Uint8Array,
  tags: TagDirectory,
  format: PixelFormat,
  { channels }: SampleLayout,
): Pixels {
  const colors = format.palette ? 1 : COMPONENTS[format.colorSpace];
  if (channels === colors) return pack(format, rows);
  const { color, extra } = splitChannels(format, rows, channels);
  const meaning = tags.number(TAGS.extraSamples) ?? STRAIGHT;
  if (meaning === PREMULTIPLIED && !format.palette) {
    for (let at = 0; at < color.length; at++) {
      color[at] = Math.min(255, Math.round((color[at]! * 255) / (extra[Math.floor(at / colors)] || 255)));
    }
  }
  const pixels = pack({ ...format, bitsPerComponent: 8 }, color);
  return meaning === PREMULTIPLIED || meaning === STRAIGHT ? withAlpha(pixels, extra) : pixels;
}

/** Each block becomes a JPEG of its own once the tables that they share are put back in. */
function jpegPixels({ data, channels }: TiffBlock, tags: TagDirectory, format: PixelFormat): Pixels {
  const tables = tags.bytes(TAGS.jpegTables);
  if (channels !== COMPONENTS[format.colorSpace] || format.palette || (tables?.length ?? 0) > 10_000) {
    throw imageError('its JPEG data is laid out in a way that cannot be read', SAVE_AGAIN);
  }
  const { pixels } = decodeJpeg(tables ? join([tables.subarray(0, -2), data.subarray(2)]) : data, 1)
    .pieces[0]!;
  const untransformed = tags.number(TAGS.photometric) === RGB;
  return { ...pixels, inverted: format.inverted, profile: format.profile, untransformed };
}
