import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { Decimal, openData, renderFiles } from '../../../dist/index.js';
import { contentsOf, entriesOf, nestedList } from '../../bulk/support.js';
import { folderWith, PROJECT } from '../../support/command.js';

beforeAll(() => void vi.stubEnv('SOURCE_DATE_EPOCH', '1700000000'));
afterAll(() => void vi.unstubAllEnvs());

/** Renders with one thread and with three, and expects no difference but who did it. */
async function compare(template, dataOf, options = {}) {
  const folder = folderWith();
  const results = [];
  for (const workers of [1, 3]) {
    const said = [];
    const hear = ({ code, message, record }) => said.push({ code, message, record });
    const out = join(folder, String(workers));
    const output = join(out, '{{@number}}.pdf');
    const { delegated, ...summary } = await renderFiles(template, await dataOf(), {
      ...options,
      output,
      workers,
      onWarning: hear,
      onFailure: hear,
    });
    results.push([delegated, { summary, said, files: contentsOf(out), records: entriesOf(out, 'record') }]);
  }
  expect(results[1][1]).toEqual(results[0][1]);
  return { delegated: results[1][0], ...results[1][1] };
}

const SAMPLES = { multilingual: 'multilingual', invoice: 'invoices', statement: 'statements' };
const starters = readdirSync(join(PROJECT, 'templates')).filter((name) =>
  /^(invoice|multilingual|statement)\.(xml|tsx)$/.test(name),
);

test.each(starters)('threads give the same bytes for the starter %s', async (name) => {
  const sample = readdirSync(join(PROJECT, 'samples')).find((entry) =>
    entry.startsWith(SAMPLES[name.split('.')[0]]),
  );
  const { delegated, summary } = await compare(join(PROJECT, 'templates', name), () =>
    openData(join(PROJECT, 'samples', sample)),
  );
  expect(summary.records).toBeGreaterThan(1);
  expect(delegated).toBe(summary.records);
});

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const square = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="${fill}"/></svg>`;

const CASES = {
  'conventions that only a later row proves': {
    't.xml':
      '<document><p>{{date Day "d MMMM"}} {{number Amount}} {{@number}} {{#if @last}}last{{/if}}</p></document>',
    'data/d.csv': `Day;Amount\n${lines(59, () => '03/04/2026;1.234')}25/04/2026;1.234,5\n`,
  },
  'conventions that only the evidence suggests': {
    't.xml':
      '<document locale="de-DE"><p>{{date Day}} {{date Due}} {{number Amount}} {{number Entry}}</p></document>',
    'data/d.csv': `Day,Due,Amount,Entry\n${lines(60, (i) => `26/0${1 + Math.floor(i / 20)}/${String(1 + (i % 20)).padStart(2, '0')},${10 + (i % 18)}-Mar-26,${i % 2 ? '1.250' : 980},${i} ${i % 3 ? 'DR' : 'CR'}`)}`,
  },
  'groups with running totals': {
    't.xml':
      '<document>{{GroupStart:d by="Team"}}<p>{{Team}} {{sum d "Amount"}} {{running Amount}}</p>{{#each d}}<p>{{Amount}}</p>{{/each}}{{GroupEnd:d}}</document>',
    'data/d.csv': `Team,Amount\n${lines(240, (i) => `T${i % 60},${i}`)}`,
  },
  'related tables, a shared table, an include and merged images': {
    't.xml': `<document><data><source name="Lines" from="lines" where="Id = %orders.Id%"/></data>
      {{GroupStart:orders}}<include src="head.xml"/><image src="{{Logo}}"/>{{#each Lines}}<p>{{Item}}</p>{{/each}}{{GroupEnd:orders}}</document>`,
    'head.xml': '<fragment><p>{{company.Name}}: {{Id}} of {{count orders}}</p></fragment>',
    'data/orders.csv': `Id,Logo\n${lines(60, (i) => `${i},${i % 2 ? 'a' : 'b'}.svg`)}`,
    'data/lines.csv': `Id,Item\n${lines(150, (i) => `${i % 50},Item ${i}`)}`,
    'data/company.csv': 'Name\nAcme\n',
    'data/a.svg': square('red'),
    'data/b.svg': square('blue'),
  },
  'a long list inside an object': {
    't.xml':
      '<document>{{GroupStart:data.items}}<p>{{../data.title}} {{Id}}</p>{{GroupEnd:data.items}}</document>',
    'data/d.json': nestedList(),
  },
  'a long list inside an object, with a total over it': {
    't.xml':
      '<document>{{GroupStart:data.items}}<p>{{Id}} of {{count ../data.items}}</p>{{GroupEnd:data.items}}</document>',
    'data/d.json': nestedList(),
  },
  'JSX that reads a single table': {
    't.tsx': `import { Document, P, useRecord } from 'fanfold/react';
      export default function Letter() { const { Name } = useRecord(); return <Document><P>{String(Name).toUpperCase()}</P></Document>; }`,
    'data/d.csv': `Name\n${lines(60, (i) => `Name ${i}`)}`,
  },
};

test.each(Object.entries(CASES))('threads give the same bytes for %s', async (_, files) => {
  const folder = folderWith(files);
  const names = Object.keys(files);
  const { delegated, summary } = await compare(join(folder, names[0]), () =>
    openData(join(folder, names.length > 2 ? 'data' : names[1])),
  );
  expect([summary.records, summary.failed, delegated]).toEqual([60, 0, 60]);
});

test('errors and warnings are the same on threads, and values from code keep their kind', async () => {
  const folder = folderWith({
    't.xml':
      '<document><p>{{shout Name}} {{number Amount}} {{date Day "yyyy"}} {{Big}} {{@param.Note}}</p></document>',
    'plugin.mjs': 'export const helpers = { shout: (text) => `${text}!` };',
  });
  const rows = Array.from({ length: 30 }, (_, i) => ({
    Name: i === 3 ? '\u{10fffd}' : `N${i}`,
    Amount: i === 7 ? 'x' : Decimal.parse('1.50'),
    Day: new Date(0),
    Big: 2n ** 70n,
  }));
  const { said, delegated } = await compare(join(folder, 't.xml'), () => rows, {
    plugins: [join(folder, 'plugin.mjs')],
    params: { Note: 'n' },
  });
  expect([delegated, ...said.map(({ code, record }) => `${code} ${record.number}`)]).toEqual([
    29,
    'missing-glyph 4',
    'invalid-value 8',
  ]);
});

test('a record that holds a stream is rendered where it is, and read once', async () => {
  const folder = folderWith({
    't.xml':
      '<document>{{GroupStart:Orders}}{{#each Lines}}<p>{{this}}</p>{{/each}}{{GroupEnd:Orders}}</document>',
  });
  const dataOf = () => ({ Orders: [{ Lines: ['a'] }, { Lines: ['b', 'c'].values() }] });
  expect(await compare(join(folder, 't.xml'), dataOf)).toMatchObject({
    delegated: 1,
    summary: { records: 2 },
  });
});

test('functions cannot go to threads, and the error says what can', async () => {
  const options = { output: join(folderWith(), '{{A}}.pdf'), workers: 2, helpers: { a: () => 1 } };
  await expect(renderFiles('t.xml', [], options)).rejects.toMatchObject({
    code: 'usage',
    hint: expect.stringContaining('plugins'),
  });
});
