import { expect, test } from 'vitest';
import { openData } from '../../../src/index.js';
import { range, sqliteWith } from '../../data/support.js';
import { printed } from '../../support/layout.js';

test('a long sum, and a long list, through relations of a database come to an end', async () => {
  const database = sqliteWith(`create table part (id integer primary key, price, note);
    with recursive n(i) as (select 1 union all select i + 1 from n where i < 9000)
    insert into part select i, 2, printf('%2000s', 'x') from n`);
  const data = { Line: range(9000, (index) => ({ Id: index + 1 })), shop: await openData(database) };
  for (const attributes of [
    'from="part" where="id = %Line.Id%"',
    'query="select * from part where id = %Line.Id%"',
  ]) {
    const sources = `<data><source name="P" ${attributes}/><source name="Line"><computed name="Cost" value="{{P.price}}"/></source></data>`;
    expect(await printed(`${sources}<p>{{sum "Line" "Cost"}}</p>`, data)).toEqual(['18000']);
    if (attributes.startsWith('query')) continue;
    const list = await printed(`${sources}<p>{{#each Line}}{{Cost}} {{/each}}</p>`, data);
    expect(list.join('').replaceAll(' ', '')).toBe('2'.repeat(9000));
  }
});
