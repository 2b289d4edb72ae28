import { join } from 'node:path';
import { Fragment } from 'react';
import { expect, test } from 'vitest';
import {
  Area,
  B,
  Box,
  Br,
  Cell,
  Chart,
  Circle,
  Computed,
  Data,
  Document,
  Drawing,
  Field,
  Footer,
  GroupRegion,
  Header,
  Heading,
  Html,
  Item,
  Link,
  List,
  Markdown,
  P,
  PageCount,
  PageNumber,
  Rect,
  Row,
  Section,
  Source,
  Style,
  Table,
  TableRegion,
  Tally,
  Text,
  Toc,
  Total,
  useHelpers,
  useRecord,
} from '../../reconciler/index.js';
import { loadTemplate, openData, render, renderEach } from '../../src/index.js';
import { PROJECT } from '../support/command.js';
import { range } from '../support/layout.js';
import { bytesOf, expectSame, fixClock, pagesIn } from './support.js';

fixClock();

const Through = ({ children }) => children;

test.each(['invoice', 'statement'])(
  'the %s gives the bytes of its XML twin, as one file and as many',
  async (name) => {
    const [xml, tsx] = await Promise.all(
      ['xml', 'tsx'].map(async (kind) => {
        const template = await loadTemplate(join(PROJECT, `templates/${name}.${kind}`));
        const data = await openData(template.sample);
        const files = [await render(template, data).toBytes()];
        for await (const { job } of renderEach(template, data)) files.push(await job.toBytes());
        return files.map((bytes) => Buffer.from(bytes).toString('base64'));
      }),
    );
    expect(xml.length).toBeGreaterThan(2);
    expect(tsx.map((file, index) => file === xml[index])).toEqual(xml.map(() => true));
  },
);

test('a record takes the page settings, furniture and styles around its region, and restarts the page count', () =>
  expectSame(
    <Document size="A6" title={(order) => `Order ${order.Id}`}>
      <Style for="p" color="navy" />
      <Header>
        Order <Field name="Id" />
      </Header>
      <Footer>
        <PageNumber />/<PageCount />
      </Footer>
      <GroupRegion name="Order">
        {(order) => (
          <>
            <Area x={5} y={5}>
              {order.Id}
            </Area>
            {range(order.Size).map((line) => (
              <P key={line}>{order.Id}</P>
            ))}
          </>
        )}
      </GroupRegion>
    </Document>,
    `<document size="A6" title="Order {{Id}}"><style for="p" color="navy"/>
      <header>Order {{Id}}</header><footer><page-number/>/<page-count/></footer>
      {{GroupStart:Order}}<area x="5" y="5">{{Id}}</area>{{#each Lines}}<p>{{Id}}</p>{{/each}}{{GroupEnd:Order}}</document>`,
    [30, 1].map((Size, Id) => ({ Id, Size, Lines: range(Size) })),
  ));

test('records in continuous sections share their pages', () =>
  expectSame(
    <Document>
      <Footer>
        <PageCount />
      </Footer>
      <GroupRegion name="Rows">{({ Id }) => <Section start="continuous">{Id}</Section>}</GroupRegion>
    </Document>,
    '<footer><page-count/></footer>{{GroupStart:Rows}}<section start="continuous">{{Id}}</section>{{GroupEnd:Rows}}',
    range(90).map((Id) => ({ Id })),
  ));

test('regions filter, sort, group, join and fall back as in XML', () =>
  expectSame(
    <Section>
      <GroupRegion name="Rows" by="Kind" where={(row) => row.Amount !== '0'} sort="Kind desc, Amount">
        {({ Kind }, { sum, count, currency }) => (
          <Box>
            {Kind} {count('Rows')} {currency(sum('Rows', 'Amount'), 'EUR')}:{' '}
            <TableRegion name="Rows" separator=", " running="Amount">
              {(_, { running, index, last }) => (
                <B>
                  {index}={running('Amount')}
                  {last && '.'}
                </B>
              )}
            </TableRegion>
          </Box>
        )}
      </GroupRegion>
      <List>
        <TableRegion name="None" empty={<Item>Nothing</Item>}>
          <Item>Something</Item>
        </TableRegion>
      </List>
    </Section>,
    `<section>{{GroupStart:Rows by="Kind" where=(ne Amount 0) sort="Kind desc, Amount"}}
      <box>{{Kind}} {{count "Rows"}} {{currency (sum "Rows" "Amount") "EUR"}}: {{TableStart:Rows separator=", "}}<b>{{@index}}={{running "Amount"}}{{#if @last}}.{{/if}}</b>{{TableEnd:Rows}}</box>
      {{GroupEnd:Rows}}<list>{{TableStart:None}}<item>Something</item>{{else}}<item>Nothing</item>{{TableEnd:None}}</list></section>`,
    {
      None: [],
      Rows: ['a 10', 'b 0', 'a 9', 'b 0.1', 'b 0.2'].map((row) => ({ Kind: row[0], Amount: row.slice(2) })),
    },
  ));

test('a line whose values are all empty takes no space, with components beside it or not', async () => {
  const xml = '<p>{{A}}<br/>{{B}} {{C}}<br/>end</p><p>{{A}}</p><p/><p>last</p>';
  for (const End of [Fragment, Through]) {
    const address = ({ A, B, C }) => (
      <>
        <P>
          {A}
          <Br />
          {B} {C}
          <Br />
          <End>end</End>
        </P>
        <P>{A}</P>
        <P />
        <P>last</P>
      </>
    );
    await expectSame(<GroupRegion name="Rows">{address}</GroupRegion>, xml, [{ A: null, B: '', C: 'c' }]);
  }
});

