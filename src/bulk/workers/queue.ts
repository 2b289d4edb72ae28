import { setTimeout as pause } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import type { Brief, Crew, Outcome, Shipment } from './protocol.js';
import { connect, KEEP_SECONDS, keysOf, loadBullMq, QUEUE_NAME, type JobData, type Reply } from './redis.js';

const ROUND_SECONDS = 3;
const LOST_SECONDS = 60;
/** Workers drop the jobs of a run that has not renewed its brief for this long. */
const BRIEF_SECONDS = 120;
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

interface Errand {
  readonly size: number;
  job?: Job;
  finish(outcomes: readonly Outcome[]): void;
  fail(error: unknown): void;
}

/** Workers on any machine, reached through BullMQ. */
export class QueueCrew implements Crew {
  readonly shipmentSize = 100;
  readonly window = 5000;
  private readonly errands = new Map<number, Errand>();
  private readonly keys: ReturnType<typeof keysOf>;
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
    private readonly brief: string,
    private readonly notify: (warning: Warning) => void,
  ) {
    this.keys = keysOf(run);
    let deadline: NodeJS.Timeout | undefined;
    redis.on('reconnecting', () => {
      if (!deadline)
        notify({ code: 'bulk', message: 'The connection to Redis is lost. Trying again for a minute.' });
      const lost = new FanfoldError('queue', 'Redis cannot be reached.', { hint: 'Go on with --resume.' });
      deadline ??= setTimeout(
        () => this.errands.forEach(({ fail }) => fail(lost)),
        LOST_SECONDS * 1000,
      ).unref();
    });
    redis.on('ready', () => {
      clearTimeout(deadline);
      deadline = undefined;
      // It may have come back empty.
      this.sentBlobs = new BoundedCache(10_000);
    });
  }

  static async open(url: string, run: string, brief: Brief, notify: QueueCrew['notify']): Promise<QueueCrew> {
    const { Queue } = await loadBullMq();
    const redis = await connect(url);
    const queue = new Queue<JobData>(QUEUE_NAME, { connection: redis }).on('error', () => undefined);
    const crew = new QueueCrew(redis, await connect(url), queue, run, JSON.stringify(brief), notify);
    await crew.renew();
    crew.follow().catch((error: unknown) => crew.errands.forEach(({ fail }) => fail(error)));
    return crew;
  }

  hasRoom(): boolean {
    return true;
  }

  send(shipment: Shipment, blobs: ReadonlyMap<string, Uint8Array>): Promise<readonly Outcome[]> {
    return new Promise((finish, fail) => {
      const [number, errand]: [number, Errand] = [
        ++this.count,
        { size: shipment.parcels.length, finish, fail },
      ];
      this.errands.set(number, errand);
      const sent: Promise<void> = this.share(blobs)
        .then(() => this.queue.add('render', { run: this.run, number, shipment }, JOB_OPTIONS))
        .then((job) => void (errand.job = job), fail)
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
    await redis.del(keys.brief);
    await Promise.all(this.sending);
    // A job that a worker holds cannot be removed, and goes when it is finished.
    await Promise.allSettled([...this.errands.values()].map(({ job }) => job?.remove()));
    for await (const found of redis.scanStream({ match: `${keys.blobs}*`, count: 1000 }))
      if (found.length > 0) await redis.del(found as string[]);
    await redis.del(keys.replies);
    await this.queue.close();
  }

  private async share(blobs: ReadonlyMap<string, Uint8Array>): Promise<void> {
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
    await this.redis.set(this.keys.brief, this.brief, 'EX', BRIEF_SECONDS);
  }

  private async follow(): Promise<void> {
    for (let reviewed = performance.now(); !this.closed;) {
      const reply = await this.listener.blpop(this.keys.replies, ROUND_SECONDS);
      if (reply) this.accept(reply[1]);
      if (performance.now() - reviewed < ROUND_SECONDS * 1000 || this.closed) continue;
      await this.review();
      reviewed = performance.now();
    }
  }

  private accept(text: string): void {
    const reply = JSON.parse(text) as Reply;
    // A job that stalled may be answered twice.
    const errand = this.errands.get(reply.number);
    this.errands.delete(reply.number);
    if ('outcomes' in reply) errand?.finish(reply.outcomes);
    else errand?.fail(new FanfoldError('queue', reply.fault, { hint: reply.hint }));
  }

  /** Takes back the jobs that BullMQ has given up on. */
  private async review(): Promise<void> {
    await this.renew();
    const errands = [...this.errands];
    const states = await Promise.all(errands.map(([, { job }]) => job?.getState()));
    // A worker replies before its job goes.
    for (const text of (await this.redis.lpop(this.keys.replies, 1000)) ?? []) this.accept(text);
    errands.forEach(([number, { size, finish }], index) => {
      if (states[index] === 'unknown' && this.errands.delete(number))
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
