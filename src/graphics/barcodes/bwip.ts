/** Encodes every type of barcode except QR, with the library bwip-js. */
import bwip from 'bwip-js/generic';
import { messageOf } from '../../base/diagnostics.js';
import { isAscii, unencodable, type LinearSymbol, type MatrixSymbol } from './symbol.js';

/** More characters than any symbology holds. The library would take seconds to find that out. */
const LONGEST = 4000;
const UTF8_MARK = '^ECI000026';

/** `bcid` is the library's name for the symbology. */
export function encodeWithBwip(bcid: string, value: string): MatrixSymbol | LinearSymbol {
  if (value.length > LONGEST) throw unencodable('it is too long');
  const options = isAscii(value)
    ? { text: value }
    : { text: asUtf8(value), binarytext: true, parsefnc: true };
  let symbol;
  try {
    symbol = bwip.raw({ bcid, ...options })[0]!;
  } catch (error) {
    const cause = messageOf(error).replace(/^bwipp?[\w.#-]*:\s*/, '');
    throw unencodable(/too (long|much)|maximum length/i.test(cause) ? 'it is too long' : cause);
  }
  if ('sbs' in symbol) return { widths: symbol.sbs };
  const { pixs, pixx, pixy } = symbol;
  const rows = pixs.length / pixx;
  return { columns: pixx, rows, rowHeight: pixy / rows, dark: (x, y) => pixs[y * pixx + x] === 1 };
}

/** The value as UTF-8 with one character for each byte. A caret starts an escape, so a literal one is doubled. */
function asUtf8(value: string): string {
  return UTF8_MARK + String.fromCharCode(...new TextEncoder().encode(value.replaceAll('^', '^^')));
}
