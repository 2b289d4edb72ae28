import { expect, test } from 'vitest';
import { sheetOf } from './support.js';

test('a cell shows the decimals of a currency where the page does', async () => {
  const cells = '<cell>{{currency X}}</cell><cell><total of="x" format="currency"/></cell>';
  const { rows, cells: stored } = await sheetOf(
    `<table currency="COP">{{TableStart:Rows}}<row><tally name="x" value="{{X}}"/>${cells}</row>{{TableEnd:Rows}}</table>`,
    { Rows: [{ X: 10 }, { X: 10.4 }, { X: 9.6 }] },
  );
  expect(rows.flat()).toEqual([10, 10, 10.4, 20.4, 9.6, 30]);
  expect(Object.values(stored).map(({ shown }) => shown)).toEqual(
    ['10', '10', '10.40', '20.40', '9.60', '30'].map((digits) => `COP ${digits}`),
  );
});
