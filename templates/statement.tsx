import type { Decimal } from 'fanfold';
import {
  Barcode,
  Box,
  Br,
  Cell,
  Chart,
  Column,
  Computed,
  Data,
  Document,
  Field,
  Footer,
} from 'fanfold/react';
import { GroupRegion, Header, Heading, Image, Leader, P, PageCount, PageNumber, Row } from 'fanfold/react';
import { Section, Source, Span, Style, Table, TableRegion, Tally, Total } from 'fanfold/react';
import { useHelpers, useRecord, type Content } from 'fanfold/react';

type Entry = Record<'Date' | 'Reference' | 'Description' | 'Amount', string>;
type Statement = Record<'Account' | 'Name' | 'Address' | 'From' | 'To' | 'Opening', string> & {
  Closing: Decimal;
};

const BRAND_RULE = '1 solid #14504a';

function PaymentSlip() {
  const { Account, Closing, To } = useRecord<Statement>();
  const { addDays, currency, date } = useHelpers();
  return (
    <Box layout="row" gap={18}>
      <Box width="3*">
        <P className="brand" fontSize={13} marginBottom={4}>
          Payment slip
        </P>
        <P>
          Pay Tidewater Roasters Ltd
          <Br />
          Sort code 00-00-00, account 00000000
        </P>
        <P className="muted" marginTop={6}>
          Scan the code to pay online, or return this slip.
        </P>
      </Box>
      <Box width="2*">
        <P className="label">Reference</P>
        <P fontSize={11} marginBottom={8}>
          {Account}
        </P>
        <P className="label">Amount due by {date(addDays(To, 30), 'd MMM yyyy')}</P>
        <P className="brand" fontSize={16}>
          {currency(Closing)}
        </P>
      </Box>
      <Barcode
        type="qrcode"
        width="30mm"
        value={`https://pay.tidewater.example/${Account}?amount=${Closing}`}
        alt="Pay online"
      />
    </Box>
  );
}

function Overview() {
  const { Account, Address, Closing, From, Name, To } = useRecord<Statement>();
  const { currency, date } = useHelpers();
  return (
    <>
      <Box layout="row" gap={12}>
        <Image src="logo.svg" width={44} alt="Tidewater Roasters" />
        <Box>
          <P className="brand" fontSize={14} lineHeight={1.2}>
            Tidewater Roasters
          </P>
          <P className="muted" fontSize={9}>
            The Old Sail Loft, Penryn TR10 8AE
            <Br />
            accounts@tidewater.example
          </P>
        </Box>
        <Box textAlign="right">
          <Heading
            bookmark={`${Account} ${Name}`}
            fontSize={26}
            fontWeight={300}
            lineHeight={1}
            margin="0 0 3"
          >
            Statement
          </Heading>
          <P fontWeight={600}>
            {date(From, 'd MMMM')} to {date(To, 'd MMMM yyyy')}
          </P>
        </Box>
      </Box>
      <Box layout="row" gap={28} margin="28 0 18">
        <Box>
          <P className="label" marginBottom={3}>
            Account {Account}
          </P>
          <P fontWeight={600} fontSize={11}>
            {Name}
          </P>
          <P>{Address}</P>
          <Box background="#eef5f3" borderRadius={6} padding="10 14" marginTop={14} width={165}>
            <P className="label">Balance due</P>
            <P className="brand" fontSize={22}>
              {currency(Closing)}
            </P>
          </Box>
        </Box>
        <Chart
          type="bar"
          source="Months"
          label="Month"
          value="Invoiced, Paid"
          format="¤#,##0"
          colors="#14504a #d9a441"
          width={260}
          height={135}
          fontSize={8}
          alt="Amounts invoiced and paid in each month"
        />
      </Box>
    </>
  );
}

/** The balance at the place where it lands on the page, which only layout knows. */
function Balance() {
  const { Opening } = useRecord<Statement>('Statement');
  return <Total of="balance" start={Opening} format="currency" />;
}

function Carry({ label, closing, children }: { label: string; closing?: boolean; children: Content }) {
  return (
    <Row className={closing ? 'carry brand' : 'carry'} borderTop={closing && BRAND_RULE}>
      <Cell colSpan={5} role="rowheader">
        {label}
      </Cell>
      <Cell>{children}</Cell>
    </Row>
  );
}

