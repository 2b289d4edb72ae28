import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import type { Redis } from 'ioredis';
import { loadTemplate } from '../../load/index.js';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import type { SignOptions } from '../../model/signing.js';
import { signerFor } from '../../render/reading.js';
import type { Template } from '../../render/template.js';
import { staysInside } from '../file-names.js';
import { hashOfFiles, VERSION } from '../fingerprint.js';
import type { WorkerOptions } from '../options.js';
import { loadPlugins, type Plugin } from '../plugins.js';
import { markerOf } from '../work-folder.js';
import { Clerk } from './clerk.js';
import type { Brief } from './protocol.js';
import { connect, KEEP_SECONDS, keysOf, loadBullMq, QUEUE_NAME, type JobData, type Reply } from './redis.js';

/** How many runs a worker stays ready for. */
const KEPT_CLERKS = 4;

/** The code on this machine, which a run can only choose from. */
interface Code {
  readonly plugin: Plugin;
  readonly pluginHash: string;
  readonly templates: ReadonlyMap<string, Template>;
  readonly key: { readonly options: SignOptions; readonly fingerprint: string } | undefined;
}

async function loadCode({ plugins = [], templates = [], sign }: WorkerOptions): Promise<Code> {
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

function clerkFor(run: string, brief: Brief, code: Code, ownFolder: string | undefined): Clerk {
  const refuse = (reason: string, hint: string): never => {
    throw new FanfoldError('queue', reason, { hint });
  };
  if (brief.version !== VERSION)
    refuse(`It has Fanfold ${VERSION}, and the run has ${brief.version}.`, 'Install one version everywhere.');
  if (brief.pluginHash !== code.pluginHash)
    refuse('Its plugins differ from those of the run.', 'Start the worker with the same --plugin files.');
  const template = brief.xml === undefined ? code.templates.get(brief.codeHash!) : undefined;
  if (brief.xml === undefined && !template)
    refuse(
      `It has no template with the content of "${brief.file}".`,
      'Start the worker with --template and a copy of it.',
    );
  const { signature } = brief;
  if (signature && signature.fingerprint !== code.key?.fingerprint)
    refuse(
      code.key ? 'Its signing key is not that of the run.' : 'The run signs its files, and it has no key.',
      'Keys never travel through the queue. Start the worker with --sign and a copy of the key.',
    );
  const { reason, location, contact } = signature?.details ?? {};
  const sign = signature && { ...code.key!.options, reason, location, contact };
  const place = { folder: resolve(ownFolder ?? brief.place!.folder), workFolder: brief.place!.workFolder };
  const marker = join(place.workFolder, markerOf(run));
  // Only someone who can write to a folder can have a worker write to it.
  if (!staysInside(marker) || !existsSync(join(place.folder, marker)))
    refuse(
      `Its "${place.folder}" is not the folder of the run.`,
      'Mount it at the same path, or start the worker with --folder.',
    );
  return new Clerk({ ...brief, place }, code.plugin, template, sign);
}

class Desk {
  private readonly clerks = new Map<string, Clerk>();

  constructor(
    private readonly redis: Redis,
    private readonly code: Code,
    private readonly options: WorkerOptions,
  ) {}

  async take({ run, number, shipment }: JobData): Promise<void> {
    const { redis, options } = this;
    const keys = keysOf(run);
    if (!(await redis.exists(keys.brief))) return;
    const fetchBlob = async (wanted: string): Promise<Uint8Array> => {
      const blob = await redis.getBuffer(keys.blobs + wanted);
      if (blob && hash('sha256', blob) === wanted) return blob;
      throw new Error('A font, image or table is no longer in Redis.');
    };
    let reply: Reply;
    try {
      if (!shipment.parcels.every(({ file }) => staysInside(file)))
        throw new FanfoldError('queue', 'A file name leads out of the folder.');
      reply = { number, outcomes: await (await this.clerkOf(run)).render(shipment, fetchBlob) };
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
    if (await redis.exists(keys.brief))
      await redis
        .multi()
        .rpush(keys.replies, JSON.stringify(reply))
        .expire(keys.replies, KEEP_SECONDS)
        .exec();
  }

  async close(kept = 0): Promise<void> {
    for (const [run, clerk] of [...this.clerks].slice(0, Math.max(0, this.clerks.size - kept))) {
      this.clerks.delete(run);
      await clerk.close();
    }
  }

  private async clerkOf(run: string): Promise<Clerk> {
    if (!this.clerks.has(run)) {
      await this.close(KEPT_CLERKS - 1);
      const brief = JSON.parse((await this.redis.get(keysOf(run).brief))!) as Brief;
      this.clerks.set(run, clerkFor(run, brief, this.code, this.options.folder));
    }
    return this.clerks.get(run)!;
  }
}

export async function runWorker(options: WorkerOptions): Promise<void> {
  const { signal = new AbortController().signal, stallSeconds = 30 } = options;
  const code = await loadCode(options);
  const { Worker } = await loadBullMq();
  const redis = await connect(options.queue);
  const desk = new Desk(redis, code, options);
  const worker = new Worker<JobData>(QUEUE_NAME, ({ data }) => desk.take(data), {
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
    await desk.close();
    redis.disconnect();
  }
}
