import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';
import { follow } from '../../docs/follow.js';
import { blocksOf, PAGES } from '../../docs/pages.js';
import { textsOf } from '../../support/pdf.js';

/** Signing needs OpenSSL, so the corpus tests follow that page. */
const FOLLOWED_ELSEWHERE = ['README.md', 'docs/tutorial.md', 'docs/signing.md'];

test.each(PAGES.filter((page) => !FOLLOWED_ELSEWHERE.includes(page) && blocksOf(page).length > 0))(
  'the examples of %s work',
  async (page) => void (await follow(page)),
);

test("the README's invoice adds up", async () => {
  const [first] = await textsOf(readFileSync(join(await follow('README.md'), 'invoices.pdf')));
  expect(first).toContain('Invoice 1041 Tea $4.20 Scone $3.10 Total $7.30');
});

test('the tutorial ends with a locked payslip and its message', async () => {
  const folder = await follow('docs/tutorial.md');
  const open = (password) =>
    getDocument({ data: new Uint8Array(readFileSync(join(folder, 'out/E-014.pdf'))), password }).promise;
  await expect(open('moor-9035')).rejects.toThrow(/password/i);
  const { items } = await (await (await open('kelp-4821')).getPage(1)).getTextContent();
  expect(items.map(({ str }) => str)).toEqual(expect.arrayContaining(['£187.69', '£3,267.69', '£2,669.65']));
  expect(readFileSync(join(folder, 'out/E-014.eml'), 'utf8')).toContain('To: a.sample@example.com');
});

test.each([
  ['xml', '<p colour="red">Text</p>', /colour/],
  ['xml', '<paragraph/>', /paragraph/],
  ['js', 'render(template, data).toPdf();', /toPdf/],
  ['tsx', '<P colour="red" />', /colour/],
  ['sh', 'fanfold render invoice.xml --fast -o out.pdf', /--fast/],
  ['sh', 'fanfold worker --queue REDIS_URL --fast', /expected/],
  ['sh', 'npm run nothing', /nothing/],
  ['sh', 'make', /does not know/],
  ['python', 'print(1)', /does not know/],
  ['', 'fanfold init', /no language/],
])('a stale or unknown example fails: %s %s', async (language, code, message) => {
  await expect(follow('', [{ language, code, place: 'here' }])).rejects.toThrow(message);
});