function EntryRow() {
  const entry = useRecord<Entry>();
  const { abs, currency, date, gt, lt } = useHelpers();
  return (
    <Row>
      <Tally name="balance" value={entry.Amount} />
      <Cell>{date(entry.Date, 'd MMM')}</Cell>
      <Cell className="muted">{entry.Reference}</Cell>
      <Cell>{entry.Description}</Cell>
      <Cell>{gt(entry.Amount, 0) && currency(entry.Amount)}</Cell>
      <Cell>{lt(entry.Amount, 0) && currency(abs(entry.Amount))}</Cell>
      <Cell>
        <Balance />
      </Cell>
    </Row>
  );
}

function Entries() {
  return (
    <Table>
      <Style for="cell" padding="3.5 5" borderBottom="0.5 solid #e3e7ea" />
      <Style name="carry" fontWeight={600} background="#eef5f3" />
      <Column width={48} />
      <Column width={66} />
      <Column width="*" />
      <Column width={68} textAlign="right" />
      <Column width={68} textAlign="right" />
      <Column width={72} textAlign="right" />
      <Header>
        <Row className="label" borderBottom={BRAND_RULE}>
          {['Date', 'Reference', 'Description', 'Charges', 'Credits', 'Balance'].map((title) => (
            <Cell key={title}>{title}</Cell>
          ))}
        </Row>
      </Header>
      <Header on="first">
        <Carry label="Opening balance">
          <Field name="Opening" format="currency" />
        </Carry>
      </Header>
      <Header on="not-first">
        <Carry label="Brought forward">
          <Balance />
        </Carry>
      </Header>
      <Footer on="not-last">
        <Carry label="Carried forward">
          <Balance />
        </Carry>
      </Footer>
      <Footer on="last">
        <Carry label="Closing balance" closing>
          <Field name="Closing" format="currency" />
        </Carry>
      </Footer>

      <GroupRegion name="Entries" by="Month">
        <Row repeat className="brand" paddingTop={9}>
          <Cell colSpan={6}>
            <Field name="Month" />
          </Cell>
        </Row>
        <TableRegion name="Entries">
          <EntryRow />
        </TableRegion>
      </GroupRegion>
    </Table>
  );
}

export default function Statements() {
  return (
    <Document
      title={(statement: Statement) => `Statement ${statement.Account}`}
      author="Tidewater Roasters"
      lang="en-GB"
      locale="en-GB"
      currency="GBP"
      fontSize={9.5}
      color="#1f2933"
    >
      <Data sample="../samples/statements.json">
        <Source name="Statement" from="statements" recordKey="Account">
          <Computed
            name="Closing"
            value={({ Opening }: Statement, { add, sum }) => add(Opening, sum('Entries', 'Amount'))}
          />
        </Source>
        <Source name="Entries">
          <Computed name="Month" value={(entry: Entry, { date }) => date(entry.Date, 'MMMM yyyy')} />
        </Source>
      </Data>
      <Style name="brand" color="#14504a" fontWeight="bold" />
      <Style name="muted" color="#667480" />
      <Style
        name="label"
        color="#667480"
        fontSize={7.5}
        fontWeight={600}
        letterSpacing={0.6}
        textTransform="uppercase"
      />

      <GroupRegion name="Statement">
        {({ Account, Name }: Statement) => (
          <Section size="A4" margin="18mm 18mm 20mm">
            <Header on="not-first" margin="10mm 0 4mm">
              <P className="muted">
                <Span className="brand">Tidewater Roasters</Span>
                <Leader pattern=" " />
                {Name}, account {Account}
              </P>
            </Header>
            <Footer on="last" borderTop="0.75 dashed #98a4ae" padding="14 0 16" marginTop={12}>
              <PaymentSlip />
            </Footer>
            <Footer className="muted" fontSize={8}>
              <P>
                Questions? accounts@tidewater.example
                <Leader pattern=" " />
                Page <PageNumber /> of <PageCount />
              </P>
            </Footer>
            <Overview />
            <Entries />
          </Section>
        )}
      </GroupRegion>
    </Document>
  );
}
