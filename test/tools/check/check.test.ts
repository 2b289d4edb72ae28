import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTemplate } from '../../../src/index.js';
import { check } from '../../../src/tools/check/index.js';
import { typesOf } from '../../../src/tools/check/types.js';
import { invoice } from '../../render/attachments/support.js';
import { callFanfold } from '../../support/call.js';
import { folderWith, PROJECT } from '../../support/command.js';
import { documentOf, range } from '../../support/layout.js';

function checked(xml, data = undefined, { files = {}, ...options } = {}) {
  const folder = folderWith({ 't.xml': documentOf(xml), ...files });
  return check(join(folder, 't.xml'), { ...options, openData: async () => data });
}
const summary = ({ problems }) =>
  problems.map(({ location, code, count }) => `${location?.line} ${code} ${count}`);
const faults = async (lines, options = {}) =>
  (await checked(lines.join('\n'), undefined, options)).problems.map(
    ({ location, code }) => `${location.line} ${code}`,
  );

test('all the faults of a template come at once, and none causes another', async () => {
  expect(
    await faults([
      '<style name="label" colour="red"/>',
      '<tabel columns="* *"><row>',
      '<cell class="label">{{TableStart:Line were=(gt A 1)}}',
      '{{Price * 2}}</cell><cell>',
      '{{curency Total}} {{@number}}{{TableEnd:Line}}</cell></row></tabel>',
      '<p>{{#if gt A 1}}<b>x</b>{{else}}y{{/if}}</p>',
      '<image scr="a.png"/>',
      '{{#if Never}}<image src="none.png"/>{{/if}}',
      '<p font-family="No Such Font">a</p>',
      '<total of="net"/>',
      '<p color="{{nope A}}">a</p>',
    ]),
  ).toEqual([
    '1 unknown-attribute',
    '2 unknown-element',
    '3 expression-syntax',
    '4 expression-syntax',
    '5 unknown-helper',
    '6 expression-syntax',
    '7 unknown-attribute',
    '8 file-not-found',
    '9 invalid-font',
    '10 unknown-reference',
    '11 unknown-helper',
  ]);
  expect(await faults(['{{TableStart:A}}', '<p>{{@number}}</p>', '<p colour="red"/>'])).toEqual([
    '1 invalid-region',
    '3 unknown-attribute',
  ]);
  expect(await faults(['<include src="gone.xml"/>', '<card/><p class="from-there"/>'])).toEqual([
    '1 file-not-found',
  ]);
});

test('a fault in an include or component is reported once, however often it is used', async () => {
  const files = { 'part.xml': '<component name="c">\n<p colour="red"/>\n<p>{{(}}</p></component>' };
  const { problems } = await checked('<include src="part.xml"/><c/><c/>\n\n\n<c a="1"/>', undefined, {
    files,
  });
  expect(problems.map(({ location: { file, line } }) => `${file.split(/[\\/]/).at(-1)}:${line}`)).toEqual([
    'part.xml:2',
    'part.xml:3',
    't.xml:4',
  ]);
});

const ROW = [
  '<p>{{Nmae}}</p>',
  '<p>{{number (mul Price 2)}} {{running "Price"}}</p>',
  '<p color="{{Color}}">x</p>',
  '<barcode type="ean8" value="{{Code}}"/>',
  '<p>{{#if Vipp}}VIP{{/if}}{{#if Rare}}!{{/if}}</p>',
  '<p>{{Note}}</p>',
  '<p width="30" white-space="nowrap">{{Name}}</p>',
].join('\n');
const rows = (count) =>
  range(count).map((n) => ({
    Id: `K${n}`,
    Name: n % 4 ? 'a' : `far too long ${n}`,
    Price: n % 5 ? 1 : `n/a ${n}`,
    Color: n === 7 ? 'rot' : 'red',
    Code: n % 10 ? '96385074' : 'x',
    Note: n % 3 ? '' : String.fromCodePoint(0x10ff00 + n),
    ...(n === count && { Rare: true }),
  }));

