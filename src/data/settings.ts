import { FanfoldError, quote, suggest } from '../model/diagnostics.js';
import { camelCase } from '../model/names.js';
import { READ_SETTINGS } from '../model/vocabulary/data.js';

export type DataFormat = 'csv' | 'json' | 'jsonl' | 'xml' | 'xlsx' | 'sqlite';
export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** How data is read. Whatever is left out is detected. */
export interface OpenOptions {
  readonly dataFormat?: DataFormat;
  /** Of text without a byte-order mark, such as `windows-1250`. */
  readonly encoding?: string;
  readonly delimiter?: string;
  /** The line or row that holds the column names, from 1; 0 for none. */
  readonly headerRow?: number;
  readonly shortRows?: 'error' | 'pad';
  readonly sheet?: string;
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
  return `--${name} ${value} (${name}="${value}" on <source>)`;
}
