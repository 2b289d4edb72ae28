/**
 * Moving a region's markers out of their paragraphs or rows changes what lies between them. This finds the content
 * that has moved into or out of a region, and warns of it.
 */

import {
  outsideWarning,
  seemsNotPerRecord,
  type OutsideContent,
} from '../../../template/markers/outside-markers.js';
import {
  boxesIn,
  isRegion,
  prints,
  textOf,
  type Block,
  type Item,
  type MarkerPair,
  type Paragraph,
  type Row,
} from '../model.js';
import type { ConversionReport } from '../report.js';

/** A printing item or an opening marker, with the regions that are open there. */
export interface Placed {
  readonly regions: readonly MarkerPair[];
  readonly paragraph: Paragraph;
  /** The regions that have a marker in its cell. */
  readonly ofCell: readonly MarkerPair[];
}

function readsData(item: Item): boolean {
  if (item.kind === 'inline') return Object.values(item.attributes).some((value) => value.includes('{{'));
  return item.kind === 'value' || (item.kind === 'marker' && !isRegion(item));
}

/** The items of a story, with those of its tables and text boxes, in the order of reading. */
export function placeItems(story: readonly Block[]): Map<Item, Placed> {
  const placed = new Map<Item, Placed>();
  let regions: readonly MarkerPair[] = [];
  const follow = (node: Item | Block | Row): void => {
    if (isRegion(node) && node.role === 'open') regions = [...regions, node.pair];
    if (isRegion(node) && node.role === 'close') regions = regions.filter((pair) => pair !== node.pair);
  };
  const pairsIn = (blocks: readonly Block[]): MarkerPair[] =>
    blocks
      .flatMap((block): (Item | Block)[] => (block.kind === 'paragraph' ? block.items : [block]))
      .flatMap((node) => (isRegion(node) ? [node.pair] : []));
  const visit = (nodes: readonly (Block | Row)[], ofCell: readonly MarkerPair[]): void => {
    for (const node of nodes) {
      follow(node);
      if (node.kind === 'table') visit(node.rows, []);
      if (node.kind === 'row') for (const { blocks } of node.cells) visit(blocks, pairsIn(blocks));
      if (node.kind !== 'paragraph') continue;
      for (const item of node.items) {
        const isCondition = item.kind === 'marker' && item.role === 'open' && !isRegion(item);
        if (prints(item) || isCondition || item.kind === 'text')
          placed.set(item, { regions, paragraph: node, ofCell });
        follow(item);
        for (const box of boxesIn([item])) visit(box.blocks, []);
      }
    }
  };
  visit(story, []);
  return placed;
}

/** Sums up by paragraph the items that lie outside a region's markers: their text, and whether they read data. */
export function byParagraph(
  entries: readonly (readonly [Item, Placed])[],
  pair: MarkerPair,
): Map<Paragraph, OutsideContent> {
  const found = new Map<Paragraph, OutsideContent>();
  for (const [item, { paragraph, ofCell }] of entries) {
    const known = found.get(paragraph);
    if (known?.hasField) continue;
    const hasField = readsData(item);
    found.set(paragraph, {
      text: (known?.text ?? '') + textOf([item]),
      hasField,
      inMarkedCell: ofCell.includes(pair),
      location: hasField && 'location' in item ? item.location : paragraph.mark.location,
    });
  }
  return found;
}

/** Warns of what has come to lie inside a region, or outside it, since `before` was taken. */
export function checkMoved(
  before: Map<Item, Placed>,
  story: readonly Block[],
  report: ConversionReport,
): void {
  const gained = new Map<MarkerPair, [Item, Placed][]>();
  for (const [item, { regions }] of placeItems(story)) {
    const old = before.get(item);
    if (!old) continue;
    for (const pair of regions.filter((other) => !old.regions.includes(other))) {
      if (!gained.has(pair)) gained.set(pair, []);
      gained.get(pair)!.push([item, old]);
    }
    const lost = prints(item) && old.regions.find((pair) => !regions.includes(pair));
    if (lost)
      report.warn(
        `The region ${lost.open.region} does not repeat all that stands between its markers, because it shares a row or paragraph with another.`,
        lost.open.location,
        'Give each region rows or paragraphs of its own.',
      );
  }
  for (const [pair, entries] of gained) {
    const all = [...byParagraph(entries, pair).values()];
    const first = all.find(({ hasField }) => hasField) ?? all.find(seemsNotPerRecord);
    if (!first) continue;
    const { message, location, hint } = outsideWarning(pair.open.region!, first);
    report.warn(message, location, hint);
  }
}
