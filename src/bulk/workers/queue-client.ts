/**
 * The main thread's side of a queue. It puts the run's setup and assets into Redis, adds a BullMQ job for each
 * batch, and collects the workers' replies from a Redis list.
 */

import { setTimeout as pause } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import type { RunSetup, TaskBatch, WorkerOutcome, Workers } from './protocol.js';
import { connect, KEEP_SECONDS, keysOf, loadBullMq, QUEUE_NAME, type JobData, type Reply } from './redis.js';

const POLL_SECONDS = 3;
const LOST_SECONDS = 60;
/** Workers drop the jobs of a run that has not renewed its setup in Redis for this long. */
const SETUP_SECONDS = 120;
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** A batch that has been sent and not yet answered. */
interface OpenBatch {
  readonly size: number;
  job?: Job;
  finish(outcomes: readonly WorkerOutcome[]): void;
  fail(error: unknown): void;
}

/** Workers on any machine, reached through BullMQ. */
export class QueueClient implements Workers {
  readonly batchSize = 100;
  readonly maxInFlight = 5000;
  private readonly openBatches = new Map<number, OpenBatch>();
  private readonly keys: ReturnType<typeof keysOf>;
  /** When each blob was last uploaded, by hash. */
  private sentBlobs = new BoundedCache<string, number>(10_000);
  private readonly sending = new Set<Promise<void>>();
  private count = 0;
  private closed = false;
  private waitNoted = false;

  private constructor(
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly queue: Queue<JobData>,
    private readonly run: string,
    private readonly setup: string,
    private readonly notify: (warning: Warning) => void,
  ) {
    this.keys = keysOf(run);
    let deadline: NodeJS.Timeout | undefined;
    redis.on('reconnecting', () => {
      if (!deadline)
        notify({ code: 'bulk', message: 'The connection to Redis is lost. Trying again for a minute.' });
      const lost = new FanfoldError('queue', 'Redis cannot be reached.', { hint: 'Go on with --resume.' });
      deadline ??= setTimeout(
        () => this.openBatches.forEach(({ fail }) => fail(lost)),
        LOST_SECONDS * 1000,
      ).unref();
    });
    redis.on('ready', () => {
      clearTimeout(deadline);
      deadline = undefined;
      // Redis may have restarted and lost the blobs.
      this.sentBlobs = new BoundedCache(10_000);
    });
  }

  static async open(
    url: string,
    run: string,
    setup: RunSetup,
    notify: QueueClient['notify'],
  ): Promise<QueueClient> {
    const { Queue } = await loadBullMq();
    const redis = await connect(url);
    const queue = new Queue<JobData>(QUEUE_NAME, { connection: redis }).on('error', () => undefined);
    const client = new QueueClient(redis, await connect(url), queue, run, JSON.stringify(setup), notify);
    await client.renew();
    client.pollReplies().catch((error: unknown) => client.openBatches.forEach(({ fail }) => fail(error)));
    return client;
  }

  hasRoom(): boolean {
    return true;
  }

  send(
    { snapshots, ...rest }: TaskBatch,
    blobs: ReadonlyMap<string, Uint8Array>,
  ): Promise<readonly WorkerOutcome[]> {
    const shipment = { ...rest, parcels: snapshots };
    return new Promise((finish, fail) => {
      const [number, openBatch]: [number, OpenBatch] = [
        ++this.count,
        { size: snapshots.length, finish, fail },
      ];
      this.openBatches.set(number, openBatch);
      const sent: Promise<void> = this.uploadBlobs(blobs)
        .then(() => this.queue.add('render', { run: this.run, number, shipment }, JOB_OPTIONS))
        .then((job) => void (openBatch.job = job), fail)
        .finally(() => this.sending.delete(sent));
      this.sending.add(sent);
    });
  }

  /** Takes what is left of the run out of Redis, unless that cannot be reached. */
  async close(): Promise<void> {
    this.closed = true;
    this.listener.disconnect();
    if (this.redis.status === 'ready')
      await Promise.race([this.cleanUp().catch(() => undefined), pause(10_000, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private async cleanUp(): Promise<void> {
    const { redis, keys } = this;
    await redis.del(keys.setup);
    await Promise.all(this.sending);
    // A job that a worker holds cannot be removed, and goes when it is finished.
    await Promise.allSettled([...this.openBatches.values()].map(({ job }) => job?.remove()));
    for await (const found of redis.scanStream({ match: `${keys.blobs}*`, count: 1000 }))
      if (found.length > 0) await redis.del(found as string[]);
    await redis.del(keys.replies);
    await this.queue.close();
  }

  /** Uploads the blobs that are new, and again those that have used a tenth of their lifetime in Redis. */
  private async uploadBlobs(blobs: ReadonlyMap<string, Uint8Array>): Promise<void> {
    const now = performance.now();
    const due = [...blobs].filter(
      ([hash]) => now - (this.sentBlobs.get(hash) ?? -Infinity) > KEEP_SECONDS * 100,
    );
    await Promise.all(
      due.map(([hash, bytes]) => {
        this.sentBlobs.set(hash, now);
        return this.redis.set(this.keys.blobs + hash, Buffer.from(bytes), 'EX', KEEP_SECONDS);
      }),
    );
  }

  private async renew(): Promise<void> {
    await this.redis.set(this.keys.setup, this.setup, 'EX', SETUP_SECONDS);
  }

  private async pollReplies(): Promise<void> {
    for (let checkedAt = performance.now(); !this.closed;) {
      const reply = await this.listener.blpop(this.keys.replies, POLL_SECONDS);
      if (reply) this.accept(reply[1]);
      if (performance.now() - checkedAt < POLL_SECONDS * 1000 || this.closed) continue;
      await this.checkJobs();
      checkedAt = performance.now();
    }
  }

  private accept(text: string): void {
    const reply = JSON.parse(text) as Reply;
    // A job that stalled may be answered twice.
    const openBatch = this.openBatches.get(reply.number);
    this.openBatches.delete(reply.number);
    if ('outcomes' in reply) openBatch?.finish(reply.outcomes);
    else openBatch?.fail(new FanfoldError('queue', reply.fault, { hint: reply.hint }));
  }

  /** Renews the setup, takes back the jobs that BullMQ has given up on, and warns if no worker is running. */
  private async checkJobs(): Promise<void> {
    await this.renew();
    const openBatches = [...this.openBatches];
    const states = await Promise.all(openBatches.map(([, { job }]) => job?.getState()));
    // A worker replies before its job is removed, so read the replies before taking a missing job for failed.
    for (const text of (await this.redis.lpop(this.keys.replies, 1000)) ?? []) this.accept(text);
    openBatches.forEach(([number, { size, finish }], index) => {
      if (states[index] === 'unknown' && this.openBatches.delete(number))
        finish(Array.from({ length: size }, () => ({ refused: 'Its job failed on every attempt.' })));
    });
    if (this.waitNoted || states.length === 0 || states.some((state) => state !== 'waiting')) return;
    if ((await this.queue.getActiveCount()) > 0) return;
    this.waitNoted = true;
    this.notify({
      code: 'bulk',
      message: 'Waiting for a worker.',
      hint: 'Start one with fanfold worker --queue URL.',
    });
  }
}
