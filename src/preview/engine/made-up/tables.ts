/** Builds made-up records and tables with the fields that a template reads, and with keys that join. */

import { looseName } from '../../../base/names.js';
import { setField, type DataInput } from '../../../data/index.js';
import type { TemplateDataSource } from '../../../template/syntax.js';
import type { FieldShape } from '../../../tools/check/fields.js';
import { valueFor } from './values.js';

type Row = Record<string, unknown>;

const RECORDS = 5;
const ROWS_PER_RECORD = 3;
const EQUALITY = /^\s*(?:\[([^\]]+)\]|([^=<>!]+?))\s*=\s*(?:%([^%.]+)\.([^%]+)%|'(.*)'|([\d.]+))\s*$/;

/** Numbers the rows of each shape as they are made, so that no two have the same key. */
class RowMaker {
  private readonly made = new Map<FieldShape, number>();

  rows(shape: FieldShape, count: number, around: readonly FieldShape[]): unknown[] {
    return Array.from({ length: count }, () => this.item(shape, around));
  }

  item(shape: FieldShape, around: readonly FieldShape[]): unknown {
    const number = this.made.get(shape) ?? 0;
    this.made.set(shape, number + 1);
    if (shape.fields.size === 0 && around.length > 0) return valueFor(shape, around.at(-1)!.name, number);
    const row: Row = {};
    for (const [key, field] of shape.fields) {
      const inside = [...around, shape];
      const isOuter = around.length === 0 && !shape.list && shape.fields.size === 1;
      const count = isOuter ? RECORDS : ROWS_PER_RECORD + (number % ROWS_PER_RECORD);
      // An ID or number that an enclosing record also has, such as an invoice number, is left to that record.
      const isInherited =
        shape.list && /number$|id$/.test(key) && around.some(({ fields }) => fields.get(key)?.list === false);
      if (field.list) setField(row, field.name, this.rows(field, count, inside));
      else if (!isInherited) setField(row, field.name, this.item(field, inside));
    }
    return row;
  }
}

const keyIn = (row: Row, name: string): string =>
  Object.keys(row).find((key) => looseName(key) === looseName(name)) ?? name;

/**
 * Sets keys so that related sources meet their `where` conditions. A child table gets several rows for each parent,
 * and a look-up table one.
 */
function relate(data: Row, root: FieldShape, sources: readonly TemplateDataSource[], maker: RowMaker): void {
  const nameOf = ({ name, from = name }: TemplateDataSource): string => keyIn(data, from);
  const rowsOf = (name: string): Row[] => (Array.isArray(data[name]) ? (data[name] as Row[]) : []);
  const done = new Set<TemplateDataSource>();
  const visit = (source: TemplateDataSource): void => {
    const shape = root.fields.get(looseName(nameOf(source)));
    if (done.has(source) || !shape || shape.fields.size === 0) return;
    done.add(source);
    let sized = false;
    if (!source.where?.includes('%')) setField(data, shape.name, maker.rows(shape, RECORDS, [root]));
    for (const comparison of source.where?.split(/\s+and\s+/i) ?? []) {
      const [, bracketed, plain, owner, field = '', text, number] = EQUALITY.exec(comparison) ?? [];
      const column = bracketed ?? plain;
      if (column === undefined) continue;
      const parent = sources.find(({ name }) => looseName(name) === looseName(owner ?? ''));
      if (parent) visit(parent);
      const parents = rowsOf(parent ? nameOf(parent) : keyIn(data, owner ?? ''));
      const keys = owner ? parents.map((row) => row[keyIn(row, field)]) : [text ?? number];
      const namesOwner = looseName(column).startsWith(looseName(owner ?? '').replace(/s$/, ''));
      const each = namesOwner || looseName(field) === looseName(parent?.key ?? '') ? ROWS_PER_RECORD : 1;
      if (owner && !sized) setField(data, shape.name, maker.rows(shape, keys.length * each, [root]));
      sized ||= owner !== undefined;
      rowsOf(shape.name).forEach((row, index) =>
        setField(row, keyIn(row, column), keys[index % keys.length]),
      );
    }
  };
  sources.forEach(visit);
}

/** Records that have the fields of `shape`. A template that reads fields outside its regions repeats whole. */
export function dataFor(shape: FieldShape, sources: readonly TemplateDataSource[]): DataInput {
  const maker = new RowMaker();
  const repeatsWhole = [...shape.fields.values()].some(({ list }) => !list);
  if (repeatsWhole && sources.length === 0) return maker.rows(shape, RECORDS, []) as Row[];
  const data = maker.item(shape, []) as Row;
  relate(data, shape, sources, new RowMaker());
  return data;
}

export function objectFor(shape: FieldShape): Row {
  return new RowMaker().item(shape, []) as Row;
}
