/**
 * The process behind `fanfold worker`. It takes batches of records from a BullMQ queue, checks that its version,
 * code and key are those of the run, writes the files into the run's folder, and replies through Redis.
 */

import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import type { Redis } from 'ioredis';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import { loadTemplate } from '../../load/index.js';
import type { SignOptions } from '../../model/signing.js';
import { signerFor } from '../../render/context.js';
import type { Template } from '../../render/template.js';
import { staysInside } from '../file-names.js';
import { hashOfFiles, VERSION } from '../fingerprint.js';
import type { WorkerOptions } from '../options.js';
import { loadPlugins, type Plugin } from '../plugins.js';
import { markerOf } from '../work-folder.js';
import type { RunSetup } from './protocol.js';
import { RecordRenderer } from './record-renderer.js';
import { connect, KEEP_SECONDS, keysOf, loadBullMq, QUEUE_NAME, type JobData, type Reply } from './redis.js';

/** How many runs a worker stays ready for. */
const KEPT_RENDERERS = 4;

/** The code on this machine, which a run can only choose from. */
interface LocalCode {
  readonly plugin: Plugin;
  readonly pluginHash: string;
  readonly templates: ReadonlyMap<string, Template>;
  readonly key: { readonly options: SignOptions; readonly fingerprint: string } | undefined;
}

async function loadCode({ plugins = [], templates = [], sign }: WorkerOptions): Promise<LocalCode> {
  const plugin = await loadPlugins(plugins);
  const loaded = new Map<string, Template>();
  for (const path of templates) {
    const template = await loadTemplate(path, plugin);
    if (!template.code)
      throw new FanfoldError(
        'usage',
        `"${path}" is an XML template, which comes through the queue by itself.`,
      );
    loaded.set(hashOfFiles(template.code.composer.files()), template);
  }
  const key = sign && { options: sign, fingerprint: (await signerFor({ sign }))!.key.fingerprint };
  return { plugin, pluginHash: hashOfFiles(plugins), templates: loaded, key };
}

/** Throws if this worker could not make the same files as the run, in the same folder. */
function rendererFor(
  run: string,
  setup: RunSetup,
  code: LocalCode,
  ownFolder: string | undefined,
): RecordRenderer {
  const refuse = (reason: string, hint: string): never => {
    throw new FanfoldError('queue', reason, { hint });
  };
  if (setup.version !== VERSION)
    refuse(`It has Fanfold ${VERSION}, and the run has ${setup.version}.`, 'Install one version everywhere.');
  if (setup.pluginHash !== code.pluginHash)
    refuse('Its plugins differ from those of the run.', 'Start the worker with the same --plugin files.');
  const template = setup.xml === undefined ? code.templates.get(setup.codeHash!) : undefined;
  if (setup.xml === undefined && !template)
    refuse(
      `It has no template with the content of "${setup.file}".`,
      'Start the worker with --template and a copy of it.',
    );
  const { signature } = setup;
  if (signature && signature.fingerprint !== code.key?.fingerprint)
    refuse(
      code.key ? 'Its signing key is not that of the run.' : 'The run signs its files, and it has no key.',
      'Keys never travel through the queue. Start the worker with --sign and a copy of the key.',
    );
  const { reason, location, contact } = signature?.details ?? {};
  const sign = signature && { ...code.key!.options, reason, location, contact };
  const place = { folder: resolve(ownFolder ?? setup.place!.folder), workFolder: setup.place!.workFolder };
  const marker = join(place.workFolder, markerOf(run));
  // Only someone who can write to a folder can have a worker write to it.
  if (!staysInside(marker) || !existsSync(join(place.folder, marker)))
    refuse(
      `Its "${place.folder}" is not the folder of the run.`,
      'Mount it at the same path, or start the worker with --folder.',
    );
  return new RecordRenderer({ ...setup, place }, code.plugin, template, sign);
}

/** Handles the jobs of any run, and keeps a renderer for each of the latest runs. */
class JobHandler {
  private readonly renderers = new Map<string, RecordRenderer>();

  constructor(
    private readonly redis: Redis,
    private readonly code: LocalCode,
    private readonly options: WorkerOptions,
  ) {}

  async handle({ run, number, shipment }: JobData): Promise<void> {
    const batch = { ...shipment, snapshots: shipment.parcels };
    const { redis, options } = this;
    const keys = keysOf(run);
    if (!(await redis.exists(keys.setup))) return;
    const fetchBlob = async (wanted: string): Promise<Uint8Array> => {
      const blob = await redis.getBuffer(keys.blobs + wanted);
      if (blob && hash('sha256', blob) === wanted) return blob;
      throw new Error('A font, image or table is no longer in Redis.');
    };
    let reply: Reply;
    try {
      if (!batch.snapshots.every(({ file }) => staysInside(file)))
        throw new FanfoldError('queue', 'A file name leads out of the folder.');
      reply = { number, outcomes: await (await this.rendererOf(run)).render(batch, fetchBlob) };
      options.onBatch?.(reply.outcomes.filter((outcome) => !('refused' in outcome)).length);
    } catch (error) {
      // BullMQ tries again where that may help.
      if (!(error instanceof FanfoldError)) throw error;
      options.onFailure?.(error);
      reply = {
        number,
        fault: `The worker on ${hostname()} cannot take this run. ${error.message}`,
        hint: error.hint,
      };
    }
    if (await redis.exists(keys.setup))
      await redis
        .multi()
        .rpush(keys.replies, JSON.stringify(reply))
        .expire(keys.replies, KEEP_SECONDS)
        .exec();
  }

  /** Closes all renderers but the `kept` newest. */
  async close(kept = 0): Promise<void> {
    for (const [run, renderer] of [...this.renderers].slice(0, Math.max(0, this.renderers.size - kept))) {
      this.renderers.delete(run);
      await renderer.close();
    }
  }

  private async rendererOf(run: string): Promise<RecordRenderer> {
    if (!this.renderers.has(run)) {
      await this.close(KEPT_RENDERERS - 1);
      const setup = JSON.parse((await this.redis.get(keysOf(run).setup))!) as RunSetup;
      this.renderers.set(run, rendererFor(run, setup, this.code, this.options.folder));
    }
    return this.renderers.get(run)!;
  }
}

export async function runWorker(options: WorkerOptions): Promise<void> {
  const { signal = new AbortController().signal, stallSeconds = 30 } = options;
  const code = await loadCode(options);
  const { Worker } = await loadBullMq();
  const redis = await connect(options.queue);
  const handler = new JobHandler(redis, code, options);
  const worker = new Worker<JobData>(QUEUE_NAME, ({ data }) => handler.handle(data), {
    connection: redis,
    lockDuration: stallSeconds * 1000,
    stalledInterval: stallSeconds * 1000,
    maxStalledCount: 3,
  });
  const report = (cause: unknown): void =>
    options.onFailure?.(new FanfoldError('queue', messageOf(cause), { cause }));
  worker.on('error', report).on('failed', (_, error) => report(error));
  try {
    await worker.waitUntilReady();
    options.onReady?.();
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await worker.close(redis.status !== 'ready');
    await handler.close();
    redis.disconnect();
  }
}
