import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { CsvTokenizer } from '../../src/data/files/csv-tokenizer.js';
import { decodeXml, TextDecoding } from '../../src/platform/decode.js';
import { failureOf, fileWith, range, readFile, rowsOf, sessionAt, tableIn } from './support.js';

const CLEAN = 'Name,City,Total\nZoë,"Köln, Süd",12\nAl,Paris,7\n';
const ROWS = [
  { Name: 'Zoë', City: 'Köln, Süd', Total: '12' },
  { Name: 'Al', City: 'Paris', Total: '7' },
];
const SEMICOLONS = 'Name;City;Total\nZoë;Köln, Süd;12\nAl;Paris;7\n';

test.each(
  Object.entries({
    'a UTF-8 mark': `\ufeff${CLEAN}`,
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'big-endian UTF-16': iconv.encode(CLEAN, 'utf-16be', { addBOM: true }),
    'UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16le'),
    'UTF-32': iconv.encode(CLEAN, 'utf-32le', { addBOM: true }),
    gzip: gzipSync(CLEAN),
    semicolons: SEMICOLONS,
    tabs: SEMICOLONS.replaceAll(';', '\t'),
    pipes: SEMICOLONS.replaceAll(';', '|'),
    'a sep= line': `sep=:\r\n${SEMICOLONS.replaceAll(';', ':')}`,
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'mixed line ends': CLEAN.replace('\n', '\r\n').trimEnd(),
    'a DOS end mark': `${CLEAN}\x1a`,
    'empty rows': `\n\n${CLEAN.replace('Al', ',,\n\n  \nAl')},,\n`,
    'spaces after commas': 'Name, City, Total\nZoë, "Köln, Süd", 12\nAl, Paris, 7\n',
    'a title': `Sales, by city\nExported today\n\n${CLEAN}`,
    'a padded title': `Sales;;\n;;\n${SEMICOLONS}`,
    'trailing delimiters': CLEAN.replaceAll('\n', ',,\n'),
  }),
)('a file with %s gives the values of a clean one', async (_, content) => {
  expect(await readFile('a.csv', content)).toEqual(ROWS);
});

test('decimal commas are not taken for delimiters', async () => {
  expect(await readFile('a.csv', 'A;B\n1,5;2,5\n3,5;4,5')).toEqual([
    { A: '1,5', B: '2,5' },
    { A: '3,5', B: '4,5' },
  ]);
  expect((await failureOf(readFile('a.csv', 'Amount\n1,5\n2,5\n'))).location.line).toBe(2);
});

test('any name is an ordinary column', async () => {
  const table = await tableIn(await sessionAt(fileWith('a.csv', '__proto__, Unit  Price ,,2026\na,b,c,d')));
  expect(table.columns.names()).toEqual(['__proto__', 'Unit Price', 'Column3', '2026']);
  expect(Object.entries(table.rows[0])).toContainEqual(['__proto__', 'a']);
});

test('settings override what would be detected', async () => {
  expect(await readFile('a.csv', 'a,b\n1,2', { headerRow: 0 })).toEqual([
    { Column1: 'a', Column2: 'b' },
    { Column1: '1', Column2: '2' },
  ]);
  expect(await readFile('a.csv', 'x,y\na,b\n1,2', { headerRow: 2 })).toEqual([{ a: '1', b: '2' }]);
  expect(await readFile('a.csv', 'a,b\n1,2', { delimiter: 'semicolon' })).toEqual([{ 'a,b': '1,2' }]);
  expect(await readFile('a.csv', 'a,b\n1', { shortRows: 'pad' })).toEqual([{ a: '1', b: '' }]);
  expect(await readFile('a.json', '[1]\n2', { dataFormat: 'csv' })).toEqual([{ '[1]': '2' }]);
});

test.each([
  ['a,b\n"x\ny",2\n1,2,3\n', 4, 'has 3 fields, but line 1 has 2'],
  ['a,b,c\n1,2,3\n\n1,2\n', 4, 'has 2 fields'],
  ['a,b\n1,2\n3,"open\n5,6\n', 3, 'never closed'],
  ['a,b\n1,"open\n5,"x"\n', 2, 'after its closing quote'],
  [`a,b,\n${'1,2,\n'.repeat(30_000)}1,2,3\n`, 30_002, 'column 3, which has no name'],
])('bad file %# is reported with its line', async (content, line, message) => {
  const error = await failureOf(readFile('a.csv', content));
  expect(error.message).toContain(message);
  expect(error.location).toMatchObject({ line, source: expect.any(String) });
});

test('tabs after a closing quote are layout, and not the delimiter', async () => {
  expect(await readFile('a.csv', `A,B,C\n${'x,"-1.00"\t,"3,000.00"\t\n'.repeat(3)}`)).toEqual(
    range(3, () => ({ A: 'x', B: '-1.00', C: '3,000.00' })),
  );
});

test('a code that is written as a formula is its text', async () => {
  const text = 'A,B,C,D\n="0123","=""007""",="1,5",="a"&B1\n';
  const row = ['0123', '007', '1,5', '="a"&B1'];
  expect((await readFile('a.csv', text)).map(Object.values)).toEqual([row]);
  const tokenizer = new CsvTokenizer('', ',');
  expect([...text].flatMap((mark) => tokenizer.feed(mark, false))[1].cells).toEqual(row);
});

