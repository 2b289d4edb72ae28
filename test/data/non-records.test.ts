import { describe, expect, test } from 'vitest';
import { openData } from '../../src/data/index.js';
import { failureOf, fileWith, outcomeOf, range, settingsIn } from './support.js';

const HEAD = 'Name,Date,Amount\n';
const [A, B] = ['A,2026-01-02,100.00\n', 'B,2026-01-03,50.00\n'];
const BOTH = HEAD + A + B;
const RECORDS = ['A,2026-01-02,100.00', 'B,2026-01-03,50.00'];

const csv = (text) => fileWith('a.csv', text);
const linesOf = ({ rows }) => rows.map((row) => Object.values(row).join());

async function cleanly(text, settings = {}) {
  const outcome = await outcomeOf(csv(text), settings);
  expect(outcome.problems.map(({ message }) => message)).toEqual([]);
  return outcome;
}

/** Checks that just the lines marked with ! are reported, and that both ways out of the hint work. */
async function expectSetAside(marked, setting) {
  const lines = marked.trimEnd().split('\n');
  const text = marked.replace(/^!/gm, '');
  const { problems } = await outcomeOf(csv(text));
  expect(problems.map(({ location }) => location.line)).toEqual(
    lines.flatMap((line, index) => (line.startsWith('!') ? [index + 1] : [])),
  );
  const offered = settingsIn(problems[0].hint);
  expect([offered[0], offered.at(-1)]).toEqual([{ [setting]: 'skip' }, { [setting]: 'keep' }]);
  const body = lines.slice(1).filter((line) => /[^,]/.test(line));
  const plain = (line) => line.replace(/[;,"]/g, '');
  expect(linesOf(await cleanly(text, offered[0])).map(plain)).toEqual(
    body.filter((line) => !line.startsWith('!')).map(plain),
  );
  expect((await cleanly(text, offered.at(-1))).rows).toHaveLength(body.length);
}

test('a balance line can be left out while a record with such a label stays', async () => {
  const text = `${HEAD}Beginning Balance,,900.00\nOpening Balance,2026-01-01,5000.00\n${A}${B}`;
  const [, byLabel, keep] = settingsIn((await outcomeOf(csv(text))).problems[0].hint);
  expect(linesOf(await cleanly(text, { ...byLabel, ...keep }))).toEqual([
    'Opening Balance,2026-01-01,5000.00',
    ...RECORDS,
  ]);
});

test.each(
  Object.entries({
    'with a longer label': `${BOTH}!Transactions Total,,150.00`,
    'with no label': `${BOTH}!,,150.00`,
    'with no label, in two columns': 'Name,Amount\nA,10\nB,20\n!,30',
    'with no label, of one record': `${HEAD}${A}!,,100.00`,
    'with a currency': 'Name,Date,Amount,Cur\nA,2026-01-02,1.00,EUR\nB,2026-01-03,2.00,EUR\n!Total,,3.00,EUR',
    'with a currency and no label':
      'Name,Date,Amount,Cur\nA,2026-01-02,1.00,EUR\nB,2026-01-03,2.00,EUR\n!,,3.00,EUR',
    'with a date': `${BOTH}!Total,2026-01-31,150.00`,
    'with a number of its own': 'No,Name,Amount\n1,A,10\n2,B,25\n3,C,5\n!4,Total,40',
    'that does not add up': `${BOTH}!Total:,,999.00`,
    'that does not add up, in two columns': 'Name,Amount\nA,10\nB,20\n!Total,31',
    'in the column of dates': 'Date,Name,Amount\n2026-01-02,A,1.00\n2026-01-03,B,2.00\n!Total,,3.00',
    'with too few fields': `${BOTH}!Total,150.00`,
    'after an empty line': `${BOTH}\n!Summe,,150.00`,
    'in an unknown language': `${BOTH}!Iyonke,,150.00`,
    'in an unknown language, in two columns': 'Name,Amount\nA,10.25\nB,20.10\nC,7.00\nD,1.99\n!Iyonke,39.34',
    'in Japanese': '品名,金額\nりんご,100\nみかん,250\n!合計,350',
    'in Russian': 'Имя,Сумма\nА,100\nБ,250\n!ИТОГО:,350',
    'with decimal commas': 'Name;Datum;Betrag\nA;02.01.2026;1.200,50 €\nB;03.01.2026;-0,75 €\n!;;1.199,75 €',
    'in brackets': `${HEAD}A,2026-01-02,($5.00)\nB,2026-01-03,$2.00\n!Net,,($3.00)`,
    'of debits and credits':
      'Date,Text,Out,In\n2026-01-02,A,5.00,\n2026-01-03,B,,7.00\n2026-01-04,C,1.00,\n!,,6.00,7.00',
    'at the top': `${HEAD}!All,,150.00\n${A}${B}`,
    'at the top, in two columns': 'Name,Amount\n!Total,30\nA,10\nB,20',
    'for each group': `${BOTH}!North Total,,150.00\n${A}!South Total,,100.00\n!Grand Total,,250.00`,
    'for each group, with no label': `${BOTH}!,,150.00\n${A}!,,100.00\n!,,250.00`,
    'under the name of the group': 'Region,Item,Amount\nN,x,10\nN,y,20\n!N,,30\nS,x,1\nS,y,2\n!S,,3',
    'above each group': `${HEAD}!North,,150.00\n${A}${B}!South,,200.00\n${A}${A}`,
    'for a group of one, in two columns': 'Name,Amount\nA,1\nB,2\n!Total North,3\nC,5\n!Total South,5',
    'with tax and an average below it': `${BOTH}!Subtotal,,150.00\n!VAT,,30.00\n!Average,,75.00`,
    'with no price': 'Item,Qty,Price,Amount\nA,1,2.00,2.00\nB,2,3.00,6.00\n!Alles,3,,8.00',
    'with a count for its date': 'Type,Date,Amount\nD,2026-01-01,10.00\nD,2026-01-02,20.00\n!T,2,30.00',
    'with a month and a date': `${BOTH}!Summe Januar,2026-01-31,150.00`,
    'of hours': 'Name,Date,Hours\nA,2026-01-02,7:30\nB,2026-01-03,8:00\n!Total,,15:30',
    'of a long file': `${HEAD}${(A + B).repeat(2000)}!Iyonke,,300000.00`,
    'before a long file': `${HEAD}!,,300000.00\n${(A + B).repeat(2000)}`,
  }),
)('a total %s', (_, marked) => expectSetAside(marked, 'totals'));

test('totals above their groups are all found, wherever a long file is cut into chunks', async () => {
  const text = HEAD + range(300, (id) => `Group ${id},,1500.00\n${(A + B).repeat(10)}`).join('');
  expect((await cleanly(text, { totals: 'skip' })).rows).toHaveLength(6000);
  expect((await outcomeOf(csv(text))).problems).toHaveLength(20);
});

test.each([
  `${HEAD}!Opening balance,2026-01-01,900.00\n${A}${B}!Closing Balance,2026-01-31,1050.00`,
  `${HEAD}!Balance brought forward,,900.00\n${A}${B}`,
  `${BOTH}!Kontostand am 31.01.2026,,1050.00`,
  'Date,Text,Amount,Balance\n!2026-01-01,Beginning balance as of 01/01/2026,,9.00\n2026-01-02,A,1.00,10.00',
])('balance lines %#', (marked) => expectSetAside(marked, 'balances'));

test.each(
  Object.entries({
    'after an empty line': `${BOTH}\n!Prices exclude VAT,,\n!Ask for details,,`,
    'that is a sentence': `${BOTH}!All amounts are in euros and exclude VAT,,`,
    'with a mark': `${BOTH}!* Estimated,,`,
    'in the column of dates': 'Date,Name,Amount\n!Pending items,,\n2026-01-02,A,1.00',
    'with too few fields': `${HEAD}${A}!Cleared\n${B}`,
    'with a count': `${BOTH}\n!Lines:,2`,
    'of units': 'Name,Weight,Price\n!,kg,EUR\nA,1,2.50\nB,3,4.50',
    'that is a rule': `${HEAD}!----,----,----\n${A}${B}`,
    'below a list of names': 'Name,City\nAl,Paris\nBo,Rome\n!Exported on 2026-01-31 by admin,',
  }),
)('a note %s', (_, marked) => expectSetAside(marked, 'notes'));

test.each(
  Object.entries({
    'a product called Total Care': `${BOTH}Total Care,2026-01-04,150.00`,
    'that product with no date': `${BOTH}Total Care,,12.00`,
    'that product in two columns': 'Name,Amount\nA,10\nB,20\nTotal Care,12',
    'that product at the price of the two above it': 'Name,Amount\nA,10\nB,20\nTotal Care,30',
    'a type called Total': 'Item,Type,Amount\nA,Total,10\nB,Partial,20\nC,Total,30',
    'a firm called Total': `${BOTH}Total,2026-01-04,60.00`,
    'that firm among others': 'Name,Amount\nShell,10\nTotal,25\nBP,20',
    'a brand called New Balance': `${BOTH}New Balance,2026-01-04,60.00`,
    'a line that equals the two above it': `${BOTH}C,2026-01-04,150.00`,
    'such a line in two columns': 'Name,Amount\nA,10\nB,20\nC,30\nD,60',
    'such a line with no note': 'Name,Note,Amount\nA,x,10\nB,y,20\nC,,30',
    'such a line in two amounts': 'Name,Qty,Amount\nA,1,10\nB,2,20\nC,3,30',
    'a third id with no date': 'Id,Name,Date\n1,A,2026-01-02\n2,B,2026-01-03\n3,C,',
    'a record with only a name': `${BOTH}Carol Ann Smith,,`,
    'a payment of the balance': 'Item,Amount\nDeposit,100\nBalance,400',
    'postcodes with letters': 'Name,Zip,Phone\nA,SW1A 1AA,555 x12\nB,12345,5551\nC,12346,5552',
    'some records with no name': `Kind,Qty\nx,5\n,4\n${'x,1\nx,1\n,2\n'.repeat(5)}`,
    'a word for an amount': 'Name,Amount\nA,free\nB,5\nC,6\nD,on request',
    'marks for absence': 'Name,Maths,Art\nA,absent,absent\nB,5,6\nC,7,8',
    'an empty line after each row': BOTH.replaceAll('\n', '\n\n'),
    'years for names': 'Region,2025,2026\nN,1200,1300\nS,1400,1500',
    'months for names': 'Region,1,2,3\nN,12,13,9\nS,14,15,9',
    'dates for names': 'Region,2026-01-01,2026-02-01\nN,12,13\nS,14,15',
    'an index with no name': ',Amount\n0,1.5\n1,2.5',
    'a delimiter after each record': `Name,Qty,Price\nA,2,100.00,\nB,3,250.00,`,
    'a delimiter after one record': `${HEAD}${A.trim()},\n${B}`,
  }),
)('%s is no cause for a warning', async (_, text) => {
  expect((await cleanly(text)).rows).toHaveLength(text.match(/.+/g).length - 1);
});

describe('the header', () => {
  test.each(
    Object.entries({
      'many titles': `${range(40, (line) => `Remark ${line}\n`).join('')}${BOTH}`,
      'many pairs': `${range(40, (line) => `Key ${line},${line}\n`).join('')}${BOTH}`,
      'pairs with another delimiter': `${'Bank, branch\n'.repeat(30)}${BOTH.replaceAll(',', ';')}`,
      comments: `# made by, me, today\n${BOTH}`,
      'wider metadata': `EXTF,700,20,Labels,2,,\n${BOTH}`,
      'metadata as wide as the table': `Account,12345,EUR\nFrom,2026-01-01,2026-01-31\n\n${BOTH}`,
      'labels as wide as the table': `Account:,Main,Euro\n${BOTH}`,
      'itself, repeated': `${HEAD}${A}\ufeff"Name",Date,Amount\n${B}${HEAD}`,
      'a footer': `${BOTH}\nDate downloaded 01/25/2026 3:00 pm`,
    }),
  )('is found in spite of %s', async (_, text) => {
    const outcome = await cleanly(text);
    expect([outcome.names.join(), ...linesOf(outcome)]).toEqual([HEAD.trim(), ...RECORDS]);
  });

  test.each([
    `Report,Sales,January\n\n${BOTH}`,
    `Report,Sales,January\nBy,Al,Paris\n${BOTH}`,
    `Opened,2020-01-01,5.00\n${BOTH}`,
  ])('is named by a hint where metadata looks like a table %#', async (text) => {
    const { hint } = (await outcomeOf(csv(text))).problems.at(-1);
    const setting = settingsIn(hint).find(({ headerText }) => headerText);
    expect(linesOf(await cleanly(`One more title\n${text}`, setting))).toEqual(RECORDS);
  });

  test.each([
    ['01/25/2026,SHOP,-12.50\n01/26/2026,BAKER,-4.00\n', 2],
    ['25.01.2026;Shop;25.01.2026;-12,50\n26.01.2026;Baker;26.01.2026;-4,00\n', 2],
    ['25 Jan 2026,Shop,12.50\n', 1],
    ['A,10\nB,20\nC,5\n', 3],
    ['A,2000\nB,350\n', 2],
    ['Al,al@example.com\nBo,bo@example.com\n', 2],
    [`Statement\n\n${A}${B}`, 2],
  ])('may be missing %#', async (text, count) => {
    const [{ hint }] = (await outcomeOf(csv(text))).problems;
    const [none, ...others] = settingsIn(hint);
    expect(none).toEqual({ headerRow: '0' });
    const settings = {
      ...others.find(({ skipRows }) => skipRows),
      ...none,
      columnNames: 'First,[Next, too]',
    };
    const { names, rows } = await cleanly(text, settings);
    expect([names.slice(0, 2), rows.length]).toEqual([['First', 'Next, too'], count]);
    expect((await cleanly(text, others.at(-1))).rows).toHaveLength(count - 1);
  });

  test('gives way to column-names, which asks where it cannot tell if there is one', async () => {
    const columnNames = 'Who,,Net';
    expect(await cleanly(BOTH, { columnNames })).toMatchObject({
      names: ['Who', 'Date', 'Net'],
      rows: [{}, {}],
    });
    expect(await cleanly(A + B, { columnNames })).toMatchObject({
      names: ['Who', 'Column2', 'Net'],
      rows: [{}, {}],
    });
    const [{ hint }] = (await outcomeOf(csv('Al,Paris,x\nBo,Rome,y'), { columnNames })).problems;
    expect(settingsIn(hint)).toEqual([{ headerRow: '0' }, { headerRow: '1' }]);
    expect((await outcomeOf(csv(BOTH), { columnNames: 'a,b,c,d' })).problems[0].message).toContain('4 names');
  });

  test.each([
    ['Net,Cur,Gross,Cur,Cur 1\n1,a,2,b,c', {}, 'Net,Cur 2,Gross,Cur 3,Cur 1'],
    [',Q1,,Q2,\nName,Units,Net,Units,Net\nA,1,2,3,4', {}, 'Name,Q1 Units,Q1 Net,Q2 Units,Q2 Net'],
    ['Name,Q1,,Q2,\n,Units,Net,Units,Net\nA,1,2,3,4', {}, 'Name,Q1 Units,Q1 Net,Q2 Units,Q2 Net'],
    ['Name,Weight\n,kg\nA,1', { headerDepth: 2 }, 'Name,Weight kg'],
    [',Price,\nName,Net,Gross\nA,1,2', { headerDepth: 2 }, 'Name,Price Net,Price Gross'],
  ])('%j gives each column a name of its own', async (text, settings, names) => {
    const outcome = await cleanly(text, settings);
    expect([outcome.names.join(), outcome.rows.length]).toEqual([names, 1]);
  });
});

test.each([
  'Fee,Day,Cost\nx,2026-01-09,1.00',
  'Fee,Cost\nx,1.00',
  'Fee,Day,Cost,Tax\nx,2026-01-09,1.00,0.20',
])('either of two tables is read by following the hint %#', async (second) => {
  const text = `${BOTH}\n${second}\n`;
  const [{ hint, location }] = (await outcomeOf(csv(text), { notes: 'skip' })).problems;
  expect(location.line).toBe(5);
  const [upper, lower] = settingsIn(hint);
  expect(linesOf(await cleanly(text, upper))).toEqual(RECORDS);
  expect(linesOf(await cleanly(text, lower))).toEqual([second.split('\n')[1]]);
});

test('a title is not taken for the header in silence, however far down the header is', async () => {
  const text = 'Remark,,\n'.repeat(250) + BOTH;
  const [found] = settingsIn((await outcomeOf(csv(text))).problems[0].hint);
  expect(linesOf(await cleanly(text, found))).toEqual(RECORDS);
});

test('a narrow table above a wide one is not passed over in silence', async () => {
  const text = `Fee,Price\nx,1\ny,2\n\nName,Date,Amount,Tax\nA,2026-01-02,5.00,1.00\n`;
  const [lower, ...upper] = settingsIn((await outcomeOf(csv(text))).problems[0].hint);
  expect(linesOf(await cleanly(text, lower))).toEqual(['A,2026-01-02,5.00,1.00']);
  expect(linesOf(await cleanly(text, Object.assign({}, ...upper)))).toEqual(['x,1', 'y,2']);
});

describe('an unquoted delimiter before an empty last field', () => {
  const head = 'Name,Amount,Note\n';
  test.each([
    `${head}A,1,250.00,\nB,20.00,\n`,
    `${head}A,1,250.00,\n`,
    `${head}A,12,50,\nB,20,75,\n`,
    'Name,Amount,City\nA,1,250.00,\nB,20.00,Rome\n',
    `${head}Smith, Al,5.00,\nB,20.00,\n`,
    'Name,Amount,Tax,\nA,1,250.00,3.00,\nB,20.00,1.00,\n',
  ])('is an error %#', async (text) => {
    const { problems } = await outcomeOf(csv(text));
    expect(problems).toMatchObject([{ code: 'invalid-data', location: { line: 2 } }]);
  });

  test('can be declared a spare one', async () => {
    const text = `${head}A,1.00,x,\nB,20.00,\n`;
    const [trim] = settingsIn((await outcomeOf(csv(text))).problems[0].hint);
    expect(linesOf(await cleanly(text, trim))).toEqual(['A,1.00,x', 'B,20.00,']);
  });
});

test('fields that the header does not name are read by following the hint', async () => {
  const text = `${HEAD}A,2026-01-02,100.00,x,y\n${B}`;
  const [names, pad] = settingsIn((await outcomeOf(csv(text))).problems[0].hint);
  expect(await cleanly(text, { ...names, ...pad })).toMatchObject({
    names: ['Name', 'Date', 'Amount', 'Column4', 'Extra'],
    rows: [{ Column4: 'x', Extra: 'y' }, { Name: 'B' }],
  });
});

describe('settings', () => {
  const [X, Y] = ['X 1,2026-01-04,1.00\n', 'Y,2026-01-05,2.00\n'];
  test.each([
    [HEAD + X + A + B + Y + Y, { skipRows: '2, 5-' }],
    [HEAD + X + A + Y + B, { skipText: 'x *|Y' }],
    [BOTH + X + Y, { skipLast: 2 }],
    [BOTH + X + Y.repeat(5000), { endAt: 'X*' }],
    [`${HEAD}\n${A}${B}\n${Y}`, { endAt: 'blank' }],
    [X.repeat(500) + BOTH, { headerText: 'amount' }],
  ])('choose the rows %#', async (text, settings) => {
    expect(linesOf(await cleanly(text, settings))).toEqual(RECORDS);
  });

  test('fill-down gives each row the name of its group', async () => {
    const text = 'Group,Item,Amount\nN,x,1\n,y,7\nS,z,2\n';
    expect(linesOf(await cleanly(text, { fillDown: 'group' }))).toEqual(['N,x,1', 'N,y,7', 'S,z,2']);
    expect((await outcomeOf(csv(text), { fillDown: 'Grup' })).problems[0].hint).toContain('Group');
  });

  test('that cannot be met are errors', async () => {
    expect((await failureOf(openData(csv(BOTH), { skipRows: '5-2' }))).code).toBe('usage');
    expect((await outcomeOf(csv(BOTH), { headerText: 'Net' })).problems[0].message).toContain('no row holds');
    expect((await outcomeOf(csv(BOTH), { headerText: 'Name', headerRow: 0 })).problems[0].code).toBe('usage');
  });
});

test.each(['20260324120000[0:GMT]', '2026 03 24'])('a first row dated %s is a record', async (date) => {
  const { rows, problems } = await outcomeOf(csv(`DEBIT,${date},Shop,-85.00\nCHECK,${date},Rent,-20.00\n`));
  expect(rows).toHaveLength(2);
  expect(problems[0].message).toMatch(/no header/);
});

describe('rows that only their pattern gives away', () => {
  test('section headings', async () => {
    await expectSetAside(`${HEAD}!North,,\n${A}${B}!South,,\n${A}${B}`, 'notes');
    await expectSetAside('Group,Date,Amount\n!4,,\n,2026-01-02,1.00\n,2026-01-03,2.00', 'notes');
  });

  test('subtotals with an unknown label', () =>
    expectSetAside(
      'Name,Amount\nA,10.25\nB,20.10\n!Iyonke,30.35\nC,7.00\nD,1.99\n!Iyonke,8.99\nE,4.00',
      'totals',
    ));

  test.each([
    `${HEAD}New,,\n${A}${B}`,
    `${BOTH}New,,\n${A}${B}Newer,,\n${A}${B}`,
    'Name,Amount\nA,10.25\nB,20.10\nC,30.35\nD,7.00\nE,1.99\nF,5.00\n',
    'Name,Amount\nA,10\nB,20\nC,30\nD,5\nE,5\nF,10\nG,1\n',
  ])('records that resemble them stay: %j', async (text) => {
    expect((await cleanly(text)).rows).toHaveLength(text.split('\n').length - 2);
  });
});

test('a heading that a later total names starts a group, even of one record', async () => {
  const text =
    'Name,Due,Late\nA,1.00,2.00\nB,3.00,4.00\nNorth,,\nC,5.00,6.00\nTotal for North,5.00,6.00\nD,7.00,8.00\n';
  expect((await outcomeOf(csv(text))).problems.map(({ location }) => location.line)).toEqual([4, 6]);
  const { rows } = await cleanly(text, { totals: 'skip', notes: 'skip' });
  expect(rows.map((row) => row.Name)).toEqual(['A', 'B', 'C', 'D']);
});

test('the label of a balance with no amount is a note', () =>
  expectSetAside(`${HEAD}${A}!Beginning Balance,,\n${B}`, 'notes'));
