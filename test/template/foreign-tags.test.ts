import { expect, test } from 'vitest';
import { r } from '../readers/word/document.js';
import { convert } from '../readers/word/support.js';
import { layout } from '../support/layout.js';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const warningsOf = async (xml, data = {}) => (await layout(xml, data, { warnings: true })).warnings;

test.each([
  ['{% if paid %}', '{{#if paid}} … {{/if}}'],
  ['{%tr for line in order.lines %}', '{{#each order.lines}} … {{/each}}'],
  ['{%- endfor -%}', '{{/each}}'],
  ['{name}', '{{name}}'],
  ['{user.city | upper}', '{{user.city}}'],
  ['{#items}', '{{#each items}} … {{/each}}'],
  ['{^items}', '{{#unless items}}'],
  ['{/items}', '{{/each}}'],
  ['{%logo}', '{{Image:logo}}'],
  ['{d.name:upperCase()}', '{{name}}'],
  ['{d.cars[i].brand}', '{{#each cars}}{{brand}}{{/each}}'],
  ['${name}', '{{name}}'],
  ['<<[order.Id]>>', '{{order.Id}}'],
  ['<<foreach [line in lines]>>', '{{#each lines}}'],
  ['<<First Name>>', '{{[First Name]}}'],
  ['<%= total %>', '{{total}}'],
  ['<% if (paid) { %>', '{{#if paid}}'],
  ['$F{amount}', '{{amount}}'],
  ['$P{Year}', '{{@param.Year}}'],
  ['«Name»', '{{Name}}'],
  ['«Kunden_Nr»', '{{Kunden_Nr}}'],
  ['+++INS name+++', '{{name}}'],
  ['*|FNAME|*', '{{FNAME}}'],
])('%s warns, and prints in silence as the hint says', async (tag, ours) => {
  const [warning, ...others] = await warningsOf(`<p>Dear ${escaped(tag)}, hello</p>`);
  expect([warning.message.split(' looks like')[0], others]).toEqual([tag, []]);
  expect(warning.hint).toContain(ours);
  const literal = /write (\{\{concat .*\}\}), or/.exec(warning.hint)[1];
  expect((await layout(`<p>${escaped(literal)}</p>`, {})).lines).toEqual([[tag]]);
});

test('tags are found side by side, across spans and in attributes, at their place', async () => {
  const warnings = await warningsOf(
    '<document>\n<p>{#list}{first}{last}{/list} {ci<b>ty</b>}</p>\n<barcode type="qrcode" value="{code}"/></document>',
  );
  expect(warnings.map(({ message }) => message.split(' ')[0]).join(' ')).toBe(
    '{#list} {first} {last} {/list} {city} {code}',
  );
  expect(warnings.map(({ location }) => location.line)).toEqual([2, 2, 2, 2, 2, 3]);
  expect(warnings[1].location.column).toBe(11);
});

test.each([
  '<p>The sets {a, b}, {x} and {1}; {see the note}; 5% to 10%; ${{Note}}; {}</p>',
  '<p>p { color: red } and {"a": 1} and if (a) { b(); } and GET /users/{id} and \\frac{ab}{cd}</p>',
  '<p>« Bonjour », «Ромашка», «Hamlet», a &lt;&lt; b &gt;&gt; c, +++ News +++</p>',
  '<p>\\{{name}} and {{Note}}</p>',
  '<p font-family="Courier">echo ${HOME} {name}</p>',
  '<p>Type <span role="code">{name}</span></p>',
  '<attachment name="a.json">{name} ${name}</attachment><p>a</p>',
  '<html value="{{Note}}"/>',
])('%s is silent', async (xml) => {
  expect(await warningsOf(xml, { Note: '{% if a %} {name}' })).toEqual([]);
});

test('a tag is found in a Word document across runs of different looks', async () => {
  const { xml } = await convert([`{% ‸if ${r('b', 'paid')} %}`, r('rFonts:ascii=Courier', '{name}')]);
  expect((await warningsOf(xml)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^\{% if paid %\} looks like a tag of Jinja/),
  ]);
});
