import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LETTER, orderFolder, pdfIn, startPreview } from '../../preview/support.js';
import { fanfold, folderWith } from '../../support/command.js';
import { textsOf } from '../../support/pdf.js';

const SQUARE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>';
const isChange = ({ type }) => type === 'change';
const jsx = (body) =>
  `import { Document, P } from 'fanfold/react';\nexport default function Page() { ${body} }`;

test.each([
  ['the template', 'page.xml', '<document><p>New {{rows.Name}}</p></document>'],
  ['an include', 'parts/head.xml', '<p>New</p>'],
  ['an image', 'art/logo.svg', SQUARE.replaceAll('9', '20')],
  ['a file of the data folder', 'data/rows.csv', 'Name\nNew'],
  ['a plugin', 'plugin.mjs', 'export const helpers = { shout: (text) => text + "?" };'],
])('saving %s by renaming changes the pages', async (_, name, content) => {
  const cwd = folderWith({
    'page.xml':
      '<document><include src="parts/head.xml"/><image src="art/logo.svg"/><p>{{shout rows.Name}}</p></document>',
    'parts/head.xml': '<p>Head</p>',
    'art/logo.svg': SQUARE,
    'data/rows.csv': 'Name\nOld',
    'plugin.mjs': 'export const helpers = { shout: (text) => text + "!" };',
  });
  const { view, events } = await startPreview(cwd, 'page.xml', '--data', 'data', '--plugin', 'plugin.mjs');
  const before = await view();
  const next = await events();
  writeFileSync(join(cwd, '.swap'), content);
  renameSync(join(cwd, '.swap'), join(cwd, name));
  await next(isChange);
  const after = await view();
  expect([before.problems, after.problems]).toEqual([[], []]);
  expect(after.pages.pdf).not.toBe(before.pages.pdf);
});

test('a file that was missing is noticed when it is made, in a new folder too', async () => {
  const cwd = folderWith({ 'page.xml': '<document><include src="parts/head.xml"/></document>' });
  const { view, events } = await startPreview(cwd, 'page.xml');
  expect((await view()).problems[0].message).toContain('parts/head.xml');
  const next = await events();
  mkdirSync(join(cwd, 'parts'));
  writeFileSync(join(cwd, 'parts/head.xml'), '<p>Head</p>');
  await next(isChange);
  expect(await textsOf(pdfIn(await view()))).toEqual(['Head']);
});

test.each([
  ['throws', 'throw new Error("Oh no");', 'Oh no'],
  ['exits', 'process.exit(7);', 'exited with status 7'],
])('the server outlives a template that %s', async (_, body, message) => {
  const cwd = folderWith({ 'page.tsx': jsx(body) });
  const { view } = await startPreview(cwd, 'page.tsx');
  expect((await view()).problems[0].message).toContain(message);
  writeFileSync(join(cwd, 'page.tsx'), jsx('return <Document><P>Mended</P></Document>;'));
  expect(await textsOf(pdfIn(await view()))).toEqual(['Mended']);
});

test('a template that never returns is stopped by the next save', async () => {
  const mend = `writeFileSync('page.tsx', ${JSON.stringify(jsx('return <Document><P>Mended</P></Document>;'))});`;
  const cwd = folderWith({
    'page.tsx': `import { writeFileSync } from 'node:fs';\n${jsx(`${mend} for (;;);`)}`,
  });
  const { view } = await startPreview(cwd, 'page.tsx');
  expect((await view()).problems[0].message).toContain('did not finish');
  expect(await textsOf(pdfIn(await view()))).toEqual(['Mended']);
});

