import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** Reads a file that ships inside a dependency. */
export function readPackageFile(specifier: string): Uint8Array {
  return readFileSync(createRequire(import.meta.url).resolve(specifier));
}
