import { expect, test } from 'vitest';
import { fanfold, folderWith } from '../../../support/command.js';
import { documentOf } from '../../../support/layout.js';
import { textsOf } from '../../../support/pdf.js';

test('a plugin gives helpers, components and hooks to render and check', async () => {
  const cwd = folderWith({
    't.xml': documentOf('<hello to="{{upper Name}}"/>'),
    'd.csv': 'Name\ntea\n',
    'a.mjs':
      'export const helpers = { upper: (text) => `<${text}>` }; export const onField = ({ value }) => `${value}.`;',
    'b.cjs': 'module.exports = { components: { hello: "Hello {{@props.to}}" } };',
    'empty.mjs': 'export const helper = {};',
    'broken.mjs': 'export const = 1;',
    'throws.mjs': 'export function onPageSetup() { throw new Error("boom"); }',
  });
  const run = (command, ...plugins) =>
    fanfold(
      [
        command,
        't.xml',
        '-d',
        'd.csv',
        ...plugins.flatMap((file) => ['--plugin', file]),
        ...(command === 'render' ? ['-o', '-'] : []),
      ],
      { cwd },
    );
  expect(await textsOf(run('render', 'a.mjs', 'b.cjs').stdout)).toEqual(['Hello <tea>.']);
  expect([run('check', 'b.cjs').status, run('check').status]).toEqual([0, 1]);
  for (const [file, message] of [
    ['none.mjs', 'Cannot read the plugin'],
    ['empty.mjs', 'exports none of helpers'],
    ['broken.mjs', 'broken.mjs: error: The plugin cannot be loaded'],
    ['throws.mjs', 'onPageSetup of the plugin throws.mjs failed: boom'],
  ])
    expect(run('render', 'b.cjs', file)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
});
