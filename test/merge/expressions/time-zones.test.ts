import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { openData } from '../../../src/index.js';
import { fileWith, sqliteWith } from '../../data/support.js';
import { printed, range } from '../../support/layout.js';
import { randomWith } from '../../support/random.js';

const inZone = (zone, content) =>
  `<document size="A3" ${zone ? `time-zone="${zone}"` : ''}>${content}</document>`;
const each = (name, options, text) => `{{TableStart:${name} ${options}}}<p>${text}</p>{{TableEnd:${name}}}`;

const INVOICES = [
  [1, '2026-01-01 00:00+01', 1],
  [2, '2026-01-15 12:00+01', 2],
  [3, '2026-01-31 15:00+01', 4],
  [4, '2026-01-31T23:30:00Z', 8],
];
const SOURCES = {
  memory: () => ({ inv: INVOICES.map(([id, issued, amount]) => ({ id, issued: new Date(issued), amount })) }),
  csv: () => openData(fileWith('inv.csv', ['id,issued,amount', ...INVOICES].join('\n'))),
  sqlite: () =>
    openData(
      sqliteWith(`create table inv (id integer primary key, issued text, amount numeric);
        insert into inv values ${INVOICES.map(([id, issued, amount]) => `(${id}, '${issued}', ${amount})`)}`),
    ),
};

test('days are added on the calendar of the zone', async () => {
  const Inv = ['2026-10-01T00:00:00+02:00', '2026-09-30T22:00:00Z', '2026-03-10T23:30:00+01:00'];
  const xml = inZone('Europe/Berlin', each('Inv', '', '{{date (addDays this 30) "yyyy-MM-dd HH:mm"}}'));
  expect(await printed(xml, { Inv })).toEqual(['2026-10-31 00:00', '2026-10-31 00:00', '2026-04-09 23:30']);
});

test.each(Object.keys(SOURCES))(
  'in a source from %s, a plain date is that whole day in the zone',
  async (kind) => {
    const total = async (where) => {
      const xml = `<data><source name="I" from="inv" where="${where}"/></data>${each('I', '', '{{id}}')}`;
      return (await printed(inZone('Europe/Berlin', xml), await SOURCES[kind]())).join();
    };
    expect(await total(`issued >= '2026-01-01' and issued &lt; '2026-02-01'`)).toBe('1,2,3');
    expect(await total(`issued &lt;= '2026-01-31'`)).toBe('1,2,3');
    expect(await total(`issued > '2026-01-31'`)).toBe('4');
    expect(await total(`issued = '2026-01-31'`)).toBe('3');
    expect(await total(`issued != '2026-02-01'`)).toBe('1,2,3');
    expect(await total(`issued >= '2026-02-01 00:30'`)).toBe('4');
  },
);

test('a day that is stored as a number compares with a date', async () => {
  const xml = `<data><source name="T" where="Day = '2026-01-31'"/></data>${each('T', '', '{{Day}}')}`;
  expect(await printed(xml, { T: [{ Day: 20260130 }, { Day: 20260131 }] })).toEqual(['20260131']);
});

test('without a zone, an instant lies on the day that it prints', async () => {
  const data = { T: ['2026-02-01 00:30+01', '2026-01-31T19:00-05:00'].map((At) => ({ At })) };
  const january = each('T', 'where=(lt At "2026-02-01")', '{{date At "d MMM"}}');
  expect(await printed(inZone(undefined, january), data)).toEqual(['31 Jan']);
  const source = `<data><source name="T" where="At = '2026-02-01'"/></data>`;
  expect(await printed(inZone(undefined, source + each('T', '', '{{date At "d MMM"}}')), data)).toEqual([
    '1 Feb',
  ]);
});

