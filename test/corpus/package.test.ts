import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, PROJECT, tool } from '../support/command.js';
import { textsOf } from '../support/pdf.js';

const PROGRAM = `import { loadTemplate, openData, render, FanfoldError, type Summary } from 'fanfold';
const template = await loadTemplate('node_modules/fanfold/templates/invoice.xml');
const job = render(template, await openData(template.sample!)).on('pageEnd', ({ number }) => number.toFixed());
const summary: Summary = await job.toFile('library.pdf');
console.log(summary.pages, new FanfoldError('usage', '').code);
interface Params { Year: number }
export const respond = async (params: Params) => new Response(await render(template, [], { params }).toBytes());`;

const JSX_PROGRAM = `import { createContext, useContext } from 'react';
import { render } from 'fanfold';
import type { Job } from 'fanfold/browser';
import { Document, fromJsx, P, TableRegion, useRecord } from 'fanfold/react';
const Greeting = createContext('');
const Line = () => <P fontSize={9}>{useContext(Greeting)} {useRecord<{ Name: string }>().Name}</P>;
const page = <Document><Greeting value="Hello"><TableRegion name="Rows"><Line /></TableRegion></Greeting></Document>;
await render(fromJsx(page), [{ Name: 'Ada' }]).toFile('jsx.pdf');
export const streamOf = (job: Job): ReadableStream<Uint8Array> => job.toStream();`;

/** Each of these is one fault. */
const WRONG_JSX = [
  '<P fontSiz={9} />',
  '<P textAlign="centre" />',
  '<P keepTogether="yes" />',
  '<Cell colSpan="two" />',
  '<Barcode value="1" />',
  '<Rule>text</Rule>',
  '<TableRegion where={() => true} />',
  '<P>{useRecord<{ Name: string }>().Nmae}</P>',
];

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

    // A copy of the starter, in a project with no React, compiler or tsconfig of its own.
    for (const name of ['invoice.tsx', 'statement.tsx', 'logo.svg'])
      copyFileSync(join(cwd, 'node_modules/fanfold/templates', name), join(cwd, name));
    const samples = 'node_modules/fanfold/samples/invoices';
    tool('npx', ['--no', 'fanfold', 'render', 'invoice.tsx', '--data', samples, '-o', 'out.pdf'], { cwd });
    expect((await textsOf(readFileSync(join(cwd, 'out.pdf'))))[0]).toContain('Total £1,278.24');

    const tsc = join(PROJECT, 'node_modules/.bin/tsc');
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--jsx', 'react-jsx', ...types];
    writeFileSync(join(cwd, 'jsx.tsx'), JSX_PROGRAM);
    tool(tsc, ['jsx.tsx', 'invoice.tsx', 'statement.tsx', ...flags], { cwd });
    tool(process.execPath, ['jsx.js'], { cwd });
    expect(await textsOf(readFileSync(join(cwd, 'jsx.pdf')))).toEqual(['Hello Ada']);

    const imports = "import { Barcode, Cell, P, Rule, TableRegion, useRecord } from 'fanfold/react';";
    writeFileSync(join(cwd, 'wrong.tsx'), [imports, ...WRONG_JSX].join(';\n'));
    const { stdout } = spawnSync(tsc, ['wrong.tsx', '--noEmit', ...flags], { cwd, encoding: 'utf8' });
    const lines = [...stdout.matchAll(/^wrong\.tsx\((\d+),/gm)].map(([, line]) => Number(line));
    expect(lines).toEqual(WRONG_JSX.map((_, index) => index + 2));

    // A bundler finds the browser's build through the conditions in the package's exports.
    const contents = "export * from 'fanfold/browser'; export { fromJsx } from 'fanfold/react';";
    const settings = { bundle: true, format: 'esm', platform: 'browser', write: false, metafile: true };
    const { metafile } = await build({ stdin: { contents, resolveDir: cwd }, ...settings });
    const entries = Object.keys(metafile.inputs).flatMap(
      (path) => /fanfold\/dist\/((?:browser\/)?\w+\.js)$/.exec(path)?.[1] ?? [],
    );
    expect(entries.sort()).toEqual(['browser/index.js', 'browser/react.js']);
  },
);
