import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, PROJECT, tool } from '../support/command.js';
import { textsOf } from '../support/pdf.js';

const PROGRAM = `import { loadTemplate, openData, render, FanfoldError, type Summary } from 'fanfold';
const template = await loadTemplate('node_modules/fanfold/templates/invoice.xml');
const job = render(template, await openData(template.sample!)).on('pageEnd', ({ number }) => number.toFixed());
const summary: Summary = await job.toFile('library.pdf');
console.log(summary.pages, new FanfoldError('usage', '').code);`;

// Both start from the last commit, so that building the package cannot disturb the dist/ that other tests run.
const SOURCES = {
  'a local git URL': () => `git+${pathToFileURL(PROJECT)}`,
  'a packed tarball': (folder) => {
    tool('git', ['clone', '--quiet', PROJECT, join(folder, 'clone')]);
    tool('npm', ['ci', '--prefer-offline'], { cwd: join(folder, 'clone') });
    return join(
      folder,
      tool('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder], {
        cwd: join(folder, 'clone'),
      })
        .trim()
        .split('\n')
        .at(-1),
    );
  },
};

test.each(Object.keys(SOURCES))(
  'installed from %s, it renders the sample and has its types',
  { timeout: 600_000 },
  async (source) => {
    const cwd = folderWith({ 'package.json': '{ "type": "module" }' });
    tool('npm', ['install', '--prefer-offline', SOURCES[source](folderWith())], { cwd });
    tool(
      'npx',
      [
        '--no',
        'fanfold',
        'render',
        'node_modules/fanfold/templates/invoice.xml',
        '--data',
        'node_modules/fanfold/samples/invoices',
        '-o',
        'out.pdf',
      ],
      { cwd },
    );
    expect((await textsOf(readFileSync(join(cwd, 'out.pdf'))))[0]).toContain('Total £1,278.24');

    writeFileSync(join(cwd, 'main.ts'), PROGRAM);
    const types = ['--types', 'node', '--typeRoots', join(PROJECT, 'node_modules/@types')];
    tool(
      join(PROJECT, 'node_modules/.bin/tsc'),
      ['main.ts', '--strict', '--module', 'nodenext', '--target', 'es2022', ...types],
      { cwd },
    );
    expect(tool(process.execPath, ['main.js'], { cwd })).toBe('5 usage\n');
  },
);
