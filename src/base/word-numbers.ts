import type { Decimal } from './decimal.js';

/** One of the parts of a picture for positive values, negative values and zero. */
interface Section {
  /** Digit places and literal text, on each side of the decimal mark. */
  readonly whole: readonly string[];
  readonly fraction: readonly string[];
  readonly point: string;
  readonly grouping: string;
  readonly signed: boolean;
}

const isPlace = (token: string | undefined): boolean => token === '0' || token === '#' || token === 'x';
const textOf = (token: string): string => (token.length > 1 ? token.replace(/^'|'$/g, '') : token);

/** Word takes the marks from the regional settings of its author, which only the picture itself shows. */
function marksOf(tokens: readonly string[], hasComma: boolean): { point: number; grouping: string } {
  const shape = tokens.map((token) => (isPlace(token) ? '0' : token.length > 1 ? '_' : token)).join('');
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
        (hasComma && beforeThree && tokens[index - 1] === '#')
      : mark !== ',' || (beforeThree && !(hasComma && tokens[index - 1] === '0')) || shape[index - 1] !== '0';
  // Spaces without a decimal part or a "#" before them lay out a telephone number or a code.
  if (!/[.,]/.test(mark) && tokens[index - 1] !== '#') return { point: -1, grouping: '' };
  return other === undefined && groups
    ? { point: -1, grouping: mark }
    : { point: index, grouping: other ?? '' };
}

function sectionOf(tokens: readonly string[], hasComma: boolean): Section {
  const { point, grouping } = marksOf(tokens, hasComma);
  const whole = (point < 0 ? tokens : tokens.slice(0, point)).filter(
    (token, index) =>
      token !== grouping || !isPlace(tokens[index + 1]) || !(token === ',' || isPlace(tokens[index - 1])),
  );
  return {
    whole,
    fraction: point < 0 ? [] : tokens.slice(point + 1),
    point: tokens[point] ?? '',
    grouping,
    signed: tokens.some((_, index) => isSign(tokens, index)),
  };
}

/** A hyphen between digits is only text, and so is one that stands for zero. */
function isSign(tokens: readonly string[], index: number): boolean {
  return (
    /^[+-]$/.test(tokens[index]!) &&
    tokens.some(isPlace) &&
    !(tokens.slice(0, index).some(isPlace) && tokens.slice(index).some(isPlace))
  );
}

const placesOf = ({ fraction }: Section): number => fraction.filter(isPlace).length;

function show(value: Decimal, section: Section): string {
  const { whole, fraction, point, grouping } = section;
  const rounded = value.round(placesOf(section));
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
  const first = whole.findIndex(isPlace);
  let [left, printed] = ['', 0];
  const put = (digit: string): void =>
    void (left = digit + (printed++ % 3 === 0 && printed > 1 ? grouping : '') + left);
  const putRest = (): void => digits.splice(0).reverse().forEach(put);
  if (first < 0 && point) putRest();
  for (let index = whole.length - 1; index >= 0; index--) {
    const token = whole[index]!;
    if (!isPlace(token)) left = literal(index) + left;
    else if (digits.length > 0 || token === '0') put(digits.pop() ?? '0');
    if (token === 'x') digits.length = 0;
    if (index === first) putRest();
  }

  const kinds = fraction.filter(isPlace);
  const shown = Math.max(decimals.replace(/0+$/, '').length, kinds.findLastIndex((kind) => kind !== '#') + 1);
  let place = 0;
  const right = fraction.map((token, index) =>
    !isPlace(token) ? literal(whole.length + index) : place < shown ? decimals[place++] : '',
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

/** The digits of a picture as one of ours has them. Undefined where it cuts digits off or puts text among them. */
export function digitsOf(picture: string, locale: string | undefined): string | undefined {
  const sections = (sectionsOf(picture, locale) as Section[]).map(({ whole, fraction, grouping }) => {
    const [left, right] = [whole, fraction].map((tokens) =>
      tokens.map((token) => (isPlace(token) ? token : '_')).join(''),
    );
    const digits = `${left}.${right}`.replace(/^_+|[_.]+$/g, '');
    return /[_x]/.test(digits) ? undefined : (grouping ? '#,' : '') + digits;
  });
  return sections.includes(undefined) ? undefined : sections.join(';');
}

/** A picture that rounds alike and prints a bare number. Undefined where what it prints is not that number. */
export function barePicture(picture: string, locale: string | undefined): string | undefined {
  if (picture.includes('%') || !digitsOf(picture, locale)) return undefined;
  const places = placesOf(sectionsOf(picture, locale)[0]);
  return places > 0 ? `0.${'0'.repeat(places)}` : '0';
}

/** Word's numeric picture. `%` is only a sign, and the marks print as they are written. */
export function wordNumberFormat(picture: string, locale: string | undefined): (value: Decimal) => string {
  const [positive, negative, zero] = sectionsOf(picture, locale);
  return (value) => {
    const { sign } = value.round(placesOf(value.sign < 0 && negative?.point ? negative : positive));
    if (sign === 0) return show(value.abs(), zero ?? positive);
    if (sign > 0) return show(value, positive);
    if (negative && negative.whole.length + negative.fraction.length > 0) return show(value, negative);
    return (positive.signed ? '' : '-') + show(value, positive);
  };
}
