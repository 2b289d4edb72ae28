/**
 * Estimates the size of text in a cell. It errs on the large side, since the fonts are those of whoever opens the
 * file.
 */
import type { Style } from '../../model/style.js';
import type { TextRun } from './lines.js';

const NARROW = /[ .,:;'|!()\-/fijlrtI\u00a0\u202f]/;
const EMS = Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return NARROW.test(character)
    ? 0.33
    : /[mwMW%@]/.test(character)
      ? 0.9
      : /[A-Z]/.test(character)
        ? 0.68
        : 0.56;
});
export const LINE_FACTOR = 1.3;

export function widthOfText(text: string, { fontSize, fontWeight }: Style): number {
  let ems = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    ems += code < 128 ? EMS[code]! : code < 0x2e80 ? 0.62 : 1;
  }
  return ems * fontSize * (fontWeight >= 600 ? 1.08 : 1);
}

export function widthOfRuns(runs: readonly TextRun[]): number {
  let width = 0;
  for (const { text, style } of runs) width += widthOfText(text, style);
  return width;
}

/** The height of the text when it is wrapped to the width `room`. */
export function heightOfRuns(runs: readonly TextRun[], room: number): number {
  let [height, size, used] = [0, 0, 0];
  const endLine = (): void => void ([height, used] = [height + size * LINE_FACTOR, 0]);
  for (const { text, style } of runs) {
    size = used === 0 ? style.fontSize : Math.max(size, style.fontSize);
    for (const word of text.match(/\n|[^ \n]+ *| +/g) ?? []) {
      const width = word === '\n' ? 0 : widthOfText(word, style);
      if (word === '\n' || (used > 0 && used + width > room)) endLine();
      height += Math.floor(width / room) * size * LINE_FACTOR;
      used += width % room;
    }
  }
  return height + size * LINE_FACTOR;
}