test('a prop may take any number of values', () =>
  expectSame(
    <TableRegion name="Rows">{({ Width }) => <Box width={Width} height={2} background="red" />}</TableRegion>,
    '{{TableStart:Rows}}<box width="{{Width}}" height="2" background="red"/>{{TableEnd:Rows}}',
    range(60).map((Width) => ({ Width })),
  ));

test('tallies in a cell of blocks count with their row', () =>
  expectSame(
    <Table>
      <Footer>
        <Row>
          <Cell>
            <Total of="net" format="#,##0.00" />
          </Cell>
        </Row>
      </Footer>
      <TableRegion name="Rows">
        {({ Net }) => (
          <Row>
            <Cell>
              <P>
                {Net}
                <Tally name="net" value={Net} />
              </P>
            </Cell>
          </Row>
        )}
      </TableRegion>
    </Table>,
    `<table><footer><row><cell><total of="net" format="#,##0.00"/></cell></row></footer>
      {{TableStart:Rows}}<row><cell><p>{{Net}}<tally name="net" value="{{Net}}"/></p></cell></row>{{TableEnd:Rows}}</table>`,
    range(150).map((number) => ({ Net: number === 1 ? '1,50' : `${number}.000` })),
  ));

test('contents, links, drawings and rich text are those of XML', () =>
  expectSame(
    <GroupRegion name="Rows">
      {({ Name, Notes, Url }) => (
        <>
          <Toc />
          <Heading>{Name}</Heading>
          <P>
            <Link href={Url}>site</Link>
          </P>
          <Drawing width={40} height={20}>
            <Rect width={10} height={5} fill="red" />
            <Circle cx={5} cy={5} r={3} />
            <Text y={15}>{Name}</Text>
          </Drawing>
          <Html value={`<i>${Name}</i>`}>
            <Style for="i" color="red" />
          </Html>
          <Markdown value={Notes} />
        </>
      )}
    </GroupRegion>,
    `{{GroupStart:Rows}}<toc/><heading>{{Name}}</heading><p><link href="{{Url}}">site</link></p>
      <drawing width="40" height="20"><rect width="10" height="5" fill="red"/><circle cx="5" cy="5" r="3"/><text y="15">{{Name}}</text></drawing>
      <html value="&lt;i>{{Name}}&lt;/i>"><style for="i" color="red"/></html><markdown value="{{Notes}}"/>{{GroupEnd:Rows}}`,
    ['One', 'Two'].map((Name) => ({ Name, Notes: '- **a**\n- b', Url: 'https://example.com/' })),
  ));

test('a chart whose function reads the record around it is drawn anew for each', () =>
  expectSame(
    <GroupRegion name="Scales">
      {({ By }) => <Chart type="line" source="Points" label="X" value={({ X }) => X * By} />}
    </GroupRegion>,
    '{{GroupStart:Scales}}<chart type="line" source="Points" label="X" value="{{mul X By}}"/>{{GroupEnd:Scales}}',
    { Scales: [{ By: 1 }, { By: -7 }], Points: range(30).map((X) => ({ X })) },
  ));

test('Field formats as the helpers do, by the nearest locale, and passes through onField', () =>
  expectSame(
    <P locale="de-DE" currency="EUR">
      <Field name="Net" format="currency" /> <Field name="Net" format="0.0" />{' '}
      <Field name="Due" format="long" /> <Field name="Due" format="d MMM" /> <Field name="buyer.name" />{' '}
      <Field name="@param.Year" /> as written
    </P>,
    `<p locale="de-DE" currency="EUR">{{currency Net}} {{number Net "0.0"}} {{date Due "long"}} {{date Due "d MMM"}} {{buyer.name}} {{@param.Year}} as written</p>`,
    { Net: '1234.5', Due: '2026-03-04', Buyer: { Name: 'Ada' } },
    { params: { Year: 2026 }, onField: ({ value }) => String(value).toUpperCase() },
  ));

test('a component that returns the document is repeated for each record, with its sources and its own locale', async () => {
  function Letter() {
    const { Name, Locale, Double, Lines } = useRecord();
    const { currency, sum } = useHelpers();
    return (
      <Document title={`To ${Name.toUpperCase()}`} locale={Locale} currency="EUR">
        <Data>
          <Source name="People">
            <Computed name="Double" value={(_, { mul, sum }) => mul(sum('Lines', 'Net'), 2)} />
          </Source>
        </Data>
        <P>
          {currency(sum('Lines', 'Net'))} {Double} {Lines.length}
        </P>
        <TableRegion name="Lines">{({ Net }) => <P>{Net}</P>}</TableRegion>
      </Document>
    );
  }
  const people = [
    { Name: 'a', Locale: 'de-DE', Lines: [{ Net: 1000 }, { Net: 2 }] },
    { Name: 'b', Locale: 'en-GB', Lines: [{ Net: 3000 }] },
  ];
  const xml = `<document title="To {{upper Name}}" locale="{{Locale}}" currency="EUR">
    <data><source name="People"><computed name="Double" value="{{mul (sum 'Lines' 'Net') 2}}"/></source></data>
    <p>{{currency (sum "Lines" "Net")}} {{Double}} {{count "Lines"}}</p>{{TableStart:Lines}}<p>{{Net}}</p>{{TableEnd:Lines}}</document>`;
  await expectSame(<Letter />, xml, people, { whole: true });
  expect(await pagesIn(await bytesOf(<Letter />, people, { whole: true }))).toEqual([
    ['1.002,00 € 2004 2', '1000', '2'],
    ['€3,000.00 6000 1', '3000'],
  ]);
});
