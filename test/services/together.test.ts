import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { start } from '../bulk/support.js';
import { objectsOfJson, readBack } from '../conformance/read-back.js';
import { faultsOf } from '../conformance/support.js';
import { docx, p, row, table } from '../readers/word/document.js';
import { fanfold, folderWith, PROJECT, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { startPostgres } from './servers.js';
import { startSmtp } from './smtp.js';

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const pagesOf = (path, ...options) =>
  tool('pdftotext', ['-layout', ...options, path, '-'])
    .split('\f')
    .slice(0, -1)
    .map((page) =>
      page
        .replace(/\p{Cf}/gu, '')
        .replace(/\s+/g, ' ')
        .trim(),
    );

function rendered(files, ...flags) {
  const cwd = folderWith(files);
  const { status, stderr } = fanfold(['render', Object.keys(files)[0], '--strict', '-q', ...flags], { cwd });
  expect([status, stderr]).toEqual([0, '']);
  return (...names) => join(cwd, ...names);
}

async function faultsIn(path, conformance) {
  const trailer = objectsOfJson(
    tool('qpdf', ['--json', '--json-key=qpdf', '--json-stream-data=inline', path]),
  );
  return faultsOf(await readBack(readFileSync(path), { trailer }), conformance);
}

test('JSX on threads gives each file its own password', () => {
  const template = `import { Document, P, Security, useRecord } from 'fanfold/react';
    export default function Payslip() {
      const { Name, Pin } = useRecord();
      return <Document><Security userPassword={Pin} /><P>Pay for {Name}</P></Document>;
    }`;
  const data = `Id,Name,Pin\n${range(90, (id) => `${id},Person ${id},pin-${id}\n`).join('')}`;
  const at = rendered(
    { 't.tsx': template, 'd.csv': data },
    '-d',
    'd.csv',
    '-o',
    'out/{{Id}}.pdf',
    '--workers',
    '3',
  );
  expect(readdirSync(at('out')).filter((name) => name.endsWith('.pdf'))).toHaveLength(90);
  for (const id of [1, 25, 49, 90]) {
    expect(pagesOf(at('out', `${id}.pdf`), '-upw', `pin-${id}`)).toEqual([`Pay for Person ${id}`]);
    expect(() => pagesOf(at('out', `${id}.pdf`), '-upw', `pin-${id + 1}`)).toThrow('Incorrect password');
  }
});

test('PDF/A holds SVG, barcodes and stationery, and refuses stationery that cannot conform', async () => {
  const files = (stationery) => ({
    't.xml': `<document conformance="pdf/a-2b" title="Together"><section size="Letter" margin="420 72 72" stationery="${stationery}">
      <image src="gradients.svg" width="150"/>
      <barcode type="qrcode" value="https://example.com/1" width="90"/><barcode type="code128" value="INV-1" width="160"/>
      </section></document>`,
    'gradients.svg': readFileSync(join(PROJECT, 'test/graphics/svg/gradients.svg')),
  });
  const at = rendered(files(corpusPath('pdf/py-pdf/crazyones-pdfa.pdf')), '-o', 'a.pdf');
  expect(await faultsIn(at('a.pdf'), 'pdf/a-2b')).toEqual([]);
  expect(pagesOf(at('a.pdf'))[0]).toContain('The Crazy Ones');
  tool('pdftoppm', ['-r', '200', '-singlefile', '-png', at('a.pdf'), at('a')]);
  expect(
    tool('zbarimg', ['-q', '--raw', '--nodbus', at('a.png')])
      .trim()
      .split('\n')
      .sort(),
  ).toEqual(['INV-1', 'https://example.com/1']);

  const bare = rendered(
    { 't.xml': '<document font-family="Helvetica"><p>Letterhead</p></document>' },
    '-o',
    'b.pdf',
  );
  const { status, stderr } = fanfold(['render', 't.xml', '-o', 'a.pdf'], {
    cwd: folderWith(files(bare('b.pdf'))),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Helvetica.*embedded/)]);
});

