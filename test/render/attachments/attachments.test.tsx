import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';
import { Attachment, Field, P, TableRegion } from '../../../reconciler/index.js';
import { parseTemplate, render, renderEach } from '../../../src/index.js';
import { bytesOf, fixClock } from '../../reconciler/support.js';
import { folderWith } from '../../support/command.js';
import { pdfOf, textsOf } from '../../support/pdf.js';
import { faultOf, filesIn } from './support.js';

fixClock();

const attached = async (xml, ...rest) => filesIn(await pdfOf(`<p>x</p>${xml}`, ...rest));
const AWKWARD = ['a, "b"\nc', '=1+1', '-5.00', '<b>&\\', ''];
const Rows = AWKWARD.map((Text) => ({ Text }));

test('files come from a path, from bytes and from a value, and an empty source attaches nothing', async () => {
  const file = join(folderWith({ 'docs/terms.txt': 'Terms' }), 't.xml');
  const xml = `<attachment src="docs/terms.txt"/><attachment src="{{Blob}}" name="Größe.bin"/>
    <attachment value="{{Text}}" name="as-is.csv"/><attachment src="{{None}}" name="none"/>`;
  expect(await attached(xml, { Blob: Buffer.from('abc'), Text: '=a,"b"', None: null }, { file })).toEqual({
    'terms.txt': 'Terms',
    'Größe.bin': 'abc',
    'as-is.csv': '=a,"b"',
  });
});

test('merged text loses the layout of the source, and nothing else', async () => {
  const xml = `
    <attachment name="a.txt">
      Head  {{Name}}
      {{TableStart:Rows}}
        {{#if N}}
        - {{N}}
        {{else}}
        none
        {{/if}}
      {{TableEnd:Rows}}

      {{#if Name}}End{{/if}}
    </attachment><attachment name="b.txt"> one<tab/>line<br/></attachment>`;
  expect(await attached(xml, { Name: ' x\n', Rows: [{ N: 1 }, { N: 0 }] })).toEqual({
    'a.txt': 'Head   x\n\n  - 1\n  none\n\nEnd\n',
    'b.txt': ' one\tline\n',
  });
});

test('a value stays one value in CSV, JSON and XML', async () => {
  const files = await attached(
    `<attachment name="a.csv">{{#each Rows}}{{Text}},"{{Text}}"<br/>{{/each}}</attachment>
    <attachment name="a.json">[{{TableStart:Rows separator=","}}["\\"{{Text}}", {{Text}}]{{TableEnd:Rows}}]</attachment>
    <attachment name="a" type="image/svg+xml"><![CDATA[<t a="{{Rows.Text}}"/>]]></attachment>`,
    { Rows },
  );
  expect(parse(files['a.csv'])).toEqual(AWKWARD.map((text) => Array(2).fill(text.replace('=', "'="))));
  expect(JSON.parse(files['a.json'])).toEqual(
    AWKWARD.map((text) => [`"${text}`, text === '-5.00' ? -5 : text || null]),
  );
  expect(files.a).toBe('<t a="a, &#34;b&#34;\nc"/>');
});

test('in JSX, strings are the text of the file and a Field is a value', async () => {
  const element = (
    <>
      <P>x</P>
      <Attachment name="a.csv">
        {'a,b\n'}
        <TableRegion name="Rows">
          <Field name="Text" />
          {'\n'}
        </TableRegion>
      </Attachment>
      <Attachment name="b.bin" src={Buffer.from('abc')} />
    </>
  );
  expect(await filesIn(await bytesOf(element, { Rows: [{ Text: '1,2' }] }))).toEqual({
    'a.csv': 'a,b\n"1,2"\n',
    'b.bin': 'abc',
  });
});

