import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openData, renderFiles } from '../../dist/index.js';
import { argumentsFor, entriesOf, LETTER, project, start } from '../bulk/support.js';
import { startSmtp } from './smtp.js';

const send = (cwd, url, ...more) => start(cwd, argumentsFor('out', '--smtp', url, ...more));
const recipientsOf = ({ received }) => received.flatMap(({ recipients }) => recipients).sort();

test('a 4xx answer is tried again, and a 5xx answer is not', async () => {
  let delays = 2;
  const statusOf = {
    'c1@example.com': () => delays-- > 0 && 451,
    'c2@example.com': () => 550,
    'c3@example.com': () => 452,
  };
  const smtp = await startSmtp({ refuse: (address) => statusOf[address]?.() || undefined });
  const cwd = project(4);
  const failures = [];
  const { mail } = await renderFiles(join(cwd, 't.xml'), await openData(join(cwd, 'people.csv')), {
    output: join(cwd, 'out/{{Id}}.pdf'),
    mail: { smtp: smtp.url, retrySeconds: [0.01, 0.01] },
    onFailure: ({ code, record }) => failures.push(`${code} ${record.key}`),
  });
  expect([mail, failures.sort()]).toEqual([
    { sent: 2, earlier: 0, outdated: 0, failed: 2, without: 0, inDoubt: [] },
    ['mail 2', 'mail 3'],
  ]);
  expect(
    smtp.attempts
      .map((address) => address[1])
      .sort()
      .join(''),
  ).toBe('11123334');
});

test('messages are spaced by the rate', async () => {
  const cwd = project(5);
  const smtp = await startSmtp();
  const signal = AbortSignal.timeout(3000);
  const options = { output: join(cwd, 'out/{{Id}}.pdf'), mail: { smtp: smtp.url, rate: 0.001 }, signal };
  await expect(
    renderFiles(join(cwd, 't.xml'), await openData(join(cwd, 'people.csv')), options),
  ).rejects.toThrow();
  expect(smtp.attempts.length).toBeLessThanOrEqual(1);
  expect((await start(cwd, argumentsFor('out', '--smtp', smtp.url, '--resume'), {}).ended).status).toBe(0);
  expect(smtp.received).toHaveLength(5);
});

test('a connection that breaks after a message leaves it in doubt, until a person decides', async () => {
  let broken = false;
  const smtp = await startSmtp({
    accept: (to, hangUp) => to === 'c2@example.com' && !broken && ((broken = true), hangUp()),
  });
  const cwd = project(3);
  const inDoubt = {
    status: 3,
    stderr: expect.stringContaining('In doubt: the message for 2 to c2@example.com'),
  };
  expect(await send(cwd, smtp.url).ended).toEqual(inDoubt);
  expect(await send(cwd, smtp.url, '--resume').ended).toEqual(inDoubt);
  expect(smtp.received).toHaveLength(3);
  expect((await send(cwd, smtp.url, '--resume', '--resend', '2').ended).status).toBe(0);
  expect(smtp.received.slice(3)).toMatchObject([{ recipients: ['c2@example.com'] }]);
});

test('no later run mails anyone again, whatever has changed', async () => {
  const [smtp, cwd] = [await startSmtp(), project(3)];
  expect((await send(cwd, smtp.url, '--limit', '2').ended).status).toBe(0);
  expect((await start(cwd, argumentsFor('out')).ended).status).toBe(0);
  expect(await send(cwd, smtp.url).ended).toEqual({
    status: 2,
    stderr: expect.stringContaining('has sent mail'),
  });
  expect((await send(cwd, smtp.url, '--resume', '--locale', 'de').ended).stderr).toMatch(
    /Wrote 3 files[^]*Sent 1 message\./,
  );
  expect(recipientsOf(smtp)).toEqual(['c1@example.com', 'c2@example.com', 'c3@example.com']);
});

