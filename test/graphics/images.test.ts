import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { PictureFactory } from '../../src/graphics/index.js';
import { transformPoint } from '../../src/model/matrix.js';
import { be16, be32, bmp, draw, gif, image, jpeg, ofKind, png, samplesOf, tiff } from './support.js';

const rasterOf = async (bytes, options?) => ofKind('raster', await draw(image(bytes, options)))[0].raster;
const sizeOf = async (bytes) => {
  const { picture } = await draw(image(bytes));
  return [picture.width, picture.height].map((side) => Math.round(side * 10) / 10);
};
const exif = (tags) => [0xe1, [...Buffer.from('Exif\0\0'), ...tiff(tags)]];
const jfif = (unit, x, y) => [0xe0, [...Buffer.from('JFIF\0'), 1, 1, unit, ...be16(x), ...be16(y), 0, 0]];
const bits = (text) =>
  text
    .replaceAll(' ', '')
    .match(/.{1,8}/g)
    .map((byte) => parseInt(byte.padEnd(8, '0'), 2));

const GREY = png({ width: 2, height: 1, rows: [0, 10, 20] });
const RGBA = png({ width: 2, height: 1, type: 6, rows: [1, 1, 2, 3, 255, 1, 1, 1, 129] });
const ANIMATION = gif(2, 1, [
  { indices: [1, 1] },
  { x: 1, size: [1, 1], indices: [2], disposal: 3 },
  { size: [1, 1], indices: [3], disposal: 2 },
  { indices: [0, 0], transparent: 0 },
]);
const RUNS = bmp({
  width: 4,
  height: 2,
  bits: 8,
  compression: 1,
  data: [4, 7, 0, 0, 0, 3, 1, 2, 3, 0, 1, 9, 0, 1],
});
const faxOf = (data) => tiff({ 256: 8, 257: 2, 259: 4, 262: 0 }, bits(data));
const lzwOf = (data) => tiff({ 256: 2, 257: 1, 258: 8, 259: 5, 262: 1 }, bits(data));
// Two white, three black and three white; then the same, with the black run one pixel to the right.
const FAX = faxOf('001 0111 10 1  011 011 1');
const PACKED = tiff({ 256: 5, 257: 1, 258: 8, 259: 32773, 262: 1 }, [254, 9, 1, 4, 5]);

describe('JPEG', () => {
  test('goes through byte for byte', async () => {
    const bytes = jpeg({ width: 4, height: 2 });
    expect(await rasterOf(bytes)).toMatchObject({
      encoding: 'jpeg',
      data: bytes,
      colorSpace: 'rgb',
      inverted: false,
    });
  });

  test("is inverted when it is Adobe's CMYK", async () => {
    const segments = [[0xee, [...Buffer.from('Adobe')]]];
    const raster = await rasterOf(jpeg({ width: 1, height: 1, channels: 4, segments }));
    expect(raster).toMatchObject({ colorSpace: 'cmyk', inverted: true });
  });

  test('keeps a colour profile only if it describes the pixels', async () => {
    const profile = Buffer.alloc(132);
    profile.write('RGB ', 16);
    profile.write('acsp', 36);
    const segments = [[0xe2, [...Buffer.from('ICC_PROFILE\0'), 1, 1, ...profile]]];
    expect([...(await rasterOf(jpeg({ width: 1, height: 1, segments }))).profile]).toEqual([...profile]);
    expect((await rasterOf(jpeg({ width: 1, height: 1, channels: 1, segments }))).profile).toBeUndefined();
  });

  test.each([
    [1, [72, 36], [0, 0]],
    [2, [72, 36], [72, 0]],
    [3, [72, 36], [72, 36]],
    [4, [72, 36], [0, 36]],
    [5, [36, 72], [0, 0]],
    [6, [36, 72], [36, 0]],
    [7, [36, 72], [36, 72]],
    [8, [36, 72], [0, 72]],
  ])('with orientation %i is %j and has its first pixel at %j', async (orientation, size, corner) => {
    const bytes = jpeg({ width: 96, height: 48, segments: [exif({ 274: orientation })] });
    expect(await sizeOf(bytes)).toEqual(size);
    expect(transformPoint(ofKind('raster', await draw(image(bytes)))[0].matrix, 0, 0)).toEqual(corner);
  });
});

test.each([
  ['no density', jpeg({ width: 96, height: 192 }), [72, 144]],
  ['JFIF density', jpeg({ width: 300, height: 300, segments: [jfif(1, 300, 150)] }), [72, 144]],
  ['a density of 1', jpeg({ width: 96, height: 96, segments: [jfif(1, 1, 1)] }), [72, 72]],
  [
    'EXIF density',
    jpeg({ width: 200, height: 100, segments: [jfif(0, 1, 1), exif({ 282: 200 })] }),
    [72, 36],
  ],
  [
    'PNG density',
    png({ width: 2, height: 1, rows: [0, 0, 0], chunks: { pHYs: [...be32(1417), ...be32(1417), 1] } }),
    [4, 2],
  ],
])('the natural size with %s', async (_, bytes, size) => {
  expect(await sizeOf(bytes)).toEqual(size);
});

