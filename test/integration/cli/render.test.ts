import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { filesIn, many, project } from '../../cli/support.js';
import { CLI } from '../../support/command.js';

test('a closed pipe is an error', async () => {
  const child = spawn(process.execPath, [CLI, 'render', 't.xml', '--data', 'd.csv', '-o', '-'], {
    cwd: project(many(20_000)),
  });
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect([status, stderr]).toEqual([
    1,
    'error: Cannot write to standard output: the reader closed the pipe.\n',
  ]);
});

test.runIf(process.platform !== 'win32')('an interrupted run leaves no file', async () => {
  const cwd = project('');
  const child = spawn(process.execPath, [CLI, 'render', 't.xml', '--data', '-', '-o', 'out.pdf'], { cwd });
  child.stdin.on('error', () => {}).write(many(20_000));
  await vi.waitFor(() => expect(filesIn(cwd)).toHaveLength(1), { timeout: 60_000 });
  child.kill('SIGINT');
  expect([(await once(child, 'exit'))[0], filesIn(cwd)]).toEqual([130, []]);
});
