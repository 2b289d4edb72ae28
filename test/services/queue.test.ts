import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  argumentsFor,
  contentsOf,
  countIn,
  entriesOf,
  LETTER,
  project,
  start,
  until,
} from '../bulk/support.js';
import { existing } from '../readers/pdf/support.js';
import { docx, picture, r } from '../readers/word/document.js';
import { PNG } from '../readers/word/support.js';
import { filesIn, invoice, valuesOf } from '../render/attachments/support.js';
import { folderWith, tool } from '../support/command.js';
import { makeKey, PASSPHRASE } from '../support/keys.js';
import { textsOf } from '../support/pdf.js';
import { startRedis } from './servers.js';
import { startSmtp } from './smtp.js';

let [server, redis] = [];
beforeAll(async () => (redis = new Redis((server = await startRedis()).url)));
afterAll(async () => {
  redis.disconnect();
  await server.stop();
});

/** In a folder of its own, so that it cannot read the template or its files. */
async function startWorker(more = [], cwd = folderWith()) {
  const worker = start(cwd, ['worker', '--queue', server.url, '--stall-seconds', '2', ...more], {});
  await until(() => worker.said().includes('Waiting for work'));
  return worker;
}

async function everythingInRedis() {
  const read = {
    string: (key) => redis.get(key),
    hash: (key) => redis.hgetall(key),
    list: (key) => redis.lrange(key, 0, -1),
    set: (key) => redis.smembers(key),
    zset: (key) => redis.call('zrange', key, 0, -1),
    stream: (key) => redis.xrange(key, '-', '+'),
    none: () => null,
  };
  const keys = await redis.keys('*');
  return JSON.stringify(
    await Promise.all(keys.map(async (key) => [key, await read[await redis.type(key)](key)])),
  );
}

test('with one of two workers killed, each record gets one whole file and one message', async () => {
  const count = 1500;
  const cwd = project(count, {
    't.xml': LETTER.replace('</email>', '</email><include src="logo.xml"/>'),
    'logo.xml': '<fragment><image src="logo.svg"/></fragment>',
    'logo.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>',
  });
  const out = join(cwd, 'out');
  const smtp = await startSmtp({ refuse: (address) => (address === 'c7@example.com' ? 550 : undefined) });
  const [doomed, survivor] = await Promise.all([startWorker(), startWorker()]);
  const running = start(cwd, argumentsFor('out', '--queue', server.url, '--smtp', smtp.url));
  await until(async () => countIn(out) > 150 && (await redis.llen('bull:fanfold:active')) === 2);
  doomed.child.kill('SIGKILL');
  expect(await everythingInRedis()).toContain('Customer');
  const { status, stderr } = await running.ended;
  expect([status, stderr]).toEqual([
    3,
    expect.stringContaining('The message to c7@example.com was not sent'),
  ]);
  expect(stderr).not.toContain('rendered here');

  await start(cwd, argumentsFor('alone', '--workers', '1')).ended;
  expect(contentsOf(out)).toEqual(contentsOf(join(cwd, 'alone')));
  expect([countIn(out), entriesOf(out, 'record').length]).toEqual([count, count]);
  expect([
    smtp.received.length,
    new Set(smtp.received.map(({ recipients }) => recipients.join())).size,
  ]).toEqual([count - 1, count - 1]);
  for (const { recipients, attachments } of smtp.received) {
    const own = readFileSync(join(out, `${/^c(\d+)@example\.com$/.exec(recipients.join())[1]}.pdf`));
    expect(attachments.map(({ content }) => content.equals(own))).toEqual([true]);
  }
  expect(await textsOf(readFileSync(join(out, '1234.pdf')))).toEqual(['Customer 1234 owes 1,233.5']);
  expect(await everythingInRedis()).toContain('stalled');
  expect(await everythingInRedis()).not.toMatch(/Customer|example\.com|fanfold:[\da-f-]{36}/);
  survivor.child.kill('SIGTERM');
  expect((await survivor.ended).status).toBe(0);
}, 240_000);

test('without a worker the queue fills only so far, and a stopped run takes its jobs back', async () => {
  const running = start(project(20_000), argumentsFor('out', '--queue', server.url));
  await until(() => running.said().includes('Waiting for a worker'));
  expect(await redis.llen('bull:fanfold:wait')).toBeLessThanOrEqual(51);
  running.child.kill('SIGINT');
  expect((await running.ended).status).toBe(130);
  expect(await everythingInRedis()).not.toContain('Customer');
});

