import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/command.js';

const CORE = ['model', 'platform', 'template', 'data', 'merge', 'render'];
/** Besides `base`, which all may import. docs/architecture.md draws the same order. */
const MAY_IMPORT = {
  base: [],
  model: [],
  platform: [],
  template: ['model'],
  'e-invoice': ['model'],
  data: ['model', 'platform'],
  text: ['model', 'platform'],
  'readers/html': ['model', 'template'],
  'readers/word': ['model', 'template'],
  'readers/pdf': ['model', 'platform'],
  graphics: ['model', 'platform', 'readers/pdf'],
  merge: ['model', 'template', 'data', 'readers/html', 'e-invoice'],
  layout: ['model', 'text', 'graphics', 'readers/pdf'],
  conformance: ['model', 'template', 'layout'],
  'writers/pdf': ['model', 'platform', 'text', 'graphics'],
  'writers/spreadsheet': ['model', 'platform', 'layout'],
  render: [
    ...CORE,
    'e-invoice',
    'text',
    'graphics',
    'layout',
    'conformance',
    'writers/pdf',
    'writers/spreadsheet',
  ],
  reconciler: CORE,
  load: [...CORE, 'text', 'readers/word', 'readers/pdf', 'reconciler'],
  bulk: [...CORE, 'load'],
  'tools/table': [...CORE, 'text'],
  'tools/check': [...CORE, 'load', 'readers/pdf', 'writers/pdf'],
  'tools/pdf': [...CORE, 'bulk', 'readers/pdf', 'writers/pdf'],
  preview: [...CORE, 'load', 'layout', 'readers/pdf', 'tools/check'],
  cli: [...CORE, 'load', 'bulk', 'readers/pdf', 'tools/table', 'tools/check', 'tools/pdf', 'preview'],
};
const ENTRIES = ['src/index.ts', 'src/browser.ts'];

/** Types count, and so do modules that load on first use. */
const IMPORT = /(?:from |import |import\()'(\.[^']+)\.js'/g;
const FILES = ['src', 'reconciler'].flatMap((folder) =>
  readdirSync(join(PROJECT, folder), { recursive: true }).flatMap((name) =>
    name.endsWith('.ts') ? `${folder}/${name.replaceAll('\\', '/')}` : [],
  ),
);

const textOf = (file) => readFileSync(join(PROJECT, file), 'utf8');
const importsOf = (file) =>
  Array.from(textOf(file).matchAll(IMPORT), ([, path]) => join(file, '..', `${path}.ts`));
const folderOf = (file) => /^(?:src\/)?((?:readers\/|writers\/|tools\/)?[^/]+)/.exec(file)[1];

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
  expect(cycleAmong(FILES, importsOf)).toBeUndefined();
});

test('each folder imports only from the folders that it may', () => {
  const forbidden = FILES.filter((file) => !ENTRIES.includes(file)).flatMap((file) => {
    const allowed = ['base', folderOf(file), ...MAY_IMPORT[folderOf(file)]];
    return importsOf(file).flatMap((other) =>
      allowed.includes(folderOf(other)) ? [] : `${file} imports ${other}`,
    );
  });
  expect(forbidden).toEqual([]);
});

test('each folder has an entry file or a README that says what it does', () => {
  const folders = new Set(FILES.map(dirname).filter((folder) => folder !== 'src'));
  const isExplained = (file) => FILES.includes(file) && /^(#!.*\n)?\/\*\*[^]{80,}?\*\//.test(textOf(file));
  expect(
    [...folders].filter(
      (folder) => !isExplained(`${folder}/index.ts`) && !existsSync(join(PROJECT, folder, 'README.md')),
    ),
  ).toEqual([]);
});
