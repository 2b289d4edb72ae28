import type { Block, Inline, Repeated, Section } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { firstOf } from './grid.js';
import { textOf } from './lines.js';
import { showsOnSheet } from './tables.js';
import { Draft, type Marks, type Scribe } from './text.js';

/** Excel's limit, with its codes. */
const LONGEST = 255;
/** No text that reaches a header holds these. */
const MARKS: Marks = { page: '\x01', pages: '\x02', gap: '\x03', tab: '\x03' };

export interface Furniture {
  /** In Excel's codes, for each printed page. */
  readonly printed: string;
  /** What goes into cells instead. */
  readonly parts: readonly Repeated<Block>[];
}

const isText = (content: readonly Inline[]): boolean =>
  content.every((item) => {
    if (typeof item === 'string') return !/[^\P{Cc}\n\t]/u.test(item);
    return item.kind === 'span' ? isText(item.content) : /^(page-|leader)/.test(item.kind);
  });

/** A leader or a tab moves on to the next of a header's three parts. */
function codesOf(parts: readonly Repeated<Block>[], parent: Style, scribe: Scribe): string {
  const sides: Record<string, string[]> = { L: [], C: [], R: [] };
  for (const part of parts) {
    for (const block of firstOf(part.children)) {
      if (block.kind !== 'paragraph') continue;
      const style = block.declared.resolve(part.declared.resolve(parent, 0), 0);
      const draft = new Draft(MARKS);
      scribe.paragraph(block, style, draft);
      const text = textOf(draft)
        .replaceAll('&', '&&')
        .replaceAll(MARKS.page, '&P')
        .replaceAll(MARKS.pages, '&N');
      const [first, ...rest] = text.split(MARKS.gap) as [string, ...string[]];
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
export function sortFurniture(
  all: Section['headers'],
  style: Style,
  scribe: Scribe,
  isShared: boolean,
): Furniture {
  const shown = all.filter(showsOnSheet);
  const short = shown.filter(
    ({ on, children, record }) =>
      (on === 'all' || on === 'odd') &&
      // A sheet of many records has no one header.
      !(isShared && record) &&
      firstOf(children).every((block) => block.kind === 'paragraph' && !block.title && isText(block.content)),
  );
  const printed = codesOf(short, style, scribe);
  if (printed.length > LONGEST) return { printed: '', parts: shown };
  return { printed, parts: shown.filter((part) => !short.includes(part)) };
}
