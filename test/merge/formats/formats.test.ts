import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settle } from '../../../src/base/pending.js';
import { Decimal } from '../../../src/index.js';
import { Formats } from '../../../src/merge/formats/index.js';
import { failure, printed } from '../../support/layout.js';

test('amounts that are formatted by their shape are what Intl gives', () => {
  const locales = fc.constantFrom(
    'en-US',
    'de-CH',
    'fr-FR',
    'en-IN',
    'es-ES',
    'pl',
    'he',
    'ar-EG',
    'ja',
    'pt-PT',
  );
  const units = fc
    .integer({ min: 0, max: 34 })
    .chain((digits) => fc.bigInt({ min: -(10n ** BigInt(digits)), max: 10n ** BigInt(digits) }));
  const property = fc.property(
    locales,
    fc.constantFrom('USD', 'JPY', 'KWD'),
    fc.boolean(),
    units,
    fc.nat(5),
    (locale, currency, accounting, count, scale) => {
      const [formats, value] = [Formats.of({ locale, currency }), new Decimal(count, scale)];
      const intl = (options) =>
        new Intl.NumberFormat(locale, { signDisplay: 'negative', ...options }).format(String(value));
      expect(formats.amount({ accounting })(value)).toBe(
        intl({ style: 'currency', currency, currencySign: accounting ? 'accounting' : 'standard' }),
      );
      expect(formats.number('number')(value)).toBe(intl({ minimumFractionDigits: scale }));
    },
  );
  fc.assert(property, { seed: 6, numRuns: 3000 });
});

const shown = async (attributes, content) =>
  (await printed(`<p ${attributes} font-size="3">${content}</p>`)).join().replaceAll('\u00a0', ' ');

test.each([
  [
    'COP',
    '{{currency 10.40}} + {{currency 10.40}} = {{currency 20.80}}',
    'COP 10.40 + COP 10.40 = COP 20.80',
  ],
  ['huf', '{{currency 1200.00}} {{currency 9.999}} {{currency -0.004}}', 'HUF 1,200 HUF 10 HUF 0'],
  ['IDR', '{{currency 10.5 decimals=0}} {{currency 10 decimals=2}}', 'IDR 11 IDR 10.00'],
  ['IQD', '{{currency 10.25}} {{currency 10}}', 'IQD 10.250 IQD 10'],
  ['JPY', '{{currency 10.5}} {{words 10.5}}', '¥11 eleven'],
  ['USD', '{{words (mul 19.99 1.19)}}, {{words 0.999}}', 'twenty-three and 79/100, one and 00/100'],
  ['USD', '{{words -0.004}}, {{words -0.5}}, {{words 3}}', 'zero and 00/100, minus zero and 50/100, three'],
  ['USD', '{{words 2.5 decimals=0}}, {{words 2 decimals=2}}', 'three, two and 00/100'],
  ['USD', '{{words 1.5 "KWD"}}', 'one and 500/1000'],
  ['COP', '{{words 10.40}}, {{words 10.00}}', 'ten and 40/100, ten'],
  ['KWD', '{{wordFormat 1.505 as="DollarText"}}, {{wordFormat 1.5 as="CardText"}}', 'one and 51/100, two'],
])('in %s, %s', async (currency, content, expected) => {
  expect(await shown(`currency="${currency}"`, content)).toBe(expected);
});

test('without a currency, words keep every decimal', async () => {
  expect(await shown('', '{{words 1.2345}}')).toBe('one and 2345/10000');
});

test.each([
  ['en-US', '¤ 0.00', '-€ 5.00'],
  ['nl', '¤ 0.00', '€ -5,00'],
  ['de-CH', '¤0.00', 'EUR-5.00'],
  ['nl', '0.00 ¤', '-5,00 €'],
  ['sv', '0.00', '−5,00'],
  ['he', '0.00', '-5.00'],
])('in %s, the picture %s puts the minus as in %s', (locale, picture, expected) => {
  const text = Formats.of({ locale, currency: 'EUR' }).number(picture)(Decimal.from(-5));
  expect(text.replace('EUR', '€')).toBe(expected.replace('EUR', '€'));
});

const wordsIn = async (locale, value) =>
  (await settle(() => Formats.of({ locale }).words.get()))(Decimal.parse(value), 0);

test('every language of n2words is found, also without its region', async () => {
  const names = readdirSync('node_modules/n2words/src').flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  expect(names.length).toBeGreaterThan(60);
  for (const name of names) {
    const { toCardinal } = await import(`../../../node_modules/n2words/src/${name}.js`);
    expect(await wordsIn(name, '-1234567'), name).toBe(toCardinal('-1234567'));
    expect(await wordsIn(name.replace(/-[A-Z]+$/, ''), '2'), name).toBe(toCardinal('2'));
    const { words } = Formats.of({ locale: name });
    expect(words.get()(Decimal.parse('-0.5'), 2), name).not.toBe(words.get()(Decimal.parse('0.5'), 2));
    expect(words.get()(Decimal.parse('-0.5'), 2), name).toContain(toCardinal('0'));
  }
});

test.each([
  ['ar-AE', 'ar-SA'],
  ['zh-HK', 'zh-Hant-TW'],
  ['zh-SG', 'zh-Hans-CN'],
  ['sr-Latn-BA', 'sr-Latn-RS'],
  ['sr-BA', 'sr-Cyrl-RS'],
  ['no', 'nb-NO'],
  ['pt-AO', 'pt-PT'],
  ['de-CH-u-nu-latn', 'de-DE'],
])('words in %s are those of %s', async (locale, other) => {
  expect(await wordsIn(locale, '21016')).toBe(await wordsIn(other, '21016'));
});

test.each([
  ['0', 'zero'],
  ['1234', 'mil duzentos e trinta e quatro'],
  ['-17016', 'menos dezessete mil e dezesseis'],
  ['100100', 'cem mil e cem'],
  ['1019000', 'um milhão e dezenove mil'],
  ['2500000000', 'dois bilhões e quinhentos milhões'],
  ['1000000000123', 'um trilhão cento e vinte e três'],
])('in Brazil, %s is %s', async (value, expected) => expect(await wordsIn('pt-BR', value)).toBe(expected));

test('a language without words is an error with a way out', async () => {
  expect((await failure(shown('locale="cy"', '{{words 1}}'))).hint).toContain('locale="en"');
});
