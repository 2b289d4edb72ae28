/** A spreadsheet would run text that starts like this as a formula. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** But a dash alone is safe, and so is a negative amount such as -$5.00, -5,00 € or -1.5e-7. */
const AMOUNT =
  /^(-|\+\d+[.,]\d+%?|-([A-Z]{0,2}\p{Sc}\s?)?\d+([.,'’\u00a0\u202f]\d+)*(e[+-]?\d+|\s?%|\s?[A-Z]{0,2}\p{Sc}|\u00a0\p{L}{1,3}\.?)?)$/u;

/** Text that a spreadsheet shows and does not run. */
export function defused(text: string): string {
  return FORMULA.test(text) && !AMOUNT.test(text) ? `'${text}` : text;
}

/** One field of a CSV file. It is quoted if any usual delimiter would split it. */
export function csvField(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
