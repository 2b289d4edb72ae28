// Runs Fanfold and its peers in turn, as whole processes. See docs/performance.md.
import { copyFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkCrosstab } from './crosstab.mjs';
import { WORK } from './data.mjs';
import { check, here, measure, medianOf } from './measure.mjs';
import { withQueue } from './queue.mjs';
import { checkWorkbook } from './workbook.mjs';
import { workloads } from './workloads.mjs';

const FONTS = ['Regular', 'Bold'].map(
  (style) => `/usr/share/fonts/truetype/liberation/LiberationSans-${style}.ttf`,
);

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    'every-peer': { type: 'boolean' },
    alone: { type: 'boolean' },
  },
});
const all = workloads(flags['every-peer']);
const unknown = positionals.find((name) => !Object.hasOwn(all, name));
if (unknown)
  throw new Error(`There is no workload "${unknown}". Choose from: ${Object.keys(all).join(', ')}.`);
for (const font of FONTS) copyFileSync(font, here(`templates/${basename(font)}`));

function run(engine, { template, data, job, names, workers = 1, queue, expect, folios }, verify) {
  const output = join(WORK, names ? 'output' : expect.sheets ? 'output.xlsx' : 'output.pdf');
  const args =
    engine === 'fanfold'
      ? [
          here('../dist/cli.js'),
          'render',
          template,
          '--data',
          data(),
          '-o',
          join(output, names ?? ''),
          '--workers',
          String(workers),
          '--strict',
          ...(queue ? ['--queue', queue] : []),
        ]
      : [here(`peers/${engine}.mjs`), job, data(), output];
  const result = measure(args, output);
  if (result.megabytes >= expect.megabytes)
    throw new Error(`It took ${result.megabytes.toFixed(0)} MB, and may take ${expect.megabytes}.`);
  if (verify && expect.groupBy) return { ...result, pages: checkCrosstab(output, data()) };
  if (verify && expect.sheets) checkWorkbook(output, expect);
  return verify && !expect.sheets
    ? { ...result, pages: check(output, { ...expect, folios: folios && engine === 'fanfold' }) }
    : result;
}

/** Every engine runs once. Fanfold and the peers near the fastest then take turns for the other runs. */
function compare(workload) {
  const peers = flags.alone ? [] : (workload.peers ?? []);
  const runs = new Map(['fanfold', ...peers].map((engine) => [engine, [run(engine, workload, true)]]));
  const fastest = peers.toSorted((a, b) => runs.get(a)[0].seconds - runs.get(b)[0].seconds);
  const close = fastest.filter((peer) => runs.get(peer)[0].seconds < 1.8 * runs.get(fastest[0])[0].seconds);
  for (let round = 1; round < Number(flags.runs) * (workload.repeat ?? 1); round++) {
    for (const engine of ['fanfold', ...close]) runs.get(engine).push(run(engine, workload, false));
  }
  return new Map(
    [...runs].map(([engine, results]) => [engine, { ...medianOf(results), pages: results[0].pages }]),
  );
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Workload | Engine | Runs | Median | Peak RSS | Bytes | Pages a second | Compared |');
console.log('| --- | --- | --: | --: | --: | --: | --: | --- |');
const ours = new Map();
for (const name of positionals.length > 0 ? positionals : Object.keys(all)) {
  const { title, against, queueWorkers } = all[name];
  const results = queueWorkers
    ? await withQueue(queueWorkers, (queue) => compare({ ...all[name], queue }))
    : compare(all[name]);
  const own = results.get('fanfold');
  ours.set(name, own);
  for (const [engine, { runs, seconds, busy, megabytes, bytes, pages }] of results) {
    const base = ours.get(against);
    const compared =
      engine !== 'fanfold'
        ? `${(seconds / own.seconds).toFixed(2)}× Fanfold's time, ${(bytes / own.bytes).toFixed(2)}× its size`
        : queueWorkers
          ? `${busy.toFixed(1)} s of processor time in \`render\`, whose memory this is`
          : base &&
            `${(seconds / base.seconds).toFixed(2)}× the time and ${(pages / seconds / (base.pages / base.seconds)).toFixed(2)}× the pages a second of ${against}`;
    const figures = [
      runs,
      `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`,
      `${megabytes.toFixed(0)} MB`,
      bytes.toLocaleString('en-US'),
      pages ? Math.round(pages / seconds) : '',
    ];
    console.log(`| ${[title, engine, ...figures, compared ?? ''].join(' | ')} |`);
  }
}
