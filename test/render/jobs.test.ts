import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { parseTemplate, render, renderEach } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { failure, range } from '../support/layout.js';
import { openPdf, textsOf } from '../support/pdf.js';

const INVOICES = parseTemplate(
  '<document title="No. {{N}}">{{GroupStart:Order key="N"}}<p>{{add N 0}}</p>{{GroupEnd:Order}}</document>',
);
const LEDGER =
  parseTemplate(`<document><footer on="last">{{count "Row"}}</footer><footer><page-number/>/<page-count/></footer><table columns="auto *">
  {{TableStart:Row}}<row><cell>{{N}}</cell></row>{{TableEnd:Row}}<row><cell colspan="2">{{sum "Row" "N"}}</cell></row></table></document>`);
const orders = (count) => range(count).map((N) => ({ N }));

function counting(count) {
  const source = { read: 0, closed: false };
  source.rows = (async function* () {
    try {
      while (source.read < count) yield { N: 100_000 + ++source.read };
    } finally {
      source.closed = true;
    }
  })();
  return source;
}

afterEach(() => vi.unstubAllEnvs());

test('every way of reading a job gives the same bytes, also from renders that run at once', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1');
  const file = join(folderWith(), 'new/folder/out.pdf');
  const job = () => render(INVOICES, orders(30));
  const [bytes, streamed, iterated, summary] = await Promise.all([
    job().toBytes(),
    buffer(job().toStream()),
    buffer(job()),
    job().toFile(file),
  ]);
  for (const other of [streamed, iterated, readFileSync(file)]) expect(other.equals(bytes)).toBe(true);
  expect(summary).toEqual({ records: 30, pages: 30, bytes: bytes.length, warnings: 0 });
});

test('events come in order', async () => {
  const events = [];
  const job = render(INVOICES, [{ N: 7 }, { N: 8 }]);
  for (const name of ['recordStart', 'recordEnd', 'pageStart', 'pageEnd'])
    job.on(name, ({ number, key }) => events.push(`${name} ${number}${key ? ` ${key}` : ''}`));
  await job.toBytes();
  expect(events).toEqual([
    'recordStart 1 7',
    'pageStart 1',
    'pageEnd 1',
    'recordEnd 1 7',
    'recordStart 2 8',
    'pageStart 2',
    'pageEnd 2',
    'recordEnd 2 8',
  ]);
  expect((await failure(job.toBytes())).code).toBe('usage');
});

test('the first page leaves before the source ends, even with totals after the rows', async () => {
  const source = counting(20_000);
  const chunks = [];
  let readAtFirst;
  for await (const chunk of render(LEDGER, source.rows)) {
    readAtFirst ??= source.read;
    chunks.push(chunk);
  }
  expect(Buffer.from(chunks[0]).includes('endstream')).toBe(true);
  expect(readAtFirst).toBeLessThan(1500);
  const pdf = await openPdf(Buffer.concat(chunks));
  const { items } = await (await pdf.getPage(pdf.numPages)).getTextContent();
  expect(items.map(({ str }) => str).join('')).toContain(
    ['2200010000', '20000', `${pdf.numPages}/${pdf.numPages}`].join(''),
  );
});

test('a reader that stops stops the source, and closing the stream closes it', async () => {
  const source = counting(1e9);
  const stream = render(INVOICES, source.rows).toStream();
  await new Promise((resolve) => stream.once('readable', resolve));
  await sleep(200);
  expect(source.read).toBeLessThan(2000);
  stream.destroy();
  await vi.waitFor(() => expect(source.closed).toBe(true));
});

test('an abort ends the job with its reason, and leaves no file', async () => {
  const folder = folderWith();
  const stop = new AbortController();
  const source = counting(1e9);
  const job = render(INVOICES, source.rows, { signal: stop.signal }).on(
    'pageEnd',
    ({ number }) => number === 2000 && stop.abort(),
  );
  await expect(job.toFile(join(folder, 'out.pdf'))).rejects.toMatchObject({ name: 'AbortError' });
  expect(readdirSync(folder)).toEqual([]);
  await vi.waitFor(() => expect(source.closed).toBe(true));
});

test('an abort ends a job whose source has stalled', async () => {
  async function* stalled() {
    yield { N: 1 };
    await new Promise(() => {});
  }
  await expect(
    render(INVOICES, stalled(), { signal: AbortSignal.timeout(100) }).toBytes(),
  ).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a failed run leaves an earlier file intact, and a good one keeps its permissions', async () => {
  const folder = folderWith();
  const file = join(folder, 'out.pdf');
  writeFileSync(file, 'earlier', { mode: 0o600 });
  const error = await failure(render(INVOICES, [...orders(3000), { N: 'oops' }]).toFile(file));
  expect(error.record).toMatchObject({ number: 3001, key: 'oops' });
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['out.pdf'], 'earlier']);
  const { mode } = statSync(file);
  await render(INVOICES, orders(1)).toFile(file);
  expect(statSync(file).mode).toBe(mode);
});

test('strict makes a warning an error, and a warning that nobody hears goes to the process', async () => {
  const template = parseTemplate('<document><box height="1">x</box></document>');
  expect(await failure(render(template, undefined, { strict: true }).toBytes())).toMatchObject({
    code: 'strict',
    location: { column: 11 },
  });
  const heard = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await render(template).toBytes();
  expect(heard.mock.calls).toEqual([[expect.stringContaining('taller than its box'), 'FanfoldWarning']]);
  heard.mockRestore();
});

test('renderEach gives a document for each record, with that record in scope throughout', async () => {
  const seen = [];
  for await (const { record, number, key, job } of renderEach(INVOICES, counting(3).rows)) {
    const bytes = await job.toBytes();
    seen.push([
      record.N,
      number,
      key,
      (await (await openPdf(bytes)).getMetadata()).info.Title,
      await textsOf(bytes),
    ]);
  }
  expect(seen).toEqual(
    range(3).map((number) => [
      100_000 + number,
      number,
      `10000${number}`,
      `No. 10000${number}`,
      [`10000${number}`],
    ]),
  );
});

test('in renderEach, one bad record spoils no other', async () => {
  const results = [];
  for await (const { job } of renderEach(INVOICES, [{ N: 1 }, { N: 'x' }, { N: 3 }]))
    results.push(job.toBytes().then(textsOf, (error) => error.code));
  expect(await Promise.all(results)).toEqual([['1'], 'invalid-value', ['3']]);
});

test.each([[{ limit: 0 }], [{ missing: 'skip' }]])('the option %j is refused', async (options) => {
  expect((await failure(render(INVOICES, orders(1), options).toBytes())).code).toBe('usage');
});
