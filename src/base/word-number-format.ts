/**
 * Formats numbers with the numeric pictures of Word's fields, such as `\# "#,##0.00;(#,##0.00)"`. In a picture, `0`
 * is a digit that always prints, `#` one that prints if needed, and `x` one beyond which digits are cut off.
 */

import type { Decimal } from './decimal.js';

/** One part of a picture. Semicolons separate the parts for positive values, negative values and zero. */
interface Section {
  /** Digit places and literal text, on each side of the decimal mark. */
  readonly whole: readonly string[];
  readonly fraction: readonly string[];
  /** The decimal mark and the thousands separator, or `''` where there is none. */
  readonly point: string;
  readonly grouping: string;
  /** Whether it has a `+` or `-` that prints the value's sign. */
  readonly signed: boolean;
}

const isDigitPlace = (token: string | undefined): boolean => token === '0' || token === '#' || token === 'x';
const textOf = (token: string): string => (token.length > 1 ? token.replace(/^'|'$/g, '') : token);

/**
 * Finds the index of the decimal mark (-1 for none) and the thousands separator. Word takes both from the regional
 * settings of the author, which the file does not record, so they are inferred from the picture.
 */
function marksOf(tokens: readonly string[], commaIsDecimal: boolean): { point: number; grouping: string } {
  const shape = tokens.map((token) => (isDigitPlace(token) ? '0' : token.length > 1 ? '_' : token)).join('');
  const marks = [...shape.matchAll(/(?<![a-z])[.,](?=0)|(?<=0)[ \u00a0\u202f’](?=000(?!0))/gi)];
  const last = marks.at(-1);
  if (!last) return { point: -1, grouping: '' };
  const [mark, { index }] = [last[0], last];
  const other = marks.find((candidate) => candidate[0] !== mark)?.[0];
  const beforeThree = /^000(?!0)/.test(shape.slice(index + 1));
  // `0,000` and `#.###` could be either, so the language decides.
  const groups =
    mark === '.'
      ? tokens.slice(index + 1, index + 4).join('') === '##0' ||
        (commaIsDecimal && beforeThree && tokens[index - 1] === '#')
      : mark !== ',' ||
        (beforeThree && !(commaIsDecimal && tokens[index - 1] === '0')) ||
        shape[index - 1] !== '0';
  // Spaces without a decimal part or a "#" before them lay out a telephone number or a code.
  if (!/[.,]/.test(mark) && tokens[index - 1] !== '#') return { point: -1, grouping: '' };
  return other === undefined && groups
    ? { point: -1, grouping: mark }
    : { point: index, grouping: other ?? '' };
}

function sectionOf(tokens: readonly string[], commaIsDecimal: boolean): Section {
  const { point, grouping } = marksOf(tokens, commaIsDecimal);
  const whole = (point < 0 ? tokens : tokens.slice(0, point)).filter(
    (token, index) =>
      token !== grouping ||
      !isDigitPlace(tokens[index + 1]) ||
      !(token === ',' || isDigitPlace(tokens[index - 1])),
  );
  return {
    whole,
    fraction: point < 0 ? [] : tokens.slice(point + 1),
    point: tokens[point] ?? '',
    grouping,
    signed: tokens.some((_, index) => isSign(tokens, index)),
  };
}

/** Whether a token prints the value's sign. A hyphen between digits, or in a part without digits, is only text. */
function isSign(tokens: readonly string[], index: number): boolean {
  return (
    /^[+-]$/.test(tokens[index]!) &&
    tokens.some(isDigitPlace) &&
    !(tokens.slice(0, index).some(isDigitPlace) && tokens.slice(index).some(isDigitPlace))
  );
}

const decimalPlacesOf = ({ fraction }: Section): number => fraction.filter(isDigitPlace).length;

