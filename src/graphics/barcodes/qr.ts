/** Encodes QR codes: short ASCII text with the fast library qr, and all other text with lean-qr. */
import { correction, generate, mode } from 'lean-qr';
import encodeFast from 'qr';
import { isAscii, unencodable, type MatrixSymbol } from './symbol.js';

export type CorrectionLevel = 'L' | 'M' | 'Q' | 'H';

const MOST_BYTES = { L: 2953, M: 2331, Q: 1663, H: 1273 } as const;
const LEVEL_NAMES = { L: 'low', M: 'medium', Q: 'quartile', H: 'high' } as const;
const MOST_DIGITS = 7089;
/** The code of lean-qr's error for data that does not fit. */
const TOO_MUCH_DATA = 4;

/** The error correction level is never raised, because payment standards prescribe it. */
export function encodeQr(value: string, level: CorrectionLevel): MatrixSymbol {
  if (!isAscii(value) || value.length > MOST_BYTES[level]) return encodeInParts(value, level);
  const rows = encodeFast(value, 'raw', { ecc: LEVEL_NAMES[level], border: 1 });
  const size = rows.length - 2;
  return { columns: size, rows: size, rowHeight: 1, dark: (x, y) => rows[y + 1]![x + 1]! };
}

/** lean-qr takes ten times as long, but it can name a character set and pack runs of digits. */
function encodeInParts(value: string, level: CorrectionLevel): MatrixSymbol {
  const tooLong = (): Error =>
    unencodable(
      `it is too long: at error correction ${level} a code holds ${MOST_BYTES[level]} bytes of text`,
    );
  if (value.length > MOST_DIGITS) throw tooLong();
  // Other text is marked as UTF-8 from its start, which more readers follow than a change midway.
  const content = isAscii(value)
    ? mode.auto(value, { modes: [mode.numeric, mode.alphaNumeric, mode.ascii] })
    : mode.utf8(value);
  try {
    const code = generate(content, {
      minCorrectionLevel: correction[level],
      maxCorrectionLevel: correction[level],
    });
    return { columns: code.size, rows: code.size, rowHeight: 1, dark: (x, y) => code.get(x, y) };
  } catch (error) {
    throw (error as { code?: unknown }).code === TOO_MUCH_DATA ? tooLong() : error;
  }
}
