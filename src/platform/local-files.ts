/** Reads a file from disk, and keeps its path inside the folders that are allowed. */
import { statSync } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FanfoldError, quote, readError } from '../base/diagnostics.js';

export interface FileRequest {
  readonly src: string;
  /** What the file is, for messages. */
  readonly kind: string;
  /** The folders that `src` is tried in, in order. */
  readonly homes: readonly string[];
  /** It holds merged data, and so must stay inside `homes` or `allowed`. */
  readonly merged: boolean;
  readonly allowed: readonly string[];
  readonly root: string | undefined;
  checkSize(bytes: number): void;
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

const realOrGiven = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));

export async function readLocalFile(request: FileRequest): Promise<Uint8Array> {
  const { src, kind, homes, merged, allowed, root, checkSize } = request;
  const limits = [...(merged ? [[...homes, ...allowed]] : []), ...(root === undefined ? [] : [[root]])];
  const check = async (path: string): Promise<void> => {
    for (const folders of limits) {
      const all = [
        ...folders.map((folder) => resolve(folder)),
        ...(await Promise.all(folders.map(realOrGiven))),
      ];
      if (all.some((folder) => isInside(folder, path))) continue;
      const isRoot = folders === limits.at(-1) && root !== undefined;
      throw new FanfoldError(
        'not-allowed',
        `The ${kind} ${quote(src)} lies outside ${isRoot ? 'the root folder' : "the template's and the data's folders"}.`,
        {
          hint: isRoot ? undefined : 'Name its folder with --allow, or in the option allow.',
        },
      );
    }
  };
  try {
    const given = /^file:\/\//i.test(src) ? fileURLToPath(src) : src;
    const candidates = homes.map((home) => resolve(home, given));
    const existing = await Promise.all(
      candidates.map((candidate) => realpath(candidate).catch(() => undefined)),
    );
    // A path that leads outside is refused whether or not it exists, so that data learns nothing of the disk.
    const path = existing.find(Boolean) ?? candidates[0]!;
    await check(path);
    const file = await stat(path);
    if (!file.isFile() && !file.isDirectory()) throw new Error('it is not a regular file');
    checkSize(file.size);
    return await readFile(path);
  } catch (error) {
    throw readError(`the ${kind}`, src.length > 200 ? `${src.slice(0, 60)}...` : src, error);
  }
}

/** The same for every name of one file. Undefined if there is no such file. */
export function identityOf(path: string, folder = '.'): string | undefined {
  try {
    const { dev, ino } = statSync(resolve(folder, path), { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
