import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/command.js';

/** Types, and modules that load on first use, take no part in the order of loading. */
const IMPORT = /^(?:import|export) (?!type )[^;]*?from '(\.[^']+)\.js'/gm;

function cycleAmong(files, importsOf) {
  const cleared = new Set();
  const search = (path) => {
    const file = path.at(-1);
    if (path.indexOf(file) < path.length - 1) return path.slice(path.indexOf(file));
    if (cleared.has(file)) return undefined;
    cleared.add(file);
    return importsOf(file).reduce((found, next) => found ?? search([...path, next]), undefined);
  };
  return files.reduce((found, file) => found ?? search([file]), undefined);
}

test('the search finds a cycle', () => {
  expect(cycleAmong(['a'], (file) => ({ a: ['d', 'b'], b: ['c'], c: ['d', 'b'], d: [] })[file])).toEqual([
    'b',
    'c',
    'b',
  ]);
});

test('no module imports itself through others', () => {
  const files = ['src', 'reconciler'].flatMap((folder) =>
    readdirSync(join(PROJECT, folder), { recursive: true }).flatMap((name) =>
      name.endsWith('.ts') ? join(PROJECT, folder, name) : [],
    ),
  );
  const importsOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(IMPORT), ([, path]) => join(file, '..', `${path}.ts`));
  expect(cycleAmong(files, importsOf)?.map((file) => relative(PROJECT, file))).toBeUndefined();
});
