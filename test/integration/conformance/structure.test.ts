import { describe, expect, test } from 'vitest';
import { elementsIn, kidsOf, spokenText } from '../../conformance/read-back.js';
import { BOTH, claiming, conforming } from '../../conformance/support.js';

const tagged = (content, lines = undefined, data = undefined) =>
  conforming(claiming(BOTH, content, lines), data);
const row = (...cells) =>
  `<row>${cells.map((cell) => (cell.startsWith('<cell') ? cell : `<cell>${cell}</cell>`)).join('')}</row>`;
const ofType = (file, type) => elementsIn(file.catalog.StructTreeRoot).filter(({ S }) => S === `/${type}`);

describe('tables', () => {
  test('a long table has several bodies, parted between spans', async () => {
    const Rows = Array.from({ length: 700 }, (_, index) => ({ index }));
    const rows = `{{#each Rows}}${row('<cell rowspan="3">{{index}}</cell>', 'a')}${row('b')}${row('c')}{{/each}}`;
    const file = await tagged(`<table columns="* *">${rows}</table>`, 7, { Rows });
    expect([file.pages.length, ofType(file, 'Table').length]).toEqual([300, 1]);
    expect(ofType(file, 'TBody').map((body) => kidsOf(body).length)).toEqual([1002, 1002, 96]);
    expect(spokenText(file).match(/\d+/g)).toEqual(Rows.map(({ index }) => String(index)));
  });
});