test('a run that is killed while it mails sends nothing twice, and lists every message in doubt', async () => {
  let running;
  const smtp = await startSmtp({
    accept: () => smtp.received.length % 25 === 0 && running.child.kill('SIGKILL'),
  });
  const cwd = project(90);
  let result;
  do result = await (running = send(cwd, smtp.url, '--resume')).ended;
  while (result.status === null);
  const recipients = recipientsOf(smtp);
  const listed = Array.from(result.stderr.matchAll(/In doubt: .* to (.*)/g), ([, to]) => to);
  expect([result.status, new Set(recipients).size]).toEqual([3, recipients.length]);
  expect(new Set([...recipients, ...listed]).size).toBe(90);
  expect(entriesOf(join(cwd, 'out'), 'run').length).toBeGreaterThan(2);
});

test('another key or another document is never mailed or passed over in silence', async () => {
  const [smtp, cwd] = [await startSmtp(), project(3)];
  await send(cwd, smtp.url).ended;
  expect(await send(cwd, smtp.url, '--resume', '--locale', 'de').ended).toEqual({
    status: 3,
    stderr: expect.stringContaining('3 records got another document'),
  });
  expect((await send(cwd, smtp.url, '--resume', '--resend', '1').ended).status).toBe(2);
  writeFileSync(join(cwd, 't.xml'), LETTER.replace('key="Id"', 'key="Name"'));
  expect(await send(cwd, smtp.url, '--resume').ended).toEqual({
    status: 2,
    stderr: expect.stringContaining('the key is now'),
  });
  expect(smtp.received).toHaveLength(3);
});

test('a server that keeps breaking off ends the run', async () => {
  const smtp = await startSmtp({ accept: (_, hangUp) => hangUp() });
  expect(await send(project(100), smtp.url).ended).toEqual({
    status: 1,
    stderr: expect.stringContaining('keeps breaking off'),
  });
  expect(smtp.received.length).toBeLessThan(8);
});

test('a run that has lost its lock sends no more', async () => {
  const cwd = project(100);
  const lock = join(cwd, 'out/.fanfold-manifest.jsonl.lock');
  const smtp = await startSmtp({ accept: () => rmSync(lock, { recursive: true, force: true }) });
  expect(await send(cwd, smtp.url).ended).toEqual({
    status: 1,
    stderr: expect.stringContaining('taken over'),
  });
  expect(smtp.received.length).toBeLessThanOrEqual(4);
});

test('a wrong password ends the run before anything is made, and is not shown', async () => {
  const { url } = await startSmtp();
  const { status, stderr } = await send(project(1), url.replace(/:p%40.*@/, ':hunter2@')).ended;
  expect([status, stderr.includes('hunter2'), stderr]).toEqual([
    1,
    false,
    expect.stringContaining('Cannot use the mail server'),
  ]);
});

test.each([
  ['answers 421', () => 421],
  ['hangs up', (hangUp) => void hangUp()],
])('when a server %s instead of greeting, no message is in doubt', async (_, turnAway) => {
  const sendWith = async (isBusy) => {
    // The first connection only tries the password.
    const smtp = await startSmtp({
      greet: (n, hangUp) => (n > 1 && isBusy(n) ? turnAway(hangUp) : undefined),
    });
    const [cwd, warnings] = [project(6), []];
    const result = await renderFiles(join(cwd, 't.xml'), await openData(join(cwd, 'people.csv')), {
      output: join(cwd, 'out/{{Id}}.pdf'),
      mail: { smtp: smtp.url, retrySeconds: [0.01, 0.01, 0.01] },
      onWarning: ({ hint }) => warnings.push(hint),
    }).catch((error) => error);
    const states = new Map(entriesOf(join(cwd, 'out'), 'mail').map(({ key, state }) => [key, state]));
    return { result, warnings, received: smtp.received.length, states: [...new Set(states.values())] };
  };
  expect(await sendWith((n) => n < 5)).toMatchObject({
    result: { mail: { sent: 6, inDoubt: [] } },
    warnings: ['Such messages are tried again.'],
    received: 6,
  });
  expect(await sendWith(() => true)).toMatchObject({
    result: { code: 'mail' },
    received: 0,
    states: ['failed'],
  });
});
