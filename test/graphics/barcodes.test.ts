import { expect, test } from 'vitest';
import { rectangle } from '../../src/graphics/geometry.js';
import { PictureFactory } from '../../src/graphics/index.js';
import { boxOf, draw, messages, ofKind, texts } from './support.js';

const barcode = (type, value, options = {}, place = {}) =>
  draw({ type: 'barcode', options: { type, value, ...options } }, place);
const blocksOf = ({ blocks }) =>
  Array.from({ length: blocks.length / 4 }, (_, at) => blocks.slice(4 * at, 4 * at + 4));
function ink(drawn) {
  const [grid] = ofKind('blocks', drawn);
  return boxOf(
    grid
      ? { ...grid, segments: blocksOf(grid).flatMap((block) => rectangle(...block)) }
      : ofKind('path', drawn)[0],
  );
}

test('a QR code has a quiet zone of four modules, unless told otherwise', async () => {
  const usual = await barcode('qrcode', '1', { moduleSize: 1 });
  expect([usual.picture.width, ink(usual)]).toEqual([29, [4, 4, 21, 21]]);
  expect(ink(await barcode('qrcode', '1', { quietZone: 0 }, { width: 42 }))).toEqual([0, 0, 42, 42]);
});

test('a higher error correction gives a larger code', async () => {
  const side = async (errorCorrection) =>
    ink(await barcode('qrcode', 'x'.repeat(30), { errorCorrection, moduleSize: 1 }))[2];
  expect([await side('L'), await side('M'), await side('H')]).toEqual([25, 29, 33]);
});

test('neighbouring modules are drawn as one rectangle', async () => {
  const [grid] = ofKind('blocks', await barcode('qrcode', '1', { quietZone: 0 }));
  expect(blocksOf(grid)).toContainEqual([2, 2, 3, 3]);
});

test('digits fill a QR code beyond what it holds of text', async () => {
  expect(ink(await barcode('qrcode', '1'.repeat(5000), { moduleSize: 0.5, quietZone: 0 }))[2]).toBe(84.5);
});

test('a linear code fills its box and prints its value', async () => {
  const drawn = await barcode('code128', 'INV-1', {}, { width: 200, height: 50 });
  expect([drawn.picture.width, drawn.picture.height, texts(drawn)]).toEqual([200, 50, ['INV-1']]);
  const bare = await barcode(
    'code128',
    'INV-1',
    { showText: false, quietZone: 0 },
    { width: 200, height: 50 },
  );
  expect([ink(bare), texts(bare)]).toEqual([[0, 0, 200, 50], []]);
});

test.each([
  ['ean13', '590123412345', '5901234123457'],
  ['ean8', '9638507', '96385074'],
  ['upca', '03600029145', '036000291452'],
])('%s adds its check digit', async (type, value, whole) => {
  expect(texts(await barcode(type, value)).join('')).toBe(whole);
  expect(texts(await barcode(type, whole)).join('')).toBe(whole);
});

test.each([
  [
    'ean13',
    '5901234123450',
    'Cannot encode "5901234123450" as EAN-13: its check digit is 0, but should be 7.',
  ],
  ['ean13', '123', 'it needs 13 digits, or 12 without the check digit, and this has 3'],
  ['ean8', '1234 567', 'it cannot hold " "'],
  ['code39', 'Abc', 'it cannot hold "b"'],
  ['code128', 'Zoë', 'it cannot hold "ë"'],
  ['itf', '123', 'it needs an even number of digits'],
  ['gs1-128', '(01)09521234543210', 'Bad checksum'],
  ['qrcode', '', 'the value is empty'],
  ['qrcode', 'x'.repeat(3000), 'at error correction M a code holds 2331 bytes'],
  ['datamatrix', 'x'.repeat(3900), 'it is too long'],
])('%s refuses a bad value (%#)', async (type, value, message) => {
  await expect(barcode(type, value)).rejects.toMatchObject({
    code: 'invalid-graphic',
    message: expect.stringContaining(message),
  });
});

test('an attribute that would do nothing is refused', async () => {
  await expect(barcode('code128', '1', { errorCorrection: 'H' })).rejects.toThrow('is for QR codes');
  await expect(barcode('qrcode', '1', { showText: true })).rejects.toThrow('is for linear barcodes');
  await expect(barcode('qrcode', '1', { moduleSize: 1 }, { width: 50 })).rejects.toThrow('not both');
});

test('a code too fine to scan gives a warning', async () => {
  expect(messages(await barcode('code128', 'x'.repeat(40), {}, { width: 60 }))).toEqual([
    expect.stringContaining('too fine to scan'),
  ]);
  expect(messages(await barcode('code128', 'x', {}, { width: 60 }))).toEqual([]);
});

test('the same barcode in the same place is the same picture', async () => {
  const pictures = new PictureFactory();
  const get = async (width) =>
    (await draw({ type: 'barcode', options: { type: 'qrcode', value: 'a' } }, { width }, pictures)).picture;
  expect(await get(50)).toBe(await get(50));
  expect((await get(58)).width).toBe(58);
});
