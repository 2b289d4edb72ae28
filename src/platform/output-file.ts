/** Writes output files so that each appears whole or not at all. */
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { describeFileError, FanfoldError, systemCodeOf } from '../base/diagnostics.js';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Pages are gathered up to this size for each write. */
const GATHERED_BYTES = 32 * 1024;

export function outputError(name: string, cause: unknown): FanfoldError {
  return new FanfoldError('output', `Cannot write ${name}: ${describeFileError(cause)}.`, { cause });
}

/** Runs a step of writing `name`, and words its failure. */
export function writing<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw outputError(name, cause);
  }
}

/**
 * A file under a temporary name until it is whole. Its calls are synchronous: each takes less time than laying
 * out a page, and handing them to other threads would cost more than making a small document.
 */
class Draft {
  private readonly final: string;
  private readonly temporary: string;
  private descriptor: number | undefined;

  constructor(path: string, earlier: Stats | undefined, workFolder: string | undefined) {
    this.final = earlier ? realpathSync(path) : path;
    const folder = workFolder ?? dirname(this.final);
    this.temporary = join(folder, `.fanfold-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      this.descriptor = openSync(this.temporary, 'wx', earlier?.mode);
    } catch (error) {
      if (systemCodeOf(error) !== 'ENOENT' || workFolder !== undefined) throw error;
      mkdirSync(folder, { recursive: true });
      this.descriptor = openSync(this.temporary, 'wx');
    }
  }

  write(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length;) written += writeSync(this.descriptor!, bytes, written);
  }

  publish(): void {
    this.close();
    try {
      renameSync(this.temporary, this.final);
    } catch (error) {
      if (!['ENOENT', 'EXDEV'].includes(systemCodeOf(error) ?? '')) throw error;
      mkdirSync(dirname(this.final), { recursive: true });
      this.moveAcross();
    }
  }

  /** A link or a mount may lead to another disk than that of the work folder. */
  private moveAcross(): void {
    try {
      renameSync(this.temporary, this.final);
    } catch (error) {
      if (systemCodeOf(error) !== 'EXDEV') throw error;
      const beside = join(dirname(this.final), basename(this.temporary));
      copyFileSync(this.temporary, beside);
      renameSync(beside, this.final);
      rmSync(this.temporary);
    }
  }

  discard(): void {
    try {
      this.close();
    } finally {
      rmSync(this.temporary, { force: true });
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Writes a file that appears whole or not at all. An earlier file of that name stays until then. */
export async function writeWhole(path: string, chunks: Chunks, workFolder?: string): Promise<void> {
  const failed = (cause: unknown): never => {
    throw outputError(`"${path}"`, cause);
  };
  const attempt = <T>(step: () => T): T => writing(`"${path}"`, step);
  const earlier = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (earlier && !earlier.isFile()) return writeToDevice(path, chunks, failed);

  let draft: Draft | undefined;
  let held: Uint8Array[] = [];
  let size = 0;
  const flush = (): Draft => {
    (draft ??= new Draft(path, earlier, workFolder)).write(
      held.length === 1 ? held[0]! : Buffer.concat(held, size),
    );
    held = [];
    size = 0;
    return draft;
  };
  try {
    for await (const chunk of chunks) {
      held.push(chunk);
      if ((size += chunk.length) >= GATHERED_BYTES) attempt(flush);
    }
    attempt(() => flush().publish());
  } catch (error) {
    attempt(() => draft?.discard());
    throw error;
  }
}

/** A pipe or device cannot be swapped in, and may make a write wait for its reader. */
async function writeToDevice(path: string, chunks: Chunks, failed: (cause: unknown) => never): Promise<void> {
  const handle = await open(path, 'w').catch(failed);
  try {
    for await (const chunk of chunks) await handle.writeFile(chunk).catch(failed);
  } finally {
    await handle.close();
  }
}
