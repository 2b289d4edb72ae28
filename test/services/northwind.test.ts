import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openData } from '../../src/index.js';
import { contentsOf, FIXED_CLOCK } from '../bulk/support.js';
import { fileWith, range, sqliteWith } from '../data/support.js';
import { workbook } from '../data/workbook.js';
import { fanfold, folderWith } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { printed } from '../support/layout.js';
import { startMariadb, startPostgres } from './servers.js';

const TEMPLATE = readFileSync(corpusPath('../examples/northwind.xml'), 'utf8');
const TABLES = readdirSync(corpusPath('northwind'))
  .filter((name) => name.endsWith('.csv'))
  .map((name) => [name.slice(0, -4), ...parse(readFileSync(corpusPath('northwind', name)))]);

function typeOf(column) {
  if (column === 'CustomerID') return 'char(5)';
  if (/ID$|^(Quantity|ShipVia)$/.test(column)) return 'integer';
  if (/^(UnitPrice|Freight)$/.test(column)) return 'decimal(10, 2)';
  return column === 'Discount' ? 'real' : column.endsWith('Date') ? 'date' : 'text';
}

/** The rows go in backwards, so that only the keys can give them their order. */
const SQL = TABLES.map(([table, header, ...rows]) => {
  const literal = (text) => (text === '' ? 'null' : `'${text.replaceAll("'", "''")}'`);
  const key = header.slice(0, table === 'order_details' ? 2 : 1);
  return `create table ${table} (${header.map((name) => `${name} ${typeOf(name)}`)}, primary key (${key}));
    insert into ${table} values ${rows.toReversed().map((row) => `(${row.map(literal)})`)};`;
}).join('\n');

function cellOf(text, column) {
  if (text === '') return null;
  if (typeOf(column) === 'date') return { value: Date.parse(text) / 86_400_000 + 25_569, format: 14 };
  return /^(text|char)/.test(typeOf(column)) ? text : Number(text);
}

function workbookOfAll() {
  const sheetOf = ([table, header, ...rows]) => [
    table,
    [header, ...rows.map((row) => row.map((text, index) => cellOf(text, header[index])))],
  ];
  return workbook(Object.fromEntries(TABLES.map(sheetOf)));
}

function filesFrom(source, workers) {
  const cwd = folderWith({ 't.xml': TEMPLATE });
  const args = [
    'render',
    't.xml',
    '-d',
    source,
    '-o',
    '{{OrderID}}.pdf',
    '--limit',
    '300',
    '--workers',
    workers,
  ];
  expect(fanfold(args, { cwd, env: FIXED_CLOCK }).stderr).toContain('Wrote 300 files');
  return contentsOf(cwd);
}

let postgres, mariadb, fromCsv, filesFromCsv;
beforeAll(async () => {
  postgres = await startPostgres();
  mariadb = await startMariadb();
  fromCsv = await printed(TEMPLATE, await openData(corpusPath('northwind')));
}, 120_000);
afterAll(() => Promise.all([postgres?.stop(), mariadb?.stop()]));

test('the CSV files give 830 invoices that add up', () => {
  const cents = fromCsv
    .filter((line) => line.startsWith('Subtotal'))
    .map((line) => Number(line.replace(/\D/g, '')));
  expect([cents.length, cents.reduce((sum, each) => sum + each)]).toEqual([830, 126_579_329]);
});

test.each([
  ['PostgreSQL', async () => (await postgres.create(SQL)).source],
  ['MariaDB', async () => (await mariadb.create(SQL)).source],
  ['SQLite', () => sqliteWith(SQL)],
  ['a workbook', () => fileWith('northwind.xlsx', workbookOfAll())],
])('%s gives the same text, and the same files on threads', async (_, create) => {
  const source = await create();
  expect(await printed(TEMPLATE, await openData(source))).toEqual(fromCsv);
  expect(filesFrom(source, '2')).toEqual((filesFromCsv ??= filesFrom(corpusPath('northwind'), '1')));
});

test('each relation takes at most one statement for a hundred orders', async () => {
  const database = await postgres.create(`
    create table orders as select generate_series(1, 5000) id;
    create table lines as select n % 5000 + 1 order_id, n product_id from generate_series(1, 25000) n order by md5(n::text);
    create table products as select n id, 2 price from generate_series(1, 25000) n`);
  await database.write(`alter database ${database.name} set log_statement = 'all'`);
  const xml = `<data>
      <source name="Line" from="lines" where="order_id = %orders.id%"><computed name="Price" value="{{Product.price}}"/></source>
      <source name="Product" from="products" where="id = %Line.product_id%"/>
    </data>
    {{TableStart:orders}}<p>{{sum "Line" "Price"}}</p>{{TableEnd:orders}}`;
  expect(await printed(xml, await openData(database.source))).toEqual(range(5000, () => '10'));
  for (const table of ['lines', 'products']) {
    const count = postgres.log().split(`from "public"."${table}"`).length - 1;
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThanOrEqual(50);
  }
});
