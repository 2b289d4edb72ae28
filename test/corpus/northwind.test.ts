import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold, folderWith, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { textsOf } from '../support/pdf.js';

function invoicesFrom(data) {
  const path = join(folderWith(), 'out.pdf');
  const { status, stderr } = fanfold([
    'render',
    corpusPath('../examples/northwind.xml'),
    '--data',
    data,
    '-o',
    path,
    '--strict',
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('830 records')]);
  tool('qpdf', ['--check', path]);
  return path;
}

function subtotalsIn(text) {
  const cents = [...text.matchAll(/Subtotal\s+\$([\d,]+)\.(\d\d)/g)].map(([, whole, part]) =>
    Number(whole.replaceAll(',', '') + part),
  );
  return {
    count: cents.length,
    first: cents[0],
    last: cents.at(-1),
    sum: cents.reduce((sum, amount) => sum + amount),
  };
}

test('Northwind gives 830 invoices that add up, and the same text from SQLite', async () => {
  const path = invoicesFrom(corpusPath('northwind'));
  const text = tool('pdftotext', ['-layout', path, '-']);
  const expected = { count: 830, first: 44_000, last: 125_572, sum: 126_579_329 };
  expect(subtotalsIn(text)).toEqual(expected);
  expect(subtotalsIn((await textsOf(readFileSync(path))).join(' '))).toEqual(expected);

  const database = join(folderWith(), 'northwind.db');
  const tables = readdirSync(corpusPath('northwind')).filter((name) => name.endsWith('.csv'));
  tool('sqlite3', [
    database,
    ...tables.map((name) => `.import --csv "${corpusPath('northwind', name)}" ${name.slice(0, -4)}`),
  ]);
  expect(tool('pdftotext', ['-layout', invoicesFrom(database), '-'])).toBe(text);
});