test.each(['Group', 'Table'])('the faults of all records of a %s are grouped by cause', async (form) => {
  const report = await checked(`{{${form}Start:Row key="Id"}}${ROW}{{${form}End:Row}}`, rows(30));
  expect(report).toMatchObject({ ok: false, checked: 'all-records', records: 30 });
  expect(summary(report)).toEqual([
    '1 unknown-field 30',
    '2 invalid-value 6',
    '2 invalid-value 6',
    '3 invalid-attribute 1',
    '4 invalid-graphic 3',
    '5 never-present 0',
    '6 missing-glyph 10',
    '7 overflow 7',
  ]);
  expect(report.problems[1].examples).toMatchObject(
    [5, 10, 15].map((n) => ({ record: { key: `K${n}` }, message: expect.stringContaining(`n/a ${n}`) })),
  );
});

test('a fault in a computed field is reported there, and not again where it is used', async () => {
  const xml = `<data><source name="Row">\n<computed name="Twice" value="{{mul Price 2}}"/></source></data>
    {{TableStart:Row}}<p>{{add Twice 1}} {{Twice}}</p>{{TableEnd:Row}}`;
  expect(summary(await checked(xml, { Row: rows(10) }))).toEqual(['2 invalid-value 2']);
});

test('a fault that stops a record stops no other, and one that stops the data says so', async () => {
  const data = range(4).map((n) => ({ Id: n % 3, To: n % 2 ? 'here' : 'nowhere' }));
  const body = '<p id="here"><ref to="{{To}}"/></p>';
  const whole = await checked(body, data);
  expect([whole.checked, ...summary(whole)]).toEqual(['all-records', '1 unknown-reference 2']);
  const keyed = await checked(`{{GroupStart:R key="Id"}}<p>{{#if Late}}x{{/if}}</p>{{GroupEnd:R}}`, data);
  expect([keyed.checked, ...summary(keyed)]).toEqual(['some-records', '1 duplicate-key 1']);
});

test('no records is a fault unless the template provides for it, and a title may use the first', async () => {
  expect(summary(await checked('{{GroupStart:R}}<p/>{{GroupEnd:R}}', []))).toEqual(['1 no-records 0']);
  expect(await checked('{{GroupStart:R}}<p/>{{else}}<p>None</p>{{GroupEnd:R}}', [])).toMatchObject({
    ok: true,
    pages: 1,
  });
  const titled = (field) =>
    `<document title="{{${field}}}"><p>Cover</p>{{GroupStart:R}}<p/>{{GroupEnd:R}}</document>`;
  expect((await checked(titled('A'), [{ A: 1 }])).ok).toBe(true);
  expect((await checked(titled('B'), [{ A: 1 }])).ok).toBe(false);
});

test('the types follow regions, totals, components and tests', () => {
  const xml = `<component name="who">{{@props.of.City}}</component><data><source name="Line" from="lines">
    <computed name="Amount" value="{{mul [Unit Price] Qty}}"/></source></data>
    {{GroupStart:Orders sort="Id desc"}}<p>{{date Due}} {{@param.Year}} {{#if Paid}}{{Image:Stamp}}{{/if}} <who of="{{Customer}}"/>
    {{#each Tags}}{{this}}{{/each}} {{sum "Line" "Amount"}} {{#each Line}}{{Id}}{{default Note ""}}{{@number}}{{/each}}</p>{{GroupEnd:Orders}}`;
  const types = typesOf(parseTemplate(documentOf(xml)).programs.tree, 'my-order');
  expect(types.slice(types.indexOf('export')).replace(/\s+/g, ' ').replaceAll(' | null', '')).toBe(
    'export interface MyOrderData { Orders: Rows<{ Id: Printable; Due: Dated; Paid?: unknown; Stamp: string | Uint8Array; ' +
      'Customer: { City: Printable; }; Tags: Rows<Printable>; ' +
      'lines: Rows<{ "Unit Price": Numeric; Qty: Numeric; Id?: Printable; Note?: Printable; }>; }>; } ' +
      'export interface MyOrderParams { Year: Printable; } ',
  );
});

