/**
 * What a bulk run and its queue workers agree on: the Redis keys, the form of jobs and replies, and how to
 * connect.
 *
 * A worker of another version must get far enough to reply that the versions differ. So the keys, and the field
 * names in `JobData` and `Reply`, stay as they were first released.
 */

import type { Redis } from 'ioredis';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import { loadOptional } from '../../platform/optional.js';
import type { TaskBatch, WorkerOutcome } from './protocol.js';

export const QUEUE_NAME = 'fanfold';

/** What a run leaves in Redis goes after this long, even if the run is killed. */
export const KEEP_SECONDS = 3600;

export interface JobData {
  readonly run: string;
  readonly number: number;
  /** A `TaskBatch`, with its snapshots as `parcels`. */
  readonly shipment: Omit<TaskBatch, 'snapshots'> & { readonly parcels: TaskBatch['snapshots'] };
}

/** A worker's answer to job `number`. `fault` says why it cannot work for this run at all. */
export type Reply = { readonly number: number } & (
  | { readonly outcomes: readonly WorkerOutcome[] }
  | { readonly fault: string; readonly hint?: string | undefined }
);

export const keysOf = (run: string): { setup: string; replies: string; blobs: string } => ({
  setup: `fanfold:${run}:brief`,
  replies: `fanfold:${run}:replies`,
  blobs: `fanfold:${run}:blob:`,
});

export const loadBullMq = (): Promise<typeof import('bullmq')> =>
  loadOptional('A queue', 'bullmq', () => import('bullmq'), 'bullmq ioredis');

/** Fails at once if there is no server. A connection that is lost later is made again. */
export async function connect(url: string): Promise<Redis> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new FanfoldError('usage', 'The queue must be a URL such as redis://host:6379.');
  const { Redis } = await loadOptional('A queue', 'ioredis', () => import('ioredis'), 'bullmq ioredis');
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    await redis.ping();
    return redis;
  } catch (error) {
    redis.disconnect();
    throw new FanfoldError(
      'queue',
      `Cannot use Redis at ${new URL(url).host}: ${messageOf(cause ?? error)}.`,
      {
        cause: cause ?? error,
      },
    );
  }
}
