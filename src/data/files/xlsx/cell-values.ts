/** Turns a cell's stored number into an amount, a date, a duration or a code, by its number format. */

import { format, getFormatDateInfo, getFormatInfo, isValidFormat } from 'numfmt';
import { DateTime, DAY } from '../../../base/date-time.js';
import { Decimal } from '../../../base/decimal.js';
import { Duration } from '../../../base/duration.js';
import { NUMBERS } from '../../columns/numbers.js';

export type NumberReader = (stored: string) => unknown;

/** Excel computes with 17 digits and shows 15, which hides the noise in a result such as 0.1 + 0.2. */
const SHOWN_DIGITS = 15;
const LAST_DAY = 2_958_466;
/** The formats that a workbook may use without defining them (ECMA-376, 18.8.30), as far as they differ here. */
const BUILT_IN: readonly (readonly [string, readonly number[]])[] = [
  ['0.00', [2, 4, 7, 8, 39, 40, 43, 44]],
  ['yyyy-mm-dd', [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58]],
  ['h:mm:ss', [18, 19, 20, 21, 32, 33, 45, 47]],
  ['yyyy-mm-dd h:mm', [22]],
  ['[h]:mm:ss', [46]],
];
/** Zeros alone or with literal text, as for postcodes and account numbers: `00000`, `000\-00\-0000`, `"No. "0000`. */
const PADDING = /^(?=.*00)(?:[0 ()-]|\\.|"[^"]*")+$/;

export function builtInFormat(id: number): string | undefined {
  return BUILT_IN.find(([, ids]) => ids.includes(id))?.[0];
}

/** With at least `places` decimals, as the cell shows it. No digit is dropped. */
function readAmount(stored: string, places: number): unknown {
  const number = Number(stored);
  if (!Number.isFinite(number)) return stored;
  if (places === 0 && Number.isSafeInteger(number)) return number;
  const exact = /^-?\d+$/.test(stored)
    ? Decimal.parse(stored)!
    : Decimal.from(Number(number.toPrecision(SHOWN_DIGITS)));
  return exact.scale < places ? exact.round(places) : exact;
}

function dateReader(code: string, from1904: boolean): NumberReader {
  const { year, month, day, hours, minutes, seconds } = getFormatDateInfo(code);
  const [showsDate, showsTime] = [year || month || day, hours || minutes || seconds];
  return (stored) => {
    const serial = Number(stored);
    if (!(serial >= 0 && serial < LAST_DAY)) return readAmount(stored, 0);
    const time = Math.round(serial * DAY);
    if (!showsDate && time < DAY) return new DateTime(time, 'time');
    // Excel counts a 29 February 1900.
    const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 61 ? 31 : 30);
    return new DateTime(epoch + time, showsTime || time % DAY !== 0 ? 'date-time' : 'date');
  };
}

/** Whether a format makes codes. `0\.000` and `00" kg"` do not: their text is not the stored number. */
function isCodeFormat(code: string): boolean {
  if (!PADDING.test(code)) return false;
  const digits = code.replace(/"[^"]*"|\\.|[^0]/g, '').length;
  const sample = '123456789123456'.slice(0, digits);
  const shown = format(code, Number(sample), { nbsp: false });
  const number = NUMBERS.read(shown);
  if (number) return number instanceof Decimal && String(number) === sample && /^\d[\d ]*$/.test(shown);
  return !/^[\d ]+\D+$/.test(shown);
}

/** How a number stored in a cell of this format is read. */
export function numberReader(code: string | undefined, from1904: boolean): NumberReader {
  if (code === undefined || !isValidFormat(code)) return (stored) => readAmount(stored, 0);
  const { isDate, type, maxDecimals } = getFormatInfo(code);
  // A duration is no time of day.
  if (/\[(h+|m+|s+)\]/i.test(code)) {
    return (stored) => {
      const days = Number(stored);
      if (!Number.isFinite(days)) return stored;
      return new Duration(Decimal.from(Number(days.toPrecision(SHOWN_DIGITS))), format(code, days));
    };
  }
  if (isDate) return dateReader(code, from1904);
  if (isCodeFormat(code)) {
    return (stored) =>
      /^\d{1,15}(\.0+)?$/.test(stored)
        ? format(code, Number(stored), { nbsp: false })
        : readAmount(stored, 0);
  }
  const isPlain = type === 'number' || type === 'grouped' || type === 'currency';
  const places = isPlain
    ? Math.min(maxDecimals, /\.(0*)/.exec(code.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, ''))?.[1]!.length ?? 0)
    : 0;
  return (stored) => readAmount(stored, places);
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : text;
}
