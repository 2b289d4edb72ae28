/** Decodes one frame of a GIF file. */
import { FanfoldError } from '../../base/diagnostics.js';
import { LIMITS, spellCount } from '../limits.js';
import {
  checkSize,
  imageError,
  join,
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
import { expandLzw } from './lzw.js';

const [EXTENSION, IMAGE, TRAILER, CONTROL] = [0x21, 0x2c, 0x3b, 0xf9];
/** Disposal methods: what happens to a frame's area before the next frame is drawn. */
const [CLEARED, RESTORED] = [2, 3];

interface Frame {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly palette: Uint8Array;
  readonly transparent: number | undefined;
  readonly disposal: number;
  readonly interlaced: boolean;
  readonly rootBits: number;
  readonly blocks: readonly Uint8Array[];
}

/** A frame is shown as a player would show it, over what the earlier ones left. */
export function decode(bytes: Uint8Array, wanted: number): Bitmap {
  const frames: Frame[] = [];
  for (const frame of readFrames(bytes)) if (frames.push(frame) === wanted) break;
  if (frames.length === 0) throw imageError('it holds no picture');
  if (frames.length < wanted) throw noSuchFrame(wanted, frames.length);
  const first = frames[0]!;
  const width = Math.max(viewOf(bytes).getUint16(6, true), first.x + first.width);
  const height = Math.max(viewOf(bytes).getUint16(8, true), first.y + first.height);
  checkSize(width, height, 32);
  if (frames.reduce((sum, frame) => sum + frame.width * frame.height, 0) > LIMITS.imagePixels) {
    throw new FanfoldError(
      'limit',
      `its first ${wanted} frames have over ${spellCount(LIMITS.imagePixels)} pixels`,
    );
  }
  const format: PixelFormat = { width, height, colorSpace: 'rgb', bitsPerComponent: 8 };
  const whole = wanted === 1 && first.width === width && first.height === height;
  return wholeBitmap(whole ? indexed(first, format) : composite(frames, format), {});
}

function indexed(frame: Frame, format: PixelFormat): Pixels {
  const indices = readIndices(frame);
  const pixels = pack({ ...format, palette: frame.palette }, indices);
  if (frame.transparent === undefined) return pixels;
  return withAlpha(
    pixels,
    indices.map((index) => (index === frame.transparent ? 0 : 255)),
  );
}

function composite(frames: readonly Frame[], format: PixelFormat): Pixels {
  const canvas = new Uint8Array(format.width * format.height * 4);
  for (const frame of frames) {
    const last = frame === frames.at(-1);
    if (!last && frame.disposal === RESTORED) continue;
    const indices = !last && frame.disposal === CLEARED ? undefined : readIndices(frame);
    const columns = Math.min(frame.width, format.width - frame.x);
    for (let y = 0; y < Math.min(frame.height, format.height - frame.y); y++) {
      for (let x = 0, at = ((frame.y + y) * format.width + frame.x) * 4; x < columns; x++, at += 4) {
        const index = indices?.[y * frame.width + x];
        if (index === undefined) canvas[at + 3] = 0;
        else if (index !== frame.transparent) {
          for (let channel = 0; channel < 3; channel++)
            canvas[at + channel] = frame.palette[index * 3 + channel] ?? 0;
          canvas[at + 3] = 255;
        }
      }
    }
  }
  const { color, extra } = splitChannels(format, canvas, 4);
  return withAlpha(pack(format, color), extra);
}

function readIndices({ width, height, blocks, rootBits, interlaced }: Frame): Uint8Array {
  if (rootBits < 1 || rootBits > 8) throw imageError('its pixel data is damaged');
  const stored = expandLzw(join(blocks), width * height, rootBits, 'gif');
  if (!interlaced) return stored;
  const indices = new Uint8Array(stored.length);
  let from = 0;
  for (const [first, step] of [
    [0, 8],
    [4, 8],
    [2, 4],
    [1, 2],
  ] as const) {
    for (let y = first; y < height; y += step) indices.set(stored.subarray(from, (from += width)), y * width);
  }
  return indices;
}

function* readFrames(bytes: Uint8Array): Generator<Frame> {
  const view = viewOf(bytes);
  let at = 13;
  const take = (count: number): Uint8Array => slice(bytes, (at += count) - count, count);
  const takePalette = (flags: number): Uint8Array | undefined =>
    flags & 0x80 ? take(6 << (flags & 7)) : undefined;
  const takeBlocks = (): Uint8Array[] => {
    const blocks = [];
    for (let size; (size = view.getUint8(at++)) > 0;) blocks.push(take(size));
    return blocks;
  };

  const shared = takePalette(view.getUint8(10));
  let control: Uint8Array | undefined;
  for (let kind; (kind = view.getUint8(at++)) !== TRAILER;) {
    if (kind === EXTENSION) {
      const [label, blocks] = [view.getUint8(at++), takeBlocks()];
      if (label === CONTROL) control = blocks[0];
    } else if (kind === IMAGE) {
      const header = viewOf(take(9));
      const word = (index: number): number => header.getUint16(2 * index, true);
      const palette = takePalette(header.getUint8(8)) ?? shared;
      if (!palette) throw imageError('it has no palette');
      const flags = control?.[0] ?? 0;
      yield {
        x: word(0),
        y: word(1),
        width: word(2),
        height: word(3),
        palette,
        transparent: flags & 1 ? control?.[3] : undefined,
        disposal: (flags >> 2) & 7,
        interlaced: (header.getUint8(8) & 0x40) !== 0,
        rootBits: view.getUint8(at++),
        blocks: takeBlocks(),
      };
      control = undefined;
    } else if (kind !== 0) throw imageError('its blocks are damaged');
  }
}
