import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, expect, test } from 'vitest';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { run, scratchFolder, writePage } from './rendering.js';

const scratch = scratchFolder();
const UNICODE = 'Grüße ^ 你好 😀 €5';
const PAYMENT = 'BCD\n002\n1\nSCT\n\nExample Ltd\nDE02120300000000202051\nEUR1234.50';

beforeAll(() => {
  // Without this, the reader would fetch its code from the network.
  const wasmBinary = readFileSync(
    createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'),
  );
  return prepareZXingModule({ overrides: { wasmBinary }, fireImmediately: true });
});

/** The page as an office printer would print it. */
async function printed(type, value, attributes = '') {
  const barcode = `<barcode type="${type}" value="{{Value}}" ${attributes}/>`;
  const pdf = await writePage(scratch('barcode.pdf'), [400, 250], barcode, { Value: value });
  run('pdftoppm', '-r', 300, '-gray', '-png', '-singlefile', pdf, scratch('barcode'));
  return scratch('barcode.png');
}

const scan = async (path) => readBarcodes(new Uint8Array(readFileSync(path)), { textMode: 'Plain' });

test.each([
  ['qrcode', 'https://example.com/pay?id=10248', 'width="25mm"'],
  ['qrcode', PAYMENT, ''],
  ['qrcode', UNICODE, ''],
  ['qrcode', '0123456789'.repeat(200), 'module-size="1.5"'],
  ['datamatrix', 'Lot ^065 42', 'width="12mm"'],
  ['datamatrix', UNICODE, ''],
  ['pdf417', PAYMENT, 'width="70mm"'],
  ['pdf417', UNICODE, ''],
  ['aztec', PAYMENT, ''],
  ['aztec', UNICODE, ''],
  ['code128', 'Inv-2026/000123 ^065', 'width="90mm" height="15mm"'],
  ['code39', 'ABC-123', 'color="navy"'],
  ['itf', '00123456', ''],
  ['ean13', '5901234123457', 'module-size="0.33mm"'],
  ['ean8', '96385074', ''],
])('ZXing reads %s %# from the page', async (type, value, attributes) => {
  const [{ format, text }, ...others] = await scan(await printed(type, value, attributes));
  expect([format.toLowerCase().replace('-', ''), text, others]).toEqual([type, value, []]);
});

test('GS1-128 is marked as GS1', async () => {
  const [{ symbologyIdentifier, text }] = await scan(await printed('gs1-128', '(01)09521234543213(10)ABC'));
  expect([symbologyIdentifier, text]).toEqual([']C1', '010952123454321310ABC']);
});

test.each([...'LMQH'])('a QR code has the error correction %s that it was given', async (level) => {
  const [{ extra }] = await scan(await printed('qrcode', 'A', `error-correction="${level}"`));
  expect(JSON.parse(extra).ECLevel).toBe(level);
});

test.each([
  ['qrcode', UNICODE, `QR-Code:${UNICODE}`],
  ['code128', 'INV-10248', 'CODE-128:INV-10248'],
  ['code39', 'ABC 123', 'CODE-39:ABC 123'],
  ['ean13', '590123412345', 'EAN-13:5901234123457'],
  ['upca', '03600029145', 'UPC-A:036000291452'],
])('ZBar reads %s from the page', async (type, value, expected) => {
  expect(String(run('zbarimg', '-q', '--nodbus', '-Supca.enable', await printed(type, value))).trim()).toBe(
    expected,
  );
});
