import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { folderWith, PROJECT } from '../support/command.js';

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const executablePath = process.env.FANFOLD_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install Chromium, or set FANFOLD_CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}

/** Bundles `main.tsx` as a user would, with no plugin or loader. It throws if anything needs Node. */
export async function bundle(files, settings = {}) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PROJECT, join(folder, 'node_modules/fanfold'), 'junction');
  symlinkSync(join(PROJECT, 'node_modules/react'), join(folder, 'node_modules/react'), 'junction');
  const { metafile } = await build({
    absWorkingDir: folder,
    entryPoints: ['main.tsx'],
    outdir: 'site',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'browser',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    metafile: true,
    logLevel: 'silent',
    ...settings,
  });
  return { site: join(folder, 'site'), inputs: Object.keys(metafile.inputs) };
}

/** Serves a bundle on loopback, and gives what its default export returns for `input`, with the files fetched. */
export async function runInPage(browser, { site }, input, served = {}) {
  const fetched = new Map();
  const server = createServer(({ url }, response) => {
    const script = url.endsWith('.js') && existsSync(join(site, url));
    const body =
      url === '/'
        ? '<!doctype html><link rel="icon" href="data:,">'
        : script
          ? readFileSync(join(site, url))
          : served[url];
    fetched.set(url, body?.length);
    response
      .writeHead(body ? 200 : 404, { 'Content-Type': script ? 'text/javascript' : 'text/html' })
      .end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  // As text, so that the test runner leaves the import alone.
  const result = await page.evaluate(
    `import('/main.js').then((main) => main.default(${JSON.stringify(input)}))`,
  );
  return { result, fetched };
}
