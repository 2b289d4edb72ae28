import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { afterAll, expect, test } from 'vitest';
import { randomFrom } from './mutations.js';
import { TARGETS } from './targets.js';

const SEED = Number(process.env.FANFOLD_SEED ?? 1);
const RUNS = Number(process.env.FANFOLD_RUNS ?? 150);
/** Cases take milliseconds. These bounds only tell a hang, and memory that runs away. */
const HANG_SECONDS = 30;
const HEAP_MEGABYTES = 1000;

let worker;
afterAll(() => worker?.terminate());

/** In a thread, which can be stopped whatever the case does. */
function attempt(message) {
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 };
  worker ??= new Worker(new URL('worker.js', import.meta.url), { resourceLimits, execArgv: [] });
  return new Promise((resolve) => {
    const abandon = (fault) => {
      worker.terminate();
      worker = undefined;
      finish({ fault: String(fault) });
    };
    const timer = setTimeout(abandon, HANG_SECONDS * 1000, 'It does not end.');
    const finish = (result) => {
      clearTimeout(timer);
      worker?.off('error', abandon);
      resolve(result);
    };
    worker.once('message', finish).once('error', abandon).postMessage(message);
  });
}

test.each(Object.keys(TARGETS))(
  'mutated %s give a document or a FanfoldError',
  async (name) => {
    const next = TARGETS[name]();
    let documents = 0;
    const faults = new Map();
    for (let run = 0; run < RUNS; run++) {
      const { files, ...names } = next(randomFrom(Math.imul(SEED, 1_000_003) + Math.imul(run, 7919)));
      const root = mkdtempSync(join(tmpdir(), 'fanfold-fuzz-'));
      for (const [file, content] of Object.entries(files)) {
        mkdirSync(dirname(join(root, file)), { recursive: true });
        writeFileSync(join(root, file), content);
      }
      const { outcome, fault } = await attempt({ root, ...names });
      const kind = fault?.split('\n', 2).join('\n').replace(/\d+/g, '');
      if (outcome === 'document') documents++;
      // The files of each new fault stay, to be looked at.
      if (fault && !faults.has(kind))
        faults.set(kind, `${join(root, names.template)}: ${fault.slice(0, 700)}`);
      else rmSync(root, { recursive: true });
    }
    expect([...faults.values()]).toEqual([]);
    // Mutations that break everything would test little.
    expect(documents).toBeGreaterThan(RUNS / 10);
  },
  0,
);
