/** Turns a section's page headers and footers into those of the printed sheet, where Excel can hold them. */
import type { Block, Inline, Repeated, Section } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { CellDraft, type CellTextBuilder, type Placeholders } from './cell-text.js';
import { firstOf } from './grid.js';
import { showsOnSheet, textOf } from './lines.js';

/** The most characters that Excel allows in a header or footer, counting its codes. */
const LONGEST = 255;
/** Control characters, which no text that reaches a header holds. */
const PLACEHOLDERS: Placeholders = { page: '\x01', pages: '\x02', gap: '\x03', tab: '\x03' };

export interface HeaderOrFooter {
  /** The header or footer of each printed page, in Excel's codes. */
  readonly printed: string;
  /** The parts that Excel's header or footer cannot hold, which go into cells instead. */
  readonly parts: readonly Repeated<Block>[];
}

const isText = (content: readonly Inline[]): boolean =>
  content.every((item) => {
    if (typeof item === 'string') return !/[^\P{Cc}\n\t]/u.test(item);
    return item.kind === 'span' ? isText(item.content) : /^(page-|leader)/.test(item.kind);
  });

/** The text in Excel's codes. A leader or a tab moves on to the next of the left, centre and right parts. */
function codesOf(parts: readonly Repeated<Block>[], parent: Style, cellText: CellTextBuilder): string {
  const sides: Record<string, string[]> = { L: [], C: [], R: [] };
  for (const part of parts) {
    for (const block of firstOf(part.children)) {
      if (block.kind !== 'paragraph') continue;
      const style = block.declared.resolve(part.declared.resolve(parent, 0), 0);
      const draft = new CellDraft(PLACEHOLDERS);
      cellText.paragraph(block, style, draft);
      const text = textOf(draft)
        .replaceAll('&', '&&')
        .replaceAll(PLACEHOLDERS.page, '&P')
        .replaceAll(PLACEHOLDERS.pages, '&N');
      const [first, ...rest] = text.split(PLACEHOLDERS.gap) as [string, ...string[]];
      const side =
        rest.length > 0
          ? 'L'
          : /right|end/.test(style.textAlign)
            ? 'R'
            : style.textAlign === 'center'
              ? 'C'
              : 'L';
      sides[side]!.push(first);
      if (rest.length > 0) sides.R!.push(rest.pop()!);
      if (rest.length > 0) sides.C!.push(rest.join(' '));
    }
  }
  // The size comes before the side's font, so that text that starts with a digit does not lengthen it.
  return Object.entries(sides)
    .map(([side, lines]) => (lines.length > 0 ? `&${side}&8&"-,Regular"${lines.join('\n')}` : ''))
    .join('');
}

/**
 * Short text on every page becomes the header or footer of the printed sheet. The rest goes into cells.
 * May throw a `Pending`.
 */
export function splitHeaderOrFooter(
  all: Section['headers'],
  style: Style,
  cellText: CellTextBuilder,
  isShared: boolean,
): HeaderOrFooter {
  const shown = all.filter(showsOnSheet);
  const short = shown.filter(
    ({ on, children, record }) =>
      (on === 'all' || on === 'odd') &&
      // A sheet of many records has no one header.
      !(isShared && record) &&
      firstOf(children).every((block) => block.kind === 'paragraph' && !block.title && isText(block.content)),
  );
  const printed = codesOf(short, style, cellText);
  if (printed.length > LONGEST) return { printed: '', parts: shown };
  return { printed, parts: shown.filter((part) => !short.includes(part)) };
}
