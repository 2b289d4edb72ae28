import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate, parseTemplate, render, renderEach } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { documentOf, failure, layout, plainPage, printed, range } from '../support/layout.js';
import { textsOf } from '../support/pdf.js';

const define = (name, body) => `<component name="${name}">${body}</component>`;
const square = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="4"/>`;
const textOf = async (template, data = undefined, options = {}) =>
  (await textsOf(await render(template, data, options).toBytes())).join(' / ');
const ORDER = {
  Name: 'order',
  Rate: '2',
  Customer: { City: 'Leeds' },
  Line: [
    { Name: 'tea', Amount: '1.5', Rate: '100' },
    { Name: 'jam', Amount: '2', Rate: '100' },
  ],
};

test.each([
  ['text', '<p>{{@props.a}}</p>', '<c a="one {{Name}}"/>', ['one order']],
  ['an object', '<p>{{@props.a.City}}</p>', '<c a="{{Customer}}"/>', ['Leeds']],
  ['a number', '<p>{{number @props.a "0.00"}}</p>', '<c a="{{mul Rate 3}}"/>', ['6.00']],
  [
    'a truth',
    '{{#if @props.a}}yes{{else}}no{{/if}}',
    '<p><c a="{{gt Rate 5}}"/> <c a="true"/> <c/></p>',
    ['no yes no'],
  ],
  ['a default', '<p color="{{@props.color}}">{{default @props.a "-"}}</p>', '<c/>', ['-']],
  [
    'a table',
    '{{TableStart:@props.a}}<p>{{Name}}</p>{{TableEnd:@props.a}}',
    '<c a="{{Line}}"/>',
    ['tea', 'jam'],
  ],
  [
    'names',
    '<p>{{sum @props.a @props.b}} {{#each @props.a}}{{Name}}{{/each}}</p>',
    '<c a="Line" b="Amount"/>',
    ['3.5 teajam'],
  ],
  ['a fixed attribute', '<heading level="{{@props.a}}">x</heading>', '<c a="2"/>', ['x']],
  [
    'values of the place of use, inside a region',
    '{{#each Line}}<p>{{@props.a}} {{@props.b}} {{Name}}</p>{{/each}}',
    '<c a="{{Name}}" b="{{upper Name}}!"/>',
    ['order ORDER! tea', 'order ORDER! jam'],
  ],
  ['the same inside a total', '<p>{{sum "Line" (mul Amount @props.a)}}</p>', '<c a="{{Rate}}"/>', ['7.0']],
  [
    'the same in a where',
    '{{#each Line where=(lt Amount @props.a)}}<p>{{Name}}</p>{{/each}}',
    '<c a="{{Rate}}"/>',
    ['tea'],
  ],
  [
    'a position',
    '<p>{{#each Line}}{{@props.a}}{{@number}} {{/each}}</p>',
    '{{#each Line}}<c a="{{@number}}"/>{{/each}}',
    ['11 12', '21 22'],
  ],
])('a prop carries %s', async (_, body, use, lines) => {
  expect(await printed(define('c', body) + use, ORDER)).toEqual(lines);
});

test('props pass through components and slots, and a slot sees the record at its place', async () => {
  const xml =
    define(
      'rows',
      '<table>{{#each @props.of}}<row><cell>{{@props.title}}</cell><slot/></row>{{/each}}</table>',
    ) +
    define(
      'outer',
      '<rows of="{{@props.list}}" title="{{@props.t}}"><cell>{{@props.t}}:{{Name}}</cell></rows>',
    ) +
    '<outer list="{{Line}}" t="{{Name}}"/>';
  expect(await printed(xml, ORDER)).toEqual(['order | order:tea', 'order | order:jam']);
});

test('a table given as a prop is streamed, and a component may hold the outermost region', async () => {
  const xml =
    define('all', '{{GroupStart:@props.of}}<p>{{@props.t}} {{N}}</p>{{GroupEnd:@props.of}}') +
    '<all of="{{Row}}" t="{{N}}"/>';
  const Row = (async function* () {
    yield* [{ N: 1 }, { N: 2 }];
  })();
  const texts = [];
  for await (const { job } of renderEach(parseTemplate(documentOf(xml)), { N: 'top', Row }))
    texts.push(...(await textsOf(await job.toBytes())));
  expect(texts).toEqual(['top 1', 'top 2']);
});

test('named slots take their children, and fall back on their own', async () => {
  const card = define('card', '<p><slot name="title">Untitled</slot></p><slot/>');
  const uses = `<card>a {{#if Name}}<fragment slot="title">T <b>{{Name}}</b></fragment>{{/if}}</card><card> <p>b</p> </card>`;
  expect(await printed(card + uses, ORDER)).toEqual(['T order', 'a', 'Untitled', 'b']);
});

