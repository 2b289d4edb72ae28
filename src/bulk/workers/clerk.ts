import { hash } from 'node:crypto';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { openSession, type Row } from '../../data/index.js';
import { Replay } from '../../data/snapshots/replay.js';
import { Bound, nameOf } from '../../merge/expressions/lookup.js';
import { UNHEARD, type Frame, type Scope } from '../../merge/scope.js';
import type { DateTime } from '../../base/date-time.js';
import { messageOf, type Warning } from '../../base/diagnostics.js';
import type { SignOptions } from '../../model/signing.js';
import { writeWhole } from '../../platform/output-file.js';
import { Job } from '../../render/job.js';
import type { RenderOptions, ResourceQuery } from '../../render/options.js';
import { produce } from '../../render/pipeline.js';
import { startReading, type Reading } from '../../render/reading.js';
import { isEmbedded } from '../../render/resources.js';
import { parseWithIncludes, type Template } from '../../render/template.js';
import type { Plugin } from '../plugins.js';
import { assetKey, MEMBERS, type Brief, type Outcome, type Parcel, type Shipment } from './protocol.js';

export type FetchBlob = (hash: string) => Promise<Uint8Array>;

/** Renders the records that are sent to it. It reads no data and no file of its own. */
export class Clerk {
  private readonly replay = new Replay();
  private assets = new Map<string, string>();
  private fetchBlob!: FetchBlob;
  private reading: Reading | undefined;
  private frame: Frame | undefined;
  private workFolder: string | undefined;

  /** `code` is the template, if it is not XML. */
  constructor(
    private readonly brief: Brief,
    private readonly plugin: Plugin,
    private readonly code: Template | undefined,
    private readonly sign: SignOptions | undefined,
  ) {}

  /** One shipment at a time. */
  async render(shipment: Shipment, fetchBlob: FetchBlob): Promise<Outcome[]> {
    const { replay } = this;
    [this.assets, this.fetchBlob] = [new Map(shipment.assets), fetchBlob];
    replay.adopt(shipment.findings);
    for (const [key, columns, blob] of shipment.standing) {
      if (!replay.standing.has(key))
        replay.standing.set(key, replay.restore(columns, new TextDecoder().decode(await fetchBlob(blob))));
    }
    const reading = (this.reading ??= await this.start());
    const outcomes: Outcome[] = [];
    for (const parcel of shipment.parcels)
      outcomes.push(await this.renderOne(reading, parcel).catch((error) => ({ refused: messageOf(error) })));
    return outcomes;
  }

  async close(): Promise<void> {
    await this.reading?.session.close();
  }

  private async start(): Promise<Reading> {
    const { brief, plugin, replay } = this;
    const [params, now] = replay.decode<[Row, DateTime]>(brief.values);
    const resolve = async (query: ResourceQuery): Promise<Uint8Array | undefined> =>
      isEmbedded(query.src)
        ? plugin.resolve?.(query)
        : this.fetchBlob(this.assets.get(assetKey(query)) ?? replay.miss());
    const { format, locale, missing, strict } = brief.options;
    const options: RenderOptions = {
      ...plugin,
      format,
      locale,
      missing,
      strict,
      params,
      resolve,
      sign: this.sign,
    };
    const template =
      this.code ??
      (await parseWithIncludes(brief.xml!, { ...options, file: brief.file, origin: brief.origin }));
    return startReading(template, undefined, options, {
      warn: UNHEARD.warn,
      filePerRecord: true,
      now,
      open: async (_, settings) => replay.sessionFor(brief.outline, await openSession(undefined, settings)),
    });
  }

  private async renderOne(reading: Reading, parcel: Parcel): Promise<Outcome> {
    const { replay } = this;
    replay.missed = false;
    replay.lookups = new Map(
      parcel.lookups.map(([key, columns, text]) => [key, replay.restore(columns, text)]),
    );
    const scope = this.scopeOf(reading, parcel);
    const warnings: Warning[] = [];
    const job = new Job(reading.options, (reporter) => produce(reading, reporter, scope));
    const content = await job.on('warning', (warning) => warnings.push(warning)).toBytes();
    if (replay.missed) replay.miss();
    const written = {
      pages: job.summary.pages,
      bytes: content.length,
      hash: hash('sha256', content),
      warnings,
    };
    const { place } = this.brief;
    if (!place) return { ...written, content };
    // A folder for each clerk, since writers in one folder wait for each other.
    this.workFolder ??= await mkdtemp(join(place.folder, place.workFolder, 'clerk-'));
    await writeWhole(join(place.folder, parcel.file), [content], this.workFolder);
    return written;
  }

  private scopeOf({ merge }: Reading, { index, record, frame, lookups }: Parcel): Scope {
    const { replay } = this;
    const root = merge.rootScope(UNHEARD);
    if (!frame) return root;
    const [row, last, sums] = replay.decode<[Row, boolean, Scope['sums']]>(record);
    if (!this.frame) {
      const source = merge.program.sources.find(({ text }) => text === frame.source);
      const bound = new Bound(replay.tableOf(frame.columns, []), nameOf(frame.name), root, source);
      const grouped = lookups.some(([key]) => key === MEMBERS);
      this.frame = merge.program.primary!.frameFor(
        bound,
        grouped ? () => replay.lookups.get(MEMBERS)! : undefined,
      );
    }
    return Object.assign(root.child(this.frame, row, index, [row]), { last, sums });
  }
}
