/**
 * Chooses the decimal mark for a column whose every separator has three digits after it, as in `1.250`. Each
 * clue scores for the decimal point (positive) or the decimal comma (negative), and the scores are added.
 */

import { isCurrencyCode, minorUnitsOf } from '../../base/currencies.js';
import { kindOfColumn } from './column-kind.js';
import { namesMeasure, namesMoney } from './column-names.js';
import { codesOf, isCurrency } from './currency-signs.js';
import { Candidates, type ColumnSample, type Surroundings } from './notation.js';
import { NUMBERS, splitNumber, type NumberParts } from './numbers.js';

/** A total score nearer zero than this decides nothing. */
const DECISIVE = 2;
const POINT_CURRENCIES = new Set([
  'USD',
  'GBP',
  'AUD',
  'NZD',
  'HKD',
  'SGD',
  'CNY',
  'INR',
  'CHF',
  'MXN',
  'MYR',
]);
const COMMA_CURRENCIES = new Set([
  'BRL',
  'SEK',
  'NOK',
  'DKK',
  'PLN',
  'CZK',
  'RON',
  'RUB',
  'UAH',
  'TRY',
  'ARS',
]);

const scoreOf = (mark: string | undefined): number => (mark === 'point' ? 1 : mark === 'comma' ? -1 : 0);
const isDoubtful = ({ digits }: NumberParts): boolean => /[.,]/.test(digits);
const provenMarks = new WeakMap<ColumnSample, string | undefined>();

/** The decimal mark that some value of a column proves, as `12,5` does. */
function provenMark(column: ColumnSample): string | undefined {
  if (provenMarks.has(column)) return provenMarks.get(column);
  let mark: string | undefined;
  for (const text of kindOfColumn(column) === 'number' ? column.texts : []) {
    const result = NUMBERS.read(text);
    if (result instanceof Candidates && (mark = result.proof)) break;
  }
  provenMarks.set(column, mark);
  return mark;
}

function localeScore(locale: string | undefined): number {
  if (locale === undefined) return 0;
  const text = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).format(1.5);
  return 2 * scoreOf(text.includes(',') ? 'comma' : 'point');
}

/** How strongly whole numbers beside the doubtful ones suggest thousands. */
function thousandsByShape(
  doubtful: readonly NumberParts[],
  all: readonly NumberParts[],
  isMeasure: boolean,
): number {
  const wholes = all.filter((parts) => !isDoubtful(parts)).map(({ digits }) => Number(digits));
  const largest = wholes.reduce((most, whole) => (whole > most ? whole : most), 0);
  if (largest === 0) return 0;
  // A program that writes 980 for 980.000 would also write 1.25 for 1.250.
  const keepsZeros = doubtful.some(({ digits }) => digits.endsWith('0'));
  const smallest = doubtful.reduce(
    (least, { digits }) => Math.min(least, Number(digits.replace(',', '.'))),
    Infinity,
  );
  // 980 is nearer to 1250 than to 1.25. But a column that has 1500 does not group its thousands.
  const areLarger = largest < 1000 && largest > 20 * smallest;
  return keepsZeros && areLarger ? 3 : areLarger || (keepsZeros && !isMeasure) ? 1 : 0;
}

/** A currency in the column's name, or for money, the one code in another column. */
function currencyAround({ name }: ColumnSample, around: Surroundings): string | undefined {
  const named = name.match(/\p{Sc}|\b[A-Z]{3}\b/gu)?.find(isCurrency);
  if (named || !namesMoney(name)) return named;
  return around
    .neighbours()
    .find(({ texts }) => isCurrencyCode(texts[0] ?? '') && texts.every((text) => text === texts[0]))
    ?.texts[0];
}

/** How strongly being money suggests thousands. Negative for a currency of three decimals. */
function thousandsByCurrency(currency: string, doubtful: readonly NumberParts[], isMeasure: boolean): number {
  const units = codesOf(currency).map(minorUnitsOf);
  const areWhole = units.length > 0 && units.every(({ digits, optional }) => digits === 0 || optional);
  if (!areWhole && units[0]?.digits === 3) return -3;
  if (isMeasure) return 0;
  if (areWhole) return 4;
  // `$3.459` is a price per gallon.
  const areFuelPrices = doubtful.every(({ digits }) => /^\d[.,]\d\d9$/.test(digits));
  if (areFuelPrices) return 0;
  return doubtful.every(({ digits }) => digits.endsWith('0')) ? 2 : 1;
}

/** The mark that is usual where amounts are written with this currency, in this place. */
function customScore(currency: string, { before, affixes }: NumberParts): number {
  const isSign = affixes.currency !== undefined && !isCurrencyCode(currency);
  // `1.250 €` has its sign behind it, as where the comma is the decimal mark.
  if (isSign && /^[€$]$/.test(currency) && !before.includes(currency)) return -1;
  const [code = ''] = codesOf(currency);
  return POINT_CURRENCIES.has(code) ? 1 : COMMA_CURRENCIES.has(code) ? -1 : 0;
}

/** Of the two marks, the one that the evidence chooses, or both. */
export function weighDecimalMarks(
  marks: readonly string[],
  column: ColumnSample,
  around: Surroundings,
): readonly string[] {
  const proven = new Set(around.neighbours().flatMap((other) => provenMark(other) ?? []));
  if (proven.size > 1) return marks;
  const all = [...new Set(column.texts)].flatMap((text) => splitNumber(text) ?? []);
  const doubtful = all.filter(isDoubtful);
  const hasPoints = doubtful.some(({ digits }) => digits.includes('.'));
  const hasCommas = doubtful.some(({ digits }) => digits.includes(','));
  const first = doubtful.find(({ affixes }) => affixes.currency) ?? doubtful[0]!;
  const { isCsv, delimiter } = around;
  const isMeasure = hasPoints && namesMeasure(column.name);
  const currency = first.affixes.currency ?? currencyAround(column, around);

  // Files have semicolons where the comma is the decimal mark, and commas where it is not.
  let score = delimiter === ';' ? -1 : delimiter === ',' || !hasCommas ? 2 : 0;
  score += 3 * scoreOf([...proven][0]);
  // Programs write 1.250 into JSON and databases, and as a weight or a rate, whatever the document's language.
  if (hasCommas || (!isMeasure && (isCsv || first.affixes.currency))) score += localeScore(around.locale);
  if (currency && !isMeasure) score += customScore(currency, first);
  if (hasPoints !== hasCommas) {
    let thousands = thousandsByShape(doubtful, all, isMeasure);
    if (currency) thousands += thousandsByCurrency(currency, doubtful, isMeasure);
    else if (first.affixes.shift !== 0) thousands -= 3;
    score += hasCommas ? thousands : -thousands;
  }
  if (Math.abs(score) < DECISIVE || (isMeasure && score < 0)) return marks;
  return [score > 0 ? 'point' : 'comma'];
}
