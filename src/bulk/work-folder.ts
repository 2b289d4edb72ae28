import { randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { FanfoldError, systemCodeOf } from '../base/diagnostics.js';
import { outputError } from '../platform/output-file.js';

const BEAT_MILLISECONDS = 5000;
const STALE_MILLISECONDS = 60_000;
const MARKER = 'run-';
const ownRuns = new Set<string>();

export const markerOf = (run: string): string => MARKER + run;

/** Whose marker this is, if that run is still going. */
function liveOwner(folder: string, marker: string): string | undefined {
  try {
    const path = join(folder, marker);
    const [pid, host] = JSON.parse(readFileSync(path, 'utf8')) as [number, string];
    const owner = `process ${pid} on ${host}`;
    if (host === hostname() && pid === process.pid) return ownRuns.has(marker) ? owner : undefined;
    if (host !== hostname() && Date.now() - statSync(path).mtimeMs > STALE_MILLISECONDS) return undefined;
    try {
      if (host === hostname()) process.kill(pid, 0);
    } catch (error) {
      if (systemCodeOf(error) === 'ESRCH') return undefined;
    }
    return owner;
  } catch {
    return undefined;
  }
}

/** Holds a run's unfinished files, and keeps a second run out. What a killed run left in it is removed. */
export class WorkFolder {
  readonly run = randomUUID();
  private readonly beat: NodeJS.Timeout;

  constructor(readonly path: string) {
    const own = markerOf(this.run);
    const marker = join(path, own);
    try {
      mkdirSync(path, { recursive: true });
      writeFileSync(marker, JSON.stringify([process.pid, hostname()]));
    } catch (cause) {
      throw outputError(`"${path}"`, cause);
    }
    // Each run shows itself before it looks, so two that start together cannot both go on.
    const others = readdirSync(path).filter((name) => name !== own);
    const owner = others.map((name) => name.startsWith(MARKER) && liveOwner(path, name)).find(Boolean);
    if (owner) {
      rmSync(marker);
      throw new FanfoldError('output', `Another run (${owner}) is using "${path}".`, {
        hint: 'Wait for it. If that is no run of Fanfold, remove the folder. A run that died on another machine is forgotten within a minute.',
      });
    }
    for (const name of others) rmSync(join(path, name), { recursive: true, force: true });
    ownRuns.add(own);
    this.beat = setInterval(() => {
      try {
        utimesSync(marker, new Date(), new Date());
      } catch {
        // The next file to be written reports what is wrong with the folder.
      }
    }, BEAT_MILLISECONDS).unref();
  }

  /** False once a run elsewhere has taken this one for dead. */
  get isOwned(): boolean {
    return existsSync(join(this.path, markerOf(this.run)));
  }

  remove(): void {
    clearInterval(this.beat);
    ownRuns.delete(markerOf(this.run));
    if (this.isOwned) rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  }
}