test('the command reports, writes nothing, and exits by what it found', async () => {
  const cwd = folderWith({
    't.xml': documentOf('<data sample="good.csv"/><p>{{number N}}{{#if Typo}}x{{/if}}</p>'),
    'good.csv': 'N\n1\n2\n',
    'bad.csv': 'N\n1\nx\ny\n',
  });
  const run = (...args) => callFanfold(['check', 't.xml', ...args], { cwd });
  expect(await run()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('0 errors and 1 warning in 2 records'),
  });
  expect((await run('--strict')).status).toBe(1);
  expect(await run('--data', 'bad.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/in 2 records:\n.*record 2.*"x".*\n.*record 3.*"y"/),
  });
  const { stdout, stderr } = await run('--data', 'bad.csv', '--json');
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    records: 3,
    problems: [{ count: 2 }, { code: 'never-present' }],
  });
  expect(stderr).toBe('');
  expect(
    JSON.parse((await callFanfold(['check', 'none.xml', '--json'], { cwd })).stdout).problems[0].code,
  ).toBe('file-not-found');
  expect(String((await run('--types')).stdout)).toContain('export interface TData {\n  N: Numeric | null;');
  expect((await run('--types', '--json')).status).toBe(2);
  expect(readdirSync(cwd)).toHaveLength(3);
});

test('the starters have no problems', async () => {
  for (const name of readdirSync(join(PROJECT, 'templates')).filter((file) => file.endsWith('.xml'))) {
    const { stdout } = await callFanfold(['check', join(PROJECT, 'templates', name), '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ checked: 'all-records', problems: [] });
  }
});

test.each([
  ['<security user-password="{{Pin}}"/>', 'differ in their passwords'],
  ['{{#if Secret}}<security user-password="x"/>{{/if}}', 'comes after pages that it cannot protect'],
  ['<script>app.alert({{Pin}})</script>', 'differ in their document'],
])('--one-file finds records that cannot share a file: %s', async (setting, message) => {
  const cwd = folderWith({
    't.xml': `<document>${setting}{{GroupStart:Row}}<p>{{Id}}</p>{{GroupEnd:Row}}</document>`,
    'd.csv': 'Id,Pin,Secret\n1,aa,\n2,aa,\n3,aa,\n4,bb,yes',
  });
  const run = (...more) => callFanfold(['check', 't.xml', '-d', 'd.csv', ...more], { cwd });
  expect((await run()).status).toBe(0);
  expect((await run('--one-file', '--limit', '3')).status).toBe(0);
  expect(await run('--one-file')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test('the types of a form allow for fields that the data lacks', () => {
  const fills = '<fill name="City"/><fill name="Sum" value="{{Total}}"/>';
  const { tree } = parseTemplate(`<document><pdf-pages src="a.pdf">${fills}</pdf-pages></document>`).programs;
  expect(typesOf(tree, 'form')).toContain('City?: Printable | null;\n  Total: Printable | null;');
});

test('a setting of the file may read the records, also where they have no pages of their own', async () => {
  const xml = (name) =>
    `<document><attachment name="{{${name}}}.txt">x</attachment><p>All</p>{{TableStart:Row}}<p>{{Id}}</p>{{TableEnd:Row}}</document>`;
  const data = { Row: [{ Id: 'a' }, { Id: 'b' }] };
  expect(summary(await checked(xml('Id'), data))).toEqual([]);
  expect(summary(await checked(xml('Ib'), data))).toEqual(['1 unknown-field 2']);
});

test('--one-file finds a second e-invoice', async () => {
  const xml = invoice().replace('number="7"', 'number="{{Id}}"');
  const data = [{ Id: 1 }, { Id: 2 }];
  expect(summary(await checked(xml, data))).toEqual([]);
  expect(summary(await checked(xml, data, { oneFile: true }))).toEqual(['1 invalid-invoice 1']);
});