test('right-to-left pages bring forward what the one before has carried', () => {
  const carry = (label) => `<row><cell>${label}</cell><cell><total of="net" format="number"/></cell></row>`;
  const template = `<document direction="rtl" lang="he" size="A6"><table columns="* 80">
    <header on="not-first">${carry('מעמוד קודם')}</header><footer>${carry('להעברה')}</footer>
    {{TableStart:d}}<row><tally name="net" value="{{Amount}}"/><cell>תשלום</cell><cell>{{Amount}}</cell></row>{{TableEnd:d}}
    </table></document>`;
  const at = rendered(
    { 't.xml': template, 'd.csv': `Amount\n${range(40, (n) => n).join('\n')}` },
    '-d',
    'd.csv',
    '-o',
    'a.pdf',
  );
  const pages = pagesOf(at('a.pdf')).map((page) => page.match(/\d+/g).map(Number));
  expect(pages.length).toBeGreaterThan(2);
  pages.forEach((numbers, index) => {
    expect(numbers.slice(0, -1).reduce((sum, amount) => sum + amount)).toBe(numbers.at(-1));
    expect(numbers[0]).toBe(pages[index - 1]?.at(-1) ?? 1);
  });
  expect(pages.at(-1).at(-1)).toBe(820);
  const leftOf = (word) =>
    Number(
      new RegExp(`xMin="([\\d.]+)"[^>]*>${word}<`).exec(tool('pdftotext', ['-bbox', at('a.pdf'), '-']))[1],
    );
  expect(leftOf('[\u0590-\u05ff]+')).toBeGreaterThan(leftOf('820'));
});

test('a Word template goes from PostgreSQL to e-mail', async () => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.stop());
  const { source } = await postgres.create(`
    create table customers as select n id, 'Customer ' || n "name", 'c' || n || '@example.com' email from generate_series(1, 30) n;
    create table dues as select n % 30 + 1 customer, n + 0.05 amount from generate_series(0, 59) n`);
  const cwd = folderWith({
    'letter.docx': docx(
      p('Dear «name»,') + table([200], [row(['«TableStart:Dues»«amount»«TableEnd:Dues»'])]),
    ),
    'letter.fanfold.xml': `<fragment>
      <data><source name="Records" from="customers" key="id"/><source name="Dues" from="dues" where="customer = %Records.id%"/></data>
      <email to="{{email}}" from="billing@example.com" subject="Dues"><p>You owe {{sum "Dues" "amount"}}.</p></email>
    </fragment>`,
  });
  const smtp = await startSmtp();
  const flags = ['-d', source, '-o', 'out/{{id}}.pdf', '--workers', '2', '--smtp', smtp.url];
  expect(await start(cwd, ['render', 'letter.docx', ...flags]).ended).toEqual({
    status: 0,
    stderr: expect.stringContaining('Sent 30'),
  });
  const letters = smtp.received.map(({ recipients, attachments }) => {
    writeFileSync(join(cwd, 'received.pdf'), attachments[0].content);
    return `${recipients}: ${pagesOf(join(cwd, 'received.pdf'))}`;
  });
  expect(letters.sort()).toEqual(
    range(30, (n) => `c${n}@example.com: Dear Customer ${n}, ${n - 1}.05 ${n + 29}.05`).sort(),
  );
});

test('a contents page in front is tagged, and read first', async () => {
  const chapters = range(
    3,
    (n) => `<heading break-before="page">Chapter ${n}</heading><p>Text ${n}</p>`,
  ).join('');
  const template = `<document conformance="pdf/ua-1" title="Report" lang="en"><section><toc/></section><section>${chapters}</section></document>`;
  const at = rendered({ 't.xml': template }, '-o', 'a.pdf');
  expect(await faultsIn(at('a.pdf'), 'pdf/ua-1')).toEqual([]);
  const tree = tool('pdfinfo', ['-struct-text', at('a.pdf')]);
  expect(tree.match(/^ *(TOCI|H1)\b/gm).map((tag) => tag.trim())).toEqual([
    ...range(3, () => 'TOCI'),
    ...range(3, () => 'H1'),
  ]);
  expect(pagesOf(at('a.pdf'))[0].replace(/[. ]+/g, ' ')).toBe('Chapter 1 1 Chapter 2 2 Chapter 3 3');
});
