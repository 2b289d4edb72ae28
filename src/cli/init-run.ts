/** The work of `fanfold init`: lists the starter templates, and copies one with the files that it needs. */

import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FanfoldError, suggest } from '../base/diagnostics.js';
import { outputError } from '../platform/output-file.js';
import { withoutControls } from './messages.js';

/** This module is built into dist/chunks. */
const TEMPLATES = fileURLToPath(new URL('../../templates', import.meta.url));
const PATH_ATTRIBUTE = /\b(src|sample|xsi:noNamespaceSchemaLocation)="([^"{]+)"/g;

const SUMMARIES: Readonly<Record<string, string>> = {
  ageing: 'Aged receivables in 30, 60 and 90 day buckets, on Letter paper',
  'e-invoice': 'Factur-X (ZUGFeRD) invoices and a credit note: PDF/A-3 with EN 16931 XML inside',
  invoice: 'Invoices with line items, discounts and VAT, from related CSV files',
  labels: 'Address labels, 21 to an A4 sheet',
  letter: 'A letter for each row of a CSV file',
  multilingual: 'One invoice in English, German and Arabic, chosen by each record',
  report: 'A report with contents, charts and references',
  sales: 'A sales report with crosstabs, subtotals, shares and a chart, on Letter paper',
  statement: 'Account statements with balances carried from page to page',
};

/** The starters' file names, by the name that the user types. An XML starter's has no extension. */
function starters(): Map<string, string> {
  const files = readdirSync(TEMPLATES).filter((file) => /\.(xml|[jt]sx)$/.test(file));
  const named = files.map((file): [string, string] => [file.replace(/\.xml$/, ''), file]);
  return new Map(named.sort(([one], [other]) => (one < other ? -1 : 1)));
}

export function describeStarters(): string {
  const lines = [...starters()].map(([name, file]) => {
    const summary = name === file ? `The ${parse(file).name} in JSX` : (SUMMARIES[name] ?? '');
    return `  ${name.padEnd(15)}${summary}\n`;
  });
  return `Starters:\n${lines.join('')}\nCopy one with: fanfold init NAME [FOLDER]\n`;
}

/** The contents of a starter and of every file that it refers to, by their paths in the new folder. */
function filesOf(starter: string): Map<string, Buffer> {
  const others = new Map<string, Buffer>();
  const add = (path: string, name: string): void => {
    if (statSync(path).isFile()) others.set(name, readFileSync(path));
    else for (const entry of readdirSync(path)) add(join(path, entry), join(name, entry));
  };
  const text = readFileSync(join(TEMPLATES, starter), 'utf8').replace(
    PATH_ATTRIBUTE,
    (written, attribute: string, path: string) => {
      // A folder beside the starter is copied whole, so that a font comes with its licence.
      const [, folder] = /^(\w+)\//.exec(path) ?? [];
      if (folder) {
        add(join(TEMPLATES, folder), folder);
        return written;
      }
      const name = attribute === 'sample' ? `samples/${basename(path)}` : basename(path);
      add(join(TEMPLATES, path), name);
      return `${attribute}="${name}"`;
    },
  );
  return new Map([[starter, Buffer.from(text)], ...others]);
}

/** Starters share their logo and schema, so a file that is there already with the same bytes is no obstacle. */
function stateOf(path: string, content: Buffer): 'absent' | 'same' | 'different' {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return 'absent';
    return stats.isFile() && readFileSync(path).equals(content) ? 'same' : 'different';
  } catch (cause) {
    throw outputError(`"${path}"`, cause);
  }
}

function writeAllOrNone(files: readonly { path: string; content: Buffer }[]): void {
  files.forEach(({ path, content }, index) => {
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content, { flag: 'wx' });
    } catch (cause) {
      for (const written of files.slice(0, index)) rmSync(written.path, { force: true });
      throw outputError(`"${path}"`, cause);
    }
  });
}

/** Copies a starter without overwriting anything, and returns the message for the user. */
export function copyStarter(name: string, folder = parse(name).name): string {
  const known = starters();
  const starter = known.get(name.replace(/\.xml$/, ''));
  if (!starter)
    throw new FanfoldError('usage', `There is no starter "${name}".`, { hint: suggest(name, known.keys()) });
  const files = [...filesOf(starter)].map(([file, content]) => {
    const path = join(folder, file);
    return { path, content, state: stateOf(path, content) };
  });
  const taken = files.filter(
    ({ state }, index) => state === 'different' || (index === 0 && state === 'same'),
  );
  if (taken.length > 0) {
    const paths = taken.map(({ path }) => `"${path}"`).join(', ');
    throw new FanfoldError('output', `Nothing was copied, since that would overwrite ${paths}.`, {
      hint: `Name another folder: fanfold init ${name} FOLDER`,
    });
  }
  const fresh = files.filter(({ state }) => state === 'absent');
  writeAllOrNone(fresh);
  const list = fresh.map(({ path }) => `  ${path}\n`).join('');
  return withoutControls(`Created:\n${list}\n${nextSteps(folder, starter)}`);
}

/** The commands to try next. `render` needs `--data`, since it does not use a template's sample data. */
function nextSteps(folder: string, starter: string): string {
  const argument = (...parts: string[]): string => {
    const path = join(folder, ...parts);
    return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
  };
  const text = readFileSync(join(TEMPLATES, starter), 'utf8');
  const sample = /\bsample="([^"]+)"/.exec(text)?.[1];
  const data = sample ? ` --data ${argument('samples', basename(sample))}` : '';
  // A file holds only one e-invoice.
  const output = text.includes('<e-invoice')
    ? `"${join(folder, 'out', '{{Number}}.pdf')}"`
    : argument(`${parse(starter).name}.pdf`);
  return (
    `See it with:    fanfold preview ${argument(starter)}\n` +
    `Render it with: fanfold render ${argument(starter)}${data} -o ${output}\n`
  );
}