test('other hosts, other origins and calls without the token are refused', async () => {
  const cwd = orderFolder();
  const { send, port, url, stop } = await startPreview(cwd, 'order.xml');
  const { version } = (await send('GET', '/api/file?name=order.xml')).body;
  const save = async (headers) =>
    (await send('PUT', '/api/file', { name: 'order.xml', text: 'x', version }, headers)).status;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#[\w-]{24}$/);
  expect((await send('GET', '/', undefined, { host: `rebound.example:${port}` })).status).toBe(403);
  expect(await save({ host: `localhost.example:${port}` })).toBe(403);
  for (const origin of ['http://other.example', 'null', 'http://127.0.0.1:1'])
    expect(await save({ origin })).toBe(403);
  for (const authorization of ['', `Bearer ${'a'.repeat(24)}`])
    expect(await save({ authorization })).toBe(401);
  expect((await send('POST', '/api/view', { maxPages: 1 }, { authorization: '' })).status).toBe(401);
  expect((await send('POST', '/api/view', { maxPages: 'many' })).status).toBe(400);
  expect(readFileSync(join(cwd, 'order.xml'), 'utf8')).toBe(LETTER);
  expect(await save({ host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
  expect(await stop()).toBe(0);
});

test("only the template's own files are served or written", async () => {
  const cwd = folderWith({
    'work/page.xml':
      '<document><include src="head.xml"/><include src="../outer.xml"/><include src="link.xml"/></document>',
    'work/head.xml': '<p>Head</p>',
    'work/other.xml': '<p>Other</p>',
    'outer.xml': '<p>Outer</p>',
  });
  symlinkSync(join(cwd, 'outer.xml'), join(cwd, 'work/link.xml'));
  const { send, view } = await startPreview(join(cwd, 'work'), 'page.xml');
  expect((await view()).files).toEqual(['page.xml', 'head.xml']);
  for (const name of ['other.xml', '../outer.xml', 'link.xml', 'new.xml', join(cwd, 'outer.xml')]) {
    expect((await send('GET', `/api/file?name=${encodeURIComponent(name)}`)).status).toBe(403);
    expect((await send('PUT', '/api/file', { name, text: '', version: '' })).status).toBe(403);
  }
  for (const path of ['/page.xml', '/../cli.js', '/%2e%2e/cli.js', '/..%2fcli.js', '/pdfjs/../../index.js'])
    expect((await send('GET', path)).status).toBe(404);
});

test('a save keeps the line endings and the byte order mark, and never overwrites a change', async () => {
  const cwd = folderWith({ 'page.xml': '\uFEFF<document>\r\n<p>One</p>\r\n</document>' });
  const { send } = await startPreview(cwd, 'page.xml');
  const { text, version } = (await send('GET', '/api/file?name=page.xml')).body;
  const save = async (word) =>
    (await send('PUT', '/api/file', { name: 'page.xml', text: text.replace('One', word), version })).status;
  expect([await save('Two'), await save('Three')]).toEqual([200, 409]);
  expect(readFileSync(join(cwd, 'page.xml'), 'utf8')).toBe('\uFEFF<document>\r\n<p>Two</p>\r\n</document>');
});

test.each([
  [
    'another encoding',
    Buffer.from('<?xml version="1.0" encoding="windows-1252"?><document>é</document>', 'latin1'),
  ],
  ['mixed line endings', '<document>\r\né\n</document>'],
])('a file with %s is shown, but not saved', async (_, content) => {
  const { send } = await startPreview(folderWith({ 'page.xml': content }), 'page.xml');
  const { text, version, readOnly } = (await send('GET', '/api/file?name=page.xml')).body;
  expect(text).toContain('é');
  expect(await send('PUT', '/api/file', { name: 'page.xml', text, version })).toEqual({
    status: 403,
    body: { message: readOnly },
  });
});

test('faults of the command end it at once', async () => {
  const cwd = orderFolder();
  const { port } = await startPreview(cwd, 'order.xml');
  const run = (...args) => Object.values(fanfold(['preview', ...args, '--no-open'], { cwd })).join(' ');
  expect(run('none.xml')).toMatch(/^1 .*Cannot read the template "none.xml"/);
  expect(run('order.xml', '--data', '-')).toMatch(/^2 .*cannot come from a pipe/);
  expect(run('order.xml', '--port', port)).toMatch(/^2 .*it is in use/);
});
