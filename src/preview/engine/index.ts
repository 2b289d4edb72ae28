/**
 * The part of the preview that runs in worker threads. It answers three calls: `view` renders pages, `search` finds
 * records, and `scan` looks for the worst cases. Each call loads the template and the data anew; start at `view`.
 */

import type { MessagePort } from 'node:worker_threads';
import type { CallMessage, Calls, ReplyMessage } from '../calls.js';
import { problemOf } from './problems.js';
import type { EngineSettings } from './project.js';
import { search } from './search.js';
import { view } from './view.js';
import { scan } from './worst-cases.js';

type Handlers = {
  [Name in keyof Calls]: (
    settings: EngineSettings,
    input: Calls[Name]['input'],
    signal: AbortSignal,
    report: (progress: Calls[Name]['progress']) => void,
  ) => Promise<Calls[Name]['output']>;
};

const HANDLERS: Handlers = { view, search, scan, ping: async () => undefined };

/** Answers the server's calls, for as long as the thread lives. */
export function serveCalls(port: MessagePort, settings: EngineSettings): void {
  const running = new Map<number, AbortController>();
  const reply = (message: ReplyMessage): void => port.postMessage(message);
  port.on('message', (message: CallMessage) => {
    const { id } = message;
    if ('cancel' in message) return running.get(id)?.abort();
    const stop = new AbortController();
    running.set(id, stop);
    HANDLERS[message.name](settings, message.input as never, stop.signal, (progress: unknown) =>
      reply({ id, progress }),
    )
      .then(
        (output) => reply({ id, output }),
        (error: unknown) => reply({ id, failure: problemOf(error) }),
      )
      .finally(() => running.delete(id));
  });
}
