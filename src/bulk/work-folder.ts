/**
 * A temporary folder that is also a lock. A run puts a marker file with its process id and host into it, and keeps
 * touching that file, so that other runs can tell whether it is still alive.
 */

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

const HEARTBEAT_MILLISECONDS = 5000;
/** A run on another machine counts as dead when its marker is this old. */
const STALE_MILLISECONDS = 60_000;
const MARKER = 'run-';
/** The markers of this process's live runs, which the process id cannot tell apart. */
const ownRuns = new Set<string>();

export const markerOf = (run: string): string => MARKER + run;

/** Describes the process that wrote a marker, or returns undefined if its run is over. */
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
  /** The id of the run. */
  readonly run = randomUUID();
  private readonly heartbeat: NodeJS.Timeout;

  constructor(readonly path: string) {
    const own = markerOf(this.run);
    const marker = join(path, own);
    try {
      mkdirSync(path, { recursive: true });
      writeFileSync(marker, JSON.stringify([process.pid, hostname()]));
    } catch (cause) {
      throw outputError(`"${path}"`, cause);
    }
    // Each run writes its marker before it looks for others, so two that start together cannot both go on.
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
    this.heartbeat = setInterval(() => {
      try {
        utimesSync(marker, new Date(), new Date());
      } catch {
        // The next file to be written reports what is wrong with the folder.
      }
    }, HEARTBEAT_MILLISECONDS).unref();
  }

  /** False once a run elsewhere has taken this one for dead. */
  get isOwned(): boolean {
    return existsSync(join(this.path, markerOf(this.run)));
  }

  remove(): void {
    clearInterval(this.heartbeat);
    ownRuns.delete(markerOf(this.run));
    if (this.isOwned) rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  }
}
