import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openData } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { failure, layout } from '../support/layout.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8"/></svg>';
const MERGED = '<image src="{{Photo}}"/>';
const shows = async (xml, data, options) => (await layout(xml, data, options)).pages[0].pictures.length === 1;

function project() {
  const folder = folderWith({
    'templates/own.svg': SVG,
    'data/photo.svg': SVG,
    'data/rows.csv': 'Photo\nphoto.svg',
    'private/secret.svg': SVG,
  });
  symlinkSync(join(folder, 'private'), join(folder, 'templates/link'), 'junction');
  return { folder, file: join(folder, 'templates/t.xml') };
}

test("a merged path may lead into the template's or the data's folder", async () => {
  const { folder, file } = project();
  expect(await shows(MERGED, { Photo: 'own.svg' }, { file })).toBe(true);
  expect(await shows(MERGED, await openData(join(folder, 'data/rows.csv')), { file })).toBe(true);
  expect(await failure(layout(MERGED, { Photo: 'none.svg' }, { file }))).toMatchObject({
    code: 'file-not-found',
    message: expect.stringContaining('none.svg'),
  });
});

test('a merged path may lead elsewhere only if that is allowed', async () => {
  const { folder, file } = project();
  for (const Photo of ['../private/secret.svg', join(folder, 'private/secret.svg'), 'link/secret.svg']) {
    expect((await failure(layout(MERGED, { Photo }, { file }))).code).toBe('not-allowed');
    expect(await shows(MERGED, { Photo }, { file, allow: [join(folder, 'private')] })).toBe(true);
  }
  expect((await failure(layout(MERGED, { Photo: '../private/none.svg' }, { file }))).code).toBe(
    'not-allowed',
  );
});

test('a written path may lead anywhere, unless root confines it', async () => {
  const { folder, file } = project();
  const root = join(folder, 'templates');
  expect(await shows('<image src="../private/secret.svg"/>', undefined, { file })).toBe(true);
  expect(await shows('<image src="own.svg"/>', undefined, { file, root })).toBe(true);
  for (const xml of ['<image src="link/secret.svg"/>', '<font family="F" src="../private/secret.svg"/>']) {
    expect((await failure(layout(xml, undefined, { file, root }))).code).toBe('not-allowed');
  }
});

test('an image may be bytes, base64, a data URL, or come from resolve', async () => {
  const base64 = Buffer.from(SVG).toString('base64');
  for (const Photo of [Buffer.from(SVG), base64, `data:image/svg+xml;base64,${base64}`])
    expect(await shows('{{Image:Photo width=20}}', { Photo })).toBe(true);
  const resolve = async (query) => (query.src === 'db:7' && query.merged ? Buffer.from(SVG) : undefined);
  expect(await shows(MERGED, { Photo: 'db:7' }, { resolve })).toBe(true);
});

async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('a URL is fetched only from an allowed origin, redirects included', async () => {
  const requests = [];
  const other = await serve((request, response) => response.end(SVG, () => requests.push(request.url)));
  const origin = await serve((request, response) => {
    if (request.url === '/away') response.writeHead(302, { location: `${other}/a` }).end();
    else response.writeHead(request.url === '/a' ? 200 : 404).end(SVG);
  });
  expect(await shows(MERGED, { Photo: `${origin}/a` }, { allow: [origin] })).toBe(true);
  for (const Photo of [`${other}/a`, `${origin}/away`])
    expect((await failure(layout(MERGED, { Photo }, { allow: [origin] }))).code).toBe('not-allowed');
  expect((await failure(layout(MERGED, { Photo: `${origin}/b` }, { allow: [origin] }))).message).toContain(
    '404',
  );
  expect(requests).toEqual([]);
});
