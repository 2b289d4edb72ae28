import { linkSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OverwriteGuard } from '../../src/render/overwrite-guard.js';
import { png } from '../graphics/support.js';
import { callFanfold } from '../support/call.js';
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

test.each([
  ['a bulk run', 'p.csv', '{{Name}}.csv'],
  ['a picture of a page', 'logo.png', 'logo.png'],
])('%s leaves its input as it is', async (_, input, output) => {
  const files = {
    'p.csv': 'Name,X\np,1\n',
    'logo.png': png({ width: 2, height: 2, rows: [0, 0, 255, 0, 255, 0] }),
    't.xml': '<document><table><row><cell>{{X}}</cell></row></table><image src="logo.png"/></document>',
  };
  const folder = folderWith(files);
  const [template, data, target] = ['t.xml', 'p.csv', output].map((name) => join(folder, name));
  const { status, stderr } = await callFanfold(['render', template, '-d', data, '-o', target]);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining('inputs are never changed')]);
  expect(readFileSync(join(folder, input))).toEqual(Buffer.from(files[input]));
});
