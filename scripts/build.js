// Bundles the library and the command. --browser adds the browser's build, and --types the type declarations.

import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { writeJsxElements } from './jsx-elements.js';
import { writeNotices } from './packages.js';
import { buildPreview } from './preview-build.js';
import { copyStarterFonts } from './starter-fonts.js';
import * as startUp from './start-up.js';
import { buildTypes } from './types.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const flag = { type: 'boolean' };
const options = { browser: flag, types: flag, outdir: { type: 'string', default: 'dist' } };
const { browser, types, outdir } = parseArgs({ options }).values;

/** Each file is swapped in whole, so that a command that is running meanwhile finds no gap. `copied` are files of packages that the caller adds. */
async function bundle(folder, settings, copied = []) {
  const { outputFiles, metafile } = await build({
    outdir: folder,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    logLevel: 'warning',
    write: false,
    metafile: true,
    ...settings,
  });
  const chunks = resolve(folder, 'chunks');
  mkdirSync(chunks, { recursive: true });
  for (const { path, contents } of outputFiles.toReversed()) {
    const temporary = join(folder, `.${process.pid}.tmp`);
    writeFileSync(temporary, contents);
    renameSync(temporary, path);
  }
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  writeNotices(folder, [
    ...used.map((input) => input.replace(/^packed:packed:/, 'node_modules/')),
    ...copied,
  ]);
  const written = new Set(outputFiles.map(({ path }) => path));
  for (const name of readdirSync(chunks)) {
    if (/\.(c?js|v8)$/.test(name) && !written.has(join(chunks, name)))
      rmSync(join(chunks, name), { force: true });
  }
}

await writeJsxElements();
copyStarterFonts();
await bundle(outdir, {
  entryPoints: {
    index: 'src/index.ts',
    cli: 'src/cli/index.ts',
    react: 'reconciler/index.ts',
    'preview-worker': 'src/cli/preview-worker.ts',
    thread: 'src/bulk/workers/thread.ts',
  },
  platform: 'node',
  target: 'node20',
  ...startUp.settings,
  define: { FANFOLD_VERSION: JSON.stringify(version) },
});
startUp.addFiles(outdir);
chmodSync(join(outdir, 'cli.js'), 0o755);
await buildPreview(join(outdir, 'preview'), bundle);

if (browser) await bundle(join(outdir, 'browser'), (await import('./browser-build.js')).settings);

if (types) buildTypes(join(outdir, 'types'));
