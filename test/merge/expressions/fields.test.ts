import { expect, test } from 'vitest';
import { failure, layout, printed } from '../../support/layout.js';

test('a name is matched exactly, then loosely, then in the records around', async () => {
  const data = {
    city: 'outer',
    Name: 'outer',
    'Unit Price': 3,
    Lines: [{ name: 'loose', unit_price: 4, a: 'lower', A: 'upper' }],
  };
  const xml =
    '{{#each Lines}}{{Name}} {{../Name}} {{City}} {{UnitPrice}} {{@root.[Unit Price]}} {{a}} {{A}}{{/each}}';
  expect(await printed(xml, data)).toEqual(['loose outer outer 4 3 lower upper']);
});

test('two loose matches are an error', async () => {
  expect((await failure(printed('{{UnitPrice}}', { unit_price: 1, 'Unit Price': 2 }))).code).toBe(
    'ambiguous-field',
  );
});

test('a field that a row omits is absent, and never the value of the parent', async () => {
  const data = { Note: 'parent', Lines: [{ Id: 1 }, { Id: 2, Note: 'own' }] };
  expect(
    await printed('{{#each Lines}}<p>{{default Note "none"}} {{#if Note}}yes{{/if}}</p>{{/each}}', data),
  ).toEqual(['none', 'own yes']);
  expect(await failure(printed('{{#each Lines}}{{Note}}{{/each}}', data))).toMatchObject({
    code: 'unknown-field',
    record: { region: 'Lines', number: 1 },
  });
});

test('an unknown field names its place, its record and the nearest name', async () => {
  const xml =
    '{{GroupStart:Order key="Id"}}\n{{TableStart:Lines}}<p>{{Amont}}</p>{{TableEnd:Lines}}{{GroupEnd:Order}}';
  const data = [
    { Id: 'A', Lines: [] },
    { Id: 'B', Lines: [{ Amount: 1 }] },
  ];
  expect(await failure(printed(xml, data))).toMatchObject({
    code: 'unknown-field',
    hint: 'Did you mean "Amount"?',
    location: { line: 2, column: 24 },
    record: { region: 'Lines', number: 1, parent: { region: 'Order', number: 2, key: 'B' } },
  });
  expect(await printed('<p>a{{Nope}}{{currency Nope}}b</p>', {}, { missing: 'blank' })).toEqual(['ab']);
});

test('a path reads objects, the first row of a list, and the current record of a region', async () => {
  const data = {
    Order: [1, 2].map((Id) => ({
      Id,
      Customer: { City: `c${Id}`, Boss: null },
      Lines: [{ Sku: 'a' }, { Sku: 'b' }],
      None: [],
    })),
  };
  const xml =
    '{{#each Order}}<p>{{Order.Id}} {{Customer.City}} {{Lines.Sku}} {{Lines.[1].Sku}} [{{Customer.Boss.Name}}{{None.Sku}}]</p>{{/each}}';
  expect(await printed(xml, data)).toEqual(['1 c1 a b []', '2 c2 a b []']);
});

test.each([
  'constructor',
  '__proto__',
  'toString',
  'Name.trim',
  'Item.constructor.name',
  '@param.constructor',
  'hasOwnProperty "x"',
])('{{%s}} reaches nothing', async (expression) => {
  expect((await failure(printed(`{{${expression}}}`, { Name: 'x', Item: {} }))).code).toMatch(
    /^(unknown-|invalid-value)/,
  );
});

test('a function in the data is never called', async () => {
  const error = await failure(printed('{{Run}}', { Run: () => expect.fail('It was called.') }));
  expect(error.message).toContain('is a function');
});

test('a merged value is always text', async () => {
  const Name = '{{x}} <b>)\\ =1+1 ../ &amp;  two';
  expect(
    await printed('<p>{{Name}}</p><p>{{{Name}}}!</p><p>{{Lines}}</p>', { Name, x: 1, Lines: 'a\r\nb\nc' }),
  ).toEqual([Name, `${Name}!`, 'a', 'b', 'c']);
});

test('values print as their source spells them', async () => {
  const data = {
    Zip: '01234',
    Big: 9007199254740993n,
    Tiny: 1e-7,
    Yes: true,
    Day: new Date('2026-03-04'),
    Tags: ['a', 'b'],
  };
  expect(await printed('{{Zip}} {{Big}} {{Tiny}} {{Yes}} {{Day}} {{Tags}}', data)).toEqual([
    '01234 9007199254740993 0.0000001 true 2026-03-04 a, b',
  ]);
});

test('a line whose fields are all empty leaves no gap, but a paragraph written empty does', async () => {
  const ys = async (xml) =>
    (
      await layout(`<box line-height="10pt">${xml}</box>`, { A: 'a', B: null, C: 'c', D: ' ' })
    ).pages[0].texts.map(({ y }) => y);
  for (const xml of [
    '<p>{{A}}</p><p margin="9"><b>{{B}}</b> {{D}}</p><p>{{C}}</p>',
    '<p>{{A}}<br/>{{B}}<br/>{{C}}</p>',
  ]) {
    const [first, second] = await ys(xml);
    expect(second - first).toBeCloseTo(10);
  }
  const [first, second] = await ys('<p>{{A}}</p><p/><p>{{C}}</p>');
  expect(second - first).toBeCloseTo(20);
});

test('what is false', async () => {
  const Values = [
    null,
    '',
    ' ',
    false,
    'false',
    'FALSE',
    0,
    '0',
    '0.00',
    '0,00',
    '0%',
    '$0.00',
    [],
    true,
    'no',
    '0.01',
    '10',
    'A0',
    [0],
  ].map((Value) => ({ Value }));
  expect(
    await printed(
      '{{#each Values}}{{#if Value}}T{{else}}f{{/if}}{{/each}} {{#unless Nope}}absent{{/unless}}',
      { Values },
    ),
  ).toEqual(['fffffffffffffTTTTTT absent']);
});

test('parameters, custom helpers and onField', async () => {
  const options = {
    params: { Year: 2026 },
    helpers: { upper: (text, { suffix }) => `<${text}${suffix}>` },
    onField: ({ name, value, record }) => (name === 'Card' ? `${record.Name}:${value.slice(-2)}` : undefined),
  };
  expect(
    await printed('{{@param.Year}} {{upper Name suffix="!"}} {{Card}}', { Name: 'n', Card: '1234' }, options),
  ).toEqual(['2026 <n!> n:34']);
  expect((await failure(printed('{{@param.Month}}'))).hint).toContain('--param Month=VALUE');
});