describe('PNG', () => {
  test('without transparency goes through as it is', async () => {
    const raster = await rasterOf(GREY);
    expect(raster.encoding).toBe('png');
    expect(Buffer.from(GREY).includes(raster.data)).toBe(true);
  });

  test('is parted into colour and opacity', async () => {
    const raster = await rasterOf(RGBA);
    expect([samplesOf(raster), samplesOf(raster.alpha)]).toEqual([
      [1, 2, 3, 2, 3, 4],
      [255, 128],
    ]);
  });

  test('can name one colour as transparent', async () => {
    const raster = await rasterOf(png({ width: 2, height: 1, rows: [0, 10, 20], chunks: { tRNS: [0, 20] } }));
    expect(samplesOf(raster.alpha)).toEqual([255, 0]);
  });

  test('is put in order when interlaced', async () => {
    const raster = await rasterOf(png({ width: 2, height: 2, interlaced: 1, rows: [0, 1, 0, 2, 0, 3, 4] }));
    expect(samplesOf(raster)).toEqual([1, 2, 3, 4]);
  });
});

test('a GIF frame lies over what the earlier ones left', async () => {
  expect(samplesOf(await rasterOf(ANIMATION, { frame: 2 }))).toEqual([255, 0, 0, 0, 255, 0]);
  expect(samplesOf(await rasterOf(ANIMATION, { frame: 3 }))).toEqual([0, 0, 255, 255, 0, 0]);
  expect(samplesOf((await rasterOf(ANIMATION, { frame: 4 })).alpha)).toEqual([0, 255]);
});

test('a BMP is read from the bottom up, and an unused fourth byte is not opacity', async () => {
  expect(samplesOf(await rasterOf(RUNS))).toEqual([1, 2, 3, 9, 7, 7, 7, 7]);
  const raster = await rasterOf(bmp({ width: 1, height: -2, bits: 32, data: [1, 2, 3, 0, 4, 5, 6, 0] }));
  expect([samplesOf(raster), raster.alpha]).toEqual([[3, 2, 1, 6, 5, 4], undefined]);
});

test('a TIFF is expanded from Group 4 and PackBits', async () => {
  const fax = await rasterOf(FAX);
  expect([samplesOf(fax), fax.inverted]).toEqual([bits('00111000 00011100'), true]);
  expect(samplesOf(await rasterOf(PACKED))).toEqual([9, 9, 9, 4, 5]);
});

test('a 16-bit BMP reaches full white, and a 2-bit one is read', async () => {
  const white = await rasterOf(bmp({ width: 1, height: 1, bits: 16, data: [0xff, 0x7f] }));
  expect(samplesOf(white)).toEqual([255, 255, 255]);
  const table = [0, 0, 0, 0, 3, 2, 1, 0];
  const small = await rasterOf(bmp({ width: 2, height: 1, bits: 2, table, data: bits('01 00') }));
  expect([samplesOf(small), [...small.palette.subarray(3, 6)]]).toEqual([bits('01 00'), [1, 2, 3]]);
});

describe('a fax', () => {
  // Two white, three black and three white.
  const [ROW, END_OF_LINE] = ['0111 10 1000', '000000000001'];
  test.each([
    ['in Group 3', 3, `${END_OF_LINE} ${ROW} ${END_OF_LINE} ${ROW}`],
    ['with fill bits that it does not declare', 3, `000 ${END_OF_LINE} ${ROW} 00000 ${END_OF_LINE} ${ROW}`],
    ['without end-of-line codes', 3, `${ROW} ${ROW}`],
    ['with each row starting on a byte', 2, `${ROW} 000000 ${ROW}`],
  ])('%s is expanded', async (_, compression, data) => {
    const raster = await rasterOf(tiff({ 256: 8, 257: 2, 259: compression, 262: 0 }, bits(data)));
    expect(samplesOf(raster)).toEqual(bits('00111000 00111000'));
  });

  test('can have all the pixels that the limit allows in one row', async () => {
    const raster = await rasterOf(tiff({ 256: 100_000_000, 257: 1, 259: 4, 262: 0 }, bits('1')));
    expect(raster).toMatchObject({ width: 100_000_000, height: 1 });
  });
});