test('quotes in an unquoted value stay', async () => {
  expect(await readFile('a.tsv', 'a\tb\n"Big" Joe\t12" disk\n')).toEqual([{ a: '"Big" Joe', b: '12" disk' }]);
});

test('the tokenizer agrees with csv-parse wherever the chunks are cut', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', 'é', ' ', ',', '"', '\n', '\r\n') });
  const grid = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
  const write = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  fc.assert(
    fc.property(
      grid,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 1, max: 9 }),
      (rows, end, size) => {
        const text = rows.map((cells) => cells.map(write).join()).join(end);
        const tokenizer = new CsvTokenizer('', ',');
        const chunks = text.match(new RegExp(`[^]{1,${size}}`, 'g'));
        const records = [
          ...chunks.flatMap((chunk) => tokenizer.feed(chunk, false)),
          ...tokenizer.feed('', true),
        ];
        expect(records.map(({ cells }) => cells)).toEqual(parse(text, { relax_column_count: true }));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

describe('encodings', () => {
  test('Western text that is not UTF-8 is read as Windows-1252, with a warning', async () => {
    const text = `Name\n${'plain\n'.repeat(20_000)}Müller – 5 €\n`;
    const session = await sessionAt(fileWith('a.csv', iconv.encode(text, 'windows-1252')));
    expect((await rowsOf(await tableIn(session))).at(-1)).toEqual({ Name: 'Müller – 5 €' });
    expect(session.warnings.splice(0)).toMatchObject([{ location: { line: 20_002 } }]);
  });

  test.each([
    ['windows-1251', 'Иванов'],
    ['shift_jis', '東京都千代田区'],
    ['cp850', 'Müller'],
    ['windows-1250', 'Wałęsa'],
  ])('%s is not guessed, and can be named', async (encoding, name) => {
    const bytes = iconv.encode(`Name\n${name}\n`, encoding);
    const error = await failureOf(readFile('a.csv', bytes));
    expect(error).toMatchObject({ location: { line: 2 }, hint: expect.stringContaining('--encoding') });
    expect(await readFile('a.csv', bytes, { encoding })).toEqual([{ Name: name }]);
  });

  test('a file that turns invalid is an error at that line', async () => {
    const bytes = Buffer.concat([
      Buffer.from(`Name\n${'é\n'.repeat(50_000)}`),
      Buffer.from('caf\xe9\n', 'latin1'),
    ]);
    expect((await failureOf(readFile('a.csv', bytes))).location.line).toBe(50_002);
  });

  test.each(['utf-8', 'utf-16le', 'utf-16be'])('%s may be cut anywhere', async (encoding) => {
    const decoding = new TextDecoding({ file: '', hint: '' });
    let text = '';
    for (const byte of iconv.encode('aé€😀z', encoding, { addBOM: true })) {
      text += await decoding.decode(Uint8Array.of(byte), false);
    }
    expect(text + (await decoding.decode(new Uint8Array(), true))).toBe('aé€😀z');
  });

  test('XML follows its mark, then its declaration, and is otherwise UTF-8', async () => {
    const xml = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><p>Łódź</p>`;
    expect(await decodeXml(iconv.encode(xml('ISO-8859-2'), 'iso-8859-2'), 't')).toBe(xml('ISO-8859-2'));
    expect(await decodeXml(iconv.encode(xml('UTF-8'), 'utf-16', { addBOM: true }), 't')).toBe(xml('UTF-8'));
    expect(await decodeXml(Buffer.from(xml('UTF-16')), 't')).toBe(xml('UTF-16'));
    const error = await failureOf(decodeXml(Buffer.from('<p>\ncaf\xe9</p>', 'latin1'), 't'));
    expect(error.location).toMatchObject({ file: 't', line: 2, column: 4 });
  });
});

describe('limits', () => {
  test('a gzip bomb is refused', async () => {
    const error = await failureOf(readFile('a.csv.gz', gzipSync(`a\n${'x'.repeat(40 << 20)}`)));
    expect(error).toMatchObject({ code: 'limit', hint: expect.stringContaining('zip bomb') });
  });

  test('a gzip file that is cut short is an error, not fewer rows', async () => {
    const bytes = gzipSync(`a,b\n${range(50_000, (index) => `${index},x\n`).join('')}`);
    expect((await failureOf(readFile('a.csv.gz', bytes.subarray(0, -2000)))).message).toContain('cut short');
  });
});

test.each([
  [
    'metadata',
    ';\nAccount;Main;\nBalance;16,94;\n\nDate;Payee;Text;Sum;\n01.04.2026;A;x;-5,97;\n02.04.2026;B;y;-1,98;\n',
    {},
  ],
  [
    'short rows',
    'Account\tMain\nDate\tSum\tPayee\tRef\tNote\n01.04.2026\t-5,97\tA\n02.04.2026\t-1,98\tB\t7\n',
    { shortRows: 'pad' },
  ],
])(
  'decimal commas do not outvote the delimiter of a header, in a file with %s',
  async (_, text, settings) => {
    const rows = await readFile('a.csv', text, settings);
    expect(rows.map((row) => row.Sum)).toEqual(['-5,97', '-1,98']);
  },
);

test('lists inside values are not taken for a header and its records', async () => {
  const rows = await readFile('a.csv', 'Name,Tags\nA,x;y;z\nB,1;2;3\n');
  expect(rows.map((row) => row.Tags)).toEqual(['x;y;z', '1;2;3']);
});
