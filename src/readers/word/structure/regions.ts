/**
 * Moves the markers of regions out to stand beside the paragraphs or rows that they repeat. Markers that do not
 * pair up stay where they are, for the compiler to report.
 */

import { looseName } from '../../../base/names.js';
import { isLabel, seemsNotPerRecord } from '../../../template/markers/outside-markers.js';
import {
  boxesIn,
  isRegion,
  itemsIn,
  prints,
  rowsOf,
  type Block,
  type Item,
  type Marker,
  type MarkerPair,
  type Paragraph,
  type Row,
  type Story,
  type Table,
} from '../model.js';
import { isOn } from '../read/properties.js';
import type { WordSource } from '../read/source.js';
import { byParagraph, checkMoved, placeItems } from './moved-content.js';

const markersIn = (blocks: readonly Block[]): Marker[] =>
  itemsIn(blocks).filter((item) => item.kind === 'marker');

/** Links each opening marker with its closing one. The markers of a text box pair up among themselves. */
function pairUp(blocks: readonly Block[]): void {
  for (const box of boxesIn(itemsIn(blocks))) pairUp(box.blocks);
  const open: Marker[][] = [];
  for (const marker of markersIn(blocks)) {
    if (marker.role === 'open') open.push([marker]);
    else open.at(-1)?.push(marker);
    const members = marker.role === 'close' ? (open.pop() ?? []) : [];
    if (!members[0] || looseName(members[0].region ?? '') !== looseName(marker.region ?? '')) continue;
    const pair = { open: members[0], close: marker };
    for (const member of members) member.pair = pair;
  }
}

const isJoined = ({ open }: MarkerPair): boolean => /\sseparator=/.test(open.code);

/** The markers that go before a paragraph and after it. A pair around only a part of it repeats that part. */
function liftedFrom({ items }: Paragraph): [Marker[], Marker[]] {
  const [first, last] = [items.findIndex(prints), items.findLastIndex(prints)];
  const markers = items.filter(isRegion).filter(({ pair, role }) => {
    const [from, to] = [items.indexOf(pair.open), items.indexOf(pair.close)];
    if (from < 0 || to < 0) return true;
    const isPlain =
      !isJoined(pair) && !items.some((item) => isRegion(item) && item.pair === pair && item.role === 'else');
    return role !== 'else' && isPlain && from < first && to > last;
  });
  const leading = markers.filter((marker) => first < 0 || items.indexOf(marker) < first);
  const rest = markers.slice(leading.length);
  const split = rest.findIndex(({ role }) => role !== 'open');
  const opening = split < 0 ? rest.length : split;
  // A condition that is open at a marker stays with it.
  const isEnclosed = (marker: Marker): boolean =>
    items.some(
      (other) =>
        other.kind === 'marker' &&
        !isRegion(other) &&
        other.pair &&
        items.includes(other.pair.open) &&
        items.indexOf(other.pair.open) < items.indexOf(marker) &&
        (!items.includes(other.pair.close) || items.indexOf(other.pair.close) > items.indexOf(marker)),
    );
  return markers.some(isEnclosed) ? [[], []] : [[...leading, ...rest.slice(0, opening)], rest.slice(opening)];
}

/**
 * Whether a row holds content of its own besides a pair in one of its cells, which repeating the row would rebind or
 * remove. Running text in the markers' own paragraph does not count, since it cannot stand before a run-in list.
 */
function holdsMore({ cells }: Row, pair: MarkerPair): boolean {
  const placed = [...placeItems(cells.flatMap(({ blocks }) => blocks))];
  const outside = placed.filter(([, { regions }]) => !regions.includes(pair));
  const isMarked = ({ items }: Paragraph): boolean => items.includes(pair.open) || items.includes(pair.close);
  return (
    outside.some(([{ kind }, { paragraph }]) => kind === 'drawing' && !isMarked(paragraph)) ||
    [...byParagraph(outside, pair)].some(([paragraph, content]) =>
      isMarked(paragraph) ? content.hasField || isLabel(content.text) : seemsNotPerRecord(content),
    )
  );
}

