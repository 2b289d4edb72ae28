import { dirname, resolve } from 'node:path';

/** The folder of a file, or the working folder. */
export function folderOf(file: string | undefined): string {
  return resolve(file === undefined ? '.' : dirname(file));
}

export function pathFrom(folder: string, path: string): string {
  return resolve(folder, path);
}
