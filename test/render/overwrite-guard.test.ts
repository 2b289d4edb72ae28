import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OverwriteGuard } from '../../src/render/overwrite-guard.js';
import { folderWith } from '../support/command.js';

test('an output may not be an input under any of its names', () => {
  const folder = folderWith({ 'data/a.pdf': 'a', 'b.pdf': 'b' });
  linkSync(join(folder, 'data/a.pdf'), join(folder, 'link.pdf'));
  const guard = new OverwriteGuard().addInput('resource', 'a.pdf', [folder, join(folder, 'data')]);
  for (const name of ['data/a.pdf', 'link.pdf'])
    expect(() => guard.checkOutput(join(folder, name))).toThrow('is the input "a.pdf"');
  for (const name of ['b.pdf', 'new.pdf']) expect(() => guard.checkOutput(join(folder, name))).not.toThrow();
});

test('an input may not be an output that is yet to be written', () => {
  const guard = new OverwriteGuard();
  guard.setOutputs((path) => path === 'out/a.pdf');
  expect(() => guard.checkInput('a.pdf', ['a.pdf', 'out/a.pdf'])).toThrow('"a.pdf" is an output of this run');
  expect(() => guard.checkInput('b.pdf', ['b.pdf', 'out/b.pdf'])).not.toThrow();
});
