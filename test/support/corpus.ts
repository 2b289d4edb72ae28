import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** A path inside the public data folder. A corpus test fails, and never skips, when the folder is missing. */
export function corpusPath(...parts) {
  const folder = process.env.FANFOLD_CORPUS;
  if (!folder || !existsSync(folder))
    throw new Error('Set FANFOLD_CORPUS to the folder of public test data.');
  return join(resolve(folder), ...parts);
}
