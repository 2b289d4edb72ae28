/** Joins the lines of blocks that stand side by side into shared rows. */
import { plainLine, type SheetLine, type SheetSlot, type Steps } from './lines.js';

/** A part with more lines than this is not held back for those beside it, which then go below it. */
const MOST_HELD = 1000;

/** Joins the parts row by row. A part that has taken more columns than it was given pushes the later ones aside. */
function* zipped(parts: readonly (readonly SheetLine[])[]): Generator<SheetLine> {
  let end = 0;
  const shifts = parts.map((lines) => {
    const slots = lines.flatMap((line) => line.slots);
    const shift = Math.max(0, end - slots.reduce((least, { from }) => Math.min(least, from), end));
    end = slots.reduce((most, { to }) => Math.max(most, to + shift), end);
    return shift;
  });
  for (let row = 0; parts.some((lines) => row < lines.length); row++) {
    const slots = parts.flatMap((lines, index): readonly SheetSlot[] => {
      const [own, shift] = [lines[row]?.slots ?? [], shifts[index]!];
      return shift === 0
        ? own
        : own.map((slot) => ({ ...slot, from: slot.from + shift, to: slot.to + shift }));
    });
    yield plainLine(slots, Math.max(...parts.map((lines) => lines[row]?.height ?? 0)));
  }
}

/** The lines of several parts in the same rows. Each part is read in turn, so that totals count in order. */
export function* sideBySide(parts: readonly Steps<SheetLine>[]): Steps<SheetLine> {
  let held: SheetLine[][] = [];
  for (const part of parts) {
    let lines: SheetLine[] | undefined = [];
    held.push(lines);
    for (const line of part) {
      if (line instanceof Promise || !lines) yield line;
      else if (lines.push(line) === MOST_HELD) {
        yield* zipped(held);
        [held, lines] = [[], undefined];
      }
    }
  }
  yield* zipped(held);
}