test('a zone from a parameter or from the record chooses rows too', async () => {
  const source = `<data><source name="I" from="inv" where="issued &lt; '2026-02-01'"/></data>`;
  const byParameter = inZone('{{@param.Zone}}', `${source}{{GroupStart:I}}<p>{{id}}</p>{{GroupEnd:I}}`);
  const params = { Zone: 'Europe/Berlin' };
  expect(await printed(byParameter, SOURCES.memory(), { params })).toEqual(['1', '2', '3']);
  const byRecord = inZone('{{Zone}}', `${source}{{GroupStart:C}}<p>{{sum "I" "amount"}}</p>{{GroupEnd:C}}`);
  const C = ['Europe/Berlin', 'UTC', 'Asia/Tokyo'].map((Zone) => ({ Zone }));
  expect(await printed(byRecord, { ...SOURCES.memory(), C })).toEqual(['7', '15', '7']);
});

test('a relation joins a plain date to the instants of that day, in both directions', async () => {
  const days = ['2026-01-31', '2026-02-01'].map((Day, index) => ({ Day, Rate: `r${index}` }));
  const data = { ...SOURCES.memory(), days };
  const ofDay = `<data><source name="I" from="inv" where="issued = %days.Day% and id > 2"/></data>`;
  const totals = each('days', '', '{{sum "I" "amount"}}');
  expect(await printed(inZone('Europe/Berlin', ofDay + totals), data)).toEqual(['4', '8']);
  const rate = `<data><source name="R" from="days" where="Day = %inv.issued%"/></data>`;
  const rates = each('inv', 'where=(gt id 2)', '{{R.Rate}}');
  expect(await printed(inZone('Europe/Berlin', rate + rates), data)).toEqual(['r0', 'r1']);
});

test('sort and by place plain dates at the start of their day in the zone', async () => {
  const T = [
    '2026-01-31T23:30:00Z',
    '2026-02-01',
    '2026-01-31T23:00:00Z',
    '2026-02-01T00:00:00Z',
    '2026-02-01 00:30',
  ];
  const data = { T: T.map((At, index) => ({ At, N: 2 ** index })) };
  const groups = each('T', 'by="At" sort="At"', '{{date At "dd HH:mm"}} {{sum "T" "N"}}');
  expect(await printed(inZone('Europe/Berlin', groups), data)).toEqual([
    '01 00:00 6',
    '01 00:30 17',
    '01 01:00 8',
  ]);
});

test.each([
  'Europe/Berlin',
  'America/New_York',
  'America/Santiago',
  'America/Havana',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
  'Africa/Casablanca',
  'Pacific/Apia',
])('date arithmetic in %s agrees with Temporal around its clock changes', async (zone) => {
  const { below, pick } = randomWith(zone.length);
  const cases = range(150).map(() => {
    const start = Temporal.PlainDate.from({
      year: 1985 + below(45),
      month: 1 + below(12),
      day: 1,
    }).toZonedDateTime(zone);
    const change = start.getTimeZoneTransition('next') ?? start;
    const days = pick([0, 1, -1, 14, 30, -30, 182, 365]);
    // Either the date or the result lies within a few hours of the change.
    const from = change.subtract({ days: pick([0, days, days]) }).add({ minutes: 15 * (below(25) - 12) });
    const day = from.toPlainDate().add({ days: below(3) - 1 });
    const offset = pick([zone, 'UTC', '-08:00']);
    const At = from.withTimeZone(offset).toString({ timeZoneName: 'never' });
    const order = Temporal.PlainDate.compare(from.toPlainDate(), day);
    const sum = from.add({ days });
    return {
      row: { At, Days: days, Day: day.toString() },
      expected: `${At} ${sum.toPlainDateTime()} ${sum.offset.replace('+00:00', 'Z')} ${order < 0} ${order === 0} ${order >= 0}`,
    };
  });
  const text = `{{At}} {{date (addDays At Days) "yyyy-MM-dd'T'HH:mm:ss XXX"}} {{lt At Day}} {{eq Day At}} {{le Day At}}`;
  const lines = await printed(inZone(zone, each('T', '', text)), { T: cases.map(({ row }) => row) });
  expect(lines).toEqual(cases.map(({ expected }) => expected));
});
