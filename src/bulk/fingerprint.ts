/** The hashes by which `--resume` and queue workers tell whether files, code and options are still the same. */

import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { looseName } from '../base/names.js';
import { labelOf } from '../merge/expressions/paths.js';
import type { Program } from '../merge/program.js';

/** Set by the build. */
declare const FANFOLD_VERSION: string | undefined;

export const VERSION = typeof FANFOLD_VERSION === 'string' ? FANFOLD_VERSION : 'source';

const block = Buffer.allocUnsafe(65_536);

/** The SHA-256 of a file, or undefined if it cannot be read. */
export function hashOfFile(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const digest = createHash('sha256');
    for (let size; (size = readSync(descriptor, block)) > 0;) digest.update(block.subarray(0, size));
    return digest.digest('hex');
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** One hash of the files' content and not their paths, so that copies on another machine have the same one. */
export function hashOfFiles(paths: readonly string[]): string {
  return hash('sha256', paths.map((path) => hash('sha256', readFileSync(path))).join());
}

/** The hash of a value as JSON, with each function represented by its source text. */
export function hashOfValue(value: unknown): string {
  const spell = (_: string, part: unknown): unknown =>
    typeof part === 'function' || typeof part === 'bigint' ? String(part) : part;
  return hash('sha256', JSON.stringify(value, spell));
}

/**
 * The expression, column or output pattern that gives records their keys. The manifest lists sent mail by key, so
 * a resumed mailing must use the same one.
 */
export function keySchemeOf({ primary, tree }: Program, pattern: string): string {
  const { options, source } = primary?.head ?? {};
  const own = options?.get('key') ?? options?.get('by');
  if (own) return labelOf(own);
  const name = looseName(source?.parts.at(-1) ?? '');
  return tree.sources.find((declared) => looseName(declared.name) === name)?.key ?? pattern;
}
