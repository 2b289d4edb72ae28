import { expect, test } from 'vitest';
import { Counter, Field, Float, GroupRegion, P, TableRegion } from '../../../reconciler/index.js';
import { expectSame, streamOf } from '../../reconciler/support.js';
import { failure, layout, printed, range } from '../../support/layout.js';

const rows = (count) => range(count).map((N) => ({ N }));

test('counters have levels, and restart with the outermost group or the region that they name', async () => {
  const xml = `{{GroupStart:G}}<p><counter format="%A."/></p>{{TableStart:T}}{{TableStart:L}}
    <p><counter level="2" format="%A.%01"/> <counter name="n" within="T" start="0"/></p>{{TableEnd:L}}{{TableEnd:T}}{{GroupEnd:G}}`;
  const T = [{ L: rows(2) }, { L: rows(1) }];
  expect((await layout(xml, { G: [{ T }, { T }] })).lines).toEqual(
    range(2).map(() => ['A.', 'A.01 0', 'A.02 1', 'A.03 0']),
  );
  expect((await failure(printed('<counter within="X"/>'))).message).toBe(
    'This counter stands in no region named "X".',
  );
});

test('a counter counts once, however often its step waits, and also for a row that comes twice', async () => {
  const row = { N: 1 };
  const xml =
    '{{TableStart:L}}<p><counter/> {{wordFormat N as="Ordinal"}} {{sum "M" "N"}}</p>{{TableEnd:L}}<p><counter/></p>';
  const lines = await printed(xml, { L: streamOf([row, row, ...rows(600)]), M: streamOf(rows(2)) });
  expect(lines.map((line) => parseInt(line))).toEqual(range(603));
});

test('batch repeats once for so many rows, which a region, a total or a position reaches', async () => {
  const xml = `{{GroupStart:R batch=500 where=(ne N 2)}}<p>{{count "R"}} {{N}} {{R.[1].N}} {{#with R.[2]}}{{N}}{{else}}none{{/with}}</p>{{GroupEnd:R}}`;
  for (const data of [rows(1003), streamOf(rows(1003))])
    expect(await printed(xml, data)).toEqual(['500 1 3 4', '500 502 503 504', '2 1002 1003 none']);
  for (const options of ['batch=0', 'batch=N', 'batch=2 by="N"'])
    expect((await failure(printed(`{{GroupStart:R ${options}}}a{{GroupEnd:R}}`, rows(1)))).code).toBe(
      'invalid-region',
    );
});

test('JSX has counters, floats and batches', async () => {
  const numbered = (text) => (
    <P key={text}>
      <Counter /> {text}
    </P>
  );
  await expectSame(
    <GroupRegion name="R" batch="2">
      <Float x={100}>f</Float>
      {['a', 'a ', 'b'].map(numbered)}
      <TableRegion name="R">
        <P>
          <Counter /> <Field name="N" />
        </P>
      </TableRegion>
    </GroupRegion>,
    `{{GroupStart:R batch=2}}<float x="100">f</float><p><counter/> a</p><p><counter/> a</p><p><counter/> b</p>
      {{TableStart:R}}<p><counter/> {{N}}</p>{{TableEnd:R}}{{GroupEnd:R}}`,
    rows(3),
  );
});

test.each([
  [9, 'number="00.00"', '09.00'],
  [222492, 'number="x##"', '492'],
  [0.75, 'number=".x"', '.8'],
  [0.125, 'number="0.00x"', '0.125'],
  [1.005, 'number="0.00"', '1.01'],
  [2456800, 'number="$#,###,###"', '$2,456,800'],
  [1234.5, 'number="# ##0,00"', '1 234,50'],
  [1234.5, 'number="0.##"', '1234.5'],
  [10, 'number="+##"', '+10'],
  [-10, 'number="+##"', '-10'],
  [-0.001, 'number="0.00;(0.00)"', '0.00'],
  [33, 'number="##%"', '33%'],
  [5551234567, 'number="(000) 000-0000"', '(555) 123-4567'],
  [12.5, `number="0.00 'max. 100'"`, '12.50 max. 100'],
  [12.5, 'number="Fr. 0.00"', 'Fr. 12.50'],
  ['n/a', 'number="0.00" date="d"', 'n/a'],
  ['2026-03-04 15:07:09', 'date="D/M/YY HH:mm:ss"', '4/3/26 15:07:09'],
  ['2026-03-04 15:07:09', `date="mm 'min' Q MMMM\\ d"`, '07 min Q March 4'],
  [1994, 'as="Roman"', 'MCMXCIV'],
  [28, 'as="alphabetic"', 'bb'],
  [255, 'as="Hex"', 'FF'],
  [112, 'as="Ordinal"', '112th'],
  [22, 'as="OrdText Caps"', 'Twenty-Second'],
  [40, 'as="OrdText"', 'fortieth'],
  [21, 'as="CardText" locale="de-DE"', 'einundzwanzig'],
])('wordFormat gives %s with %s as %s', async (V, options, expected) => {
  expect(await printed(`<p>{{wordFormat V ${options}}}</p>`, { V })).toEqual([expected]);
});

test('like knows * and ?, and choose works out only what it chooses', async () => {
  const tests = ['a*', '*b?d', '?', '*a*a*', ''].map((pattern) => `{{like V "${pattern}"}}`);
  expect(await printed(`<p>${tests.join(' ')} {{choose V 1 (div 1 0)}}</p>`, { V: 'abcd' })).toEqual([
    'true true false false false 1',
  ]);
});

test('a reference shows a counter, before it and after it', async () => {
  const xml = `<p>See <ref to="late" show="label"/></p><p><counter name="c" id="pay"/> Payment</p>
    <p><counter name="c" level="2" format="(%1.%a)" id="late"/> Interest</p>
    <p>See clause <ref to="pay" show="number"/> and <ref to="late" show="number"/>.</p>`;
  const lines = await printed(xml);
  expect([lines[0], lines[3]]).toEqual(['See (1.a)', 'See clause 1 and 1.a.']);
});
