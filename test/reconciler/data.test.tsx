import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  Box,
  Computed,
  Data,
  Document,
  fromJsx,
  GroupRegion,
  Image,
  Link,
  P,
  Source,
  TableRegion,
  useHelpers,
  useRecord,
} from '../../reconciler/index.js';
import { openData, render } from '../../src/index.js';
import { folderWith, PROJECT } from '../support/command.js';
import { range } from '../support/layout.js';
import { bytesOf, faultOf, pagesIn, printed, streamOf } from './support.js';

/** Prints what `work` makes of the helpers and the record. */
const Show = ({ work }) => (
  <P>{[work(useHelpers(), work.length > 1 && useRecord())].flat().map(String).join('|')}</P>
);

test('text from the data is read by the conventions of its column', async () => {
  const folder = folderWith({ 'rows.csv': 'Net;Due;Rate\n1.234;03/04/2026;7,5%\n2,50;25/04/2026;0%\n' });
  const work = ({ add, date, mul }, { Net, Due, Rate }) => [add(Net, 0), date(Due, 'iso'), mul(Rate, 1000)];
  const lines = await printed(
    <TableRegion name="rows">
      <Show work={work} />
    </TableRegion>,
    await openData(join(folder, 'rows.csv')),
  );
  expect(
    lines.map((line) => line.split('|').map((part) => (part.includes('-') ? part : Number(part)))),
  ).toEqual([
    [1234, '2026-04-03', 75],
    [2.5, '2026-04-25', 0],
  ]);
  const nested = ({ add }, { Lines }) => Lines.map(({ Net }) => add(Net, 0));
  expect(await printed(<Show work={nested} />, [{ Lines: [{ Net: '1.234' }, { Net: '2,50' }] }])).toEqual([
    '1234|2.50',
  ]);
});

test('totals take fields, functions and filters', async () => {
  const Lines = [{ Net: '0.10', Count: 1 }, { Net: '0.20', Count: 3 }, { Count: 0 }];
  const work = ({ sum, avg, min, max, count }) => [
    sum('Lines', 'Net'),
    sum('Lines', (line, { mul }) => mul(line.Net, line.Count), { where: (line) => line.Count > 0 }),
    sum('Lines', 'Net', { where: (line) => line.Count !== 1 }),
    avg('Lines', 'Net'),
    min('Lines', 'Net'),
    max('Lines', (line) => line.Count),
    count('Lines'),
    ...[0, 1].map((least) => count('Lines', { where: (line) => line.Count > least })),
  ];
  expect(await printed(<Show work={work} />, { Lines })).toEqual(['0.30|0.70|0.20|0.15|0.10|3|3|2|1']);
});

test('helpers follow the nearest locale and currency, and give the parameters and the day', async () => {
  const work = ({ currency, words, params, today }) => [
    currency(1234.5),
    currency(2, { decimals: 0 }),
    currency(null),
    words(2),
    params.Year,
    today,
  ];
  const content = (
    <Document currency="USD">
      <Show work={work} />
      <Box locale="de-DE" currency="EUR">
        <Show work={work} />
      </Box>
    </Document>
  );
  expect(await printed(content, {}, { params: { Year: 2026 } })).toEqual([
    '$1,234.50|$2||two|2026|2026-01-01',
    '1.234,50 €|2 €||zwei|2026|2026-01-01',
  ]);
});

test('a stream can be totalled before, inside and after its region', async () => {
  const total = <Show work={({ sum }) => sum('Rows', 'Net')} />;
  const region = (
    <TableRegion name="Rows">
      {({ Net }, { sum }) => Net === 700 && <P>of {sum('Rows', 'Net')}</P>}
    </TableRegion>
  );
  const rows = () => streamOf(range(700).map((Net) => ({ Net })));
  expect(
    await printed(
      <>
        {total}
        {region}
        {total}
      </>,
      { Rows: rows() },
    ),
  ).toEqual(['245350', 'of 245350', '245350']);
  expect(
    await printed(
      <>
        {total}
        {region}
      </>,
      rows(),
    ),
  ).toEqual(['245350', 'of 245350']);
  expect((await faultOf(region, { Rows: rows() })).message).toContain('can be read only once');
});

test('a single table binds to the name that code reads it by', async () => {
  const work = ({ records }) => records('Rows', { sort: 'Id desc' }).map(({ Id }) => Id);
  expect(await pagesIn(await bytesOf(<Show work={work} />, [{ Id: 1 }, { Id: 2 }]))).toEqual([['2|1']]);
});

test('relations reach components outside any region, and wait for their files', async () => {
  const folder = folderWith({
    'orders.csv': 'Id,Buyer\n1,b\n2,a\n3,z\n',
    'buyers.csv': 'Key,Name\na,Ada\nb,Bo\n',
  });
  const First = () => <P>{useRecord('Order').Label.toUpperCase()}</P>;
  const document = (content) => (
    <Document>
      <Data>
        <Source name="Order" from="orders">
          <Computed name="Label" value={({ Id }) => `no. ${Id}`} />
        </Source>
        <Source name="Customer" from="buyers" where="Key = %Order.Buyer%" />
      </Data>
      <First />
      <TableRegion name="Order">{content}</TableRegion>
    </Document>
  );
  const data = await openData(folder);
  const names = (_, { records }) => <P>{records('Customer')[0]?.Name ?? 'nobody'}</P>;
  expect(await printed(document(names), data)).toEqual(['NO. 1', 'Bo', 'Ada', 'nobody']);
  expect(
    await faultOf(
      document((_, { record }) => record('Customer').Name),
      data,
    ),
  ).toMatchObject({
    message: 'There is no Customer for this record.',
    record: { region: 'Order', number: 3 },
  });
});

test('functions may sort, group and name records, and a list of plain values gives each one', async () => {
  const events = [];
  const region = (
    <Document>
      <GroupRegion
        name="Words"
        by={(word) => word.length}
        sort={(word) => word}
        recordKey={(word) => `k${word.length}`}
      >
        <TableRegion name="Words" separator="+">
          {(word) => word}
        </TableRegion>
      </GroupRegion>
    </Document>
  );
  const job = render(fromJsx(region), { Words: ['dd', 'c', 'bb', 'a'] }).on('recordStart', ({ key }) =>
    events.push(key),
  );
  expect(await pagesIn(await job.toBytes())).toEqual([['a+c'], ['bb+dd']]);
  expect(events).toEqual(['k1', 'k2']);
});

test('text as a path or link is trusted no more than data, and a URL object as much as the template', async () => {
  const logo = join(PROJECT, 'templates/logo.svg');
  const file = join(folderWith(), 'template.tsx');
  const attempt = (src) =>
    render(
      fromJsx(
        <Document>
          <Image src={src} />
        </Document>,
        { file },
      ),
    ).toBytes();
  await expect(attempt(logo)).rejects.toMatchObject({ code: 'not-allowed' });
  expect((await attempt(new URL(`file://${logo}`))).length).toBeGreaterThan((await attempt(null)).length);
  const link = (
    <P>
      <Link href="javascript:alert(1)">x</Link>
    </P>
  );
  expect((await faultOf(link, {}, { strict: true })).message).toContain('not a web, mail or phone link');
});
