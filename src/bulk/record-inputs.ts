/**
 * Finds out what a record's document is made from: the rows that the template reads for it, the images that its
 * data names, and its e-mails. From those come the hash that `--resume` compares and the snapshot that a worker
 * gets.
 */

import { hash } from 'node:crypto';
import { FanfoldError } from '../base/diagnostics.js';
import type { Table } from '../data/index.js';
import type { Recording, TableCopy } from '../data/snapshots/recording.js';
import type { Scope } from '../merge/index.js';
import { SILENT_LISTENER } from '../merge/scope.js';
import type { Email } from '../model/nodes.js';
import type { RenderContext } from '../render/context.js';
import { isEmbedded } from '../render/resources.js';
import type { Asset, RunAssets } from './assets.js';
import { mergeWithoutLayout } from './merge-without-layout.js';
import { assetKey, MEMBERS, type PackedTable, type RecordSnapshot } from './workers/protocol.js';

/** What a record's document is made from. */
export interface RecordInputs {
  /** The hash of the record's data. Undefined if some of that cannot be read twice or encoded. */
  readonly input: string | undefined;
  readonly emails: readonly Email[];
  /** Missing for a record that only the main thread can render. */
  readonly snapshot?: Omit<RecordSnapshot, 'file'>;
  /** The images and attachments that the record's data names, by `assetKey`. */
  readonly assets?: ReadonlyMap<string, Asset>;
}

/** Collects the inputs of records, one record at a time. */
export class InputTracker {
  /** Copies of the tables that are read whole, by key. Undefined for one that cannot be copied. */
  readonly shared = new Map<string, TableCopy | undefined>();
  private settings: string | undefined;

  /** `emails` is the array to which `context` adds each `<email>` that it merges. */
  constructor(
    private readonly context: RenderContext,
    private readonly recording: Recording,
    private readonly assets: RunAssets,
    private readonly emails: Email[],
  ) {}

  /** Merges a record without laying it out. Returns undefined on an error, which rendering will then report. */
  async collect(scope: Scope): Promise<RecordInputs | undefined> {
    const record = this.encode(scope);
    if (record === undefined) return undefined;
    const assets = new Map<string, Asset>();
    try {
      const inputs = await this.watch(scope, record, async () => {
        const document = this.context.merge.document(SILENT_LISTENER, scope);
        const images = (await mergeWithoutLayout(document)).map((image) => ({
          ...image,
          kind: image.isPdf ? ('pdf' as const) : ('image' as const),
        }));
        const attached = document.settings.attachments.flatMap(({ content }) =>
          typeof content === 'string' ? [] : [{ ...content, kind: 'attachment' as const }],
        );
        for (const { kind, src, merged } of [...images, ...attached]) {
          if (typeof src !== 'string' || isEmbedded(src)) continue;
          const query = { kind, src, merged };
          const asset = await this.assets.get(query);
          if (merged) assets.set(assetKey(query), asset);
        }
      });
      return { ...inputs, assets };
    } catch (error) {
      if (error instanceof FanfoldError) return undefined;
      throw error;
    }
  }

  /** Collects the inputs while `render` makes the record's document, which saves a second merge. */
  collectDuring(scope: Scope, render: () => Promise<void>): Promise<RecordInputs> {
    return this.watch(scope, this.encode(scope), render);
  }

  private encode({ row, last, sums }: Scope): string | undefined {
    return this.recording.encode([row, last, sums]);
  }

  private async watch(
    scope: Scope,
    record: string | undefined,
    work: () => Promise<void>,
  ): Promise<RecordInputs> {
    const { recording, shared } = this;
    const { frame, parent } = scope;
    this.emails.length = 0;
    const found = await recording.lookupsOf(work);
    const emails = this.emails.splice(0);
    if (!found || record === undefined) return { input: undefined, emails };

    if (shared.size < recording.shared.size)
      for (const [key, table] of recording.shared)
        if (!shared.has(key)) shared.set(key, await this.copyOf(table));
    const copies = [...shared.values()];
    const lookups: PackedTable[] = [];
    for (const [key, table] of frame.members
      ? [...found, [MEMBERS, frame.members(scope.row)] as const]
      : found) {
      const copy = await this.copyOf(table);
      copies.push(copy);
      if (copy?.text !== undefined) lookups.push([key, copy.columns, copy.text]);
    }
    if (copies.includes(undefined)) return { input: undefined, emails };

    const columns = recording.numberOf(frame.columns);
    this.settings ??= JSON.stringify(recording.findings[columns]!.settings);
    const hashes = copies.map((copy) => copy!.hash).sort();
    const position = scope.run.binding.readsPosition ? scope.index : '';
    const input = hash(
      'sha256',
      this.settings + recording.conventions + position + record + hashes.join(),
    ).slice(0, 32);
    // A worker can rebuild the records of a table at the top of the data, and no others.
    const canBeSent =
      copies.every((copy) => copy!.text !== undefined) && !(frame.source && frame.home?.parent);
    if (!canBeSent) return { input, emails };
    const place = parent && { name: frame.text, source: frame.source?.text, columns };
    return { input, emails, snapshot: { index: scope.index, record, frame: place, lookups } };
  }

  private async copyOf(table: Table): Promise<TableCopy | undefined> {
    try {
      return await this.recording.copyOf(table);
    } catch (error) {
      // The template may have stopped reading before the bad row, so this error need not fail the record.
      if (error instanceof FanfoldError) return undefined;
      throw error;
    }
  }
}
