import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { ZipOutput } from '../../../src/bulk/zip-output.js';
import { argumentsFor, FIXED_CLOCK, project, run } from '../../bulk/support.js';
import { fanfold, folderWith } from '../../support/command.js';

test('a zip holds the same files as a folder, with any number of threads', () => {
  const cwd = project(80);
  run(cwd);
  const [one, two] = ['1', '2'].map((workers) => {
    expect(
      fanfold(argumentsFor(`${workers}.zip/März`, '--workers', workers), { cwd, env: FIXED_CLOCK }).status,
    ).toBe(0);
    return readFileSync(join(cwd, `${workers}.zip`));
  });
  expect(one.equals(two)).toBe(true);
  const entries = Object.entries(unzipSync(one));
  expect(entries.map(([name]) => name)).toEqual(Array.from({ length: 80 }, (_, i) => `März/${i + 1}.pdf`));
  for (const [name, bytes] of entries)
    expect(readFileSync(join(cwd, 'out', name.slice(5))).equals(bytes)).toBe(true);
  expect(readdirSync(cwd).filter((name) => /^[.1]/.test(name))).toEqual(['1.manifest.jsonl', '1.zip']);
});

test('a zip may hold more than 65,535 files', async () => {
  const folder = folderWith();
  const zip = new ZipOutput(join(folder, 'a.zip'), folder, new Date(0));
  for (let number = 0; number < 66_000; number++) zip.add(`f${number}`, Buffer.from(String(number)));
  zip.finish();
  const files = unzipSync(readFileSync(join(folder, 'a.zip')));
  expect([Object.keys(files).length, Buffer.from(files.f65999).toString()]).toEqual([66_000, '65999']);
});
