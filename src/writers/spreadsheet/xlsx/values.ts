/** Decides what a cell stores: a number, a date, a truth value or an inline string. */
import type { CellValue } from '../../../model/cell-value.js';
import type { Origin } from '../../../model/origin.js';
import type { Style } from '../../../model/style.js';
import { soleValueOf, textOf, type CellContent, type SheetServices } from '../lines.js';
import { dateCode, storedDate } from './dates.js';
import { numberCode, storedNumber } from './numbers.js';
import { fontOf } from './styles.js';
import { escapeText } from './xml.js';

/** What a cell that is not text stores. */
export interface TypedValue {
  readonly kind: CellValue['kind'];
  readonly stored: string;
  readonly code: string;
}

/** The cell's typed value. Undefined if the cell stays text, as any value does that Excel cannot hold. */
export function typedValueOf(
  content: CellContent,
  { location }: Origin,
  warn: SheetServices['warn'],
): TypedValue | undefined {
  const cellValue = soleValueOf(content);
  if (!cellValue) return undefined;
  const { kind } = cellValue;
  if (kind === 'truth') return { kind, stored: cellValue.value ? '1' : '0', code: 'General' };
  const stored = kind === 'number' ? storedNumber(cellValue) : storedDate(cellValue.value);
  if (stored !== undefined) {
    const code = kind === 'number' ? numberCode(cellValue) : dateCode(cellValue);
    return code === undefined ? undefined : { kind, stored, code };
  }
  const [message, hint] =
    kind === 'number'
      ? [
          'Excel keeps 15 digits, so a number with more is text here.',
          'Round it to have it count in sums, or write {{concat Field}} if it is a code.',
        ]
      : ['Excel has no dates before March 1900 or after 9999, so such a date is text here.', undefined];
  warn({ code: 'data', message, hint, location });
  return undefined;
}

const piece = (text: string): string =>
  `<t${/^\s|\s$|\n| {2}/.test(text) ? ' xml:space="preserve"' : ''}>${escapeText(text)}</t>`;

/** An inline string, which no spreadsheet takes for a formula. `style` is that of the cell. */
export function textXml(content: CellContent, style: Style): string {
  const { runs } = content;
  if (runs.every((run) => run.style === style || fontOf(run.style) === fontOf(style)))
    return piece(textOf(content));
  return runs
    .map((run) => `<r><rPr>${fontOf(run.style).replace('<name ', '<rFont ')}</rPr>${piece(run.text)}</r>`)
    .join('');
}
