import { describe, expect, test } from 'vitest';
import { Document, Messages, P, useHelpers, useRecord } from '../../reconciler/index.js';
import { fallbacksOf } from '../../src/merge/messages/catalog.js';
import { bytesOf, expectSame, pagesIn } from '../reconciler/support.js';
import { failure, layout, printed } from '../support/layout.js';
import { openPdf, pdfOf } from '../support/pdf.js';

/** Options that supply the folder `m`. A file is an object, or its text. */
const folder = (files) => ({
  resolve({ kind, src }) {
    const file = kind === 'messages' ? files[/^m\/(.*)\.json$/.exec(src)[1]] : undefined;
    return file && Buffer.from(typeof file === 'string' ? file : JSON.stringify(file));
  },
});
const documentWith = (content, attributes = '') =>
  `<document ${attributes}><messages src="m"/>${content}</document>`;

async function filled(message, value, attributes = '') {
  const xml = documentWith('<p>{{t "k" n=N}}</p>', attributes);
  const file = { k: message };
  const lines = await printed(xml, { N: value }, folder({ en: file, de: file, pl: file }));
  return lines.join().replace(/\s/g, ' ');
}

const DAYS = '{n, plural, =0 {none} one {# day} other {# days}}';
const POLISH = '{n, plural, one {one} few {few} many {many} other {other}}';

test.each([
  [DAYS, 1, '1 day'],
  [DAYS, '1.0', '1.0 days'],
  [DAYS, '0.00', 'none'],
  [DAYS, '12345678901234567891', '12,345,678,901,234,567,891 days'],
  [POLISH, '12345678901234567822', 'few', 'locale="pl"'],
  [POLISH, 12, 'many', 'locale="pl"'],
  ['{n, plural, offset:1 =1 {you} one {you and # other} other {you and # others}}', 2, 'you and 1 other'],
  ['{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}', 23, '23rd'],
  ['{n, select, firm {Sirs} other {Friend}}', 'firm', 'Sirs'],
  ['{n, select, firm {Sirs} other {Friend}}', 'constructor', 'Friend'],
  ['{n}', 2026, '2026'],
  ['{n, number}', '0.123456', '0.123456'],
  ['{n, number, integer}', '1234.5', '1,235'],
  ['{n, number, percent}', '0.075', '7.5%'],
  ['{n, number, #,##0.0}', '1234.56', '1,234.6'],
  [
    '{n, number, currency}',
    '9007199254740993.005',
    '9.007.199.254.740.993,01 €',
    'locale="de" currency="EUR"',
  ],
  ['{n, number, ::currency/JPY}', 1200, '¥1,200'],
  ['{n, number, ::compact-short}', 1200, '1.2K'],
  ['{n, date, long}', '2026-01-31T23:30:00Z', '1. Februar 2026', 'locale="de" time-zone="Europe/Berlin"'],
  ['{n, time, short}', '2026-01-31T23:30:00Z', '00:30', 'locale="de" time-zone="Europe/Berlin"'],
  ['{n, date, ::yMMMM}', '2026-01-31', 'January 2026'],
  ['[{n, number}]', '', '[]'],
  ["<b>{n}</b> '{'", '<i>{x}', '<b><i>{x}</b> {'],
])('%s with %s is %s', async (message, value, expected, attributes = undefined) => {
  expect(await filled(message, value, attributes)).toBe(expected);
});

test.each([
  ['de-ch', 'de-CH de'],
  ['ar-EG-u-nu-latn', 'ar-EG ar'],
  ['sr-Latn-RS', 'sr-Latn-RS sr-RS sr-Latn sr'],
  ['zh-TW', 'zh-TW zh-Hant-TW zh-Hant zh'],
  ['zh-CN', 'zh-CN zh-Hans-CN zh-Hans zh'],
])('%s reads %s', (locale, files) => expect(fallbacksOf(locale).join(' ')).toBe(files));

const FILES = folder({
  en: { hello: 'Hello {name}', status: { paid: 'Paid' } },
  de: { hello: 'Grüß dich {name}', 'status.paid': 'Bezahlt' },
  'de-CH': { hello: 'Grüezi {name}' },
});
const PEOPLE = [
  { Name: 'A', Locale: 'de-CH', Status: 'paid' },
  { Name: 'B', Locale: 'en-GB', Status: 'paid' },
];

test('each record chooses its language, and each key falls back by itself', async () => {
  const content =
    '<p>{{t "hello" name=Name}} {{t (concat "status." Status)}} <span locale="de">{{t "hello" name=1}}</span></p>';
  expect(await printed(documentWith(content, 'locale="{{Locale}}"'), PEOPLE, FILES)).toEqual([
    'Grüezi A Bezahlt Grüß dich 1',
    'Hello B Paid Grüß dich 1',
  ]);
});

