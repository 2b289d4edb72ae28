import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { parseTemplate, render } from '../../src/index.js';

export function run(command, ...args) {
  return execFileSync(command, args.map(String), { maxBuffer: 2 ** 28, stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Gives paths in a folder that is removed after the tests of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fanfold-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}

/** Writes one page without margins, and fails on any warning. */
export async function writePage(path, [width, height], content, data) {
  const xml = `<document><section size="${width} ${height}" margin="0">${content}</section></document>`;
  const job = render(await parseTemplate(xml), data);
  const warnings = [];
  job.on('warning', ({ message }) => warnings.push(message));
  writeFileSync(path, await job.toBytes());
  expect(warnings).toEqual([]);
  return path;
}

/** Reads a PAM image of 8-bit samples. */
export function readPam(bytes) {
  const end = bytes.indexOf('ENDHDR\n') + 7;
  const field = (name) => Number(new RegExp(`${name} (\\d+)`).exec(bytes.toString('latin1', 0, end))[1]);
  return { size: [field('WIDTH'), field('HEIGHT')], samples: bytes.subarray(end) };
}

export function difference(one, other) {
  expect(one.length).toBe(other.length);
  let [sum, most] = [0, 0];
  for (let at = 0; at < one.length; at++) {
    const gap = Math.abs(one[at] - other[at]);
    sum += gap;
    if (gap > most) most = gap;
  }
  return { mean: sum / one.length, most };
}
