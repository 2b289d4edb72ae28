import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const filesOf = (output) =>
  statSync(output).isDirectory()
    ? readdirSync(output)
        .filter((name) => name.endsWith('.pdf'))
        .map((name) => join(output, name))
    : [output];

/** Runs one whole process that writes `output`, a file or a folder. */
export function measure(args, output) {
  rmSync(output, { recursive: true, force: true });
  const start = performance.now();
  const result = spawnSync(process.execPath, ['--require', here('report-memory.cjs'), ...args], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) throw new Error(`${args.join(' ')} failed: ${result.signal ?? result.stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(result.output[3]);
  return {
    seconds,
    busy: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    bytes: filesOf(output).reduce((sum, file) => sum + statSync(file).size, 0),
  };
}

/** Reads the output with Poppler, and fails unless `pattern` finds `count` different records. Returns the number of pages. */
export function check(output, { pattern, count, folios = false, sampled = false }) {
  if (sampled) return checkSample(output, pattern, count);
  const texts = filesOf(output).map((file) =>
    execFileSync('pdftotext', ['-raw', file, '-'], { encoding: 'latin1', maxBuffer: 2 ** 29 }),
  );
  const found = new Set(texts.flatMap((text) => Array.from(text.matchAll(pattern), (match) => match[1])));
  if (found.size !== count) throw new Error(`${output} holds ${found.size} records, not ${count}.`);
  const pages = texts.flatMap((text) => text.split('\f').slice(0, -1));
  const wrong = folios
    ? pages.findIndex(
        (page, index) =>
          !page.includes(`Page ${index + 1} of ${pages.length}\n`) &&
          !page.endsWith(`Page ${index + 1} of ${pages.length}`),
      )
    : -1;
  if (wrong >= 0) throw new Error(`Page ${wrong + 1} of ${output} does not say so.`);
  return pages.length;
}

/** Counts the files, and reads every hundredth. The number of pages is the manifest's. */
function checkSample(output, pattern, count) {
  const files = filesOf(output);
  if (files.length !== count) throw new Error(`${output} holds ${files.length} files, not ${count}.`);
  for (let index = 0; index < count; index += 100) check(files[index], { pattern, count: 1 });
  const entries = readFileSync(join(output, '.fanfold-manifest.jsonl'), 'utf8').trimEnd().split('\n');
  return entries.reduce((sum, line) => sum + (JSON.parse(line).pages ?? 0), 0);
}

export function medianOf(runs) {
  const median = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
  return {
    seconds: median('seconds'),
    busy: median('busy'),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    bytes: median('bytes'),
    runs: runs.length,
  };
}
