// How soon the preview shows pixels, in real Chromium. Build first; `npm run bench:preview` does both.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const [SAVES, STARTS, ROWS] = [20, 3, 1_000_000];
const [SAVE_TARGET, START_TARGET] = [300, 2000];

const LEDGER = `<document locale="en-US" font-size="9">
  <footer>Page <page-number/> of <page-count/></footer>
  <table columns="60 70 * 80">
    <header><row font-weight="bold"><cell>Entry</cell><cell>Date</cell><cell>Account</cell><cell>Amount</cell></row></header>
    {{TableStart:Entry}}
    <row><cell>{{Id}}</cell><cell>{{Date}}</cell><cell>{{Account}}</cell><cell>{{number Amount "#,##0.00"}}</cell></row>
    {{TableEnd:Entry}}
  </table>
</document>`;
const NOTICE =
  '<document><heading>Entry {{Id}}</heading><p>{{Account}} was charged {{Amount}} on {{Date}}.</p></document>';

const work = mkdtempSync(join(tmpdir(), 'fanfold-bench-'));
const executablePath =
  process.env.FANFOLD_CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
if (!executablePath) throw new Error('Install Chromium, or set FANFOLD_CHROMIUM to its path.');
const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });

/** Notes the clock once the frame after each swap of the pages has been painted. */
const WATCH_PAINTS = `window.paints = [];
  new PerformanceObserver((marks) => {
    if (marks.getEntriesByName('pages-shown').length > 0)
      requestAnimationFrame(() => setTimeout(() => paints.push(Date.now())));
  }).observe({ type: 'mark' });`;

/** Starts the command, and gives `measure` the time at which it did. The browser is running already. */
async function preview(args, measure) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(WATCH_PAINTS);
  const started = Date.now();
  const child = spawn(process.execPath, [CLI, 'preview', ...args, '--port', '0', '--no-open', '--quiet'], {
    cwd: work,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    await page.goto((await once(createInterface(child.stdout), 'line'))[0]);
    const painted = async (index) =>
      (await page.waitForFunction((at) => globalThis.paints[at], index, { polling: 100 })).jsonValue();
    return await measure({ page, started, painted });
  } finally {
    await page.close();
    child.kill();
    await once(child, 'exit');
  }
}

function report(name, times, target) {
  const sorted = times.toSorted((one, other) => one - other);
  const median = sorted[Math.floor(sorted.length / 2)];
  console.log(
    `${name}: median ${median} ms, ${sorted[0]} to ${sorted.at(-1)} ms in ${times.length} runs (target ${target} ms)`,
  );
  if (median >= target) process.exitCode = 1;
}

async function timeSaves(starter) {
  execFileSync(process.execPath, [CLI, 'init', starter, '.'], { cwd: work });
  const text = readFileSync(join(work, starter), 'utf8');
  const times = await preview([starter], async ({ page, painted }) => {
    await painted(0);
    const all = [];
    for (let save = 1; save <= SAVES; save++) {
      await page.waitForTimeout(300);
      const saved = Date.now();
      writeFileSync(join(work, starter), text.replace('Bill to', `Bill to ${save}`));
      all.push((await painted(save)) - saved);
      await page
        .locator('.textLayer')
        .getByText(new RegExp(`O ?${[...String(save)].join(' ?')}$`))
        .waitFor();
    }
    return all;
  });
  report(`Save to pixels, ${starter}`, times, SAVE_TARGET);
}

async function timeStarts(name, template) {
  writeFileSync(join(work, 'large.xml'), template);
  const times = [];
  for (let run = 0; run < STARTS; run++)
    times.push(
      await preview(
        ['large.xml', '--data', 'rows.csv'],
        async ({ started, painted }) => (await painted(0)) - started,
      ),
    );
  report(`Command to first page, ${ROWS.toLocaleString('en-US')} rows ${name}`, times, START_TARGET);
}

try {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, Chromium ${browser.version()}`,
  );
  await timeSaves('invoice.xml');
  await timeSaves('invoice.tsx');
  writeFileSync(join(work, 'rows.csv'), 'Id,Date,Account,Amount\n');
  const row = (id) => `${id},2026-03-${10 + (id % 19)},Account ${id % 977},${((id * 7919) % 1e6) / 100}\n`;
  for (let from = 1; from <= ROWS; from += 10_000)
    appendFileSync(
      join(work, 'rows.csv'),
      Array.from({ length: 10_000 }, (_, index) => row(from + index)).join(''),
    );
  await timeStarts('in one table', LEDGER);
  await timeStarts('with a page each', NOTICE);
} finally {
  await browser.close();
  rmSync(work, { recursive: true, force: true });
}
