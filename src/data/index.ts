/**
 * Gives the merge its records, from files, streams, objects and databases, in batches and in flat memory.
 * `openData` names the data, and `openSession` opens it for one render. Start at the `DataSession` and `Table`
 * interfaces, which are all that the rest of the engine uses.
 */

import type { DataSet } from './catalog.js';
import { checkSettings, type OpenOptions } from './settings.js';

export { DataSet, type DataInput } from './catalog.js';
export type * from './session-types.js';
export { currencyIn, looksLikeNumber } from './columns/numbers.js';
export { mayBeSameCurrency } from './columns/currency-signs.js';
export { isRecord, setField } from './rows.js';
export { batchesOf } from './tables/basic.js';
export { openSession } from './session.js';
export type { OpenOptions } from './settings.js';
export * from './table.js';

/**
 * Names the data for renders to come. A source is a file, a folder, `NAME=FILE`, a `postgres://` or
 * `mysql://` URL, or `-` for standard input.
 */
export async function openData(
  source: string | readonly string[],
  options: OpenOptions = {},
): Promise<DataSet> {
  const { openSources } = await import('./sources.js');
  return openSources([source].flat(), checkSettings(options));
}
