/** Escapes the fields of a CSV file, both for the format and against formula injection in spreadsheets. */

/** A spreadsheet would run text that starts like this as a formula. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** Spaces stand only between groups of three digits, so that a telephone number is no amount. */
const DIGITS = String.raw`(?:\d+(?:[.,'’\u00a0\u202f]\d+| \d{3}(?!\d))*|[.,]\d+)`;
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}(?=[ \u00a0]|$)|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|円|元)`;
const SPACE = String.raw`[ \u00a0\u202f]?`;
const MONEY = `${CURRENCY}${SPACE}${DIGITS}(?: [A-Z]{3})?|${DIGITS}(?:[.,]-)?${SPACE}${CURRENCY}`;
/**
 * Text that starts like a formula but is harmless: a dash alone, or an amount such as - $5.00, +5,00 € or -1.5e-7.
 */
const AMOUNT = new RegExp(
  String.raw`^ *(?:-|[-+]${SPACE}(?:${MONEY}|${DIGITS}${SPACE}%)|-${SPACE}${DIGITS}(?:[eE][+-]?\d+|[.,]-|\u00a0\p{L}{1,3}\.?)?|\+${SPACE}(?:\d+|\d{1,3}(?:[.,'’ \u00a0\u202f]\d{3})+(?=[.,]\d\d?\b))[.,]\d+) *$`,
  'u',
);

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) && !AMOUNT.test(text) ? `'${text}` : text;
}

/** One field of a CSV file. It is quoted if any usual delimiter would split it. */
export function csvField(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
