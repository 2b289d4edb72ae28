import { FILES, MODULES } from 'fanfold:packed';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import { Pending } from '../../base/pending.js';
import { fromBase64 } from './base64.js';
import { inflate } from './compression.js';

const loaded = new Map<string, Uint8Array>();

export async function loadPackageFile(specifier: string): Promise<Uint8Array> {
  try {
    const bytes = inflate(fromBase64((await FILES[specifier]!()).default), Infinity);
    loaded.set(specifier, bytes);
    return bytes;
  } catch (cause) {
    throw new FanfoldError('file-unreadable', `Cannot load "${specifier}": ${messageOf(cause)}.`, { cause });
  }
}

/** Throws a `Pending` while the file loads. */
export function readPackageFile(specifier: string): Uint8Array {
  const bytes = loaded.get(specifier);
  if (bytes) return bytes;
  throw new Pending(loadPackageFile(specifier));
}

/** Stands in for an `import()` whose name is worked out at run time, which no bundler could follow. */
export async function importByName(specifier: string): Promise<unknown> {
  if (Object.hasOwn(MODULES, specifier)) return MODULES[specifier]!();
  throw new Error(`There is no module "${specifier}".`);
}
