/** A spreadsheet would run text that starts like this as a formula. A plain number is safe. */
const FORMULA = /^(?![+-]\d+([.,]\d+)*%?$)(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text that a spreadsheet shows and does not run. */
export function defused(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** One field of a CSV file. It is quoted if any usual delimiter would split it. */
export function csvField(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
