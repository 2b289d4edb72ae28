import { expect, test } from 'vitest';
import { failure, layout, printed, range } from '../support/layout.js';

const data = { Name: 'Ada', Bill: { City: 'Bern' }, Ship: null, City: 'Outer', Lines: [{ N: 1 }, { N: 2 }] };
const inline = (name, body) => `{{#*inline "${name}"}}${body}{{/inline}}`;
const withFiles = (files) => ({
  resolve: ({ src }) => (Object.hasOwn(files, src) ? new TextEncoder().encode(files[src]) : undefined),
});

test.each([
  ['a context', `${inline('at', '{{City}}')}<p>{{> at Bill}}</p>`, ['Bern']],
  ['a null context, as blanks', `${inline('at', '[{{City}}]')}<p>{{> at Ship}}</p>`, ['[]']],
  ['a hash over the record', `${inline('at', '{{City}} {{Name}}')}<p>{{> at City="X"}}</p>`, ['X Ada']],
  [
    'a table in the hash',
    `${inline('t', '{{#each rows}}{{N}}{{../unit}} {{/each}}{{sum rows "N"}} {{rows.length}}')}<p>{{> t rows=Lines unit="m"}}</p>`,
    ['1m 2m 3 2'],
  ],
  ['an object in the hash', `${inline('t', '{{to.City}}')}<p>{{> t to=Bill}}</p>`, ['Bern']],
  ['a list as context', `${inline('t', '{{#each this}}{{N}}{{/each}}')}<p>{{> t Lines}}</p>`, ['12']],
  [
    'rows, under the name of an element',
    `${inline('row', '<row><cell>{{@index}}</cell><cell>{{N}}{{u}}</cell></row>')}<table>{{#each Lines}}{{> row u="m"}}{{/each}}</table>`,
    ['0 | 1m', '1 | 2m'],
  ],
  [
    'a component, with the hash as its props',
    '<component name="card"><p>{{@props.title}} {{title}} {{City}}<slot/></p></component>{{#> card Bill title=Name}}!{{/card}}',
    ['Ada Ada Bern!'],
  ],
  ['fallback content', '<p>{{#> nowhere Bill}}{{City}}{{/nowhere}}</p>', ['Bern']],
  [
    'a test for the block',
    `${inline('b', '({{#if @partial-block}}{{> @partial-block}}{{else}}none{{/if}})')}<p>{{> b}}{{#> b}}{{#> b}}x{{/b}}{{/b}}</p>`,
    ['(none)((x))'],
  ],
])('a partial takes %s', async (_, xml, lines) => {
  expect(await printed(xml, data)).toEqual(lines);
});

test('a partial comes from a file or from the options, and a layout from inline partials', async () => {
  const files = withFiles({
    'parts/page.xml': '<?xml version="1.0"?>\n{{#> top}}<p>Top</p>{{/top}}\n{{> body}}\n<p>{{> sign}}</p>\n',
    'sign.xml': 'Yours, {{> who}}\n',
  });
  const xml = `{{#> parts/page}}${inline('body', '<p>Body</p>')}{{/parts/page}}`;
  const options = { ...files, components: { who: '{{Name}}' } };
  expect(await printed(xml, data, options)).toEqual(['Top', 'Body', 'Yours, Ada']);
});

test('a region in a partial with a hash still takes a table that has no name', async () => {
  const xml = `${inline('t', '{{#each Rows}}<p>{{N}}{{u}}</p>{{/each}}')}<p>Once</p>{{> t u="m"}}`;
  expect(await printed(xml, data.Lines)).toEqual(['Once', '1m', '2m']);
});

test('two uses of a partial do not share a cached total', async () => {
  const xml = `${inline('t', '{{count "Rows" where=(gt N least)}};')}<p>{{> t least=10}}{{> t least=90}}</p>`;
  const Rows = range(100).map((N) => ({ N }));
  expect(await printed(xml, { Rows })).toEqual(['90;10;']);
});

test('onField gets the record inside a partial', async () => {
  const onField = ({ record }) => record.Name;
  const { lines } = await layout(`${inline('t', '{{x}}')}<p>{{> t x=1}}</p>`, data, { onField });
  expect(lines).toEqual([['Ada']]);
});

test.each([
  [`${inline('a', '{{> b}}')}${inline('b', '^{{> a}}')}{{> a}}`, '{{> a}} → {{> b}} → {{> a}}'],
  ['<p>^{{> nowhere}}</p>', 'There is no partial "nowhere"'],
  ['<p>^{{> (lookup this "Name")}}</p>', 'cannot come from the data'],
  ['<p>^{{> @partial-block}}</p>', 'no partial block'],
  ['<p color="^{{> a}}"/>', 'cannot stand in an attribute'],
  ['<p>^{{#> a}}</p><p>{{/a}}</p>', 'the same element'],
  ['<p>{{#> a}}^{{else}}{{/a}}</p>', 'cannot have an {{else}}'],
  ['<p>^{{> a b c}}</p>', 'at most one context'],
  [`${inline('a', 'x')}<p>^{{> a Absent}}</p>`, 'no field "Absent"'],
])('%s is refused at its place', async (marked, message) => {
  const error = await failure(printed(marked.replace('^', ''), data));
  expect(error.message).toContain(message);
  expect(error.location.column).toBe('<document>'.length + marked.indexOf('^') + 1);
});
