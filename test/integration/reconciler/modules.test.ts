import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold, folderWith } from '../../support/command.js';
import { textsOf } from '../../support/pdf.js';

const IMPORTS = "import { Box, Document, GroupRegion, Image, P, useRecord } from 'fanfold/react';";
const showing = (content, before = '') =>
  `${IMPORTS}\n${before}\nexport default () => <Document>${content}</Document>;`;

/** Runs the command in a folder that has only these files. */
async function run(files, args = [], options = {}) {
  const cwd = folderWith(files);
  const result = fanfold(['render', 'main.tsx', '-o', 'out.pdf', '--quiet', ...args], { cwd, ...options });
  const texts =
    result.status === 0 && !args.includes('-o')
      ? await textsOf(readFileSync(join(cwd, 'out.pdf')))
      : undefined;
  return { ...result, cwd, texts };
}

test('React runs in production mode, and a copy in the project is never loaded, not even by a package', async () => {
  const { stderr, texts } = await run(
    {
      'main.tsx': showing(
        '<P>{useState("own")[0]} {useThing()} {String("_owner" in createElement(P))}</P>',
        "import { createElement, useState } from 'react'; import { useThing } from 'hooks';",
      ),
      'node_modules/react/package.json': '{ "name": "react", "version": "18.0.0" }',
      'node_modules/react/index.js': 'throw new Error("A second React was loaded.");',
      'node_modules/hooks/package.json': '{ "name": "hooks", "peerDependencies": { "react": "*" } }',
      'node_modules/hooks/index.js': 'exports.useThing = () => require("react").useState("packaged")[0];',
    },
    [],
    { env: { NODE_ENV: 'development' } },
  );
  expect({ stderr, texts }).toEqual({ stderr: '', texts: ['own packaged false'] });
});

test('only a JSX template loads React and the compiler', () => {
  const cwd = folderWith({
    'main.tsx': showing('x'),
    'main.xml': '<document>x</document>',
    'list.cjs': 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));',
  });
  const loaded = (template) => {
    const { stdout, status } = fanfold(['render', template, '-o', 'out.pdf'], {
      cwd,
      env: { NODE_OPTIONS: '-r ./list.cjs' },
    });
    expect(status).toBe(0);
    return [...new Set(stdout.toString().match(/(?<=node_modules.)(react|sucrase)(?=[\\/])/g))].sort();
  };
  expect([loaded('main.xml'), loaded('main.tsx')]).toEqual([[], ['react', 'sucrase']]);
});

test('a promise that never settles is reported with its place', async () => {
  const { status, stderr } = await run({
    'main.tsx': showing(
      '<A />',
      "import { use } from 'react'; const never = new Promise(() => {}); const A = () => use(never);",
    ),
  });
  expect(stderr).toMatch(/^main\.tsx: error: .*a promise that nothing can settle/);
  expect(status).toBe(1);
});
