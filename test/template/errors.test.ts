import { expect, test } from 'vitest';
import { loadTemplate, parseTemplate, render } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { documentOf, failure, printed } from '../support/layout.js';

// "^" marks where the error must point.
test.each([
  ['<p>one^</b>', 'xml-syntax', '</b> does not match <p>'],
  ['<document>^<p>one', 'xml-syntax', '<p> is never closed'],
  ['<p>Smith ^& Sons</p>\n<p>a;</p>', 'xml-syntax', '&amp;'],
  ['<p>^&nope;</p>', 'xml-syntax', 'undefined entity'],
  ['^<tabel/>', 'unknown-element', 'Did you mean "table"?'],
  ['^<div/>', 'unknown-element', 'Did you mean "box"?'],
  ['^<constructor/>', 'unknown-element', 'no element <constructor>'],
  ['<p\n  ^font-wieght="bold"/>', 'unknown-attribute', 'Did you mean "font-weight"?'],
  ['<p><b ^padding="2">x</b></p>', 'unknown-attribute', 'does not apply to <b>'],
  ['<p ^text-align="centre"/>', 'invalid-attribute', 'Did you mean "center"?'],
  ['<p ^color="#12"/>', 'invalid-attribute', 'must be a colour'],
  ['<p ^line-height="14"/>', 'invalid-attribute', 'with a unit'],
  ['<style name="label" color="red"/><p ^class="lable"/>', 'invalid-attribute', 'Did you mean "label"?'],
  ['^<style for="sell" color="red"/>', 'invalid-attribute', 'Did you mean "cell"?'],
  ['<style for="b" ^margin="3"/>', 'invalid-attribute', 'does not apply to <b>'],
  ['^<image/>', 'invalid-attribute', 'needs the attribute src'],
  ['<heading ^level="{{Level}}"/>', 'invalid-attribute', 'cannot hold merged data'],
  ['<p>^<row/></p>', 'invalid-structure', '<row> cannot stand in <p>'],
  ['<table> ^oops<row/></table>', 'invalid-structure', 'Put it in a <cell>'],
  ['<table><header>^<column/></header></table>', 'invalid-structure', 'cannot stand in <header>'],
  ['{{#if A}}^<style for="p" color="red"/>{{/if}}', 'invalid-structure', 'cannot depend on data'],
  ['<data><source name="A"/>^<source name="a"/></data>', 'invalid-structure', 'already a source'],
  ['<p>&amp;&lt; ^{{Name</p>', 'expression-syntax', 'never closed'],
  ['<p>^{{Price * 2}}</p>', 'expression-syntax', 'no operators'],
  ['<p>^{{date Due “dd”}}</p>', 'expression-syntax', 'straight quotes'],
  ['<p color="a &amp; ^{{(}}"/>', 'expression-syntax', 'Cannot read'],
  ['<p>^{{>}}</p>', 'expression-syntax', 'takes a name'],
  ['<p>^{{#if gt A 1}}{{/if}}</p>', 'expression-syntax', 'parentheses'],
  ['<p>^{{#each A B}}{{/each}}</p>', 'expression-syntax', 'takes one list'],
  ['^{{TableStart:A were=(eq B 1)}}{{TableEnd:A}}', 'expression-syntax', 'Did you mean "where"?'],
  ['^{{TableStart:A where="B > 1"}}{{TableEnd:A}}', 'expression-syntax', 'not text'],
  ['<!-- {{x}} -->\n^{{TableStart:Line}}<p/>', 'invalid-region', 'Add {{TableEnd:Line}}'],
  ['<p/>^{{GroupEnd:Order}}', 'invalid-region', 'no opening marker'],
  [
    '{{TableStart:A}}{{TableStart:B}}^{{TableEnd:A}}{{TableEnd:B}}',
    'invalid-region',
    '{{TableStart:B}} at t.xml:1:27',
  ],
  [
    '<p>^{{TableStart:A}}</p><box><p>{{TableEnd:A}}</p></box>',
    'invalid-region',
    '{{TableStart:A}} and {{TableEnd:A}} at t.xml:1:',
  ],
  [
    '<p>{{TableStart:A}}</p><p>{{TableEnd:A}}^{{TableStart:B}}</p><p>{{TableEnd:B}}</p>',
    'invalid-region',
    'shares a row or paragraph',
  ],
  ['<p>{{#each A}}a</p><p>b^{{else}}c</p><p>{{/each}}</p>', 'invalid-region', 'cannot divide'],
  ['<p>^<total of="nett"/><tally name="net" value="1"/></p>', 'unknown-reference', 'Did you mean "net"?'],
])('%s is refused', async (marked, code, says) => {
  const xml = documentOf(marked);
  const before = xml.slice(0, xml.indexOf('^')).split('\n');
  const error = await failure(() => parseTemplate(xml.replace('^', ''), { file: 't.xml', components: {} }));
  expect(`${error.message} ${error.hint}`).toContain(says);
  expect(error).toMatchObject({
    code,
    location: { file: 't.xml', line: before.length, column: before.at(-1).length + 1 },
  });
});

test('entities never load files or multiply', async () => {
  const folder = folderWith({ 'secret.txt': 'secret' });
  for (const entity of [`SYSTEM "file://${folder}/secret.txt"`, '"&b;&b;&b;"']) {
    const error = await failure(() =>
      parseTemplate(`<!DOCTYPE document [<!ENTITY a ${entity}>]><document>&a;</document>`),
    );
    expect(error.code).toBe('xml-syntax');
  }
});

test.each([
  ['elements', '<box>'.repeat(5000)],
  ['blocks', '{{#if A}}'.repeat(5000)],
  ['parentheses', `{{add ${'(add 1 '.repeat(500)}1${')'.repeat(500)} 1}}`],
])('%s nested too deep are refused', async (_, xml) => {
  expect((await failure(() => parseTemplate(documentOf(xml)))).code).toBe('limit');
});

test('an unknown helper is reported before any output', async () => {
  const job = render(parseTemplate(documentOf('{{#if false}}{{curency Total}}{{/if}}')));
  const error = await failure(job[Symbol.asyncIterator]().next());
  expect(error).toMatchObject({ code: 'unknown-helper', hint: 'Did you mean "currency"?' });
  expect((await failure(printed('{{Unit Price}}'))).hint).toContain('{{[Unit Price]}}');
});

test('a template loads with a byte-order mark, as UTF-16, or in the encoding that it declares', async () => {
  const xml = '<document>\r\n<p>Grüße</p>\r\n<oops/></document>';
  const folder = folderWith({
    'bom.xml': `\ufeff${xml}`,
    'wide.xml': Buffer.from(`\ufeff${xml}`, 'utf16le'),
    'latin.xml': Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`.replace('<oops/>', '<oops/>ü'),
      'latin1',
    ),
  });
  for (const name of ['bom.xml', 'wide.xml']) {
    expect((await failure(loadTemplate(`${folder}/${name}`, { components: {} }))).location).toMatchObject({
      line: 3,
      column: 1,
    });
  }
  expect((await failure(loadTemplate(`${folder}/latin.xml`, { components: {} }))).location.source).toBe(
    '<oops/>ü</document>',
  );
  expect((await failure(loadTemplate(`${folder}/none.xml`))).code).toBe('file-not-found');
});
