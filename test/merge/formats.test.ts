import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/index.js';
import { Formats } from '../../src/merge/formats/index.js';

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
