/** Finds the strips or tiles of a TIFF image, decompresses them and joins them into rows. */
import { inflate } from '../../platform/compression.js';
import { checkSize, imageError, sampleAt, slice } from './bitmap.js';
import { expandFax } from './fax.js';
import { expandLzw } from './lzw.js';
import type { TagDirectory } from './tiff-tags.js';

export const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  planar: 284,
  faxOptions: 292,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  profile: 34675,
} as const;

export const SAVE_AGAIN = 'Save it again as a PNG, or as a TIFF with LZW compression.';

export interface SampleLayout {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly channels: number;
}

/** A strip or a tile. A tile keeps its full size at the edge of the image. */
export interface TiffBlock extends SampleLayout {
  readonly x: number;
  readonly y: number;
  /** Its first channel: not 0 only when each channel is stored apart. */
  readonly plane: number;
  readonly data: Uint8Array;
}

export function readBlocks(file: Uint8Array, tags: TagDirectory, image: SampleLayout): TiffBlock[] {
  const tiled = tags.number(TAGS.tileWidth) !== undefined;
  const width = tags.number(TAGS.tileWidth) ?? image.width;
  const height = tiled
    ? (tags.number(TAGS.tileHeight) ?? 0)
    : Math.min(tags.number(TAGS.rowsPerStrip) || image.height, image.height);
  const [across, down] = [Math.ceil(image.width / width), Math.ceil(image.height / height)];
  if (!Number.isInteger(width + height + across + down)) throw imageError('its strips or tiles have no size');
  if (tiled) checkSize(across * width, down * height, image.bits * image.channels);
  const planes = tags.number(TAGS.planar) === 2 ? image.channels : 1;
  const offsets = tags.numbers(tiled ? TAGS.tileOffsets : TAGS.stripOffsets) ?? [];
  const sizes = tags.numbers(tiled ? TAGS.tileSizes : TAGS.stripSizes);
  if (offsets.length < across * down * planes) throw imageError('some of its strips or tiles are missing');
  const blocks = offsets.slice(0, across * down * planes).map((offset, index): TiffBlock => {
    const y = (Math.floor(index / across) % down) * height;
    return {
      x: (index % across) * width,
      y,
      width,
      height: tiled ? height : Math.min(height, image.height - y),
      bits: image.bits,
      channels: image.channels / planes,
      plane: Math.floor(index / (across * down)),
      data: slice(file, offset, sizes?.[index] ?? Math.max(0, (offsets[index + 1] ?? file.length) - offset)),
    };
  });
  // Blocks that share their bytes could make a small file any amount of work.
  if (blocks.reduce((sum, { data }) => sum + data.length, 0) > 16 * file.length)
    throw imageError('its strips overlap');
  return blocks;
}

export const rowSize = ({ width, bits, channels }: SampleLayout): number =>
  Math.ceil((width * bits * channels) / 8);

/** The whole image as rows of interleaved samples, with the high byte first. */
export function assemble(blocks: readonly TiffBlock[], tags: TagDirectory, image: SampleLayout): Uint8Array {
  const size = rowSize(image);
  const rows = new Uint8Array(size * image.height);
  const step = image.bits / 8;
  for (const block of blocks) {
    const samples = plainSamples(block, tags);
    const blockSize = rowSize(block);
    const left = Math.floor((block.x * image.bits * image.channels) / 8);
    const columns = Math.min(block.width, image.width - block.x);
    for (let y = 0; y < Math.min(block.height, image.height - block.y); y++) {
      const [from, to] = [y * blockSize, (block.y + y) * size + left];
      if (block.channels === image.channels) {
        rows.set(samples.subarray(from, from + Math.min(blockSize, size - left)), to);
        continue;
      }
      for (let x = 0; x < columns; x++) {
        for (let byte = 0; byte < step; byte++) {
          rows[to + (x * image.channels + block.plane) * step + byte] = samples[from + x * step + byte]!;
        }
      }
    }
  }
  return rows;
}

function plainSamples(block: TiffBlock, tags: TagDirectory): Uint8Array {
  const size = rowSize(block) * block.height;
  const samples = expand(block, tags, size);
  if (samples.length < size) throw imageError('its pixel data is cut short');
  if (block.bits === 16 && tags.littleEndian) {
    for (let at = 0; at < size; at += 2) [samples[at], samples[at + 1]] = [samples[at + 1]!, samples[at]!];
  }
  if (tags.number(TAGS.predictor) === 2 && block.bits >= 8) addDifferences(samples, block);
  return samples;
}

/** Decompresses a block. The result is always a copy, which the caller may change. */
function expand(block: TiffBlock, tags: TagDirectory, size: number): Uint8Array {
  const data = tags.number(TAGS.fillOrder) === 2 ? Uint8Array.from(block.data, reverseBits) : block.data;
  const compression = tags.number(TAGS.compression) ?? 1;
  const fax = ({ 2: 'runs', 3: 'group3', 4: 'group4' } as const)[compression];
  if (fax) {
    const relative = fax === 'group3' && (tags.number(TAGS.faxOptions) ?? 0) & 1;
    return expandFax(data, block.width, block.height, relative ? 'group3-2d' : fax);
  }
  if (compression === 1) return new Uint8Array(data.subarray(0, size));
  if (compression === 5) return expandLzw(data, size, 8, data[0] === 0 && data[1]! & 1 ? 'gif' : 'tiff');
  if (compression === 32773) return unpackBits(data, size);
  if (compression !== 8 && compression !== 32946) {
    throw imageError(`it uses compression ${compression}, which cannot be read`, SAVE_AGAIN);
  }
  try {
    // Some writers pad the last strip to the height of the others.
    const padded = rowSize(block) * Math.min(block.y, tags.number(TAGS.rowsPerStrip) ?? 0);
    return inflate(data, Math.max(size, padded));
  } catch {
    throw imageError('its pixel data is damaged');
  }
}

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

function unpackBits(data: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let written = 0;
  for (let at = 0; at + 1 < data.length && written < size;) {
    const code = data[at++]!;
    if (code > 128) out.fill(data[at++]!, written, (written += 257 - code));
    else if (code < 128) {
      for (const end = Math.min(at + code + 1, data.length); at < end;) out[written++] = data[at++]!;
    }
  }
  return out.subarray(0, written);
}

/** Undoes the horizontal predictor, which stores each sample as its difference from the pixel before. */
function addDifferences(samples: Uint8Array, block: TiffBlock): void {
  const { bits, channels } = block;
  const size = rowSize(block);
  for (let row = 0; row < size * block.height; row += size) {
    for (let index = channels; index < block.width * channels; index++) {
      const value = sampleAt(samples, row, index, bits) + sampleAt(samples, row, index - channels, bits);
      if (bits === 8) samples[row + index] = value;
      else [samples[row + 2 * index], samples[row + 2 * index + 1]] = [value >> 8, value];
    }
  }
}
