/** The settings that say how data is read: their types, their checking, and how hints name them. */

import { FanfoldError, quote, suggest } from '../base/diagnostics.js';
import { camelCase } from '../base/names.js';
import { READ_SETTINGS } from '../model/vocabulary/data.js';

export type DataFormat = 'csv' | 'json' | 'jsonl' | 'xml' | 'xlsx' | 'sqlite';
export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'dmy' | 'mdy' | 'ymd';
/** What becomes of a row that does not look like a record. */
type RowRule = 'warn' | 'skip' | 'keep';

/** How data is read. Whatever is left out is detected. */
export interface OpenOptions {
  readonly dataFormat?: DataFormat;
  /** Of text without a byte-order mark, such as `windows-1250`. */
  readonly encoding?: string;
  readonly delimiter?: string;
  /** The line or row that holds the column names, from 1; 0 for none. */
  readonly headerRow?: number;
  /** A column name. The first row that holds it is the header. */
  readonly headerText?: string;
  /** How many rows the column names are joined from. */
  readonly headerDepth?: number;
  /** Such as `Date,Payee,Amount`. */
  readonly columnNames?: string;
  readonly totals?: RowRule;
  readonly balances?: RowRule;
  readonly notes?: RowRule;
  /** Lines or rows to leave out, such as `2,7-9,40-`. */
  readonly skipRows?: string;
  /** Leaves out rows that have a cell with such a text, such as `Page *|Carried over`. */
  readonly skipText?: string;
  readonly skipLast?: number;
  /** The text of a cell in the first row past the table, or `blank` for the first empty row. */
  readonly endAt?: string;
  /** Columns whose empty cells take the value above them, such as `Region,Customer`. */
  readonly fillDown?: string;
  readonly shortRows?: 'error' | 'pad';
  readonly longRows?: 'error' | 'trim';
  readonly sheet?: string;
  readonly mergedAmounts?: 'once' | 'repeat';
  readonly formulas?: 'check' | 'trust';
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

/** Checks settings against the vocabulary, and drops the undefined ones so that they override nothing. */
export function checkSettings(given: object): OpenOptions {
  const specs = new Map(Object.entries(READ_SETTINGS).map(([name, spec]) => [camelCase(name), spec]));
  const settings: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const type = specs.get(name)?.type;
    if (!type) {
      throw new FanfoldError('usage', `Unknown data option "${name}".`, {
        hint: suggest(name, specs.keys()),
      });
    }
    settings[name] = type.parse(String(value));
    if (settings[name] === undefined) {
      throw new FanfoldError('usage', `"${name}" must be ${type.expected}, not ${quote(String(value))}.`);
    }
  }
  return settings;
}

/** A phrase for hints that names a setting in both of its places. */
export function settingPhrase(name: string, value: string): string {
  const word = /^[\p{L}\d_.,:/-]+$/u.test(value) ? value : `'${value.replaceAll("'", `'\\''`)}'`;
  const escaped = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
  return `--${name} ${word} (${name}="${escaped}" on <source>)`;
}

/** The names of a list such as `Date,,[Amount, net]`, where brackets keep a comma inside a name. */
export function splitNames(list: string): string[] {
  const names = `${list},`.matchAll(/\s*(?:\[([^\]]*)\]\s*|([^,]*)),/g);
  return Array.from(names, ([, bracketed, plain]) => (bracketed ?? plain!).trim());
}
