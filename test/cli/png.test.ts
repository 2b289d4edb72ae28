import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { callFanfold } from '../support/call.js';
import { folderWith } from '../support/command.js';

const CARD = `<document size="100.5 50" margin="0">
  <area x="0" y="0" width="50" height="25" background="{{Colour}}"/><p margin-top="30">{{Id}}</p>
</document>`;

async function run(rows, ...args) {
  const cwd = folderWith({ 'card.xml': CARD, 'cards.csv': `Id,Colour\n${rows}` });
  const result = await callFanfold(['render', 'card.xml', '--data', 'cards.csv', ...args], { cwd });
  const files = readdirSync(cwd).filter((name) => name.endsWith('.png'));
  return { ...result, files: files.sort(), picture: (name) => pictureOf(readFileSync(join(cwd, name))) };
}

function pictureOf(png) {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4, -16));
  const at = (x, y) => [...rows.subarray(y * (3 * width + 1) + 1 + 3 * x).subarray(0, 3)];
  return { size: [width, height], at };
}

test('one page gets the name given, at the resolution given', async () => {
  const { files, picture } = await run('a,#ff8000', '-o', 'page.png', '--dpi', '144');
  expect(files).toEqual(['page.png']);
  const { size, at } = picture('page.png');
  expect([size, at(97, 47), at(103, 47)]).toEqual([
    [201, 100],
    [255, 128, 0],
    [255, 255, 255],
  ]);
});

test('several pages are numbered, at 150 dpi', async () => {
  const { files, picture } = await run('a,red\nb,blue', '-o', 'page.png');
  expect(files).toEqual(['page-1.png', 'page-2.png']);
  expect([picture('page-2.png').size, picture('page-2.png').at(5, 5)]).toEqual([
    [209, 104],
    [0, 0, 255],
  ]);
});

test('a pattern names them by record, and goes on past one that fails', async () => {
  const { files, status, stderr } = await run('a,red\nb,no colour\nc,blue', '-o', '{{Id}}.png');
  expect([files, status]).toEqual([['a.png', 'c.png'], 3]);
  expect(stderr).toContain('record 2');
});

test.each([
  [['-o', 'page.pdf', '--dpi', '72'], '--dpi needs an output that ends with .png'],
  [['-o', 'page.png', '--dpi', '0'], 'It must be'],
  [['-o', '{{Id}}.png', '--resume'], '--resume works with PDF output'],
])('%j is refused', async (args, message) => {
  const { status, stderr, files } = await run('a,red', ...args);
  expect([status, stderr, files]).toEqual([2, expect.stringContaining(message), []]);
});
