import { expect, test } from 'vitest';
import { layout, plainPage } from '../support/layout.js';

/** Capitals stand for Hebrew letters, as in the examples of UAX #9. */
const hebrew = (text) =>
  text.replace(/[A-Z]/g, (letter) => String.fromCharCode(0x5d0 + letter.charCodeAt(0) - 65));
const capitals = (text) =>
  text.replace(/[\u05d0-\u05ea]/g, (letter) => String.fromCharCode(65 + letter.charCodeAt(0) - 0x5d0));

const DATA = {
  r: hebrew('ABC'),
  s: hebrew('DEF'),
  shout: hebrew('ABC!'),
  mixed: hebrew('ibm ABC DEF'),
  l: 'ann',
  m: 'bob',
  firm: 'acme inc.',
  n: 250,
  debit: -950,
  french: '-1 234,50',
  phone: '+44 20 7946',
};

/** The characters of a paragraph from left to right. The machine may have no font for them. */
async function seen(direction, content, locale = 'en-US') {
  const xml = plainPage(
    300,
    50,
    `<p direction="${direction}" locale="${locale}">${hebrew(content)}</p><tally name="x" value="{{n}}"/>`,
  );
  const { pages, warnings } = await layout(xml, DATA, { warnings: true });
  expect(warnings.filter(({ code }) => code !== 'missing-glyph')).toEqual([]);
  const parts = pages[0].texts
    .toSorted((a, b) => a.x - b.x)
    .map(({ text, glyphs }) =>
      glyphs?.[0]?.cluster > glyphs?.at(-1)?.cluster ? [...text].reverse().join('') : text,
    );
  return capitals(parts.join(''));
}

test.each([
  ['ltr', 'from {{r}} {{number n "0.00"}} usd', 'from CBA 250.00 usd'],
  ['ltr', '{{r}} {{n}}', 'CBA 250'],
  ['ltr', '{{r}} - {{s}}', 'CBA - FED'],
  ['ltr', '<b>{{r}}</b> <i>{{debit}}</i>', 'CBA -950'],
  ['ltr', '{{r}}{{l}}', 'CBAann'],
  ['ltr', 'to {{shout}} 5 times', 'to !CBA 5 times'],
  ['ltr', '{{r}}: <page-number/>', 'CBA: 1'],
  ['ltr', 'GH {{r}} {{s}}', 'FED CBA HG'],
  ['ltr', '{{r}} GH', 'HG CBA'],
  ['ltr', 'GH {{debit}} IJ', 'JI -950 HG'],
  ['ltr', '{{shout}}', 'CBA!'],
  ['rtl', 'GH {{l}} {{n}} IJ', 'JI 250 ann HG'],
  ['rtl', '{{l}} {{m}}', 'bob ann'],
  ['rtl', 'GH {{firm}}', 'acme inc. HG'],
  ['rtl', 'GH {{phone}}', '+44 20 7946 HG'],
  ['rtl', 'GH: {{mixed}}', 'FED CBA ibm :HG'],
  ['rtl', 'invoice for {{l}} {{m}} {{n}}', 'invoice for ann bob 250'],
  ['rtl', 'GH {{l}}@{{m}} {{l}}-{{n}}', 'ann-250 ann@bob HG'],
  ['rtl', 'GH {{n}}% {{n}}/{{n}}', '250/250 250% HG'],
  ['rtl', 'GH {{number debit "0.00"}} IJ', 'JI -950.00 HG'],
  ['rtl', 'GH {{currency debit "usd"}} IJ', 'JI -$950.00 HG'],
  ['rtl', 'GH -{{n}} $', '$ -250 HG'],
  ['rtl', 'GH {{debit}}%', '-950% HG'],
  ['rtl', 'G-{{n}}', '250-G'],
  ['rtl', '{{number debit "0.00"}}', '-950.00'],
  ['rtl', '{{french}}', '-1 234,50'],
  ['rtl', 'GH {{french}}', '-1 234,50 HG'],
  ['rtl', '{{concat r " " debit}}', '-950 CBA'],
  ['rtl', 'GH <total of="x" start="-5" format="0.0"/>', '-5.0 HG'],
  ['rtl', 'GH <span direction="ltr">{{r}} {{n}}</span>', 'CBA 250 HG'],
])('%s: %s', async (direction, content, expected) => {
  expect(await seen(direction, content)).toBe(expected);
});

test.each(['he', 'ar', 'ar-EG', 'fa', 'ur'])(
  "in %s, a picture's minus stands as Intl's does",
  async (locale) => {
    const visible = async (direction, content) =>
      (await seen(direction, content, locale)).replace(/\p{Cf}/gu, '');
    for (const direction of ['ltr', 'rtl']) {
      for (const around of ['@', 'GH @ IJ', 'gh @ ij']) {
        const expected = await visible(direction, around.replace('@', '{{number debit}}'));
        expect(await visible(direction, around.replace('@', '{{number debit "0"}}'))).toBe(expected);
        expect(await visible(direction, around.replace('@', '<total of="x" start="-950" format="0"/>'))).toBe(
          expected,
        );
      }
    }
  },
);

test('a paragraph that is one right-to-left value keeps its alignment', async () => {
  const { pages } = await layout(plainPage(300, 50, '<p>{{r}}</p><p><b>{{r}}</b></p>'), DATA, {
    warnings: true,
  });
  expect(pages[0].texts.map(({ x }) => x)).toEqual([0, 0]);
});
