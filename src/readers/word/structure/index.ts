/**
 * Gives a story (a flow of text) with translated fields the structure that a template needs. Start at
 * `cutIntoBlocks` here, which cuts its flat list of items into blocks; an IF that holds paragraph marks becomes a
 * condition around blocks. The other files of this folder then move region markers out to what they repeat, apply
 * NEXT and SKIPIF, and divide the body into sections.
 */

import type { Location } from '../../../base/diagnostics.js';
import { marker } from '../fields/syntax.js';
import {
  PLAIN,
  prints,
  rowsOf,
  type Block,
  type Choice,
  type Item,
  type ParagraphMark,
  type Story,
} from '../model.js';
import type { WordSource } from '../read/source.js';

/** An IF that holds paragraph marks copies the rest of its paragraph into both branches. This limits the copying. */
const MOST_DOUBLINGS = 6;

const endsBlock = (item: Item | undefined): boolean =>
  item?.kind === 'mark' ||
  item?.kind === 'table' ||
  (item?.kind === 'choice' && [...item.yes, ...item.no].some(endsBlock));

/** Whether the items print nothing, or end where a block ends whichever way their conditions go. */
function isWhole(items: readonly Item[]): boolean {
  const last = items.findLast(prints);
  return last?.kind === 'choice'
    ? isWhole(last.yes) && isWhole(last.no) && isWhole(items.slice(0, items.lastIndexOf(last)))
    : !last || endsBlock(last);
}

/** Puts the markers of a condition around its two branches. */
function branching<T>(
  { test, location }: Choice,
  yes: readonly T[],
  no: readonly T[],
): (T | ReturnType<typeof marker>)[] {
  if (yes.length + no.length === 0)
    return [marker('open', `#if ${test}`, location), marker('close', '/if', location)];
  const [word, first, second] = yes.length > 0 ? ['if', yes, no] : ['unless', no, []];
  return [
    marker('open', `#${word} ${test}`, location),
    ...first,
    ...(second.length > 0 ? [marker('else', 'else', location), ...second] : []),
    marker('close', `/${word}`, location),
  ];
}

/** Items within one paragraph, with markers for their conditions. */
function flattened(items: readonly Item[], source: WordSource): Item[] {
  return items.flatMap((item): Item[] => {
    if (item.kind === 'mark') return [{ kind: 'text', text: '\n', run: item.run }];
    if (item.kind === 'choice')
      return branching(item, flattened(item.yes, source), flattened(item.no, source));
    if (item.kind === 'table') {
      source.report.warn('A table in this IF field prints as lines of text.', item.location);
      return rowsOf(item).flatMap(({ cells }) => cells.flatMap((cell) => flattened(cell.items, source)));
    }
    if (item.kind === 'drawing') for (const { box } of item.shapes) if (box) cutIntoBlocks(box, source);
    return [item];
  });
}

/** Whether a mark is a break before the text of its paragraph, which then takes its number and frame along. */
function leadsText(items: readonly Item[], index: number): boolean {
  const { then, continues } = items[index] as ParagraphMark;
  let next = index + 1;
  while (items[next] && !prints(items[next]!)) next++;
  return then?.kind === 'break' && !continues && items[next]?.kind !== 'mark';
}

function cut(items: readonly Item[], source: WordSource, doublings: number): Block[] {
  const blocks: Block[] = [];
  let line: Item[] = [];
  let startsAnew = false;
  const end = (written: ParagraphMark): void => {
    const mark = startsAnew ? { ...written, continues: false } : written;
    startsAnew = false;
    // What follows a page break, and the paragraph that carries a section break, take no line when they are empty.
    const isIdle =
      (mark.continues || mark.then?.kind === 'section') && line.every((item) => item.kind === 'bookmark-end');
    if (!isIdle) blocks.push({ kind: 'paragraph', items: flattened(line, source), mark });
    if (mark.then) blocks.push(mark.then);
    line = [];
  };
  const endLoose = (location: Location): void => {
    if (line.some(prints))
      return end({ kind: 'mark', properties: {}, run: PLAIN, location, continues: false });
    for (const item of line) if (item.kind === 'marker') blocks.push(item);
    line = line.filter(({ kind }) => kind === 'bookmark' || kind === 'rule');
  };

  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (
      item.kind === 'mark' &&
      line.length === 0 &&
      leadsText(items, index) &&
      blocks.length > 0 &&
      blocks.at(-1)!.kind !== 'break'
    ) {
      blocks.push(item.then!);
      startsAnew = true;
    } else if (item.kind === 'mark') end(item);
    else if (item.kind === 'table') {
      endLoose(item.location);
      for (const { cells } of rowsOf(item)) for (const cell of cells) cutIntoBlocks(cell, source);
      if (item.rows.length > 0) blocks.push(item);
    } else if (item.kind !== 'choice' || !endsBlock(item)) line.push(item);
    else {
      const standsAlone = !line.some(prints) && isWhole(item.yes) && isWhole(item.no);
      if (standsAlone) endLoose(item.location);
      // The rest of the paragraph follows whichever text is chosen, so each gets a copy.
      const last = standsAlone ? index : items.findIndex((other, at) => at > index && other.kind === 'mark');
      const rest = items.slice(index + 1, last < 0 ? undefined : last + 1);
      if (
        !standsAlone &&
        (doublings >= MOST_DOUBLINGS || [...line, ...rest].some(({ kind }) => kind === 'marker'))
      ) {
        source.report.warn('The paragraphs in this IF field print as lines of one paragraph.', item.location);
        line.push(item);
        continue;
      }
      const before = standsAlone ? [] : line.splice(0);
      const [yes, no] = [item.yes, item.no].map((branch) =>
        cut([...before, ...branch, ...rest], source, doublings + Number(!standsAlone)),
      );
      // A section break that has been copied is taken out of the condition again.
      const closing =
        rest.at(-1)?.kind === 'mark' && (rest.at(-1) as ParagraphMark).then?.kind === 'section'
          ? (no!.pop(), yes!.pop())
          : undefined;
      for (const block of branching(item, yes!, no!)) blocks.push(block);
      if (closing) blocks.push(closing);
      index += rest.length;
    }
  }
  endLoose({ file: source.report.file });
  return blocks;
}

export function cutIntoBlocks(story: Story, source: WordSource): void {
  story.blocks = cut(story.items, source, 0);
}
