import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openData } from '../../../src/index.js';
import { folderWith } from '../../support/command.js';
import { printed } from '../../support/layout.js';

const FILES = {
  'Sales.csv': 'Region;Name;Amount\nNorth;a;1.234,50\nSouth;b;10,25\nNorth;c;1.000\n',
  'Regions.csv': 'Id\nNorth\nSouth\n',
};
const DATA = `<data>
  <source name="Sales"><computed name="Twice" value="{{mul Amount 2}}"/></source>
  <source name="Own" from="Sales" where="Region = %Regions.Id%"><computed name="Twice" value="{{mul Amount 2}}"/></source>
</data>`;
const handlebarsHelpers = { names: (rows) => rows.map(({ Name }) => Name).join('') };

// Each expression gives the same for a group's rows as for a relation's.
test.each([
  ['{{join TABLE "/" field="name"}}', 'a/c', 'b'],
  ['{{join TABLE "/" field="Twice"}}', '2469.00/2000', '20.50'],
  ['{{lookup TABLE "length"}}', '2', '1'],
  ['[{{lookup (lookup TABLE 1) "Name"}}]', '[c]', '[]'],
  ['{{lookup (lookup TABLE 0) "Twice"}}', '2469.00', '20.50'],
  ['{{#with (lookup TABLE 1)}}{{Twice}} {{add Amount 0}}{{else}}none{{/with}}', '2000 1000', 'none'],
  ['{{#each (lookup TABLE 0) as |value key|}}{{key}} {{/each}}', 'Region Name Amount', 'Region Name Amount'],
  ['{{names TABLE}}', 'ac', 'b'],
  ['{{#*inline "p"}}{{#each rows}}{{Name}}{{/each}}{{/inline}}{{> p rows=TABLE}}', 'ac', 'b'],
  ['{{#*inline "p"}}{{#each this}}{{Name}}{{/each}}{{/inline}}{{> p TABLE}}', 'ac', 'b'],
  [
    '{{#*inline "p"}}{{names rows}} {{sum rows "Twice"}}{{/inline}}{{> p rows=TABLE}}',
    'ac 4469.00',
    'b 20.50',
  ],
  ['{{#TABLE}}{{Name}}{{/TABLE}}', 'ac', 'b'],
])('%s', async (expression, ...expected) => {
  const folder = folderWith(FILES);
  const data = await openData(Object.keys(FILES).map((file) => join(folder, file)));
  for (const [region, table] of [
    ['Sales by="Region"', 'Sales'],
    ['Regions', 'Own'],
  ]) {
    const xml = `${DATA}{{#each ${region}}}<p>${expression.replaceAll('TABLE', table)}</p>{{/each}}`;
    expect([table, await printed(xml, data, { handlebarsHelpers })]).toEqual([table, expected]);
  }
});
