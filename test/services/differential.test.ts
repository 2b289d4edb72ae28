import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openData } from '../../src/index.js';
import { folderWith, sqliteWith } from '../data/support.js';
import { printed, range } from '../support/layout.js';
import { randomWith } from '../support/random.js';
import { startMariadb, startPostgres } from './servers.js';

/** The same random tables and questions go to Fanfold, from each kind of source, and to PostgreSQL as SQL. */

const ROUNDS = Number(process.env.FANFOLD_RUNS ?? 6);
const ZONES = ['Europe/Berlin', 'America/Santiago', 'Asia/Kathmandu', 'Pacific/Auckland', 'UTC'];
const CODES = ['AB', 'CD', 'ab', 'E F', 'G7', 'Zoe', 'Q9'];
const OPERATORS = { '=': 'eq', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };

let postgres, mariadb;
beforeAll(
  async () => void ([postgres, mariadb] = await Promise.all([startPostgres(), startMariadb()])),
  120_000,
);
afterAll(() => Promise.all([postgres?.stop(), mariadb?.stop()]));

function valuesFrom({ below, pick }, padsKeys) {
  // The days around the clock changes of Europe, Chile and New Zealand.
  const start = () => Date.parse(pick(['2026-03-28', '2026-04-04', '2026-09-05']));
  return {
    code: () => (padsKeys ? pick(['', '', ' ']) : '') + pick(CODES) + (padsKeys ? pick(['', '', '  ']) : ''),
    qty: () => String(below(12) - 3),
    amount: () => `${pick(['', '', '-'])}${1 + below(2000)}.${pick(['00', '05', '10', '99'])}`,
    day: () => new Date(start() + below(3) * 86_400_000).toISOString().slice(0, 10),
    moment: () => new Date(start() + below(6 * 24) * 1_800_000).toISOString().replace('.000', ''),
  };
}

function tablesFrom(random, values) {
  const maybe = (make) => (random.below(8) === 0 ? null : make());
  const rows = (count) => range(count).map((id) => [id, ...Object.values(values).map(maybe)]);
  return { parents: rows(12), children: rows(random.pick([40, 700])) };
}

function sqlFor(tables, momentType) {
  const literal = (value) => (value === null ? 'null' : `'${value}'`);
  const columns = `id integer primary key, code varchar(12), qty integer, amount decimal(12, 2), day date, moment ${momentType}`;
  return Object.entries(tables)
    .map(
      ([name, rows]) =>
        `create table ${name} (${columns}); insert into ${name} values ${rows.map((row) => `(${row.map(literal)})`)};`,
    )
    .join('\n');
}

const csvOf = (rows) => ['id,code,qty,amount,day,moment', ...rows.map((row) => row.join())].join('\n');

