import { describe, expect, test } from 'vitest';
import { BOOK, formPdf, renderWith } from '../../../readers/pdf/support.js';

describe('faults', () => {
  test('damage anywhere gives a file or an error of our own', async () => {
    let seed = 1;
    const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
    for (let run = 0; run < 300; run++) {
      const bytes = Buffer.from(run % 2 ? BOOK : formPdf());
      for (let count = 0; count <= run % 3; count++)
        bytes[random(bytes.length)] = '0129 /[]<>(-R'.charCodeAt(random(13));
      const xml = [
        '<pdf-pages src="a"/>',
        '<pdf-pages src="a" flatten="true"/>',
        '<section stationery="a"/>',
        '<image src="a"/>',
        '<pdf-pages src="a" size="A6"/>',
      ][run % 5];
      await renderWith({ a: bytes }, xml).catch((error) =>
        expect(error.name, `run ${run}: ${error.stack}`).toBe('FanfoldError'),
      );
    }
  });
});
