import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fanfold, folderWith, PROJECT, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { listOf } from '../writers/spreadsheet/support.js';

/** Prints each sheet's rows as openpyxl reads them, each cell as its type, value and format. */
const READER = `
import json, sys, openpyxl
book = openpyxl.load_workbook(sys.argv[1])
cell = lambda c: [c.data_type, c.value, c.number_format]
print(json.dumps([{'name': s.title, 'frozen': s.freeze_panes, 'filter': s.auto_filter.ref,
  'rows': [[cell(c) for c in row if c.value is not None] for row in s.iter_rows()]} for s in book], default=str))`;

/** CSV in UTF-8 and English, with each cell as it shows. */
const AS_SHOWN = ':Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true';

const sheetsOf = (path) => JSON.parse(tool('/usr/bin/python3', ['-c', READER, path]));

function written(...args) {
  const cwd = folderWith();
  expect(fanfold([...args, '-o', 'out.xlsx'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Wrote/),
  });
  return join(cwd, 'out.xlsx');
}

/** Has LibreOffice open a file and save it again. */
function throughCalc(path, type, filter = '') {
  const folder = folderWith();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  tool('soffice', [profile, '--headless', '--convert-to', type + filter, '--outdir', folder, path], {
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  return join(folder, `out.${type}`);
}

test('the lines of the Northwind invoices are typed cells that add up, and LibreOffice shows the same', () => {
  const path = written(
    'render',
    corpusPath('../examples/northwind.xml'),
    '-d',
    corpusPath('northwind'),
    '--strict',
  );
  const centsOf = (amounts) => amounts.reduce((cents, amount) => cents + Math.round(amount * 100), 0);
  const sheets = sheetsOf(path);
  const lines = sheets.flatMap(({ rows }) => rows.filter((cells) => cells.length === 5).slice(1));
  expect([sheets.length, sheets[0].name, lines.length]).toEqual([830, 'Invoice 10248', 2155]);
  expect(new Set(lines.map((cells) => cells.map(([type]) => type).join('')))).toEqual(new Set(['snnnn']));
  expect(lines[0][4]).toEqual(['n', 168, '$#,##0.00']);
  expect(centsOf(lines.map((cells) => cells[4][1]))).toBe(126_579_329);

  const folder = dirname(throughCalc(path, 'csv', `${AS_SHOWN},false,false,-1`));
  const shown = sheets.flatMap(({ name }) => parse(readFileSync(join(folder, `out-${name}.csv`))));
  const amounts = shown
    .filter((row) => row[3].endsWith('%'))
    .map((row) => Number(row[4].replace(/[$,]/g, '')));
  expect(centsOf(amounts)).toBe(126_579_329);
}, 300_000);

test('a table of orders has dates, numbers and codes, a frozen header and a filter', () => {
  const [{ frozen, filter, rows }] = sheetsOf(
    written(
      'table',
      corpusPath('northwind/orders.csv'),
      '--columns',
      'OrderID,OrderDate,Freight,ShipPostalCode',
    ),
  );
  expect([frozen, filter]).toEqual(['A2', 'A1:D831']);
  expect(rows[1].map(([type, value]) => [type, value])).toEqual([
    ['s', '10248'],
    ['d', '1996-07-04 00:00:00'],
    ['n', 32.38],
    ['s', '51100'],
  ]);
});

test('LibreOffice shows each cell as the page prints it, and runs no formula', () => {
  const expressions = [
    'currency X',
    'currency X "CHF" accounting=true',
    'percent X "0.0"',
    'number X "000000;(0)"',
    'date D "full"',
    'date D "dd/MM/yy HH:mm"',
    'default Text ""',
  ];
  const cells = expressions.flatMap((expression) => [`{{${expression}}}`, `{{concat (${expression})}}`]);
  const german = ['{{date D "d. MMMM yyyy"}}', '{{concat (date D "d. MMMM yyyy")}}'].map(
    (cell) => `<cell locale="de-DE">${cell}</cell>`,
  );
  const Rows = [
    { X: '1234.5', D: '2026-03-04 09:05', Text: '=1+1' },
    { X: '-1.126', D: '1900-03-01', Text: '_x0041_ <&>' },
  ];
  const folder = folderWith({
    't.xml': `<document currency="USD">${listOf([...cells, ...german])}</document>`,
    'd.json': JSON.stringify({ Rows }),
  });
  const path = written('render', join(folder, 't.xml'), '-d', join(folder, 'd.json'));
  const rows = parse(readFileSync(throughCalc(path, 'csv', AS_SHOWN), 'utf8').replaceAll('\u00a0', ' '));
  const alternate = (odd) =>
    rows.map((row) =>
      row.filter((_, index) => index % 2 === odd).map((text) => text.replace(/,(?=\d+\.\d%)/, '')),
    );
  expect(alternate(0)).toEqual(alternate(1));
  expect(rows.map((row) => row[12])).toEqual(Rows.map(({ Text }) => Text));
});

test('LibreOffice prints an SVG image, and a barcode that scans', () => {
  const folder = folderWith({
    't.xml': `<document><p>x</p><image src="${join(PROJECT, 'templates/logo.svg')}"/><barcode type="qrcode" value="paid" width="90"/></document>`,
  });
  const pdf = throughCalc(written('render', join(folder, 't.xml')), 'pdf');
  tool('pdftoppm', ['-r', '150', '-png', '-singlefile', pdf, join(folder, 'page')]);
  expect(tool('pdfimages', ['-list', pdf]).match(/^ +1 +\d image /gm)).toHaveLength(2);
  expect(tool('zbarimg', ['-q', join(folder, 'page.png')])).toBe('QR-Code:paid\n');
});
