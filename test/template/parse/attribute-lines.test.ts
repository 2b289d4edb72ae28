import { expect, test } from 'vitest';
import { WrittenTemplate } from '../../../src/template/index.js';
import { readXml } from '../../../src/template/parse/index.js';
import { descendants } from '../../../src/template/syntax.js';
import { failure, layout } from '../../support/layout.js';

const textOf = (parts) =>
  parts.map((part) => part.text ?? (part.children ? `[${textOf(part.children)}]` : '§')).join('');

function valueIn(xml, name = 'value') {
  const { document } = new WrittenTemplate(readXml(`<document>${xml}</document>`, 't.xml')).compile();
  const element = descendants(document.children).find(({ attributes }) => attributes.has(name));
  return textOf(element.attributes.get(name).parts);
}

test.each([
  ['SPC\n0200\n\n{{A}}', 'SPC\n0200\n\n§'],
  ['SPC\r\n0200\r\n{{A}}', 'SPC\n0200\n§'],
  ['SPC\n    0200\n    \n\n    {{A}}', 'SPC\n0200\n\n\n§'],
  ['\n\t\tNOTE:a\n\t\t b\n\t', 'NOTE:a\n b'],
  ['\n    {{A}}\n  ', '§'],
  ['{{A}}\n  {{B}}', '§\n§'],
  ['a\n', 'a\n'],
  ['a\tb &amp; 😀&#x1F600;\tc', 'a\tb & 😀😀\tc'],
  ['a&#13;\n  b', 'a\r\nb'],
  ['a&#10; b', 'a\n b'],
  ['a\n  {{#if A}}\n  b\n  {{/if}}\n  c', 'a\n[b\n]c'],
])('the barcode value %j is %j', (typed, expected) => {
  expect(valueIn(`<barcode type="qrcode" value="${typed}"/>`)).toBe(expected);
});

test('line breaks stay only where they mean something', async () => {
  expect(valueIn('<input name="a" value="a\n  b" multiline="true"/>')).toBe('a\nb');
  expect(valueIn('<input name="a" value="a\nb"/>')).toBe('a b');
  expect(valueIn('<image src="a.png" alt="a\nb"/>', 'alt')).toBe('a b');
  expect((await layout('<markdown value="\n    # A\n\n    - b\n    - c\n  "/>')).lines).toEqual([
    ['A', '• | b', '• | c'],
  ]);
});

test("a component's attribute keeps its line breaks where a barcode takes it", async () => {
  const pay =
    '<component name="Pay"><barcode type="qrcode" value="{{@props.code}}"/>{{@props.note}}</component>';
  const xml = `${pay}<Pay code="a\n  b" note="c\nd"/>`;
  expect(valueIn(xml)).toBe('a\nb');
  expect((await layout(xml)).lines).toEqual([['c d']]);
});

test('a fault on a later line of a value has its place', async () => {
  const xml = '<document><barcode type="qrcode" value="a\n   {{Nope}}"/></document>';
  expect((await failure(() => layout(xml, { A: 1 }))).location).toMatchObject({ line: 2, column: 4 });
});