/** Each question has a template's sources and content, and SQL that gives the lines it should print. */
function questionsFrom({ pick }, values, zone) {
  /** A column as Fanfold's rules compare it with one of kind `other`. */
  const term = (table, column, other) =>
    column === 'code'
      ? `trim(${table}.code)`
      : column === 'moment' && other === 'day'
        ? `(${table}.moment at time zone '${zone}')::date`
        : `${table}.${column}`;
  const pairs = [
    ...Object.keys(values).map((column) => [column, column]),
    ['moment', 'day'],
    ['day', 'moment'],
  ];
  const comparison = ([column, kind] = pick(pairs)) => {
    const operator = column === 'code' ? '=' : pick(Object.keys(OPERATORS));
    const value = values[kind]().trim();
    const isNumber = kind === 'qty' || kind === 'amount';
    const constant = isNumber ? value : `'${value}'`;
    const inSql =
      column === 'day' && kind === 'moment'
        ? `(${constant}::timestamptz at time zone '${zone}')::date`
        : constant;
    return {
      source: `${column} ${operator.replace('<', '&lt;')} ${constant}`,
      helper: `(${OPERATORS[operator]} ${column} ${constant})`,
      sql: `${term('c', column, kind)} ${operator} ${inSql}`,
    };
  };
  const each = (table, options, text) =>
    `{{TableStart:${table} ${options}}}<p>${text}</p>{{TableEnd:${table}}}`;
  const totals = (table) =>
    `{{count "${table}"}} {{number (sum "${table}" "amount") "0.00"}} {{sum "${table}" "qty"}}`;
  const sums = `count(c.id) || ' ' || coalesce(sum(c.amount), 0.00) || ' ' || coalesce(sum(c.qty), 0)`;

  const filters = pairs.map((pair) => {
    const both = [comparison(pair), comparison()].slice(0, pick([1, 1, 2]));
    return {
      sources: `<source name="S" from="children" where="${both.map(({ source }) => source).join(' and ')}"/>`,
      content: `<p>${totals('S')}</p>`,
      sql: `select ${sums} from children c where ${both.map(({ sql }) => sql).join(' and ')}`,
    };
  });
  const sorts = pairs.slice(1).map((pair) => {
    const { helper, sql } = comparison(pair);
    const order = [pick(['qty', 'day']), pick(['amount', 'moment'])].map(
      (column) => `${column} ${pick(['asc', 'desc'])}`,
    );
    return {
      content: each('children', `where=${helper} sort="${order}"`, '{{id}}'),
      sql: `select id from children c where ${sql} order by ${order.map((key) => `${key} nulls last`)}, id`,
    };
  });
  const groups = [['code'], ['qty'], ['day', 'code'], ['moment'], ['amount']].map((columns) => ({
    content: each('children', `by="${columns}"`, totals('children')),
    sql: `select ${sums} from children c group by ${columns.map((column) => term('c', column))} order by min(id)`,
  }));
  const joins = pairs.map((pair) => {
    const keys = [pair, ...pick([[], [], [['qty', 'qty']]])].map(([column, field], index) => {
      const operator = index === 0 ? '=' : pick(Object.keys(OPERATORS));
      return {
        source: `${column} ${operator.replace('<', '&lt;')} %parents.${field}%`,
        sql: `${term('c', column, field)} ${operator} ${term('p', field, column)}`,
      };
    });
    const all = [...keys, ...pick([[], [comparison()]])];
    return {
      sources: `<source name="S" from="children" where="${all.map(({ source }) => source).join(' and ')}"/>`,
      content: each('parents', '', totals('S')),
      sql: `select ${sums} from parents p left join children c on ${all.map(({ sql }) => sql).join(' and ')} group by p.id order by p.id`,
    };
  });
  return [...filters, ...sorts, ...groups, ...joins];
}

test.each(range(ROUNDS))(
  "where, sort, by, joins and sums give PostgreSQL's answer (round %i)",
  async (round) => {
    const random = randomWith(round);
    const values = valuesFrom(random, round % 2 === 0);
    const tables = tablesFrom(random, values);
    const zone = ZONES[round % ZONES.length];
    const database = await postgres.create(sqlFor(tables, 'timestamptz'));
    const folder = folderWith({
      'parents.csv': csvOf(tables.parents),
      'children.csv': csvOf(tables.children),
    });
    const sources = {
      csv: [join(folder, 'parents.csv'), join(folder, 'children.csv')],
      sqlite: sqliteWith(sqlFor(tables, 'text')),
      postgres: database.source,
      mariadb: (await mariadb.create(sqlFor(tables, 'varchar(30)'))).source,
    };
    let answered = 0;
    for (const { sources: declared = '', content, sql } of questionsFrom(random, values, zone)) {
      const expected = (await database.write(sql)).map((row) => String(Object.values(row)[0]));
      if (expected.some((line) => !line.startsWith('0 '))) answered++;
      const xml = `<document time-zone="${zone}"><data>${declared}</data><p>start</p>${content}</document>`;
      for (const [kind, source] of Object.entries(sources)) {
        // MariaDB ignores case in keys, and Fanfold warns that it does not.
        const lines = await printed(xml, await openData(source), { warnings: kind === 'mariadb' });
        expect(lines.slice(1), `${kind}: ${xml}`).toEqual(expected);
      }
    }
    expect(answered).toBeGreaterThan(12);
  },
);
