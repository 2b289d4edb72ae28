/** The types of barcode: for each its name, its margin and the values that it can hold. */
import { quote } from '../../base/diagnostics.js';
import type { BarcodeType } from '../../model/vocabulary/graphics.js';
import { unencodable } from './symbol.js';

/** Where EAN and UPC print their digits: from which digit up to which, and starting at which module. */
export type DigitGroups = readonly (readonly [from: number, to: number, module: number])[];

export interface Symbology {
  readonly name: string;
  /** The name that bwip-js has for the symbology. Absent for QR codes, which have a faster encoder. */
  readonly bcid?: string;
  readonly linear: boolean;
  /** The blank margin that its standard asks for, in modules. */
  readonly quietZone: number;
  /** Checks the value and gives the text to encode. */
  readonly prepare?: (value: string) => string;
  readonly digitGroups?: DigitGroups;
}

export const SYMBOLOGIES: Readonly<Record<BarcodeType, Symbology>> = {
  qrcode: { name: 'a QR code', linear: false, quietZone: 4 },
  datamatrix: { name: 'Data Matrix', bcid: 'datamatrix', linear: false, quietZone: 2 },
  pdf417: { name: 'PDF417', bcid: 'pdf417', linear: false, quietZone: 2 },
  aztec: { name: 'an Aztec code', bcid: 'azteccode', linear: false, quietZone: 1 },
  code128: {
    name: 'Code 128',
    bcid: 'code128',
    linear: true,
    quietZone: 10,
    prepare: (value) =>
      rejectCharacters(/\P{ASCII}/u, value, 'It holds ASCII only; a QR code holds any text.'),
  },
  'gs1-128': {
    name: 'GS1-128',
    bcid: 'gs1-128',
    linear: true,
    quietZone: 10,
    prepare: (value) => rejectCharacters(/[^!-~]/u, value, 'Write it as (01)09521234543213(10)ABC123.'),
  },
  code39: {
    name: 'Code 39',
    bcid: 'code39',
    linear: true,
    quietZone: 10,
    prepare: (value) =>
      rejectCharacters(
        /[^\dA-Z .$/+%-]/u,
        value,
        'It holds capitals, digits, spaces and - . $ / + %. Code 128 holds more.',
      ),
  },
  itf: {
    name: 'Interleaved 2 of 5',
    bcid: 'interleaved2of5',
    linear: true,
    quietZone: 10,
    prepare: digitPairs,
  },
  ean13: retail('EAN-13', 'ean13', 13, 11, [
    [0, 1, -8],
    [1, 7, 3],
    [7, 13, 50],
  ]),
  ean8: retail('EAN-8', 'ean8', 8, 7, [
    [0, 4, 3],
    [4, 8, 36],
  ]),
  upca: retail('UPC-A', 'upca', 12, 9, [
    [0, 1, -8],
    [1, 6, 10],
    [6, 11, 50],
    [11, 12, 96],
  ]),
};

function rejectCharacters(forbidden: RegExp, value: string, hint: string): string {
  const found = forbidden.exec(value)?.[0];
  if (found !== undefined) throw unencodable(`it cannot hold ${quote(found)}`, hint);
  return value;
}

const digitsOnly = (value: string): string => rejectCharacters(/\D/u, value, 'It holds digits only.');

/** Refuses an odd number of digits. Padding with a zero would give whoever scans it another number. */
function digitPairs(value: string): string {
  if (digitsOnly(value).length % 2 === 0) return value;
  throw unencodable(`it needs an even number of digits, and this has ${value.length}`, 'Put a 0 in front.');
}

/** An EAN or UPC symbology. Its value may come with or without the check digit. */
function retail(
  name: string,
  bcid: string,
  length: number,
  quietZone: number,
  digitGroups: DigitGroups,
): Symbology {
  const prepare = (value: string): string => {
    if (digitsOnly(value).length !== length && value.length !== length - 1) {
      throw unencodable(
        `it needs ${length} digits, or ${length - 1} without the check digit, and this has ${value.length}`,
      );
    }
    const body = value.slice(0, length - 1);
    const sum = [...body].reduce(
      (total, digit, at) => total + Number(digit) * ((length - at) % 2 ? 1 : 3),
      0,
    );
    const whole = body + ((10 - (sum % 10)) % 10);
    if (!whole.startsWith(value))
      throw unencodable(`its check digit is ${value.at(-1)}, but should be ${whole.at(-1)}`);
    return whole;
  };
  return { name, bcid, linear: true, quietZone, prepare, digitGroups };
}
