/**
 * Turns numbers into the digits that Excel stores, and the template's number formats ("pictures") into Excel's format
 * codes. The separators are always those of whoever opens the file.
 */
import { Decimal } from '../../../base/decimal.js';
import { plainCharacters } from '../../../base/plain-characters.js';
import type { Notation, NumberCellValue } from '../../../model/cell-value.js';

const DIGITS = 15;
const MOST_DECIMALS = 30;
const LONGEST = 300;
const DIGIT_RUN = /\p{Nd}(?:[^\p{Nd}]?\p{Nd})*/u;
/** A sample that is formatted to find what a format prints around the digits. */
const PROBE = new Decimal(4_444_444n, 0);
const PLAIN = /^-?\d+(\.\d+)?$/;

/** Text as it has to be quoted in a format code. */
export function literal(text: string): string {
  if (/^[ ()+$-]*$/.test(text)) return text;
  if (text.startsWith('-')) return `-${literal(text.slice(1))}`;
  return text
    .split('"')
    .map((part) => part && `"${part}"`)
    .join('\\"');
}

const decimals = (places: number): string =>
  places > 0 ? `.${'0'.repeat(Math.min(places, MOST_DECIMALS))}` : '';

/** The text around the digits, with `digits` in their place. A percent sign that `multiplies` stays outside the quotes. */
function around(text: string, digits: string, multiplies = false): string {
  const run = [...text.matchAll(new RegExp(DIGIT_RUN, 'gu'))].reduce<RegExpExecArray | undefined>(
    (best, next) => (next[0].length > (best?.[0].length ?? 0) ? next : best),
    undefined,
  );
  const side = (part: string): string => {
    const clean = part
      .replace(/[\u200e\u200f\u061c]/g, '')
      .replace(/[\u00a0\u202f]/g, ' ')
      .replace('−', '-');
    return multiplies ? clean.split(/[%٪]/).map(literal).join('%') : literal(clean);
  };
  return run
    ? side(text.slice(0, run.index)) + digits + side(text.slice(run.index + run[0].length))
    : side(text);
}

/** Leaves out the sections that say what Excel would do anyway. */
function sections(positive: string, negative: string, zero = positive): string {
  if (zero !== positive) return `${positive};${negative};${zero}`;
  return negative === `-${positive}` ? positive : `${positive};${negative}`;
}

function signed(spell: Notation['spell'], digits: string, multiplies = false): string {
  return sections(
    around(spell(PROBE), digits, multiplies),
    around(spell(PROBE.negate()), digits, multiplies),
  );
}

/** What surrounds the digits is found by having the picture print some, so it is the same as on a page. */
function pictureCode({ picture, spell }: Notation, value: Decimal): string {
  const parts = picture.replace(/"[^"]*"|'[^']*'|\\./gs, ' ').split(';');
  const section = (index: number, sample: Decimal): string => {
    const part = parts[index] ?? parts[0]!;
    const [, whole = '', fraction = ''] = /([#0][#0,]*|(?=\.[#0]))\.?([#0]*)/.exec(part) ?? [];
    const zeros = '0'.repeat(Math.max(1, whole.replace(/[^0]/g, '').length));
    const grouped = zeros.padStart(4, '#').replace(/...$/, ',$&');
    const multiplies = part.includes('%');
    // Excel would show "5." for 5 in 0.##.
    const isWhole =
      !fraction.includes('0') &&
      value
        .shift(multiplies ? 2 : 0)
        .round(fraction.length)
        .trim().scale === 0;
    const digits = (whole.includes(',') ? grouped : zeros) + (fraction && !isWhole ? `.${fraction}` : '');
    return around(spell(sample), digits, multiplies);
  };
  const positive = section(0, PROBE);
  return sections(
    positive,
    section(1, PROBE.negate()),
    parts.length > 2 ? section(2, Decimal.ZERO) : positive,
  );
}

/** For a number that prints as its source spells it, such as `1.234,50 €` or `12%`. */
function spelledCode({ text: spelling, value }: NumberCellValue): string {
  if (PLAIN.test(spelling) && !spelling.includes('.') === (value.scale === 0))
    return `0${decimals(value.scale)}`;
  const text = plainCharacters(spelling)
    .replace('٪', '%')
    .replace(/(?<=\d)([.,])--?/, (_, mark: string) => `${mark}00`);
  // The value is in whole units, so 75¢ must not show as 0.75¢.
  if (/\d\s*¢/.test(text)) return `0${decimals(value.scale)}`;
  if (/\d[eE][+-]?\d/.test(text) || !/\d/.test(text)) return 'General';
  const multiplies = text.includes('%');
  const places = Math.max(0, value.scale - (multiplies ? 2 : 0));
  const separators = DIGIT_RUN.exec(text)![0].replace(/\d/g, '').length;
  const unsigned = text
    .replace(/[-+()△▲]/g, '')
    .replace(/(?<![\d\p{L}])[.,](?=\d)/u, '')
    .trim();
  const hasUnit = /[^\d\s.,%'’]/.test(unsigned);
  const digits = (hasUnit || separators > Math.sign(places) ? '#,##0' : '0') + decimals(places);
  const code = around(unsigned, digits, multiplies);
  // A mark such as DR stands in place of the minus.
  if (value.sign < 0 && !/[-(△▲]/.test(text)) return `${code};${code}`;
  return text.includes('(') ? `${code};(${code})` : code;
}

const known = new WeakMap<Notation['spell'], Map<number, string>>();

function ownCode(cellValue: NumberCellValue): string {
  const { notation, value } = cellValue;
  if (!notation) return spelledCode(cellValue);
  const { picture, spell } = notation;
  const showsAll = picture === 'number' || picture === 'percent';
  const variant = showsAll ? value.scale : picture.includes('.#') ? NaN : 0;
  let codes = known.get(spell);
  if (!codes) known.set(spell, (codes = new Map()));
  let code = codes.get(variant);
  if (code) return code;
  if (picture === 'number') code = `#,##0${decimals(value.scale)}`;
  else if (picture === 'percent') code = signed(spell, `0${decimals(value.scale - 2)}`, true);
  else if (picture !== 'currency') code = pictureCode(notation, value);
  else code = signed(spell, `#,##0${decimals(spell(Decimal.ONE).match(/\p{Nd}/gu)!.length - 1)}`);
  if (variant <= MOST_DECIMALS) codes.set(variant, code);
  return code;
}

export function numberCode(cellValue: NumberCellValue): string {
  const code = ownCode(cellValue);
  if (!cellValue.unit) return code;
  const [before, after] = cellValue.unit.map((text) => literal(text.replace(/\s/g, ' ')));
  return code.replace(/("[^"]*"|\\.|[^;])+/g, (section) => before + section + after);
}

/** Undefined if Excel would show other digits than the page. */
export function storedNumber({ value, text, notation }: NumberCellValue): string | undefined {
  const written = value.toString();
  if (written.length <= DIGITS) return written;
  if (written.length > LONGEST) return undefined;
  const digits = written.replace(/\D/g, '').replace(/^0+/, '');
  if (digits.replace(/0+$/, '').length <= DIGITS) return written;
  const rounded = value.round(value.scale - (digits.length - DIGITS));
  if (notation?.spell(rounded) === text) return rounded.toString();
  // A fraction that came as a floating-point number loses nothing by being one again.
  const isDouble =
    value.scale > 0 &&
    digits.length - value.scale < DIGITS - 2 &&
    Decimal.from(value.toNumber()).compare(value) === 0;
  return isDouble ? written : undefined;
}
