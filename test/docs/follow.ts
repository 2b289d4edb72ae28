import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { parseTemplate, render } from '../../src/index.js';
import { Terminal } from './commands.js';
import { projectFolder, RECORD } from './fixtures.js';
import { blocksOf } from './pages.js';

/** Does what a page says, from top to bottom, and gives the folder that it was done in. */
export async function follow(page, blocks = blocksOf(page)) {
  const folder = projectFolder();
  const terminal = new Terminal(folder);
  for (const block of blocks) {
    try {
      await (block.file ? save : (STEPS[block.language] ?? unknown))(block, folder, terminal);
    } catch (error) {
      throw new Error(`${block.place}: ${error.message}`, { cause: error });
    }
  }
  return folder;
}

const STEPS = {
  sh: ({ code }, _, terminal) => terminal.type(code),
  output: ({ code }, _, terminal) => expect(terminal.output).toContain(code),
  '': ({ code }) =>
    expect(code, 'A block with no language is a message or a diagram').toMatch(/(error|warning): |─/),
  xml: ({ code }, folder) => tryXml(code, folder),

  async js({ code }, folder, terminal) {
    // The browser's entry has the same functions, and "npm test" does not build it.
    writeFileSync(join(folder, 'example.mjs'), code.replace("from 'fanfold/browser'", "from 'fanfold'"));
    await terminal.run('node --import ./given.mjs example.mjs');
  },

  async tsx({ code }, folder, terminal) {
    const names = new Set(['Document', 'P', ...code.match(/(?<=<)[A-Z]\w*/g)]);
    const module = `import { ${[...names]} } from 'fanfold/react';
      const record = ${JSON.stringify(RECORD)};
      export default () => <Document>${code}<P>Text</P></Document>;`;
    writeFileSync(join(folder, 'example.tsx'), module);
    await terminal.run('fanfold render example.tsx -o example.pdf');
  },
};

function unknown({ language }) {
  throw new Error(`The test does not know what to do with a block of "${language}".`);
}

/** A file is there for the blocks below it, and a template is compiled in case none of them uses it. */
function save({ language, file, after, code }, folder) {
  const path = join(folder, file);
  let text = code;
  if (after) {
    const before = readFileSync(path, 'utf8');
    expect(before).toContain(after);
    text = before.replace(after, () => `${after}\n${code}`);
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  if (language === 'xml') parseTemplate(text, { file: path, components: {} });
}

/** These need tables, an installed font or a file that the record cannot stand in for. */
const ONLY_COMPILED = /<source |<e-invoice src|Noto Sans/;

async function tryXml(code, folder) {
  const template = parseTemplate(documentAround(code), { file: join(folder, 'example.xml'), components: {} });
  if (ONLY_COMPILED.test(code)) return;
  const group = /GroupStart:(\w+)/.exec(code)?.[1];
  const data = group ? { [group]: [RECORD] } : code.includes('@root.') ? RECORD : [RECORD];
  const warnings = [];
  await render(template, data)
    .on('warning', ({ message }) => warnings.push(message))
    .toBytes();
  // The record is the test's own, so an example need not read it.
  expect(warnings.filter((message) => !message.includes('prints nothing from the data'))).toEqual([]);
}

function documentAround(code) {
  if (code.includes('</document>')) return code;
  if (code.startsWith('<document')) return `${code}<p>Text</p></document>`;
  const content = code.startsWith('<source') ? `<data>${code}</data>` : code;
  const classes = '<style name="late" color="red"/>';
  return `<document currency="EUR">${classes}${content}${/<section|GroupStart/.test(code) ? '' : '<p>Text</p>'}</document>`;
}
