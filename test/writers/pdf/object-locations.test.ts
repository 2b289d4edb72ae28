import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as inBrowser from '../../../src/platform/browser/compression.js';
import * as onNode from '../../../src/platform/compression.js';
import { PdfFile } from '../../../src/writers/pdf/file.js';
import { ObjectLocations } from '../../../src/writers/pdf/object-locations.js';
import { openPdf } from '../../support/pdf.js';

test('places are found again after they have been packed, those that came late too', () => {
  const placeOf = (id) => (id % 97 === 0 ? id * 1000 + 1 : -(id + 1000 * Math.floor(id / 200)));
  const ids = Array.from({ length: 150_000 }, (_, index) => index + 1);
  const isLate = (id) => id % 1009 < 3;
  const places = new ObjectLocations();
  for (const id of ids) if (!isLate(id)) places.set(id, placeOf(id));
  expect(ids.filter((id) => places.at(id) !== (isLate(id) ? 0 : placeOf(id)))).toEqual([]);
  for (const id of ids.filter(isLate)) places.set(id, placeOf(id));
  expect(ids.filter((id) => places.at(id) !== placeOf(id))).toEqual([]);
});

test.each([onNode, inBrowser])(
  'pieces deflate to one stream with the right checksum',
  ({ deflatePieces }) => {
    const pieces = [70_000, 0, 3].map((length) =>
      Uint8Array.from({ length }, (_, at) => 255 - ((at * at) % 7)),
    );
    expect(inflateSync(deflatePieces(pieces)).equals(Buffer.concat(pieces))).toBe(true);
  },
);

test('a reader finds the first and last of more objects than the table holds at once', async () => {
  const file = new PdfFile();
  const [info, pages] = [file.reserve(), file.reserve()];
  for (let count = 0; count < 500_001; count++) file.object('0');
  const page = file.object(`<</Type/Page/Parent ${pages} 0 R/MediaBox[0 0 7 9]>>`);
  file.object(`<</Type/Pages/Count 1/Kids[${page} 0 R]>>`, pages);
  file.object('<</Title(Late)>>', info);
  file.finish(`/Root ${file.object(`<</Type/Catalog/Pages ${pages} 0 R>>`)} 0 R/Info ${info} 0 R`);
  const pdf = await openPdf(file.take());
  expect([(await pdf.getMetadata()).info.Title, (await pdf.getPage(1)).view]).toEqual(['Late', [0, 0, 7, 9]]);
});
