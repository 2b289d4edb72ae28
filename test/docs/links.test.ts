import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/command.js';
import { anchorsOf, linksOf, PAGES } from './pages.js';

const ANCHORS = new Map(PAGES.map((page) => [page, anchorsOf(page)]));

const targetsOf = (page) =>
  linksOf(page)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split('#');
      return { link, anchor, file: path ? posix.join(posix.dirname(page), path) : page };
    });

const leadsNowhere = ({ file, anchor }) =>
  !existsSync(join(PROJECT, file)) || (anchor !== undefined && !ANCHORS.get(file)?.includes(anchor));

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  expect(targetsOf(page).filter(leadsNowhere)).toEqual([]);
});

test('the README lists every page, and a page shows every picture', () => {
  const listed = targetsOf('README.md').map(({ file }) => file);
  expect(PAGES.slice(1).filter((page) => !listed.includes(page))).toEqual([]);
  const linked = PAGES.flatMap(targetsOf).map(({ file }) => file);
  expect(readdirSync(join(PROJECT, 'docs')).filter((name) => !linked.includes(`docs/${name}`))).toEqual([]);
});

test('the pages that the source names exist', () => {
  const named = ['src', 'reconciler']
    .flatMap((folder) =>
      readdirSync(join(PROJECT, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [
      ...readFileSync(join(PROJECT, path), 'utf8').matchAll(/(docs\/[\w-]+\.md)(?:#([\w-]+))?/g),
    ]);
  expect(named.map(([, file, anchor]) => ({ file, anchor })).filter(leadsNowhere)).toEqual([]);
});

test('the package holds the docs, and all that they link to', () => {
  const { files } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const shipped = ['README.md', 'LICENSE', 'package.json', ...files];
  const wanted = [...PAGES, ...PAGES.flatMap(targetsOf).map(({ file }) => file)];
  expect(wanted.filter((file) => !shipped.some((path) => `${file}/`.startsWith(`${path}/`)))).toEqual([]);
});
