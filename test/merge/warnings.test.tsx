import { describe, expect, test } from 'vitest';
import { Cell, Header, P, Row, Table, TableRegion } from '../../reconciler/index.js';
import { faultOf } from '../reconciler/support.js';
import { layout, plainPage, printed, range } from '../support/layout.js';

const warningsOf = async (xml, data, options) =>
  (await layout(xml, data, { warnings: true, unreadData: true, ...options })).warnings;

describe('a total beside a region', () => {
  const data = { Line: [1, 2, 3].map((N) => ({ N })) };
  const xml = (filter, ...totals) =>
    `{{TableStart:Line ${filter}}}<p>{{N}}</p>{{TableEnd:Line}}` +
    totals.map((total) => `<p>{{sum "Line" "N" ${total}}}</p>`).join('');

  test.each([
    ['', 'where=(gt N 1)'],
    ['where=(gt N 1)', 'where=(and (lt N 3) (gt N 1))'],
    ['where=(gt N 1)', 'where=(gt N 1)', 'where=(le N 1)'],
  ])('is silent when it is a deliberate subtotal: %s, %s', async (...given) => {
    expect(await warningsOf(xml(...given), data)).toEqual([]);
  });

  test.each([
    ['', ['5', '6']],
    ['where=(lt N 3)', ['2', '3']],
  ])(
    'warns when it takes in rows that are not printed, and both of its hints work: %s',
    async (total, sums) => {
      const [{ hint }] = await warningsOf(xml('where=(gt N 1)', total), data);
      const offered = hint.match(/where=.*?(?=\.( |$))/g);
      const followed = await Promise.all(offered.map((where) => printed(xml('where=(gt N 1)', where), data)));
      expect(followed.map((lines) => lines.at(-1))).toEqual(sums);
    },
  );
});

describe('cells that come from the data', () => {
  const sales = (...rows) => ({
    s: rows.map((row) => row.split(' ')).map(([Region, Q, N]) => ({ Region, Q, N })),
  });
  const quarters = (cell, table = 's') =>
    `{{TableStart:${table} by="Q"}}<cell>${cell}</cell>{{TableEnd:${table}}}`;
  const crosstab = (cells, wrap = (row) => `<header>${row}</header>`) => `<table>
    ${wrap(`<row><cell>Region</cell>${quarters('{{Q}}')}<cell>Total</cell></row>`)}
    {{TableStart:s by="Region"}}<row><cell>{{Region}}</cell>${cells}<cell>{{sum "s" "N"}}</cell></row>{{TableEnd:s}}</table>`;
  const ragged = sales('North Q1 1', 'North Q2 2', 'South Q2 30');
  const naive = quarters('{{sum "s" "N"}}');

  test.each([
    [crosstab(naive), ragged, /shorter than the header, and its cell for "Q2" stands under "Q1"/],
    [crosstab(naive, String), ragged, /"Q2" stands under "Q1"/],
    [
      crosstab(naive),
      sales('North Q1 1', 'North Q2 2', 'South Q1 30'),
      /shorter than the header: it has 3 columns of 4/,
    ],
    [
      crosstab(naive),
      sales('North Q1 1', 'North Q2 2', 'South Q2 4', 'South Q1 3'),
      /cell for "Q2" stands under "Q1"/,
    ],
  ])('warn when one stands under the wrong heading', async (xml, data, message) => {
    expect(await warningsOf(xml, data)).toMatchObject([
      { message: expect.stringMatching(message), record: { key: 'South' } },
    ]);
  });

  test('are right when the hint is followed', async () => {
    const cells = quarters('{{sum "../s" "N" where=(eq Q ../Q)}}', '@root.s');
    expect(await printed(crosstab(cells), ragged)).toEqual([
      'Region | Q1 | Q2 | Total',
      'North | 1 | 2 | 3',
      'South | 0 | 30 | 30',
    ]);
  });

  const table = (cells) =>
    `<table><header><row><cell>A</cell><cell>B</cell><cell>C</cell></row></header>{{#each T}}<row>${cells}</row>{{/each}}</table>`;

  test('a condition warns when it moves the cells after it, also in a long table', async () => {
    const T = range(300).map((N) => ({ Off: N < 300 }));
    const cells = '<cell>a</cell>{{#if Off}}<cell>b</cell>{{/if}}<cell>c</cell>';
    expect(await warningsOf(table(cells), { T })).toMatchObject([{ record: { number: 300 } }]);
  });

  test.each([
    '<cell>a</cell><cell>b</cell>{{#if Off}}<cell>c</cell>{{/if}}',
    '{{#if @first}}<cell rowspan="2">a</cell>{{/if}}<cell>b</cell><cell>c</cell>',
    '{{#if Off}}<cell>a</cell><cell>b</cell>{{else}}<cell colspan="2">a</cell>{{/if}}<cell>c</cell>',
    '<cell>{{Off}}</cell>',
  ])('are silent when none has moved: %s', async (cells) => {
    expect(await warningsOf(table(cells), { T: [{ Off: true }, { Off: false }] })).toEqual([]);
  });

  test('a short last row of cards is silent', async () => {
    const xml = `<table><header><row><cell colspan="3">Title</cell></row></header>
      {{TableStart:T batch=3}}<row>{{TableStart:T}}<cell>{{this}}</cell>{{TableEnd:T}}</row>{{TableEnd:T}}</table>`;
    expect(await warningsOf(xml, { T: range(4) })).toEqual([]);
  });

  test('warn in JSX too', async () => {
    const cells = (
      <TableRegion name="s" by="Q">
        {({ Q }) => <Cell>{Q}</Cell>}
      </TableRegion>
    );
    const element = (
      <Table>
        <Header>
          <Row>{cells}</Row>
        </Header>
        <TableRegion name="s" by="Region">
          {() => <Row>{cells}</Row>}
        </TableRegion>
      </Table>
    );
    expect((await faultOf(element, ragged, { strict: true })).message).toMatch(/"Q2" stands under "Q1"/);
  });
});