function formatWith(value: Decimal, section: Section): string {
  const { whole, fraction, point, grouping } = section;
  const rounded = value.round(decimalPlacesOf(section));
  const [integer = '', decimals = ''] = rounded.abs().toString().split('.');
  const all = [...whole, ...fraction];
  const literal = (index: number): string =>
    !isSign(all, index)
      ? textOf(all[index]!)
      : rounded.sign < 0
        ? '-'
        : rounded.sign > 0 && all[index] === '+'
          ? '+'
          : '';

  const digits = [...integer.replace(/^0$/, '')];
  const first = whole.findIndex(isDigitPlace);
  let [left, printed] = ['', 0];
  const put = (digit: string): void =>
    void (left = digit + (printed++ % 3 === 0 && printed > 1 ? grouping : '') + left);
  const putRest = (): void => digits.splice(0).reverse().forEach(put);
  if (first < 0 && point) putRest();
  for (let index = whole.length - 1; index >= 0; index--) {
    const token = whole[index]!;
    if (!isDigitPlace(token)) left = literal(index) + left;
    else if (digits.length > 0 || token === '0') put(digits.pop() ?? '0');
    if (token === 'x') digits.length = 0;
    if (index === first) putRest();
  }

  const kinds = fraction.filter(isDigitPlace);
  const shown = Math.max(decimals.replace(/0+$/, '').length, kinds.findLastIndex((kind) => kind !== '#') + 1);
  let place = 0;
  const right = fraction.map((token, index) =>
    !isDigitPlace(token) ? literal(whole.length + index) : place < shown ? decimals[place++] : '',
  );
  return left + (shown > 0 ? point : '') + right.join('');
}

export const hasDecimalComma = (locale: string | undefined): boolean =>
  Boolean(locale) && (0.5).toLocaleString(locale).includes(',');

function sectionsOf(picture: string, locale: string | undefined): [Section, Section?, Section?] {
  const groups: string[][] = [[]];
  for (const token of picture.slice(0, 300).match(/'[^']*'|[^]/g) ?? []) {
    if (token === ';') groups.push([]);
    else groups.at(-1)!.push(token);
  }
  return groups.map((tokens) => sectionOf(tokens, hasDecimalComma(locale))) as [Section, Section?, Section?];
}

/**
 * The digit places of a Word picture in Fanfold's own picture syntax. Undefined if it cuts digits off or puts text
 * among them.
 */
export function digitPictureOf(picture: string, locale: string | undefined): string | undefined {
  const sections = (sectionsOf(picture, locale) as Section[]).map(({ whole, fraction, grouping }) => {
    const [left, right] = [whole, fraction].map((tokens) =>
      tokens.map((token) => (isDigitPlace(token) ? token : '_')).join(''),
    );
    const digits = `${left}.${right}`.replace(/^_+|[_.]+$/g, '');
    return /[_x]/.test(digits) ? undefined : (grouping ? '#,' : '') + digits;
  });
  return sections.includes(undefined) ? undefined : sections.join(';');
}

/**
 * A picture that rounds as this one does and prints only the number. Undefined if this one prints another number, or
 * a percentage.
 */
export function barePicture(picture: string, locale: string | undefined): string | undefined {
  if (picture.includes('%') || !digitPictureOf(picture, locale)) return undefined;
  const places = decimalPlacesOf(sectionsOf(picture, locale)[0]);
  return places > 0 ? `0.${'0'.repeat(places)}` : '0';
}

/** Compiles a Word picture to a function. `%` does not multiply by 100, and separators print as they are written. */
export function wordNumberFormat(picture: string, locale: string | undefined): (value: Decimal) => string {
  const [positive, negative, zero] = sectionsOf(picture, locale);
  return (value) => {
    const { sign } = value.round(decimalPlacesOf(value.sign < 0 && negative?.point ? negative : positive));
    if (sign === 0) return formatWith(value.abs(), zero ?? positive);
    if (sign > 0) return formatWith(value, positive);
    if (negative && negative.whole.length + negative.fraction.length > 0) return formatWith(value, negative);
    return (positive.signed ? '' : '-') + formatWith(value, positive);
  };
}