test('a file that all records share is embedded once, and others of one name are numbered', async () => {
  const xml = `<document>{{GroupStart:Rows}}<attachment name="same.txt" value="s"/><attachment name="own.txt">{{N}}</attachment>
    <p>{{N}}</p>{{GroupEnd:Rows}}</document>`;
  const warnings = [];
  const job = render(parseTemplate(xml), { Rows: [{ N: 1 }, { N: 2 }, { N: 3 }] });
  const bytes = await job.on('warning', ({ message }) => warnings.push(message)).toBytes();
  expect(await filesIn(bytes)).toEqual({
    'same.txt': 's',
    'own.txt': '1',
    'own (2).txt': '2',
    'own (3).txt': '3',
  });
  expect([warnings, await textsOf(bytes)]).toEqual([[expect.stringContaining('numbered')], ['1', '2', '3']]);
});

test('one that lists the records lists those of its file', async () => {
  const xml = `<document><attachment name="all.txt">{{TableStart:Rows}}{{N}}{{TableEnd:Rows}}</attachment>
    {{GroupStart:Rows}}<p>{{N}}</p>{{GroupEnd:Rows}}</document>`;
  const data = { Rows: [{ N: 1 }, { N: 2 }] };
  const lists = [(await filesIn(await pdfOf(xml, data)))['all.txt']];
  for await (const { job } of renderEach(parseTemplate(xml), data))
    lists.push((await filesIn(await job.toBytes()))['all.txt']);
  expect(lists).toEqual(['12', '1', '2']);
});

test('one in a cell is attached for each row, under a name that is no path', async () => {
  const xml = `<table>{{TableStart:Rows}}<row><cell>{{Name}}<attachment name="{{Name}}" value="v"/></cell></row>{{TableEnd:Rows}}</table>`;
  const files = await attached(xml, { Rows: [{ Name: '../../a\n.txt' }, { Name: 'C:\\b' }] });
  expect(Object.keys(files).sort()).toEqual(['C__b', '_.._a_.txt']);
});

test('it is encrypted with the rest', async () => {
  const bytes = await pdfOf(
    '<security user-password="pw"/><attachment name="a.txt" value="a secret"/><p>x</p>',
  );
  const pdf = await getDocument({ data: new Uint8Array(bytes), password: 'pw', verbosity: 0 }).promise;
  expect(Buffer.from((await pdf.getAttachments())['a.txt'].content).toString()).toBe('a secret');
  expect(Buffer.from(bytes).includes('a secret')).toBe(false);
});

test.each([
  ['<attachment src="{{Path}}"/>', 'not-allowed'],
  ['<attachment src="gone.txt"/>', 'file-not-found'],
  ['<attachment name="a" src="a" value="b"/>', 'invalid-attribute'],
  ['<attachment>text</attachment>', 'invalid-attribute'],
  ['<attachment name="Factur-X.xml" value="x"/>', 'invalid-attribute'],
  ['<attachment name="a"><b>x</b></attachment>', 'invalid-structure'],
  ['<email to="a@example.com" subject="s"><attachment src="a"/></email>', 'invalid-structure'],
  ['<document conformance="pdf/a-2b"><attachment name="a" value="b"/>', 'conformance'],
])('%s is refused', async (xml, code) => {
  const file = join(folderWith({ 'own/t.xml': '', 'outside.txt': 'x' }), 'own/t.xml');
  const whole = `${xml.startsWith('<document') ? '' : '<document>'}${xml}<p>x</p></document>`;
  const fault = await faultOf(whole, { Path: '../outside.txt' }, { file }).catch((error) => error);
  expect(fault).toMatchObject({ code, location: { line: 1 } });
});

test('a choice outside the group is made by each record, or once if none has the field', async () => {
  const namesFor = async (R) => {
    const choice =
      '{{#if Gold}}<attachment name="gold.txt">g</attachment>{{else}}<attachment name="plain.txt">p</attachment>{{/if}}';
    return Object.keys(
      await filesIn(
        await pdfOf(`<document>${choice}{{GroupStart:R}}<p>{{N}}</p>{{GroupEnd:R}}</document>`, { R }),
      ),
    );
  };
  expect(
    await namesFor([
      { N: 1, Gold: true },
      { N: 2, Gold: true },
    ]),
  ).toEqual(['gold.txt']);
  expect(await namesFor([{ N: 1 }, { N: 2 }])).toEqual(['plain.txt']);
});
