/** The entry point of the worker threads in which a preview renders. */

import { parentPort, workerData } from 'node:worker_threads';
import { serveCalls } from '../preview/engine/index.js';
import { readSettingsOf, renderOptionsOf } from './flags.js';
import type { PreviewFlags } from './preview-run.js';

const { path, flags } = workerData as { path: string; flags: PreviewFlags };

serveCalls(parentPort!, {
  file: path,
  sources: flags.data,
  readSettings: readSettingsOf(flags),
  options: (signal) => renderOptionsOf(flags, signal),
});