test.each(['locale', '{{Locale}}'])('the title and lang="%s" follow the first record', async (lang) => {
  const attributes = `locale="{{Locale}}" lang="${lang}" title="{{t 'status.paid'}}"`;
  const pdf = await openPdf(await pdfOf(documentWith('<p>{{Name}}</p>', attributes), PEOPLE, FILES));
  expect((await pdf.getMetadata()).info).toMatchObject({ Title: 'Bezahlt', Language: 'de-CH' });
});

test('a helper or field named t wins', async () => {
  expect(await printed('<p>{{t "x"}}</p>', undefined, { helpers: { t: (key) => `own ${key}` } })).toEqual([
    'own x',
  ]);
  expect(await printed(documentWith('<p>{{t}}</p>'), { t: 'field' })).toEqual(['field']);
});

test('a right-to-left argument leaves the next one in its place', async () => {
  const xml = documentWith('<p>{{t "k" name=Name sum=250}}</p>');
  const { pages } = await layout(
    xml,
    { Name: 'שלום' },
    { ...folder({ en: { k: 'From {name} {sum} USD' } }), warnings: true },
  );
  expect(pages[0].lines[0]).toMatch(/^From \D+ 250 USD$/);
});

describe('errors', () => {
  const faultOf = (call, en, attributes = '') =>
    failure(printed(documentWith(`<p>${call}</p>`, attributes), { N: 'x' }, folder({ en })));

  test.each([
    [
      '{{t "totl"}}',
      'There is no message "totl" for en.',
      'Did you mean "total"? If not, add it to m/en.json.',
    ],
    ['{{t "total"}}', 'The message "total" for en needs {n}.', 'Add n=… to t'],
    ['{{t "total" n=N}}', 'N is "x", which is not a number.', 'like N'],
    ['{{t ""}}', 'The key of the message is empty.', 'default'],
    ['{{t "total" 3}}', 't takes one key, not 2 values.', 'by name'],
  ])('%s points to the template', async (call, message, hint) => {
    expect(await faultOf(call, { total: '{n, number}' })).toMatchObject({
      message,
      hint: expect.stringContaining(hint),
      location: { file: 'template', line: 1 },
    });
  });

  test.each([
    ['{\n"k": "a",\n}', 3, 'needs a key in double quotes'],
    ['{\n"k": 3}', 2, 'needs a message in double quotes'],
    ['{"k": "a",\n"k": "b"}', 2, 'is there twice'],
    ['{"k": "a"', 1, 'but ends'],
    ['{"k": "\\x"}', 1, 'not valid JSON'],
    ['{\n"k": "{n, plural, one {a}}"}', 2, 'missing other clause'],
    ['{"k": "{n, plural, eins {a} other {b}}"}', 1, 'no plural case'],
    [`{"k": "l'{n} d'un"}`, 1, 'the apostrophe after "l" turns {n} into text'],
    ['{"k": "{n, number, money}"}', 1, 'not a number picture'],
    ['{"k": "{n, time, full}"}', 1, 'name of a time zone'],
  ])('%j points to the file', async (text, line, message) => {
    expect(await faultOf('{{t "k" n=1}}', text)).toMatchObject({
      code: 'invalid-message',
      message: expect.stringContaining(message),
      hint: expect.any(String),
      location: { file: 'm/en.json', line },
    });
  });

  test('no other language steps in', async () => {
    expect((await faultOf('{{t "k"}}', { k: 'a' }, 'locale="fr-CA"')).hint).toContain('m/fr.json');
  });

  test('t needs <messages>', async () => {
    expect((await failure(printed('<p>{{t "k"}}</p>'))).hint).toContain('<messages src=');
  });

  test('the folder must lie inside the root', async () => {
    const xml = '<document><messages src="../m"/><p>{{t "k"}}</p></document>';
    expect((await failure(printed(xml, undefined, { root: '.' }))).code).toBe('not-allowed');
  });
});

describe('JSX', () => {
  const Hello = ({ name }) => <P>{useHelpers().t('hello', { name })}</P>;

  test('gives the same file as XML', async () => {
    const element = (
      <Document locale="de-CH">
        <Messages src="m" />
        <Hello name="A" />
      </Document>
    );
    await expectSame(
      element,
      documentWith('<p>{{t "hello" name="A"}}</p>', 'locale="de-CH"'),
      undefined,
      FILES,
    );
  });

  test('takes the locale from each record', async () => {
    function Letter() {
      const { Locale, Name } = useRecord<{ Locale: string; Name: string }>();
      return (
        <Document locale={Locale} lang="locale">
          <Messages src="m" />
          <Hello name={Name} />
        </Document>
      );
    }
    const bytes = await bytesOf(<Letter />, PEOPLE, { ...FILES, whole: true });
    expect(await pagesIn(bytes.slice())).toEqual([['Grüezi A'], ['Hello B']]);
    expect((await (await openPdf(bytes)).getMetadata()).info).toMatchObject({ Language: 'de-CH' });
  });
});
