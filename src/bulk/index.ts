/**
 * Bulk runs, which turn many records into many files: one for each record (`renderFiles`), or numbered volumes
 * (`renderVolumes`). This file only loads them on first use, which keeps them out of the start-up of a single
 * render. Start at `renderFiles`, which sets a run up, and go on to `Dispatcher`, which takes each record through
 * it.
 *
 * Only the main thread reads data. It merges a record without laying it out, and notes the rows that the template
 * reads. That snapshot is both what `--resume` hashes and what a worker renders from. A record that a worker
 * cannot render is rendered on the main thread, so bytes and errors are the same with or without workers.
 */

import type { DataInput } from '../data/index.js';
import type { Template } from '../render/template.js';
import type { FilesOptions, FilesSummary, VolumeOptions, VolumesSummary, WorkerOptions } from './options.js';

export type * from './options.js';

/** Writes a file for each record. It takes the template's path, so that other threads can load it too. */
export async function renderFiles(
  template: string | URL,
  data: DataInput | undefined,
  options: FilesOptions,
): Promise<FilesSummary> {
  return (await import('./render-files.js')).renderFiles(template, data, options);
}

/** Writes all the records into numbered files of limited length, which break only between records. */
export async function renderVolumes(
  template: Template,
  data: DataInput | undefined,
  options: VolumeOptions,
): Promise<VolumesSummary> {
  return (await import('./render-volumes.js')).renderVolumes(template, data, options);
}

/** Renders for the runs on a queue, until its signal aborts. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  return (await import('./workers/queue-worker.js')).runWorker(options);
}
