import { constants, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { failure } from '../../support/layout.js';
import { existing, pdfWith, says, stream, textsOf } from './support.js';

const latin = (bytes) => Buffer.from(bytes).toString('latin1');
const FLATE = '/Filter/FlateDecode';
const INSERT = '<pdf-pages src="a.pdf"/>';

/** A file whose page tree (object 2) and font (object 3) each lie in a stream of objects. */
function packed({ tree = 0, font = 0, pack = deflateSync, filter = FLATE, table = '/W[1 4 1]/Size 9' }) {
  const holder = (number, text, padding) =>
    stream(latin(pack(`${number} 0 ${text}${' '.repeat(padding)}`)), `/Type/ObjStm/N 1/First 4${filter}`);
  const bodies = {
    1: '<</Type/Catalog/Pages 2 0 R>>',
    4: '<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 300]/Contents 5 0 R/Resources<</Font<</F 3 0 R>>>>>>',
    5: stream(says('Packed')),
    6: holder(2, '<</Type/Pages/Count 1/Kids[4 0 R]>>', tree),
    7: holder(3, '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>', font),
  };
  let file = '%PDF-1.7\n';
  const entries = Buffer.alloc(9 * 6);
  const enter = (number, kind, place) => entries.writeUInt32BE(place, entries.writeUInt8(kind, number * 6));
  for (const [number, body] of Object.entries(bodies)) {
    enter(number, 1, file.length);
    file += `${number} 0 obj\n${body}\nendobj\n`;
  }
  enter(2, 2, 6);
  enter(3, 2, 7);
  enter(8, 1, file.length);
  const index = stream(latin(entries), `/Type/XRef/Root 1 0 R${table}`);
  return {
    'a.pdf': Buffer.from(`${file}8 0 obj\n${index}\nendobj\nstartxref\n${file.length}\n%%EOF\n`, 'latin1'),
  };
}

test.each([
  ['as usual', {}],
  ['with much to spare', { tree: 2e6, font: 2e6 }],
  ['without a last block', { pack: (text) => deflateSync(text, { finishFlush: constants.Z_SYNC_FLUSH }) }],
])('streams of objects that are packed %s are read', async (_, options) => {
  expect(await textsOf(await pdfWith(packed(options), INSERT))).toEqual(['Packed']);
});

test.each([
  ['when the file is opened', { tree: 2e7 }],
  ['when a page needs them', { font: 2e7 }],
  ['only together', { tree: 7e6, font: 7e6 }],
  [
    'through two filters',
    {
      font: 2e7,
      pack: (text) => deflateSync(deflateSync(text)),
      filter: '/Filter[/FlateDecode/FlateDecode]',
    },
  ],
  ['as entries of no width', { table: '/W[0 0 0]/Size 900000000' }],
])('tables of objects that swell %s are refused', async (_, options) => {
  expect(await failure(pdfWith(packed(options), INSERT))).toMatchObject({
    code: 'limit',
    message: expect.stringContaining('"a.pdf": its tables of objects unpack to far more'),
  });
});

test('another wrapping does not get round the bound', async () => {
  expect((await failure(pdfWith(packed({ font: 2e7, pack: gzipSync }), INSERT))).code).toBe('invalid-pdf');
});

test('the parts of a page are bounded together', async () => {
  const objects = {
    c1: `[${'@part '.repeat(500)}]`,
    part: stream(latin(deflateSync(' '.repeat(2e7))), FLATE),
  };
  const error = await failure(pdfWith({ 'a.pdf': existing(['x'], { objects }) }, INSERT));
  expect([error.code, error.message]).toEqual(['limit', expect.stringContaining('content of page 1')]);
});