test('a component shadows a built-in element, and keeps its styles to itself', async () => {
  const xml =
    define('heading', '<style for="p" margin-left="7"/><p>!</p><heading><slot/></heading>') +
    '<heading>a</heading><p>b</p>';
  const { pages, bookmarks } = await layout(plainPage(100, 100, xml));
  expect(pages[0].texts.map(({ text, x }) => [text, x])).toEqual([
    ['!', 7],
    ['a', 0],
    ['b', 0],
  ]);
  expect(bookmarks).toHaveLength(1);
});

test('a component that comes with a render wins over a newer element of its name', async () => {
  const components = { crosstab: '<p>mine {{@props.a}}</p>', messages: '<p>my <slot/></p>' };
  const xml = '<crosstab a="1"/><messages>m</messages><box><messages><b>n</b></messages></box><messages/>';
  const job = render(parseTemplate(documentOf(xml)), {}, { components });
  expect(await textsOf(await job.toBytes())).toEqual(['mine 1 my m my n my']);
});

// "^" marks where the error must point.
test.each([
  [define('a', '<b2/>') + define('b2', '^<a/>') + '<a/>', 'invalid-structure', '<a> → <b2> → <a>'],
  [define('card', '{{@props.title}}') + '<card ^titel="x"/>', 'unknown-attribute', 'Did you mean "title"?'],
  [define('card', '<p>^{{@props.title}}</p>') + '<card/>', 'unknown-field', '<card> was given no "title"'],
  [define('card', '{{@props.a}}') + '<card a="x ^{{Nope}}"/>', 'unknown-field', 'no field "Nope"'],
  [define('card', '<p/>') + '<card>^lost</card>', 'invalid-structure', 'has no <slot/>'],
  [
    define('card', '<slot name="top"/>') + '<card>^<p slot="tap"/></card>',
    'invalid-structure',
    'Did you mean "top"?',
  ],
  [define('address', '<p/>') + '^<adress/>', 'unknown-element', 'Did you mean "address"?'],
  [`<box>${define('card', '<p/>')}</box>^<card/>`, 'unknown-element', 'no element <card>'],
  [define('a', '') + '^' + define('a', ''), 'invalid-structure', 'already a component'],
  ['^' + define('slot', ''), 'invalid-attribute', 'cannot be named'],
  ['^<slot/>', 'invalid-structure', 'outside a component'],
  ['<p>^{{@props.a}}</p>', 'unknown-field', 'outside a component'],
  ['<include ^src="{{File}}"/>', 'invalid-attribute', 'cannot hold merged data'],
])('%s', async (marked, code, text) => {
  const error = await failure(printed(marked.replace('^', ''), {}));
  expect(error).toMatchObject({ code, location: { column: documentOf(marked).indexOf('^') + 1 } });
  expect(`${error.message} ${error.hint}`).toContain(text);
});

test.each([
  ['elements', (next) => `<${next} a="{{@props.a}}"/><${next} a="{{@props.a}}"/>`, 'x'],
  ['text', (next) => `<${next} a="{{@props.a}}{{@props.a}}"/>`, 'x'],
  ['expressions', (next) => `<${next} a="{{concat @props.a @props.a}}"/>`, '{{A}}'],
  ['slots', (next) => `<${next} a="{{@props.a}}"><slot/><slot/></${next}>`, 'x'],
])('components that multiply %s are refused', async (_, body, value) => {
  const chain = range(40).map((n) => define(`c${n}`, body(`c${n + 1}`)));
  const xml = chain.join('') + define('c41', '<p>{{@props.a}}<slot/></p>') + `<c1 a="${value}"/>`;
  expect((await failure(() => parseTemplate(documentOf(xml)))).code).toBe('limit');
});

test('an include brings content, styles and components, with paths relative to itself', async () => {
  const folder = folderWith({
    'parts/brand.xml': `<fragment><style name="in" margin-left="9"/><include src="../parts/more/logo.xml"/></fragment>`,
    'parts/more/logo.xml': define(
      'logo',
      '<image src="a.svg"/><image src="{{@props.also}}"/><image src="./{{N}}.svg"/>',
    ),
    'parts/more/a.svg': square(8),
    'parts/more/n.svg': square(12),
    'a.svg': square(40),
    'row.xml': '<row><cell>{{N}}</cell></row>',
  });
  const xml = `<logo also="a.svg"/><include src="parts/brand.xml"/><include src="parts/brand.xml"/>
    <table class="in"><include src="row.xml"/></table>`;
  const { pages } = await layout(plainPage(100, 100, xml), { N: 'n' }, { file: join(folder, 'main.xml') });
  expect(pages[0].pictures.map(({ width }) => width)).toEqual([6, 30, 9]);
  expect(pages[0].find('n').x).toBe(9);
});

