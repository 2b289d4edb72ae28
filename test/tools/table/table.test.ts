import { expect, test } from 'vitest';
import { fileWith, jsonLines, range, sqliteWith } from '../../data/support.js';
import { callFanfold } from '../../support/call.js';
import { openPdf, textsOf } from '../../support/pdf.js';

function table(source, flags = [], input = undefined) {
  return callFanfold(['table', source, '-o', '-', '--quiet', ...flags], { input });
}

async function textOf(source, flags = [], input = undefined) {
  const { stdout, stderr } = await table(source, flags, input);
  expect(stderr).toBe('');
  return (await textsOf(stdout)).map((text) => text.replace(/ ?Page \d+ of \d+ ?/, ' ').trim());
}

async function firstPage(bytes) {
  const page = await (await openPdf(bytes)).getPage(1);
  const items = (await page.getTextContent()).items.filter(({ str }) => str.trim());
  const find = (text) =>
    items.find(({ str }) => str === text) ?? expect.fail(`"${text}" is not whole on the page.`);
  return { width: page.view[2], height: page.view[3], find };
}

const NESTED = JSON.stringify({
  meta: { tags: ['x'] },
  data: {
    items: [
      { id: 1, customer: { name: '{{A}} <b>' }, tags: ['p', 'q'], lines: [{ sku: 'S1' }, { sku: 'S2' }] },
      { id: 2, customer: null, tags: [], lines: [] },
    ],
  },
});

test('it finds the list in nested JSON and flattens its fields', async () => {
  expect(await textOf('-', [], NESTED)).toEqual(['customer lines id name tags sku 1 {{A}} <b> p, q S1 S2 2']);
});

test('--columns picks and orders, and a wrong one gets a hint', async () => {
  expect(await textOf('-', ['--columns', 'Lines.SKU, id'], NESTED)).toEqual(['lines sku id S1 1 S2 2']);
  expect((await table('-', ['--columns', 'customer.nam'], NESTED)).stderr).toContain(
    'Did you mean "customer.name"?',
  );
});

test('of several lists it takes the longest and says so, unless --from chooses', async () => {
  const path = fileWith('a.json', '{"links":[{"to":"x"}],"page":{"rows":[{"n":1},{"n":2}]}}');
  expect((await table(path)).stderr).toContain('This is "page.rows"');
  expect(await textOf(path, ['--from', 'links'])).toEqual(['to x']);
});

test('a wrapped XML list, a plain object and a list of values each print once', async () => {
  const xml = '<D><Orders><Order id="1"><Lines><Line n="7"/></Lines></Order></Orders></D>';
  expect(await textOf(fileWith('a.xml', xml))).toEqual(['Lines › Line id n 1 7']);
  expect(await textOf('-', [], '{"a":1.50,"b":["x","y"]}')).toEqual(['a b 1.50 x, y']);
  expect(await textOf('-', [], '["x","y"]')).toEqual(['Value x y']);
});

test('the header repeats, the title shows, and a column that starts late is not lost', async () => {
  const rows = range(2500, (index) => (index < 2499 ? { Id: index } : { Id: index, Late: 'here' }));
  const pages = await textOf('-', ['--title', 'A & B'], jsonLines(rows));
  expect(pages.filter((page) => !page.includes('Id Late') || !page.includes('A & B'))).toEqual([]);
  expect(pages.join(' ').match(/\d+/g)).toEqual(range(2500, String));
  expect(pages.at(-1)).toContain('2499 here');
});

test('a database takes --query with parameters, and asks which table otherwise', async () => {
  const path = sqliteWith('create table a (n); create table b (n); insert into a values (1), (2), (3)');
  expect(
    await textOf(path, ['--query', 'select n from a where n != 0 + :x', '--param', 'x=1', '--limit', '1']),
  ).toEqual(['n 2']);
  expect(await table(path)).toMatchObject({ status: 2, stderr: expect.stringContaining('--from: a, b') });
  expect(await table(path, ['--from', 'b'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no records'),
  });
});

test('numbers stand right, and codes left', async () => {
  const { find } = await firstPage((await table('-', [], 'Amount,Zip\n5,01\n"1,234.50",12345\n')).stdout);
  const [left, right] = [
    (text) => find(text).transform[4],
    (text) => find(text).transform[4] + find(text).width,
  ];
  expect(right('5')).toBeCloseTo(right('1,234.50'), 1);
  expect(left('01')).toBeCloseTo(left('12345'), 1);
});

test('a wider table turns the page, then shrinks, then widens it, and breaks no amount', async () => {
  const outcomes = [];
  for (const count of [4, 11, 16, 40]) {
    const csv = `${range(count, (index) => `c${index}`).join(';')}\n${range(count, () => '1 234 567,89').join(';')}`;
    const { stdout, stderr } = await table('-', [], csv);
    const { width, height, find } = await firstPage(stdout);
    expect(find(`c${count - 1}`).transform[4]).toBeLessThan(width - 36);
    outcomes.push([width > height, find('1 234 567,89').transform[0], stderr.includes('mm wide')]);
  }
  expect(outcomes).toEqual([
    [false, 9.5, false],
    [true, 9, false],
    [true, 7, false],
    [true, 6, true],
  ]);
});
