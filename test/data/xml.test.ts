import { expect, test } from 'vitest';
import { failureOf, fileWith, range, readFile, rowsOf, sessionAt, tableIn } from './support.js';

test('attributes and elements are fields, and one child reads like many', async () => {
  const rows = await readFile(
    'a.xml',
    `<o:Orders xmlns:o="urn:o">
      <o:Order id="007"><Name> A &amp; <![CDATA[<B>]]> </Name><Tag>x</Tag><Price currency="EUR">1.50</Price></o:Order>
      <o:Order><Name xsi:nil="true"/><Tag>y</Tag><Tag>z</Tag><Note>Ring <b>twice</b>.</Note></o:Order>
      <o:Order/>
    </o:Orders>`,
  );
  expect(rows).toEqual([
    { id: '007', Name: 'A & <B>', Tag: ['x'], Price: '1.50', Price_currency: 'EUR', Note: null },
    { id: null, Name: null, Tag: ['y', 'z'], Price: null, Note: 'Ring twice.' },
    { id: null, Name: null, Tag: [], Price: null, Note: null },
  ]);
});

test('a file of one record is still a table, and a wrapped list is found by either name', async () => {
  const lines = [{ Sku: 'a' }];
  expect(
    await readFile('a.xml', '<Export><Order><Id>1</Id><Lines><Line Sku="a"/></Lines></Order></Export>'),
  ).toEqual([{ Id: '1', Lines: { Line: lines }, Line: lines }]);
});

test('the root gives fields and tables, and a long list streams', async () => {
  const orders = range(20_000, (id) => `<Order><Id>${id}</Id><Line n="1"/><Line n="2"/></Order>`).join('\n');
  const session = await sessionAt(
    fileWith('a.xml', `<Data year="2026"><Orders>${orders}</Orders><Title>T</Title></Data>`),
  );
  expect(session).toMatchObject({ tableNames: ['Order'], fields: { year: '2026', Title: 'T' } });
  const table = await tableIn(session, 'Order');
  expect(table.rows).toBeUndefined();
  expect(JSON.stringify(await rowsOf(table))).toBe(
    JSON.stringify(range(20_000, (id) => ({ Id: String(id), Line: [{ n: '1' }, { n: '2' }] }))),
  );
});

test('an entity loads no file', async () => {
  const secret = fileWith('secret.txt', 'secret');
  const error = await failureOf(
    readFile('a.xml', `<!DOCTYPE a [<!ENTITY e SYSTEM "file://${secret}">]>\n<a><b>&e;</b></a>`),
  );
  expect(error).toMatchObject({ message: expect.stringContaining('entity'), location: { line: 2 } });
});

test('malformed or too deep XML is an error', async () => {
  const error = await failureOf(readFile('a.xml', '<a>\n<b>1</c>\n</a>'));
  expect(error.location).toMatchObject({ line: 2, column: 8, source: '<b>1</c>' });
  expect((await failureOf(readFile('a.xml', '<a>'.repeat(1000)))).code).toBe('limit');
});
