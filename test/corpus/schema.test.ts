import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT, tool } from '../support/command.js';
import { documentOf } from '../support/layout.js';

const STARTERS = readdirSync(join(PROJECT, 'templates')).filter((name) => name.endsWith('.xml'));
const validate = (input, schema = 'fanfold.xsd') =>
  tool('xmllint', ['--noout', '--schema', join(PROJECT, 'schema', schema), '-'], { input });

test.each(STARTERS)('%s links to the schema and is valid, but not with a misspelt attribute', (name) => {
  const text = readFileSync(join(PROJECT, 'templates', name), 'utf8');
  const linked = text.includes('<component ') ? 'fanfold-open.xsd' : 'fanfold.xsd';
  expect(text).toContain(`xsi:noNamespaceSchemaLocation="../schema/${linked}"`);
  for (const schema of new Set([linked, 'fanfold-open.xsd'])) {
    validate(text, schema);
    expect(() => validate(text.replace('<data sample=', '<data sampel='), schema)).toThrow(
      "'sampel' is not allowed",
    );
  }
});

test('attributes may hold fields, and any content may hold markers and includes', () => {
  const xml = `<table>{{TableStart:A}}<row repeat="{{B}}"><cell text-align="{{#if C}}left{{/if}}"/></row>{{TableEnd:A}}
    <header><row/></header><include src="rows.xml"/></table><html value="{{A}}"><style for="p" color="red"/></html>
    <drawing><image href="a.png"/><text>a<tspan>b</tspan></text></drawing>`;
  expect(() => validate(documentOf(xml))).not.toThrow();
});

test.each([
  ['<p font-wieght="bold"/>', "'font-wieght' is not allowed"],
  ['<p text-align="centre"/>', "'centre' is not a valid value"],
  ['<p><b margin="1"/></p>', "'margin' is not allowed"],
  ['<image/>', "'src' is required"],
  ['<p><row/></p>', "'row': This element is not expected"],
  ['<drawing><circle r="1" radius="1"/></drawing>', "'radius' is not allowed"],
  ['<component name="c"><p colour="red"/></component>', "'colour' is not allowed"],
])('%s is not valid', (xml, message) => {
  expect(() => validate(documentOf(xml))).toThrow(message);
});

test('the open schema takes components, and checks what they hold', () => {
  const using = (attribute) => documentOf(`<card title="a"><p slot="top" ${attribute}="red"/></card>`);
  validate(using('color'), 'fanfold-open.xsd');
  expect(() => validate(using('colour'), 'fanfold-open.xsd')).toThrow("'colour' is not allowed");
});
