/** Reads the size, colour space and orientation of a JPEG file. Its pixels are never decoded. */
import {
  ascii,
  checkSize,
  cutShort,
  imageError,
  join,
  noSuchFrame,
  slice,
  usableProfile,
  viewOf,
  wholeBitmap,
  type Bitmap,
  type Pixels,
  type Presentation,
} from './bitmap.js';
import { readExif } from './tiff-tags.js';

const MARKERS = { end: 0xd9, scan: 0xda, jfif: 0xe0, exif: 0xe1, profile: 0xe2, adobe: 0xee } as const;
/** Baseline, extended and progressive: the codings that PDF readers decode. */
const READABLE_FRAMES = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
const SPACES: Readonly<Record<number, Pixels['colorSpace']>> = { 1: 'gray', 3: 'rgb', 4: 'cmyk' };
const SAVE_AGAIN = 'Save it again as an ordinary JPEG or as a PNG.';

/** Reads the headers only: the data goes into the PDF as it is. */
export function decode(bytes: Uint8Array, frame: number): Bitmap {
  if (frame > 1) throw noSuchFrame(frame, 1);
  let header: Uint8Array | undefined;
  let [jfif, exif]: [Presentation, Presentation] = [{}, {}];
  let [adobe, scanned] = [false, false];
  const profile: Uint8Array[] = [];
  for (const { marker, body } of segments(bytes)) {
    if (READABLE_FRAMES.includes(marker)) header ??= body;
    else if (OTHER_FRAMES.includes(marker)) {
      throw imageError(
        'it is a lossless or arithmetic-coded JPEG, which PDF readers cannot show',
        SAVE_AGAIN,
      );
    } else if (marker === MARKERS.scan) scanned = true;
    else if (marker === MARKERS.jfif && ascii(body, 0, 5) === 'JFIF\0') jfif = readJfif(body);
    else if (marker === MARKERS.exif && ascii(body, 0, 5) === 'Exif\0') exif = readExif(body.subarray(6));
    else if (marker === MARKERS.profile && ascii(body, 0, 11) === 'ICC_PROFILE')
      profile.push(body.subarray(14));
    else if (marker === MARKERS.adobe && ascii(body, 0, 5) === 'Adobe') adobe = true;
  }
  if (!header || !scanned) throw imageError('it holds no picture');

  const view = viewOf(header);
  const [bits, height, width] = [view.getUint8(0), view.getUint16(1), view.getUint16(3)];
  const colorSpace = SPACES[view.getUint8(5)];
  checkSize(width, height, 0);
  if (bits !== 8 || !colorSpace) {
    throw imageError(
      `it has ${header[5]} channels of ${bits} bits, which PDF readers cannot show`,
      SAVE_AGAIN,
    );
  }
  const pixels: Pixels = {
    width,
    height,
    colorSpace,
    bitsPerComponent: 8,
    encoding: 'jpeg',
    data: bytes,
    inverted: adobe && colorSpace === 'cmyk',
    profile: usableProfile(join(profile), colorSpace),
  };
  return wholeBitmap(pixels, { ...jfif, ...exif, density: jfif.density ?? exif.density });
}

/** Every segment up to the end marker, which a file that was cut short lacks. */
function* segments(bytes: Uint8Array): Generator<{ marker: number; body: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = bytes.indexOf(0xff, 2); at >= 0; at = bytes.indexOf(0xff, at)) {
    const marker = view.getUint8(++at);
    if (marker === MARKERS.end) return;
    // Padding, an escaped 0xFF and restart markers have no body.
    if (marker === 0xff || marker <= 1 || (marker >= 0xd0 && marker <= 0xd8)) continue;
    const length = view.getUint16(at + 1);
    yield { marker, body: slice(bytes, at + 3, length - 2) };
    at += 1 + length;
  }
  throw cutShort();
}

function readJfif(body: Uint8Array): Presentation {
  if (body.length < 12) return {};
  const [unit, x, y] = [body[7], viewOf(body).getUint16(8), viewOf(body).getUint16(10)];
  if (unit === 0) return { pixelRatio: y / x };
  return { density: unit === 2 ? [x * 2.54, y * 2.54] : [x, y] };
}