test('a Word document travels through the queue with its pictures, its companion and its places', async () => {
  const cwd = project(20, {
    't.docx': docx(`${picture('png1', 9, 9)}«Name» ${r('spacing=9000', 'W')}`, { media: { png1: PNG } }),
    't.fanfold.xml': '<data><source name="Records" from="people" where="Id > 5"/></data>',
  });
  const renderTo = (folder, ...more) => start(cwd, argumentsFor(folder, ...more).with(1, 't.docx')).ended;
  await startWorker();
  const { status, stderr } = await renderTo('out', '--queue', server.url);
  expect([status, stderr]).toEqual([0, expect.stringContaining('t.docx (paragraph 1): warning')]);
  expect(stderr).not.toContain('rendered here');
  await renderTo('alone', '--workers', '1');
  expect([countIn(join(cwd, 'out')), contentsOf(join(cwd, 'out'))]).toEqual([
    15,
    contentsOf(join(cwd, 'alone')),
  ]);
});

const JSX = `import { Document, P, useRecord } from 'fanfold/react';
  export default function Secret() { return <Document><P>Dear {useRecord().Name}</P></Document>; }`;
const renderJsx = (cwd) =>
  start(cwd, ['render', 't.tsx', '-d', 'people.csv', '-o', 'out/{{Id}}.pdf', '--queue', server.url]);

test('code does not travel: a worker needs its own copy of a JSX template', async () => {
  const cwd = project(3, { 't.tsx': JSX });
  const refused = renderJsx(cwd);
  await until(async () => (await redis.llen('bull:fanfold:wait')) > 0);
  expect(await everythingInRedis()).not.toContain('Secret');
  const other = await startWorker(
    ['--template', 'copy.tsx'],
    folderWith({ 'copy.tsx': JSX.replace('Dear', 'Hi') }),
  );
  expect(await refused.ended).toEqual({
    status: 1,
    stderr: expect.stringContaining('no template with the content of "t.tsx"'),
  });
  other.child.kill('SIGTERM');
  await other.ended;

  const home = folderWith({ 'copy.tsx': JSX });
  symlinkSync(join(cwd, 'out'), join(home, 'mounted'));
  await startWorker(['--template', 'copy.tsx', '--folder', 'mounted'], home);
  expect(await renderJsx(cwd).ended).toEqual({
    status: 0,
    stderr: expect.not.stringContaining('rendered here'),
  });
  expect(await textsOf(readFileSync(join(cwd, 'out/2.pdf')))).toEqual(['Dear Customer 2']);
});

test('keys do not travel: a worker signs with its own copy, on stationery that does', async () => {
  const cwd = project(3, {
    't.xml': '<document stationery="head.pdf">{{Name}}</document>',
    'head.pdf': existing(['Head']),
  });
  const [key, wrong] = [makeKey(cwd, 'Acme'), makeKey(cwd, 'Other')];
  const env = { FANFOLD_SIGN_PASSPHRASE: PASSPHRASE };
  const run = () =>
    start(cwd, argumentsFor('out', '--queue', server.url, '--sign', key, '--sign-reason', 'Approved'), env);
  const refused = run();
  await until(async () => (await redis.llen('bull:fanfold:wait')) > 0);
  const held = await everythingInRedis();
  expect(held).toContain('Approved');
  expect(held).not.toMatch(/phrase|Acme/);
  for (const name of await redis.keys('*')) {
    if ((await redis.type(name)) === 'string')
      expect((await redis.getBuffer(name)).includes(readFileSync(key))).toBe(false);
  }
  const other = start(folderWith(), ['worker', '--queue', server.url, '--sign', wrong], env);
  expect(await refused.ended).toEqual({
    status: 1,
    stderr: expect.stringContaining('Its signing key is not that of the run'),
  });
  other.child.kill('SIGTERM');
  await other.ended;

  start(folderWith(), ['worker', '--queue', server.url, '--sign', key], env);
  expect(await run().ended).toEqual({ status: 0, stderr: expect.not.stringContaining('rendered here') });
  expect(tool('pdfsig', ['-nocert', 'out/2.pdf'], { cwd })).toContain('Signature is Valid');
  expect(tool('pdftotext', ['out/2.pdf', '-'], { cwd })).toMatch(/Customer 2\s+Head/);
});