describe('amounts in two currencies', () => {
  const R = [
    { A: '€100', B: '£50' },
    { A: '£1', B: '£1' },
  ];

  test('warn in a chart', async () => {
    expect(await warningsOf('<chart type="bar" source="R" label="B" value="A"/>', { R })).toMatchObject([
      { message: expect.stringContaining('in "€" and in "£"') },
    ]);
  });

  test('warn in the helpers of JSX', async () => {
    const element = <TableRegion name="R">{({ A, B }, { add }) => <P>{String(add(A, B))}</P>}</TableRegion>;
    expect((await faultOf(element, { R }, { strict: true })).message).toContain('in "€" and in "£"');
  });
});

describe('a sub-header', () => {
  const row = (text, repeat = false) => `<row repeat="${repeat}"><cell>${text}</cell></row>`;
  const lines = `{{#each Line}}${row('{{this}}')}{{/each}}`;
  const pagesOf = async (rows, data) =>
    (await layout(plainPage(100, 40, `<table>${rows}</table>`), data)).lines;

  test('ends with its region', async () => {
    const rows = `{{#each C}}${row('{{Name}}', true)}${lines}{{/each}}${row('Total')}${range(4)
      .map(() => row('Note'))
      .join('')}`;
    expect(await pagesOf(rows, { C: [{ Name: 'Elm', Line: range(6) }] })).toEqual([
      ['Elm', '1', '2', '3'],
      ['Elm', '4', '5', '6'],
      ['Total', 'Note', 'Note', 'Note'],
      ['Note'],
    ]);
  });

  test('ends with its record when the next has none', async () => {
    const rows = `{{#each C}}{{#if Name}}${row('{{Name}}', true)}{{/if}}${lines}{{/each}}`;
    const C = [
      { Name: 'Elm', Line: [1] },
      { Name: '', Line: [2, 3, 4] },
    ];
    expect((await pagesOf(rows, { C }))[1]).toEqual(['4']);
  });

  test('of an outer level outlives an inner one', async () => {
    const rows = `{{#each C}}${row('{{Name}}', true)}{{#each O}}${row('{{No}}', true)}${lines}{{/each}}${row('Sum')}{{/each}}`;
    expect((await pagesOf(rows, { C: [{ Name: 'Elm', O: [{ No: 'o1', Line: [1, 2] }] }] }))[1]).toEqual([
      'Elm',
      'Sum',
    ]);
  });

  test.each([
    `{{#each Line}}{{#if @first}}${row('Head', true)}{{/if}}${row('{{this}}')}{{/each}}`,
    `{{TableStart:Who}}${row('{{Name}}', true)}{{TableEnd:Who}}${lines}`,
  ])('goes on over the records that it introduces: %s', async (rows) => {
    expect((await pagesOf(rows, { Who: { Name: 'Head' }, Line: range(4) }))[1]).toEqual(['Head', '4']);
  });
});

describe('a template that reads none of its data', () => {
  const people = [{ Name: 'Ann' }];

  test.each([
    ['<p>Dear [Name]</p>', people, {}],
    ['<p>Dear [Name], {{@today}}</p>', { Name: 'Ann' }, {}],
    ['<p>Dear {{default Surname "friend"}}</p>', people, {}],
    ['<p>Dear {{Surname}}</p>', people, { missing: 'blank' }],
  ])('warns, and names a field: %s', async (xml, data, options) => {
    expect(await warningsOf(xml, data, options)).toMatchObject([
      { hint: expect.stringContaining('{{Name}}') },
    ]);
  });

  test.each([
    ['<p>Terms</p>', undefined],
    ['<p>Terms</p>', {}],
    ['<p>Ticket {{@number}}</p>', people],
    ['<p>{{default name "friend"}}</p>', people],
    ['<p>Terms{{#if this}}{{/if}}</p>', people],
  ])('is silent without data, or when it reads some: %s', async (xml, data) => {
    expect(await warningsOf(xml, data)).toEqual([]);
  });
});
