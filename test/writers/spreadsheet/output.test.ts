import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { parseTemplate, render, renderEach } from '../../../src/index.js';
import { callFanfold } from '../../support/call.js';
import { folderWith } from '../../support/command.js';
import { failure, range } from '../../support/layout.js';
import { csvOf, listOf, readWorkbook, row, sheetOf } from './support.js';

const sheetIn = (...path) => readWorkbook(readFileSync(join(...path))).sheets[0];

test('CSV has the rows as they print, with no formula', async () => {
  const safe = ['a,"b"\nc', ' x ', '-5.00', '-$1,200.50', '-5,00\u00a0€', '-', 'a=b', 'ä;ö'];
  safe.push(
    '- $21.59',
    '+$327.49',
    '+ $1,150.00',
    '-5,00 €',
    '-1 234,50 zł',
    '-5.00 USD',
    '+1,234.50',
    '-.5',
  );
  const risky = ['=1+1', '+1+1', '+4930123', '-1+cmd|x', '-A1', '@SUM(A1)', ' =1', '\t1', '＝1'];
  risky.push('+49 170 123 456', '+1.555.123.4567', '-$5+A1', '- SUM(1)', '-ABS 1(2)', '-5 €|x');
  const text = await csvOf(listOf(['{{Text}}'], row('Text')), {
    Rows: [...safe, ...risky, ''].map((Text) => ({ Text })),
  });
  expect(text.slice(0, 7)).toBe('\ufeffText\r\n');
  expect(parse(text, { bom: true }).flat()).toEqual([
    'Text',
    ...safe,
    ...risky.map((value) => `'${value}`),
    '',
  ]);
});

test('CSV has one table from every record, with its header once, and says what it leaves out', async () => {
  const lines = listOf(['{{Id}}', '{{N}}'], row('Id', 'N')).replace(
    '</table>',
    `${row('<cell colspan="2">End</cell>')}</table>`,
  );
  const xml = `{{GroupStart:Orders}}<table>${row('Address')}</table>${lines}<p>Thanks</p>{{GroupEnd:Orders}}`;
  const Orders = ['a', 'b'].map((Id) => ({ Id, Rows: [{ N: 1 }] }));
  expect(await csvOf(xml, { Orders }, { expected: ['holds one table'] })).toBe(
    '\ufeffId,N\r\na,1\r\nEnd,\r\nb,1\r\nEnd,\r\n',
  );
  expect((await failure(csvOf('<p>x</p>'))).message).toContain('has none');
});

test('toFile goes by the name, and refuses one that belies the format', async () => {
  const [folder, template] = [folderWith(), parseTemplate('<document><p>{{N}}</p></document>')];
  const events = [];
  const job = render(template, [{ N: 1 }, { N: 2 }]).on('pageEnd', ({ number }) => events.push(number));
  expect([await job.toFile(join(folder, 'a.XLSX')), events]).toMatchObject([
    { records: 2, pages: 2 },
    [1, 2],
  ]);
  expect(sheetIn(folder, 'a.XLSX').rows).toEqual([[1]]);
  expect(
    (await failure(render(template, { N: 1 }, { format: 'csv' }).toFile(join(folder, 'b.pdf')))).code,
  ).toBe('usage');
  for await (const each of renderEach(template, [{ N: 1 }]))
    expect((await failure(each.job.toFile(join(folder, 'c.xlsx')))).hint).toContain('format');
  expect(readdirSync(folder)).toEqual(['a.XLSX']);
});

test('fanfold table writes typed columns under one row of names', async () => {
  const records = [
    {
      id: 7,
      zone: '12',
      customer: { name: '=A1', since: '2026-01-31' },
      lines: [{ price: '1.50' }, { price: 2 }],
      paid: true,
    },
    { id: 8, zone: '01', customer: { name: 'B' }, lines: [] },
  ];
  const cwd = folderWith({ 'd.json': JSON.stringify(records) });
  expect((await callFanfold(['table', 'd.json', '-o', 'out.xlsx', '--strict'], { cwd })).stderr).toContain(
    '2 records, 1 sheet',
  );
  expect(sheetIn(cwd, 'out.xlsx')).toMatchObject({
    name: 'Data',
    frozen: '1',
    filter: 'A1:F4',
    rows: [
      ['id', 'zone', 'customer.name', 'customer.since', 'lines.price', 'paid'],
      ['7', '12', '=A1', 46_053, 1.5, true],
      [2],
      ['8', '01', 'B'],
    ],
  });
  const { stdout } = await callFanfold(
    ['table', 'd.json', '-o', '-', '--format', 'csv', '--strict', '--columns', 'zone,customer.name'],
    { cwd },
  );
  expect(stdout.toString()).toBe("\ufeffzone,customer.name\r\n12,'=A1\r\n01,B\r\n");
});

test('a cell shows the sign and the unit that its value has', async () => {
  const amounts = ['- $21.59', '75¢', '100.00 DR', '5.- €'];
  const Rows = amounts.map((Amount) => ({ Amount, Size: '10-12-14' }));
  const { cells, rows } = await sheetOf(listOf(['{{Amount}}', '{{Size}}']), { Rows });
  expect(rows).toEqual([-21.59, 0.75, -100, 5].map((value) => [value, '10-12-14']));
  expect(range(4).map((line) => cells[`A${line}`].shown)).toEqual(['-$21.59', '0.75', '100.00 DR', '5.00 €']);
});

test('fanfold table keeps a column as text if it has more digits than Excel', async () => {
  const cwd = folderWith({ 'd.csv': 'Card\n4111111111111111\n378282246310005\n' });
  expect((await callFanfold(['table', 'd.csv', '-o', 'out.xlsx', '--strict'], { cwd })).status).toBe(0);
  expect(sheetIn(cwd, 'out.xlsx').rows.flat()).toEqual(['Card', '4111111111111111', '378282246310005']);
});

test('fanfold table says which setting decides a doubtful column', async () => {
  const cwd = folderWith({ 'd.csv': 'Day\n03/04/2026\n05/06/2026\n' });
  const run = async (...more) =>
    (await callFanfold(['table', 'd.csv', '-o', 'out.xlsx', ...more], { cwd })).stderr;
  expect([(await run()).match(/--date-order/g), sheetIn(cwd, 'out.xlsx').values.A2]).toEqual([
    ['--date-order'],
    '03/04/2026',
  ]);
  expect(await run()).not.toContain('<cell>');
  await run('--date-order', 'dmy');
  expect(sheetIn(cwd, 'out.xlsx').cells.A2.shown).toBe('2026-04-03');
});

test.each([
  ['table d.csv -o d.csv', 1, 'inputs are never changed'],
  ['render t.xml -d . -o ./d.csv', 1, 'inputs are never changed'],
  ['table d.csv -o out.csv --title T', 2, 'no effect'],
  ['table d.csv -o out.pdf --decimal comma', 2, 'no effect'],
  ['render t.xml -d d.csv -o out.xlsx --format csv', 2, 'would be written as CSV'],
  ['render t.xml -d d.csv -o out.xlsx --volume-pages 5', 2, 'Volumes are PDF'],
  ['render t.xml -d d.csv -o out.xls', 2, '.xlsx'],
])('fanfold %s is refused', async (command, status, message) => {
  const cwd = folderWith({
    'd.csv': 'A\n1\n',
    't.xml': `<document>${listOf(['{{A}}']).replaceAll('Rows', 'd')}</document>`,
  });
  expect(await callFanfold(command.split(' '), { cwd })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, 'd.csv'), 'utf8')]).toEqual([
    ['d.csv', 't.xml'],
    'A\n1\n',
  ]);
});