test('each render reads includes by its own root and resolve, and none reads them twice', async () => {
  const folder = folderWith({
    'in/main.xml': documentOf('<include src="../out.xml"/>'),
    'out.xml': '<p>disk</p>',
  });
  const [file, root] = [join(folder, 'in/main.xml'), join(folder, 'in')];
  const template = await loadTemplate(file);
  const asked = [];
  const resolve = (query) => (asked.push(query), Buffer.from('<p>memory</p>'));
  expect(await textOf(template)).toBe('disk');
  expect((await failure(textOf(template, undefined, { root }))).code).toBe('not-allowed');
  expect([
    await textOf(template, undefined, { resolve }),
    await textOf(template, undefined, { resolve }),
  ]).toEqual(['memory', 'memory']);
  expect(asked).toEqual([{ kind: 'include', src: '../out.xml', merged: false }]);
  // Loading shows nothing of a file outside, not even in an error.
  writeFileSync(join(folder, 'out.xml'), 'secret');
  expect((await failure(textOf(await loadTemplate(file), undefined, { root }))).code).toBe('not-allowed');
  expect((await failure(textOf(await loadTemplate(file, { root })))).code).toBe('not-allowed');
});

test('components from code come with the render, or with the template', async () => {
  const xml = documentOf('<p><stars count="{{N}}" sign="*"/> <tag>{{N}}</tag></p>');
  const stars = {
    template: '{{#each @props.list}}{{@props.sign}}{{this}}{{/each}}',
    props: ({ count }) => ({ list: range(count) }),
  };
  const template = parseTemplate(xml);
  expect(await textOf(template, { N: 2 }, { components: { stars, tag: '[<slot/>]' } })).toBe('*1*2 [2]');
  expect(await textOf(template, { N: 1 }, { components: { stars, tag: '(<slot/>)' } })).toBe('*1 (1)');
  expect((await failure(textOf(template, { N: 1 }))).code).toBe('unknown-element');
  expect(await textOf(parseTemplate(xml, { components: { stars, tag: '<slot/>' } }), { N: 1 })).toBe('*1 1');
  expect((await failure(() => parseTemplate(xml, { components: { stars } }))).code).toBe('unknown-element');
  expect((await failure(() => parseTemplate(documentOf('<stars/><p colour="red"/>')))).code).toBe(
    'unknown-attribute',
  );
});

test('faults in code are named', async () => {
  const run = (options, xml = '<c/>') => failure(printed(xml, [{ A: 1 }], options));
  const thrower = () => {
    throw new Error('boom');
  };
  expect(await run({ components: { c: { template: '\n{{@props.a}}', props: thrower } } })).toMatchObject({
    message: 'The component c failed: boom',
    location: { file: 'component c', line: 2 },
    record: { number: 1 },
  });
  expect((await run({ components: { c: thrower } })).code).toBe('usage');
  expect((await run({ helpers: { h: 1 } }, '<p/>')).code).toBe('usage');
  expect((await run({ helpers: { h: async () => 1 } }, '{{h A}}')).message).toContain('returned a promise');
});

test("a render's line breaks are its own", async () => {
  const template = parseTemplate(plainPage(62, 100, '<p>alpha_beta_gamma delta</p>'));
  const onLineBreaks = ({ text, breaks }) => [
    ...breaks,
    ...[...text.matchAll(/_/g)].map(({ index }) => index + 1),
  ];
  const usual = await textOf(template);
  expect(await textOf(template, undefined, { onLineBreaks })).toBe('alpha_beta_ gamma delta');
  expect(usual).not.toBe('alpha_beta_ gamma delta');
  expect(await textOf(template)).toBe(usual);
  expect((await failure(textOf(template, undefined, { onLineBreaks: () => [99] }))).code).toBe('usage');
});

test('the indentation of a component adds no spaces to a sentence', async () => {
  expect(await printed(`${define('c', '\n  <b>a</b> b\n  ')}<p>(<c/>)</p>`)).toEqual(['(a b)']);
});

test('the fields of a URL in a prop are escaped as if it were written in place', async () => {
  const xml = define('go', '<p>{{#each Line}}<link href="{{@props.to}}">x</link>{{/each}}</p>');
  const { pages } = await layout(`${xml}<go to="https://example.com/{{Name}}"/>`, { ...ORDER, Name: 'a/b?' });
  expect(JSON.stringify(pages[0].links)).toContain('"https://example.com/a%2Fb%3F"');
});
