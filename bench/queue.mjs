// A Redis on loopback with worker processes, for the workloads that use a queue.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { here } from './measure.mjs';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs `work` with the URL of the queue. */
export async function withQueue(workers, work) {
  const children = [];
  const start = (command, args, ready) =>
    new Promise((resolve, reject) => {
      const child = spawn(command, args).on('error', reject);
      child.on('exit', () => reject(new Error(`${command} ended before it was ready.`)));
      children.unshift(child);
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (text) => ready.test(text) && resolve());
    });
  try {
    const port = await freePort();
    const url = `redis://127.0.0.1:${port}`;
    await start(
      'redis-server',
      ['--port', String(port), '--bind', '127.0.0.1', '--save', ''],
      /Ready to accept/,
    );
    for (let count = 0; count < workers; count++)
      await start(process.execPath, [here('../dist/cli.js'), 'worker', '--queue', url], /Waiting for work/);
    return work(url);
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
