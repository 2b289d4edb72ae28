/** Continues text that is too long for one Excel cell in the cells below. */
import { quote } from '../../../base/diagnostics.js';
import { textOf, type SheetLine, type SheetServices, type SheetSlot, type TextRun } from '../lines.js';
import { blank } from '../looks.js';

const LONGEST_TEXT = 32_767;

export const isTooLong = ({ content }: SheetSlot): boolean =>
  content !== undefined && content.runs.reduce((length, { text }) => length + text.length, 0) > LONGEST_TEXT;

function piecesOf(runs: readonly TextRun[]): TextRun[][] {
  const pieces: TextRun[][] = [[]];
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
export function splitLongText(line: SheetLine, warn: SheetServices['warn']): SheetLine[] {
  const pieces = line.slots.map((slot) => {
    if (!isTooLong(slot)) return undefined;
    const { location, record } = slot.origin;
    const message = `A cell holds 32,767 characters, so ${quote(textOf(slot.content))} goes on in the cells below.`;
    warn({ code: 'overflow', message, location, record: record?.describe() });
    return piecesOf(slot.content!.runs);
  });
  return Array.from({ length: Math.max(...pieces.map((own) => own?.length ?? 1)) }, (_, row) => ({
    ...line,
    slots: line.slots.map((slot, index): SheetSlot => {
      const runs = pieces[index]?.[row];
      if (runs)
        return {
          ...slot,
          content: {
            runs,
            cellValue: undefined,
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
