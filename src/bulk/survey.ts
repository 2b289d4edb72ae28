import { hash } from 'node:crypto';
import type { Table } from '../data/index.js';
import type { Copy, Recording } from '../data/snapshots/recording.js';
import type { Scope } from '../merge/index.js';
import { UNHEARD } from '../merge/scope.js';
import { FanfoldError } from '../base/diagnostics.js';
import type { Email } from '../model/nodes.js';
import type { Reading } from '../render/reading.js';
import { isEmbedded } from '../render/resources.js';
import type { Asset, Assets } from './assets.js';
import { assetKey, MEMBERS, type PackedTable, type Parcel } from './workers/protocol.js';
import { mergeThrough } from './walk.js';

/** What a record's document is made from. */
export interface Survey {
  /** The hash of its data, unless some of that cannot be read twice. */
  readonly input: string | undefined;
  readonly emails: readonly Email[];
  /** Missing for a record that has to be rendered where the data is. */
  readonly parcel?: Omit<Parcel, 'file'>;
  /** The images that its data names, by key. */
  readonly assets?: ReadonlyMap<string, Asset>;
}

/** Finds out what each record reads. One at a time. */
export class Surveyor {
  /** The tables that records read whole, by key. */
  readonly standing = new Map<string, Copy | undefined>();
  private settings: string | undefined;

  /** The reading puts the messages that it merges into `emails`. */
  constructor(
    private readonly reading: Reading,
    private readonly recording: Recording,
    private readonly assets: Assets,
    private readonly emails: Email[],
  ) {}

  /** Without laying the record out. Undefined if it has a fault, which rendering it will report. */
  async ahead(scope: Scope): Promise<Survey | undefined> {
    const record = this.encode(scope);
    if (record === undefined) return undefined;
    const assets = new Map<string, Asset>();
    try {
      const survey = await this.watch(scope, record, async () => {
        const document = this.reading.merge.document(UNHEARD, scope);
        const images = (await mergeThrough(document)).map((image) => ({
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
      return { ...survey, assets };
    } catch (error) {
      if (error instanceof FanfoldError) return undefined;
      throw error;
    }
  }

  /** While `render` makes its document. */
  during(scope: Scope, render: () => Promise<void>): Promise<Survey> {
    return this.watch(scope, this.encode(scope), render);
  }

  private encode({ row, last, sums }: Scope): string | undefined {
    return this.recording.encode([row, last, sums]);
  }

  private async watch(scope: Scope, record: string | undefined, work: () => Promise<void>): Promise<Survey> {
    const { recording, standing } = this;
    const { frame, parent } = scope;
    this.emails.length = 0;
    const found = await recording.lookupsOf(work);
    const emails = this.emails.splice(0);
    if (!found || record === undefined) return { input: undefined, emails };

    if (standing.size < recording.standing.size)
      for (const [key, table] of recording.standing)
        if (!standing.has(key)) standing.set(key, await this.copyOf(table));
    const copies = [...standing.values()];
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
    const travels = copies.every((copy) => copy!.text !== undefined) && !(frame.source && frame.home?.parent);
    if (!travels) return { input, emails };
    const place = parent && { name: frame.text, source: frame.source?.text, columns };
    return { input, emails, parcel: { index: scope.index, record, frame: place, lookups } };
  }

  private async copyOf(table: Table): Promise<Copy | undefined> {
    try {
      return await this.recording.copyOf(table);
    } catch (error) {
      // The template may have read less of it than there is, and so not met the fault.
      if (error instanceof FanfoldError) return undefined;
      throw error;
    }
  }
}
