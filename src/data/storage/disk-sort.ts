/** Sorts a table that is too large for memory, in the session's temporary file. */

import type { ScratchFile } from '../../platform/scratch-file.js';
import type { DataContext } from '../context.js';
import type { Batch } from '../rows.js';
import type { CompareKeys, SortKeys } from '../session-types.js';
import type { Columns, Table } from '../table.js';
import { StreamedTable } from '../tables/basic.js';
import { ValueCodec } from './codec.js';
import { BlockWriter, ExternalSort } from './external-sort.js';

const BLOCK_LENGTH = 32 << 10;

/** Sorts rows as `keys TAB row` lines, into a table that can be read any number of times. */
export class DiskSort {
  private readonly codec = new ValueCodec();
  private readonly sort: ExternalSort<SortKeys>;

  constructor(
    private readonly context: DataContext,
    private readonly file: ScratchFile,
    compare: CompareKeys,
  ) {
    const keysOf = (line: string): SortKeys => this.codec.decode(line.slice(0, line.indexOf('\t')));
    this.sort = new ExternalSort(context, file, keysOf, compare);
  }

  add(rows: Batch, keys: readonly SortKeys[]): void {
    rows.forEach((row, index) => {
      this.sort.add(keys[index]!, [this.codec.encode(keys[index]), this.codec.encode(row)].join('\t'));
    });
  }

  async finish(columns: Columns): Promise<Table> {
    const { file, codec } = this;
    const writer = new BlockWriter(file, BLOCK_LENGTH, ',');
    await this.sort.finish(({ line }) => writer.add(line.slice(line.indexOf('\t') + 1)));
    const blocks = writer.finish();
    return new StreamedTable(this.context, columns, async function* () {
      for (const block of blocks) yield codec.decodeRows(file.readText(block));
    });
  }
}
