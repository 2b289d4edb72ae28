import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argumentsFor, contentsOf, countIn, project, start, until } from '../bulk/support.js';

const FILES = 20_000;

test('a run that is killed at random moments and resumed ends as an unbroken one does', async () => {
  const cwd = project(FILES);
  const out = join(cwd, 'out');
  expect((await start(cwd, argumentsFor('unbroken', '--workers', '1')).ended).status).toBe(0);
  const moments = fc.sample(fc.noBias(fc.integer({ min: 1, max: FILES - 2000 })), { seed: 7, numRuns: 6 });
  for (const moment of moments.sort((a, b) => a - b)) {
    const { child, ended } = start(cwd, argumentsFor('out', '--resume', '--workers', '2'));
    const before = countIn(out);
    await until(() => countIn(out) > Math.max(before, moment));
    child.kill('SIGKILL');
    expect((await ended).status).toBe(null);
  }
  const { status, stderr } = await start(cwd, argumentsFor('out', '--resume')).ended;
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Kept [\d,]{5,} files/)]);
  expect(contentsOf(out)).toEqual(contentsOf(join(cwd, 'unbroken')));
  expect(countIn(out)).toBe(FILES);
}, 400_000);
