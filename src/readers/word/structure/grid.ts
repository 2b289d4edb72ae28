/** Places the cells of a Word table in its columns, and resolves `=SUM(ABOVE)` from the cells above. */

import { FanfoldError } from '../../../base/diagnostics.js';
import { typedNumber } from '../fields/formula.js';
import { call, literal } from '../fields/syntax.js';
import {
  isRegion,
  prints,
  textOf,
  type Cell,
  type Item,
  type MarkerPair,
  type Row,
  type Table,
} from '../model.js';
import { clamp, numberOf } from '../read/properties.js';

const MOST_COLUMNS = 1000;

/** A cell with the columns that it covers. */
export interface Slot {
  readonly cell: Cell;
  readonly column: number;
  readonly span: number;
  /** It continues the merged cell above it. */
  readonly continues: boolean;
}

export interface PlacedRow {
  readonly row: Row;
  readonly slots: readonly Slot[];
  /** The regions of this table that repeat it. */
  readonly regions: readonly MarkerPair[];
  /** Counts the markers above it, so rows with the same number always print together. */
  readonly markersAbove: number;
}

export function placeCells(table: Table): PlacedRow[] {
  const placed: PlacedRow[] = [];
  const regions: MarkerPair[] = [];
  const count = (text: string | undefined, least: number): number =>
    Math.round(clamp(least, numberOf(text, least), MOST_COLUMNS));
  let markersAbove = 0;
  for (const row of table.rows) {
    if (row.kind === 'marker') {
      markersAbove++;
      if (isRegion(row) && row.role === 'open') regions.push(row.pair);
      if (isRegion(row) && row.role === 'close') regions.pop();
      continue;
    }
    const slots: Slot[] = [];
    let column = count(row.properties.gridBefore?.val, 0);
    for (const cell of row.cells) {
      const { gridSpan, vMerge, hMerge } = cell.properties;
      const [span, last] = [count(gridSpan?.val, 1), slots.at(-1)];
      const above = placed.at(-1)?.slots.find((slot) => slot.column === column && slot.span === span);
      const continues =
        vMerge !== undefined && vMerge.val !== 'restart' && above?.cell.properties.vMerge !== undefined;
      if (last && hMerge && hMerge.val !== 'restart')
        slots[slots.length - 1] = { ...last, span: last.span + span };
      else slots.push({ cell, column, span, continues });
      if ((column += span) > MOST_COLUMNS)
        throw new FanfoldError('limit', `A table may have ${MOST_COLUMNS} columns.`, {
          location: row.location,
        });
    }
    placed.push({ row, slots, regions: [...regions], markersAbove });
  }
  return placed;
}

const itemsOf = ({ blocks }: Cell): Item[] =>
  blocks.flatMap((block) => (block.kind === 'paragraph' ? block.items : []));

/** What a cell adds to a sum below it: an expression, null if it has no number, or undefined if we cannot tell. */
function termOf(cell: Cell, regions: readonly MarkerPair[]): string | null | undefined {
  const items = itemsOf(cell);
  const values = items.filter((item) => item.kind === 'value');
  if (
    items.some(
      (item) => item.kind === 'marker' || (prints(item) && item.kind !== 'text' && item.kind !== 'value'),
    )
  )
    return undefined;
  const [value, ...others] = values;
  const text = items
    .map((item) => (item.kind === 'value' ? '\0' : textOf([item])))
    .join('')
    .replace(/\s|\p{Sc}/gu, '');
  if (!value && !/\d/.test(text)) return null;
  if (others.length > 0 || regions.length > 1) return undefined;
  const isNegative = /^[^\d\0(]*[-−–][\d\0]|^\([\d.,\0]+\)$/.test(text);
  let own: string | undefined;
  if (value) {
    if (/\d/.test(text)) return undefined;
    // As in Word, the sum is that of the numbers as they print.
    own = value.amount ?? value.plain ?? value.code;
    if (isNegative || regions.length === 0) own = call('default', own, '0');
  } else {
    const digits = /^[-−–+(]?(?:[A-Z]{3})?([\d.,]+)(?:[A-Z]{3})?\)?$/.exec(text)?.[1];
    if (digits === undefined) return null;
    own = typedNumber(digits, false);
    if (own === undefined) return undefined;
  }
  if (isNegative) own = call('mul', '-1', own);
  if (regions.length === 0) return own;
  const { code, region, location } = regions[0]!.open;
  if (/\s(by|batch)=/.test(code)) return undefined;
  return call(
    'sum',
    literal(region!, location),
    own,
    ...(/\swhere=(\(.*\)|\S+)/
      .exec(code)
      ?.slice(1)
      .map((test) => `where=${test}`) ?? []),
  );
}

/** Gives each `=SUM(ABOVE)` the cells over it, up to the first that holds no number. */
export function resolveSums(rows: readonly PlacedRow[]): void {
  rows.forEach(({ slots, regions }, index) => {
    for (const { cell, column, span } of slots) {
      for (const item of itemsOf(cell)) {
        if (item.kind !== 'column-sum') continue;
        const terms: (string | undefined)[] = [];
        for (const above of rows.slice(0, index).reverse()) {
          const over = above.slots.find(
            (slot) => slot.column + slot.span >= column + span && slot.column < column + span,
          );
          const term = over
            ? termOf(
                over.cell,
                above.regions.filter((pair) => !regions.includes(pair)),
              )
            : null;
          if (term === null && terms.length > 0) break;
          if (term !== null) terms.unshift(term);
        }
        if (terms.includes(undefined)) continue;
        const sum = terms.length > 1 ? call('add', ...(terms as string[])) : (terms[0] ?? '0');
        const [code, plain, amount] = [item.code, item.plain, item.amount].map((text) =>
          text?.replace(/\bABOVE\b/g, () => sum),
        );
        Object.assign(item, { kind: 'value', code, plain, amount });
      }
    }
  });
}
