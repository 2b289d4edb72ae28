import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderFiles } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { layout } from '../support/layout.js';

const rows = [
  { Region: 'North', N: 1, Lines: [{ Q: 'a', N: 5 }] },
  { Region: 'North', N: 2, Lines: [] },
  { Region: 'South', N: 30, Lines: [] },
];
const CHART = '<chart type="bar" source="data" label="Region" value="N"/>';
const pagesOf = async (xml) => (await layout(xml, rows, { params: { Year: 2026 } })).lines;

test.each([
  CHART,
  '<chart type="bar" source="Sales" by="Region" value="{{mul N 2}}" where="{{gt N 0}}"/>',
  '<crosstab source="Sales" rows="Region" value="N"/>',
  '<data><source name="Sales"><computed name="M" value="{{mul N 2}}"/></source></data>{{sum "Sales" "M"}}',
  `<p>{{@param.Year}} {{date @today}}</p>{{#if data}}${CHART}{{/if}}`,
  '{{data.length}}',
  `{{#*inline "head"}}<p>{{title}}</p>{{/inline}}{{> head title="Sales"}}${CHART}`,
  '{{sum "data" (count "Lines") where=(gt N 1)}}',
])('%s reads only the whole table, and is one document', async (xml) => {
  expect(await pagesOf(xml)).toHaveLength(1);
});

test('a total takes the single table under any name', async () => {
  expect(await pagesOf('{{sum "Sales" "N"}}')).toEqual([['33']]);
});

test.each([
  `<p>{{Region}}</p>${CHART}`,
  `<p>{{@number}}</p>${CHART}`,
  `<footer>{{Region}}</footer>${CHART}`,
  `{{#*inline "head"}}<p>{{title}}</p>{{/inline}}{{> head title=Region}}${CHART}`,
  `<document title="{{Region}}">${CHART}</document>`,
  `<p font-size="{{add N 8}}">a</p>${CHART}`,
  `{{#if N}}${CHART}{{/if}}`,
  '{{sum "data" "N" where=(eq Region ../Region)}}',
  '<crosstab source="data" rows="Region" where="{{eq N ../N}}"/>',
  '<chart type="bar" source="Lines" label="Q" value="N"/>',
  '<data><source name="data"><computed name="C" value="{{Region}}"/></source></data>{{C.length}}',
  '{{count "Lines"}} of {{count "data"}}',
  '<component name="Share">{{sum "data" "N" where=(eq Region @props.of)}}</component><Share of="{{Region}}"/>',
])('%s reads a record, and repeats', async (xml) => {
  expect(await pagesOf(xml)).toHaveLength(3);
});

test.each([
  ['{{N}}.pdf', 3],
  ['sales {{@param.Year}}.pdf', 1],
])('a template that reads only the whole table, written to %s, has %i records', async (name, records) => {
  const folder = folderWith({ 't.xml': `<document>${CHART}</document>` });
  const options = { output: join(folder, 'out', name), params: { Year: 2026 }, workers: 1 };
  expect(await renderFiles(join(folder, 't.xml'), rows, options)).toMatchObject({ records, failed: 0 });
});
