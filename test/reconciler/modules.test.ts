import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate, render } from '../../src/index.js';
import { callFanfold } from '../support/call.js';
import { folderWith, PROJECT } from '../support/command.js';
import { failure } from '../support/layout.js';
import { textsOf } from '../support/pdf.js';

const IMPORTS = "import { Box, Document, GroupRegion, Image, P, useRecord } from 'fanfold/react';";
const showing = (content, before = '') =>
  `${IMPORTS}\n${before}\nexport default () => <Document>${content}</Document>;`;
const ROWS = { 'rows.json': '[{ "Id": "a", "Net": 1.50 }, { "Id": "b", "Net": 12345678901234567890.10 }]' };

/** Runs the command in a folder that has only these files. */
async function run(files, args = [], options = {}) {
  const cwd = folderWith(files);
  const result = await callFanfold(['render', 'main.tsx', '-o', 'out.pdf', '--quiet', ...args], {
    cwd,
    ...options,
  });
  const texts =
    result.status === 0 && !args.includes('-o')
      ? await textsOf(readFileSync(join(cwd, 'out.pdf')))
      : undefined;
  return { ...result, cwd, texts };
}

test('a template needs no build, and may import TypeScript, JSON, images and packages', async () => {
  const { stderr, texts } = await run({
    'main.tsx': showing(
      '<Part /><P>{Kind.Two} {words.hello} {name} {basename(import.meta.url)} import.meta</P><Image src={logo} />',
      `import { basename } from 'node:path'; import Part from './parts'; import { Kind } from './kinds.js';
       import words from './words.json'; import { name } from 'modern'; import logo from './logo.svg';`,
    ),
    'parts/index.jsx': `${IMPORTS} export default () => <P>part</P>;`,
    'kinds.ts': 'export enum Kind { One, Two }',
    'words.json': '{ "hello": "hi" }',
    'logo.svg': readFileSync(join(PROJECT, 'templates/logo.svg')),
    'node_modules/modern/package.json':
      '{ "name": "modern", "type": "module", "exports": { "import": "./a.js" } }',
    'node_modules/modern/a.js': 'export const name = "esm";',
  });
  expect({ stderr, texts }).toEqual({ stderr: '', texts: ['part 1 hi esm main.tsx import.meta'] });
});

test('a thrown error names the component, file, line and record, and the other files are written', async () => {
  const part = `${IMPORTS}
export function Total() {
  const { Id, Net } = useRecord<{ Id: string; Net: string }>();
  if (Id === 'a') throw new Error('Over the limit');
  return <P>{Net}</P>;
}`;
  const main = showing(
    '<GroupRegion name="rows" recordKey="Id"><Box><Total /></Box></GroupRegion>',
    "import { Total } from './parts/total';",
  );
  const { status, stderr, cwd } = await run({ 'main.tsx': main, 'parts/total.tsx': part, ...ROWS }, [
    '--data',
    'rows.json',
    '-o',
    'out/{{Id}}.pdf',
  ]);
  expect(stderr).toContain(`${join('parts', 'total.tsx')}:4: error: <Total> failed: Over the limit
  4 |   if (Id === 'a') throw new Error('Over the limit');
  in record 1 of rows (a)
`);
  expect([status, readdirSync(join(cwd, 'out'))]).toEqual([3, ['.fanfold-manifest.jsonl', 'b.pdf']]);
  expect(await textsOf(readFileSync(join(cwd, 'out/b.pdf')))).toEqual(['12345678901234567890.10']);
});

test.each([
  ['a wrong prop', showing('\n  <P color="nope" />'), /^main\.tsx:4:3: error: color must be a colour/],
  ['bad syntax', showing('<P>', 'const a = ;'), /^main\.tsx:2:11: error: Cannot read the code/],
  ['an await', showing('', 'const a = await 1;'), /^main\.tsx:2: error: [^]*read it with use\(\)/],
  [
    'a missing module',
    showing('<A />', "import A from './a';"),
    /^main\.tsx:2: error: Cannot find the module "\.\/a"/,
  ],
  [
    'a missing export',
    showing('<Nope />', "import { Nope } from 'fanfold/react';"),
    /^main\.tsx:3: error: .*is undefined/,
  ],
  ['a throw at the top', showing('', 'null.x;'), /^main\.tsx:2: error: The module failed: Cannot read/],
  ['no default export', 'export const a = 1;', /^main\.tsx: error: The template exports no component/],
  [
    'an object as text',
    showing('\n<P>{new Date()}</P>'),
    /^main\.tsx:4:1: error: An object cannot be printed/,
  ],
  [
    'an async component',
    showing('<A />', 'async function A() {}'),
    /^main\.tsx:3: error: .*<A> cannot be async/,
  ],
])('%s is reported with its place', async (_, main, message) => {
  const { status, stderr } = await run({ 'main.tsx': main });
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test('loading again reads changed modules, and leaves the earlier template as it was', async () => {
  const folder = folderWith({
    'main.tsx': showing('{word}', "import { word } from './word';"),
    'word.ts': 'export const word = "old";',
  });
  const before = await loadTemplate(join(folder, 'main.tsx'));
  writeFileSync(join(folder, 'word.ts'), 'export const word = "new";');
  const after = await loadTemplate(join(folder, 'main.tsx'));
  const textOf = async (template) => textsOf(await render(template).toBytes());
  expect([await textOf(before), await textOf(after)]).toEqual([['old'], ['new']]);
});

test('check finds a fault without data, and lays out the sample', async () => {
  const cwd = folderWith({ 'main.tsx': showing('<P color="nope" />') });
  const faulty = await callFanfold(['check', 'main.tsx', '--json'], { cwd });
  expect(JSON.parse(faulty.stdout.toString()).problems).toMatchObject([{ code: 'invalid-attribute' }]);
  const sound = await callFanfold(['check', join(PROJECT, 'templates/invoice.tsx'), '--json']);
  expect(JSON.parse(sound.stdout.toString())).toMatchObject({ ok: true, checked: 'all-records', records: 4 });
});

test('a JSX template is refused where the option root asks for safety', async () => {
  const root = folderWith({ 'main.tsx': 'throw new Error("It ran.");' });
  expect((await failure(loadTemplate(join(root, 'main.tsx'), { root }))).code).toBe('not-allowed');
});