/** The markers in the cells of a row that repeat the row, and not a part of one cell. */
function rowMarkersOf(row: Row): Marker[] {
  const { cells } = row;
  const own = cells.map(({ blocks }) =>
    blocks
      .flatMap((block) => (block.kind === 'paragraph' ? block.items : [block]) as (Item | Block)[])
      .filter(isRegion),
  );
  const inOneCell = ({ open, close }: MarkerPair): boolean =>
    cells.some(({ blocks }) => [open, close].every((marker) => markersIn(blocks).includes(marker)));
  const crossing = own.flat().filter(({ pair }) => !inOneCell(pair));
  if (crossing.length > 0) return crossing;
  const all = own.flat();
  const [first, last] = [all[0], all.at(-1)];
  if (!first || first.pair.close !== last || isJoined(first.pair)) return [];
  const { blocks } = cells[own.findIndex((markers) => markers.length > 0)]!;
  const isDivided = all.some(({ pair, role }) => pair === first.pair && role === 'else');
  const holdsTable = blocks.some(({ kind }) => kind === 'table');
  return isDivided || holdsTable || holdsMore(row, first.pair) ? [] : [first, last];
}

function liftRows(table: Table, source: WordSource): void {
  const direct = new Set(rowsOf(table).flatMap(rowMarkersOf));
  table.rows = rowsOf(table).flatMap((row) => {
    const found = rowMarkersOf(row).filter(({ pair }) => direct.has(pair!.open) && direct.has(pair!.close));
    const closing = found.findIndex(({ role }) => role === 'close');
    const lifted = closing >= 0 && found.slice(closing).some(({ role }) => role !== 'close') ? [] : found;
    const stays = (node: Item | Block): boolean => !lifted.includes(node as Marker);
    for (const cell of row.cells) {
      for (const block of cell.blocks) {
        if (block.kind !== 'paragraph') continue;
        block.items = block.items.map((item) =>
          stays(item) ? item : { kind: 'rule', does: 'nothing', location: block.mark.location },
        );
      }
      cell.blocks = lift(cell.blocks.filter(stays), source);
    }
    return [
      ...lifted.filter(({ role }) => role !== 'close'),
      row,
      ...lifted.filter(({ role }) => role === 'close'),
    ];
  });
}

function lift(blocks: readonly Block[], source: WordSource): Block[] {
  const result: Block[] = [];
  const takesRoom = (block: Block): boolean =>
    block.kind === 'paragraph' ? !isSilent(block) : block.kind !== 'marker';
  blocks.forEach((block, index) => {
    if (block.kind === 'table') liftRows(block, source);
    if (block.kind !== 'paragraph') return void result.push(block);
    for (const box of boxesIn(block.items)) liftStory(box, source);
    const { mark } = block;
    const [before, after] = liftedFrom(block);
    const breaks = isOn(source.styles.paragraph(mark.properties).pageBreakBefore) && !mark.continues;
    // Without the paragraph between them, two tables would look like one.
    const parts =
      isSilent(block) && result.findLast(takesRoom)?.kind === 'table' && blocks[index + 1]?.kind === 'table';
    const items = block.items.filter((item) => ![...before, ...after].includes(item as Marker));
    const isLeftEmpty = isSilent(block) && items.every(({ kind }) => kind !== 'marker');
    for (const marker of [...before, ...after]) marker.liftedFrom = mark;
    result.push(...before);
    if (breaks) result.push({ kind: 'break', to: 'page', location: mark.location });
    if (!isLeftEmpty) result.push({ ...block, items });
    else if (parts) result.push({ ...block, items: [] });
    if (isLeftEmpty && items.some((item) => item.kind === 'rule' && item.does !== 'nothing'))
      result.push({ ...block, items });
    result.push(...after);
  });
  return result;
}

/** Whether a paragraph holds only markers and fields that print nothing, and so takes no line. */
export const isSilent = ({ items }: Paragraph): boolean =>
  !items.some(prints) && items.some(({ kind }) => kind === 'marker' || kind === 'rule');

function liftStory(story: Story, source: WordSource): void {
  story.blocks = lift(story.blocks, source);
}

export function liftRegions(story: Story, source: WordSource): void {
  pairUp(story.blocks);
  const before = placeItems(story.blocks);
  liftStory(story, source);
  checkMoved(before, story.blocks, source.report);
}