test('each file from a worker has the password and the attachments of its own record', async () => {
  const ids = ['1', '2', '3', '4', '5', '6'];
  const cwd = folderWith({
    't.xml': `<document><security user-password="pin-{{Pin}}"/>{{GroupStart:Row}}<attachment src="terms.txt"/>
      <attachment src="scans/{{Id}}.txt" name="scan.txt"/><attachment name="own.txt">Of {{Id}}</attachment>
      <p>Slip {{Id}}</p>{{GroupEnd:Row}}</document>`,
    'terms.txt': 'Terms',
    'd.csv': `Id,Pin\n${ids.map((id) => `${id},zq${id}\n`).join('')}7,\n`,
    ...Object.fromEntries([...ids, '7'].map((id) => [`scans/${id}.txt`, `Scan ${id}`])),
  });
  await startWorker();
  const run = ['render', 't.xml', '-d', 'd.csv', '-o', 'out/{{Id}}.pdf', '--queue', server.url];
  const { status, stderr } = await start(cwd, run).ended;
  expect([status, stderr]).toEqual([3, expect.stringContaining('A field in the user-password is empty')]);
  expect([countIn(join(cwd, 'out')), stderr.includes('rendered here')]).toEqual([6, false]);
  expect(stderr + (await everythingInRedis())).not.toContain('zq');
  for (const id of ids) {
    const qpdf = (pin, option) => tool('qpdf', [`--password=pin-zq${pin}`, option, `out/${id}.pdf`], { cwd });
    expect(['terms', 'scan', 'own'].map((name) => qpdf(id, `--show-attachment=${name}.txt`).trim())).toEqual([
      'Terms',
      `Scan ${id}`,
      `Of ${id}`,
    ]);
    expect(() => qpdf((id % 6) + 1, '--show-attachment=own.txt')).toThrow();
  }
});

test('a worker builds the e-invoice of each record, and refuses one that does not add up', async () => {
  const lines = '<invoice-line name="Tea" quantity="{{Id}}" price="50" vat-rate="19%"/>';
  const cwd = folderWith({
    't.xml': invoice({ head: 'total="{{Total}}"', lines }),
    'd.csv': 'Id,Total\n1,59.50\n2,119.01\n3,178.50\n',
  });
  await startWorker();
  const run = (folder, ...more) =>
    start(cwd, ['render', 't.xml', '-d', 'd.csv', '-o', `${folder}/{{Id}}.pdf`, ...more]).ended;
  const { status, stderr } = await run('out', '--queue', server.url);
  expect([status, stderr.includes('rendered here'), stderr]).toEqual([
    3,
    false,
    expect.stringContaining('BR-CO-15'),
  ]);
  const { 'factur-x.xml': xml } = await filesIn(readFileSync(join(cwd, 'out/3.pdf')));
  expect(valuesOf(xml, 'GrandTotalAmount')).toEqual(['178.50']);
  await run('alone');
  expect(contentsOf(join(cwd, 'out'))).toEqual(contentsOf(join(cwd, 'alone')));
});

test('a worker that does not share the folder writes nothing', async () => {
  const home = folderWith();
  await startWorker(['--folder', '.'], home);
  const { status, stderr } = await start(project(3), argumentsFor('out', '--queue', server.url)).ended;
  expect([status, stderr, contentsOf(home)]).toEqual([
    1,
    expect.stringContaining('is not the folder of the run'),
    {},
  ]);
});

test('a refused connection is an error that hides the password', async () => {
  const gone = await startRedis();
  await gone.stop();
  const { status, stderr } = await start(
    project(1),
    argumentsFor('out', '--queue', gone.url.replace('//', '//:hunter2@')),
  ).ended;
  expect([status, stderr.includes('hunter2'), stderr]).toEqual([
    1,
    false,
    expect.stringContaining('Cannot use Redis'),
  ]);
});

test('a run outlasts a Redis that drops its connections and loses everything', async () => {
  const cwd = project(3000);
  await startWorker();
  const running = start(cwd, argumentsFor('out', '--queue', server.url));
  await until(() => countIn(join(cwd, 'out')) > 300);
  await redis.multi().flushall().client('KILL', 'TYPE', 'normal').exec();
  expect(await running.ended).toEqual({ status: 0, stderr: expect.stringContaining('Redis is lost') });
  expect([countIn(join(cwd, 'out')), entriesOf(join(cwd, 'out'), 'record').length]).toEqual([3000, 3000]);
});