describe('a bad image', () => {
  const flipped = GREY.map((byte, at) => (at === 19 ? 3 : byte));
  test.each([
    [new Uint8Array(), 'invalid-image', 'it is empty'],
    [Buffer.from('hello'), 'invalid-image', 'it is not in a known format'],
    [Buffer.from('RIFF0000WEBPVP8 '), 'invalid-image', 'it is a WebP image'],
    [Buffer.from('<!DOCTYPE html><html><br></html>'), 'invalid-image', 'it starts with <html>, not <svg>'],
    [jpeg({ width: 1, height: 1 }).slice(0, -2), 'invalid-image', 'the file is cut short'],
    [
      jpeg({ width: 1, height: 1, frame: 0xc9 }),
      'invalid-image',
      'it is a lossless or arithmetic-coded JPEG',
    ],
    [flipped, 'invalid-image', 'its IHDR chunk is damaged'],
    [png({ width: 2, height: 2, rows: [0, 1, 2] }), 'invalid-image', 'its pixel data is cut short'],
    [png({ width: 1, height: 1, rows: [9, 1] }), 'invalid-image', 'its pixel data is damaged'],
    [FAX.slice(0, -1), 'invalid-image', 'the file is cut short'],
    [faxOf('001 0111 10 1'), 'invalid-image', 'its fax data is cut short'],
    // The second row changes colour to the left of its first pixel.
    [faxOf('001 0111 10 1  0000010 1 1'), 'invalid-image', 'its fax data is damaged'],
    [lzwOf('100000000 000000001 111111111'), 'invalid-image', 'its pixel data is damaged'],
    [lzwOf('100000000 000000001 100000001'), 'invalid-image', 'its pixel data is cut short'],
    [gif(2, 1, [{ indices: [1, 200] }]), 'invalid-image', 'its pixel data is damaged'],
    [gif(2, 1, [{ indices: [1] }]), 'invalid-image', 'its pixel data is cut short'],
    [RUNS.slice(0, -4), 'invalid-image', 'the file is cut short'],
    [tiff({ 256: 1, 257: 1, 259: 34712 }, [0]), 'invalid-image', 'it uses compression 34712'],
    [png({ width: 50_000, height: 50_000, rows: [] }), 'limit', 'it has 50000 × 50000 pixels'],
    [jpeg({ width: 60_000, height: 60_000 }), 'limit', 'it has 60000 × 60000 pixels'],
    [gif(60_000, 60_000, [{ indices: [] }]), 'limit', 'it has 60000 × 60000 pixels'],
    [bmp({ width: 1e6, height: 1e6, bits: 8, compression: 1, data: [0, 1] }), 'limit', 'it has 1000000 ×'],
    [tiff({ 256: 1e6, 257: 1e6 }), 'limit', 'it has 1000000 ×'],
  ])('%# is named with its cause', async (bytes, code, cause) => {
    const message = expect.stringContaining(`Cannot use the image "sample": ${cause}`);
    await expect(draw(image(bytes))).rejects.toMatchObject({ name: 'FanfoldError', code, message });
  });

  test('has no frame past its last, even if its frames form a loop', async () => {
    await expect(rasterOf(ANIMATION, { frame: 5 })).rejects.toThrow(
      'frame 5 was asked for, but it has only 4',
    );
    await expect(rasterOf(GREY, { frame: 2 })).rejects.toThrow('it has only 1');
    await expect(rasterOf(tiff({ 256: 1, 257: 1 }, [0], 8), { frame: 2 })).rejects.toThrow('it has only 1');
  });

  test('gives a picture or a FanfoldError, whichever bytes are changed', async () => {
    const files = [
      GREY,
      RGBA,
      ANIMATION,
      RUNS,
      FAX,
      PACKED,
      jpeg({ width: 4, height: 2, segments: [exif({ 274: 6 })] }),
    ];
    const changes = fc.array(fc.tuple(fc.nat(200), fc.nat(40)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...files), changes, async (file, edits) => {
      const bytes = file.slice();
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      await draw(image(bytes)).then(
        ({ picture }) => expect(picture.width * picture.height).toBeGreaterThan(0),
        (error) => expect(error).toBeInstanceOf(FanfoldError),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 600 });
  });
});

describe('the cache', () => {
  function counting() {
    const [pictures, loads] = [new PictureFactory(), []];
    const load = async (request) => {
      loads.push(request);
      return { bytes: GREY, name: request.src };
    };
    const get = (src, merged) =>
      draw({ type: 'image', resource: { src, merged }, options: {} }, { load }, pictures);
    return { get, loads };
  }

  test('gives every record the same picture for the same src', async () => {
    const { get, loads } = counting();
    expect((await get('logo.png', true)).picture).toBe((await get('logo.png', true)).picture);
    expect(loads).toHaveLength(1);
  });

  test("does not let a path from the data use a template's file unchecked", async () => {
    const { get, loads } = counting();
    await get('../logo.png', false);
    await get('../logo.png', true);
    expect(loads.map(({ merged }) => merged)).toEqual([false, true]);
  });

  test('forgets what has not been used for long', async () => {
    const { get, loads } = counting();
    for (let index = 0; index < 4500; index++) await get(`${index}.png`, true);
    await get('0.png', true);
    expect(loads).toHaveLength(4501);
  });
});
