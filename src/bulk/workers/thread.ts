import { parentPort, workerData } from 'node:worker_threads';
import { loadTemplate } from '../../load/index.js';
import { loadPlugins } from '../plugins.js';
import { Clerk } from './clerk.js';
import type { FromThread, ThreadData, ToThread } from './threads.js';

const { brief, plugins, sign } = workerData as ThreadData;
const port = parentPort!;
const post = (message: FromThread): void => port.postMessage(message);
const plugin = await loadPlugins(plugins);
const clerk = new Clerk(
  brief,
  plugin,
  brief.xml === undefined ? await loadTemplate(brief.file, plugin) : undefined,
  sign,
);

const awaited = new Map<string, ((blob: Uint8Array) => void)[]>();
const fetchBlob = (hash: string): Promise<Uint8Array> =>
  new Promise((resolve) => {
    awaited.set(hash, [...(awaited.get(hash) ?? []), resolve]);
    post({ wants: hash });
  });

// A failure ends the thread, and its records go back to the main one.
let turn = Promise.resolve();
port.on('message', (message: ToThread) => {
  if ('parcels' in message)
    turn = turn.then(async () => post({ outcomes: await clerk.render(message, fetchBlob) }));
  else {
    awaited.get(message.hash)?.forEach((resolve) => resolve(message.blob));
    awaited.delete(message.hash);
  }
});
