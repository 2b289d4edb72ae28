import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callFanfold } from '../support/call.js';
import { fanfold } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { csv, filesIn, many, project } from './support.js';

const run = (cwd, output, ...flags) =>
  callFanfold(['render', 't.xml', '--data', 'd.csv', '-o', output, ...flags], { cwd });

test('it writes one file, and ends with records, pages, size and time', async () => {
  const cwd = project(csv('a,1.5', 'b,2', 'c,3'));
  const { status, stderr, stdout } = await run(
    cwd,
    'out.pdf',
    '--param',
    'End==!',
    '--locale',
    'de',
    '--limit',
    '2',
    '--workers',
    '1',
  );
  expect([status, stdout.length, stderr]).toEqual([
    0,
    0,
    expect.stringMatching(/^Wrote out.pdf: 2 records, 2 pages, [\d.]+ kB in [\d.]+ s\n$/),
  ]);
  expect(await textsOf(readFileSync(join(cwd, 'out.pdf')))).toEqual(['a owes 1,5=!', 'b owes 2=!']);
});

test('as a process, it reads standard input and writes standard output', async () => {
  const { status, stdout, stderr } = fanfold(['render', 't.xml', '--data', '-', '-o', '-', '--quiet'], {
    cwd: project(''),
    input: '{"Name":"a","Amount":1.50}\n',
  });
  expect([status, stderr, await textsOf(stdout)]).toEqual([0, '', ['a owes 1.50']]);
});

test('an error shows its place, source line, record and hint, and leaves the earlier file', async () => {
  const cwd = project(csv('a,1', 'b,'), { 'out.pdf': 'earlier' });
  expect(await run(cwd, 'out.pdf')).toMatchObject({
    status: 1,
    stderr: [
      't.xml:2:20: error: Amount is empty, and a number is needed.',
      '  2 | <p>{{Name}} owes {{number (add Amount 0)}}{{default @param.End ""}}</p>',
      '    |                  ^',
      '  in record 2 of d',
      '  hint: Say what an empty value counts as: (default Amount 0).\n',
    ].join('\n'),
  });
  expect([filesIn(cwd), readFileSync(join(cwd, 'out.pdf'), 'utf8')]).toEqual([['out.pdf'], 'earlier']);
});

test.each([
  [['render', 'none.xml', '-o', 'o.pdf'], 1, 'Cannot read the template "none.xml"'],
  [['render', 't.xml', '--data', 'none.csv', '-o', 'o.pdf'], 1, 'none.csv'],
  [['render', 't.xml', '--data', 'd.csv', '-o', 'o.pdf'], 1, 'has no records'],
  [['render', 't.xml', '--data', 'd.csv', '-o', '{{Name}}.pdf'], 1, 'has no records'],
  [['render', 'd.csv', '-o', 'o.pdf'], 1, 'malformed'],
  [['render', 't.xml'], 2, '--output'],
  [['render', 't.xml', '-o', 't.xml'], 2, 'Cannot write ".xml" files'],
  [['render', 't.xml', '-o', 'o.pdf', '--limit', 'x'], 2, 'whole number'],
  [['render', 't.xml', '-o', 'o.pdf', '--stricct'], 2, '--strict'],
  [['rendr'], 2, 'render'],
  [[], 2, 'Usage'],
])('%j exits with %i', async (args, expected, says) => {
  const cwd = project(csv());
  const { status, stderr } = await callFanfold(args, { cwd });
  expect([status, stderr, filesIn(cwd)]).toEqual([expected, expect.stringContaining(says), []]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('warnings from one place are counted after the third, and --strict fails on the first', async () => {
  const cwd = project(many(10), { 't.xml': '<document><box height="1">{{Name}}</box></document>' });
  const { status, stderr } = await run(cwd, 'out.pdf');
  expect([status, stderr.match(/warning:/g).length, stderr]).toEqual([
    0,
    3,
    expect.stringContaining('7 more warnings at t.xml:1:11'),
  ]);
  expect([(await run(cwd, 'strict.pdf', '--strict')).status, filesIn(cwd)]).toEqual([1, ['out.pdf']]);
});

test('a pattern writes a file for each record, and merged values stay inside its folder', async () => {
  const cwd = project(csv('../../up,1', 'a\\b:c?,2', 'CON,3', '..,4', 'dot.,5'));
  expect((await run(cwd, 'out/{{Name}}/{{@number}}.pdf')).status).toBe(0);
  expect(filesIn(cwd)).toEqual([
    'out/_._.._up/1.pdf',
    'out/_CON/3.pdf',
    'out/__/4.pdf',
    'out/a_b_c_/2.pdf',
    'out/dot_/5.pdf',
  ]);
  expect(await textsOf(readFileSync(join(cwd, 'out/_CON/3.pdf')))).toEqual(['CON owes 3']);
});

test('with a pattern, bad records and repeated names are reported, and the rest are written', async () => {
  const cwd = project(csv('a,1', 'b,x', 'A,3', ',4', 'c,5'));
  const { status, stderr } = await run(cwd, '{{Name}}.pdf');
  expect([status, filesIn(cwd), await textsOf(readFileSync(join(cwd, 'a.pdf')))]).toEqual([
    3,
    ['a.pdf', 'c.pdf'],
    ['a owes 1'],
  ]);
  expect(stderr).toMatch(
    /not a number[^]*record 2 of d \(b\.pdf\)[^]*already been written[^]*is empty[^]*3 records failed/,
  );
});

test.runIf(existsSync('/dev/full'))('a full disk is an error', async () => {
  expect(await run(project(many(2)), '/dev/full')).toMatchObject({
    status: 1,
    stderr: 'error: Cannot write "/dev/full": the disk is full.\n',
  });
});
