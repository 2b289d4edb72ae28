import { randomBytes } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FanfoldError, fileFault, systemCodeOf } from '../model/diagnostics.js';

const BUFFER_BYTES = 128 * 1024;

export function outputError(name: string, cause: unknown): FanfoldError {
  return new FanfoldError('output', `Cannot write ${name}: ${fileFault(cause)}.`, { cause });
}

interface Target {
  readonly handle: FileHandle;
  /** Undefined for a device or pipe, which is written directly. */
  readonly swap: { readonly temporary: string; readonly final: string } | undefined;
}

async function openTarget(path: string): Promise<Target> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return { handle: await open(path, 'w'), swap: undefined };
  const final = existing ? await realpath(path) : path;
  const temporary = join(dirname(final), `.fanfold-${randomBytes(6).toString('hex')}.tmp`);
  const create = (): Promise<FileHandle> => open(temporary, 'wx', existing?.mode);
  const handle = await create().catch(async (error: unknown) => {
    if (systemCodeOf(error) !== 'ENOENT') throw error;
    await mkdir(dirname(final), { recursive: true });
    return create();
  });
  return { handle, swap: { temporary, final } };
}

/** Writes a file that appears whole or not at all. An earlier file of that name stays until then. */
export async function writeWhole(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const failed = (cause: unknown): never => {
    throw outputError(`"${path}"`, cause);
  };
  let target: Target | undefined;
  let [held, size]: [Uint8Array[], number] = [[], 0];
  const flush = async (): Promise<Target> => {
    target ??= await openTarget(path).catch(failed);
    await target.handle.writeFile(Buffer.concat(held)).catch(failed);
    [held, size] = [[], 0];
    return target;
  };
  try {
    for await (const chunk of chunks) {
      held.push(chunk);
      if ((size += chunk.length) >= BUFFER_BYTES) await flush();
    }
    const { handle, swap } = await flush();
    await handle.close().catch(failed);
    if (swap) await rename(swap.temporary, swap.final).catch(failed);
  } catch (error) {
    await target?.handle.close().catch(() => undefined);
    if (target?.swap) await rm(target.swap.temporary, { force: true });
    throw error;
  }
}
