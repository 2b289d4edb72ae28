import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseTemplate } from '../../src/index.js';
import { folderWith, PROJECT } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { blocksOf } from './pages.js';

const TEMPLATE = parseTemplate('<document>{{TableStart:Rows}}<p>{{Name}}</p>{{TableEnd:Rows}}</document>');

/** Serves one request with the handler of the docs. `done` settles when that returns. */
async function serve(rows, name = 'list.pdf') {
  const { code } = blocksOf('docs/http.md').find(({ file }) => file === 'send-pdf.mjs');
  const module = code.replace("'fanfold'", JSON.stringify(join(PROJECT, 'src/index.ts')));
  const { sendPdf } = await import(join(folderWith({ 'send-pdf.ts': module }), 'send-pdf.ts'));
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => {
    logged.mockRestore();
    server.close().closeAllConnections();
  });
  await once(server, 'listening');
  const done = once(server, 'request').then(([, response]) => sendPdf(response, TEMPLATE, rows, name));
  return { response: await fetch(`http://127.0.0.1:${server.address().port}/`), done, logged };
}

const rowsWithFaultAt = (place) =>
  Array.from({ length: 2000 }, (_, index) => ({ Name: index === place ? {} : 'Row' }));

test('it sends the PDF, under any name', async () => {
  const { response } = await serve([{ Name: 'Acme' }], 'Łódź "1"\r\n(a).pdf');
  expect(response.headers.get('content-disposition')).toBe(
    `attachment; filename="__d_ _1____a_.pdf"; filename*=UTF-8''%C5%81%C3%B3d%C5%BA%20%221%22%0D%0A%28a%29.pdf`,
  );
  expect(await textsOf(await response.arrayBuffer())).toEqual(['Acme']);
});

test('a fault on the first page gives a status', async () => {
  const { response, logged } = await serve(rowsWithFaultAt(3));
  expect([response.status, response.headers.get('content-disposition')]).toEqual([500, null]);
  expect(logged.mock.calls).toMatchObject([[{ code: 'invalid-value' }]]);
});

test('a later fault breaks the connection', async () => {
  const download = serve(rowsWithFaultAt(1999)).then(({ response }) => response.arrayBuffer());
  await expect(download).rejects.toThrow(/terminated|fetch failed/);
});

test('a client that goes away closes an endless source, and is no error', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (;;) yield { Name: 'Row' };
    } finally {
      isClosed = true;
    }
  }
  const { response, done, logged } = await serve(endless());
  await response.body.cancel();
  await done;
  await expect.poll(() => isClosed).toBe(true);
  expect(logged).not.toHaveBeenCalled();
});
