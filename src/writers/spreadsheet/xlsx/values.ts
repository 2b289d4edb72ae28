import { quote } from '../../../base/diagnostics.js';
import type { Figure } from '../../../model/figure.js';
import type { Origin } from '../../../model/nodes.js';
import type { Style } from '../../../model/style.js';
import { textOf, type Content, type Line, type Run, type Services, type Slot } from '../lines.js';
import { blank } from '../looks.js';
import { figureOf } from '../text.js';
import { dateCode, storedDate } from './dates.js';
import { numberCode, storedNumber } from './numbers.js';
import { fontOf } from './styles.js';
import { escapeText } from './xml.js';

const LONGEST_TEXT = 32_767;

/** What a cell that is not text stores. */
export interface Typed {
  readonly kind: Figure['kind'];
  readonly stored: string;
  readonly code: string;
}

/** Undefined leaves it as text, which is how nothing that Excel cannot hold is lost. */
export function typedOf(content: Content, { location }: Origin, warn: Services['warn']): Typed | undefined {
  const figure = figureOf(content);
  if (!figure) return undefined;
  const { kind } = figure;
  if (kind === 'truth') return { kind, stored: figure.value ? '1' : '0', code: 'General' };
  const stored = kind === 'number' ? storedNumber(figure) : storedDate(figure.value);
  if (stored !== undefined) {
    const code = kind === 'number' ? numberCode(figure) : dateCode(figure);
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
export function textXml(content: Content, style: Style): string {
  const { runs } = content;
  if (runs.every((run) => run.style === style || fontOf(run.style) === fontOf(style)))
    return piece(textOf(content));
  return runs
    .map((run) => `<r><rPr>${fontOf(run.style).replace('<name ', '<rFont ')}</rPr>${piece(run.text)}</r>`)
    .join('');
}

export const isTooLong = ({ content }: Slot): boolean =>
  content !== undefined && content.runs.reduce((length, { text }) => length + text.length, 0) > LONGEST_TEXT;

function piecesOf(runs: readonly Run[]): Run[][] {
  const pieces: Run[][] = [[]];
  let room = LONGEST_TEXT;
  for (const { text, style } of runs) {
    for (let start = 0; start < text.length;) {
      let end = Math.min(text.length, start + room);
      // Both halves of a character stay together.
      if (end < text.length && /[\udc00-\udfff]/.test(text[end]!)) end--;
      if (end > start) pieces.at(-1)!.push({ text: text.slice(start, end), style });
      room -= end - start;
      if (end < text.length) {
        pieces.push([]);
        room = LONGEST_TEXT;
      }
      start = end;
    }
  }
  return pieces;
}

/** A line whose text is too long for its cells, as several. */
export function continued(line: Line, warn: Services['warn']): Line[] {
  const pieces = line.slots.map((slot) => {
    if (!isTooLong(slot)) return undefined;
    const { location, record } = slot.origin;
    const message = `A cell holds 32,767 characters, so ${quote(textOf(slot.content))} goes on in the cells below.`;
    warn({ code: 'overflow', message, location, record: record?.describe() });
    return piecesOf(slot.content!.runs);
  });
  return Array.from({ length: Math.max(...pieces.map((own) => own?.length ?? 1)) }, (_, row) => ({
    ...line,
    slots: line.slots.map((slot, index): Slot => {
      const runs = pieces[index]?.[row];
      if (runs)
        return {
          ...slot,
          content: {
            runs,
            figure: undefined,
            href: slot.content!.href,
            pictures: row === 0 ? slot.content!.pictures : undefined,
          },
        };
      const spans = slot.kind === 'span' || slot.kind === 'under';
      return row === 0
        ? slot
        : blank(slot.from, slot.to, slot.look, slot.origin, spans ? 'under' : slot.kind);
    }),
  }));
}
