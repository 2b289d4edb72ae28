/** Converts PostgreSQL's text form of values into exact numbers, dates, arrays and parsed JSON. */

import { DateTime } from '../../../base/date-time.js';
import { Decimal } from '../../../base/decimal.js';
import { exactInteger, plainFloat, readJson } from '../connection.js';

export type ValueReader = (text: string) => unknown;

/** A row of `pg_type`. */
export interface TypeInfo {
  readonly name: string;
  /** The type of an array's items, or the one that a domain narrows. */
  readonly element: number;
  readonly base: number;
  readonly delimiter: string;
}

/** `infinity` and years before Christ stay text. */
const readDate: ValueReader = (text) => DateTime.parse(text) ?? text;
const readFloat: ValueReader = (text) => plainFloat(Number(text));

const READERS = new Map<string, ValueReader>([
  ['bool', (text) => text === 't'],
  ['bytea', (text) => Buffer.from(text.slice(2), 'hex')],
  ['int2', Number],
  ['int4', Number],
  ['int8', exactInteger],
  ['float4', readFloat],
  ['float8', readFloat],
  ['numeric', (text) => Decimal.parse(text) ?? text],
  ['json', readJson],
  ['jsonb', readJson],
  // CHAR(n) pads with spaces that are no part of the value.
  ['bpchar', (text) => text.replace(/(?<! ) +$/, '')],
  ['date', readDate],
  ['time', readDate],
  ['timetz', readDate],
  ['timestamp', readDate],
  ['timestamptz', readDate],
]);

/** Reads `{1,"a b",NULL,{2}}`, after any `[0:3]=` bounds. */
function readArray(text: string, delimiter: string, readItem: ValueReader): unknown[] {
  const open: unknown[][] = [[]];
  const tokens = new RegExp(String.raw`[{}]|"([^"\\]*(?:\\.[^"\\]*)*)"|[^{}"${delimiter}]+`, 'gs');
  for (const [token, quoted] of text.slice(text.indexOf('{')).matchAll(tokens)) {
    if (token === '{') open.push([]);
    else if (token === '}') open.at(-2)!.push(open.pop());
    else open.at(-1)!.push(token === 'NULL' ? null : readItem(quoted?.replace(/\\(.)/gs, '$1') ?? token));
  }
  return open[0]![0] as unknown[];
}

/** The server writes money in its own locale, with a fixed number of decimals. */
function moneyReader(places: number): ValueReader {
  return (text) => new Decimal(BigInt(text.replace(/\D/g, '')) * (/[-(]/.test(text) ? -1n : 1n), places);
}

export function readerFor(
  oid: number,
  types: ReadonlyMap<number, TypeInfo>,
  moneyPlaces: number,
): ValueReader {
  const type = types.get(oid);
  if (type?.base) return readerFor(type.base, types, moneyPlaces);
  if (type?.element) {
    const readItem = readerFor(type.element, types, moneyPlaces);
    return (text) => readArray(text, type.delimiter, readItem);
  }
  return type?.name === 'money' ? moneyReader(moneyPlaces) : (READERS.get(type?.name ?? '') ?? String);
}
