/** The script that each worker thread runs. It renders the batches that the main thread posts, one after another. */

import { parentPort, workerData } from 'node:worker_threads';
import { loadTemplate } from '../../load/index.js';
import { loadPlugins } from '../plugins.js';
import { RecordRenderer } from './record-renderer.js';
import type { FromThread, ThreadData, ToThread } from './thread-group.js';

const { setup, plugins, sign } = workerData as ThreadData;
const port = parentPort!;
const post = (message: FromThread): void => port.postMessage(message);
const plugin = await loadPlugins(plugins);
const renderer = new RecordRenderer(
  setup,
  plugin,
  setup.xml === undefined ? await loadTemplate(setup.file, plugin) : undefined,
  sign,
);

/** The callbacks that wait for a blob from the main thread, by its hash. */
const awaited = new Map<string, ((blob: Uint8Array) => void)[]>();
const fetchBlob = (hash: string): Promise<Uint8Array> =>
  new Promise((resolve) => {
    awaited.set(hash, [...(awaited.get(hash) ?? []), resolve]);
    post({ wants: hash });
  });

// A rejection here ends the thread, and the main thread then renders its records.
let turn = Promise.resolve();
port.on('message', (message: ToThread) => {
  if ('snapshots' in message)
    turn = turn.then(async () => post({ outcomes: await renderer.render(message, fetchBlob) }));
  else {
    awaited.get(message.hash)?.forEach((resolve) => resolve(message.blob));
    awaited.delete(message.hash);
  }
});
