/** The work that a worker thread and a queue worker have in common: turning record snapshots into files. */

import { hash } from 'node:crypto';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import type { DateTime } from '../../base/date-time.js';
import { messageOf, type Warning } from '../../base/diagnostics.js';
import { openSession, type Row } from '../../data/index.js';
import { Replay } from '../../data/snapshots/replay.js';
import { BoundTable, nameOf } from '../../merge/expressions/lookup.js';
import { SILENT_LISTENER, type Scope, type TableFrame } from '../../merge/scope.js';
import type { SignOptions } from '../../model/signing.js';
import { writeWhole } from '../../platform/output-file.js';
import { openRenderContext, type RenderContext } from '../../render/context.js';
import { Job } from '../../render/job.js';
import type { RenderOptions, ResourceQuery } from '../../render/options.js';
import { produce } from '../../render/pipeline.js';
import { isEmbedded } from '../../render/resources.js';
import { parseWithIncludes, type Template } from '../../render/template.js';
import type { Plugin } from '../plugins.js';
import {
  assetKey,
  MEMBERS,
  type RecordSnapshot,
  type RunSetup,
  type TaskBatch,
  type WorkerOutcome,
} from './protocol.js';

/** Gets an asset or an encoded table from the main thread, by the hash of its content. */
export type FetchBlob = (hash: string) => Promise<Uint8Array>;

/** Renders the snapshots of one bulk run. It reads no data and no asset itself: all of that is sent to it. */
export class RecordRenderer {
  private readonly replay = new Replay();
  /** The hashes of the current batch's assets, by `assetKey`. */
  private assets = new Map<string, string>();
  private fetchBlob!: FetchBlob;
  private context: RenderContext | undefined;
  private frame: TableFrame | undefined;
  private workFolder: string | undefined;

  /** `code` is the loaded template if that is JSX. An XML template comes in `setup`. */
  constructor(
    private readonly setup: RunSetup,
    private readonly plugin: Plugin,
    private readonly code: Template | undefined,
    private readonly sign: SignOptions | undefined,
  ) {}

  /** Renders a batch, and gives an outcome for each record. Calls must not overlap. */
  async render(batch: TaskBatch, fetchBlob: FetchBlob): Promise<WorkerOutcome[]> {
    const { replay } = this;
    [this.assets, this.fetchBlob] = [new Map(batch.assets), fetchBlob];
    replay.adopt(batch.findings);
    for (const [key, columns, blob] of batch.shared) {
      if (!replay.shared.has(key))
        replay.shared.set(key, replay.restore(columns, new TextDecoder().decode(await fetchBlob(blob))));
    }
    const context = (this.context ??= await this.start());
    const outcomes: WorkerOutcome[] = [];
    for (const snapshot of batch.snapshots)
      outcomes.push(
        await this.renderOne(context, snapshot).catch((error) => ({ refused: messageOf(error) })),
      );
    return outcomes;
  }

  async close(): Promise<void> {
    await this.context?.session.close();
  }

  private async start(): Promise<RenderContext> {
    const { setup, plugin, replay } = this;
    const [params, now] = replay.decode<[Row, DateTime]>(setup.values);
    const resolve = async (query: ResourceQuery): Promise<Uint8Array | undefined> =>
      isEmbedded(query.src)
        ? plugin.resolve?.(query)
        : this.fetchBlob(this.assets.get(assetKey(query)) ?? replay.miss());
    const { format, locale, missing, strict } = setup.options;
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
      (await parseWithIncludes(setup.xml!, { ...options, file: setup.file, origin: setup.origin }));
    return openRenderContext(template, undefined, options, {
      warn: SILENT_LISTENER.warn,
      filePerRecord: true,
      now,
      open: async (_, settings) => replay.sessionFor(setup.outline, await openSession(undefined, settings)),
    });
  }

  private async renderOne(context: RenderContext, snapshot: RecordSnapshot): Promise<WorkerOutcome> {
    const { replay } = this;
    replay.missed = false;
    replay.lookups = new Map(
      snapshot.lookups.map(([key, columns, text]) => [key, replay.restore(columns, text)]),
    );
    const scope = this.scopeOf(context, snapshot);
    const warnings: Warning[] = [];
    const job = new Job(context.options, (reporter) => produce(context, reporter, scope));
    const content = await job.on('warning', (warning) => warnings.push(warning)).toBytes();
    // The template may have caught the error of a missing table, and printed something else.
    if (replay.missed) replay.miss();
    const written = {
      pages: job.summary.pages,
      bytes: content.length,
      hash: hash('sha256', content),
      warnings,
    };
    const { place } = this.setup;
    if (!place) return { ...written, content };
    // Each renderer has its own work folder, since writers in one folder wait for each other.
    this.workFolder ??= await mkdtemp(join(place.folder, place.workFolder, 'worker-'));
    await writeWhole(join(place.folder, snapshot.file), [content], this.workFolder);
    return written;
  }

  /** Rebuilds the scope that the record had on the main thread. */
  private scopeOf({ merge }: RenderContext, { index, record, frame, lookups }: RecordSnapshot): Scope {
    const { replay } = this;
    const root = merge.rootScope(SILENT_LISTENER);
    if (!frame) return root;
    const [row, last, sums] = replay.decode<[Row, boolean, Scope['sums']]>(record);
    if (!this.frame) {
      const source = merge.program.sources.find(({ text }) => text === frame.source);
      const bound = new BoundTable(replay.tableOf(frame.columns, []), nameOf(frame.name), root, source);
      const grouped = lookups.some(([key]) => key === MEMBERS);
      this.frame = merge.program.primary!.frameFor(
        bound,
        grouped ? () => replay.lookups.get(MEMBERS)! : undefined,
      );
    }
    return Object.assign(root.child(this.frame, row, index, [row]), { last, sums });
  }
}
