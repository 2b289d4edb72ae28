import type { Decimal } from 'fanfold';
import {
  B,
  Box,
  Br,
  Cell,
  Column,
  Computed,
  Data,
  Document,
  Footer,
  GroupRegion,
  Header,
} from 'fanfold/react';
import { Heading, Image, Leader, P, PageCount, PageNumber, Row, Section, Source, Span } from 'fanfold/react';
import { Style, Table, TableRegion, useHelpers, useRecord } from 'fanfold/react';

type Customer = Record<
  'Name' | 'Attention' | 'Address1' | 'Address2' | 'City' | 'Postcode' | 'Country',
  string
>;
type Product = Record<'Name' | 'Detail' | 'Price' | 'VatRate', string>;
type Line = Record<'Sku' | 'Quantity' | 'Discount', string> & { Amount: Decimal };
type Invoice = Record<'Number' | 'Date' | 'TermsDays' | 'Reference' | 'Note', string> &
  Record<'Net' | 'Vat' | 'Total', Decimal>;

const RULE = '0.5 solid #d9dee3';
const BRAND_RULE = '1 solid #14504a';

function Sources() {
  return (
    <Data sample="../samples/invoices">
      <Source name="Invoice" from="invoices" recordKey="Number">
        <Computed name="Net" value={(_, { sum }) => sum('Line', 'Amount')} />
        <Computed name="Vat" value={(_, { round, sum }) => round(sum('Line', 'Tax'), 2)} />
        <Computed name="Total" value={({ Net, Vat }: Invoice) => Net.add(Vat)} />
      </Source>
      <Source name="Customer" from="customers" where="CustomerID = %Invoice.CustomerID%" />
      <Source name="Line" from="lines" where="Invoice = %Invoice.Number%">
        <Computed
          name="Amount"
          value={(line: Line, { mul, record, round, sub }) =>
            round(mul(record<Product>('Product').Price, line.Quantity, sub(1, line.Discount)), 2)
          }
        />
        <Computed
          name="Tax"
          value={(line: Line, { mul, record }) => mul(line.Amount, record<Product>('Product').VatRate)}
        />
      </Source>
      <Source name="Product" from="products" where="Sku = %Line.Sku%" />
    </Data>
  );
}

function Letterhead() {
  const invoice = useRecord<Invoice>();
  const customer = useRecord<Customer>('Customer');
  return (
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
          bookmark={`${invoice.Number} ${customer.Name}`}
          fontSize={26}
          fontWeight={300}
          lineHeight={1}
          margin="0 0 3"
        >
          Invoice
        </Heading>
        <P fontWeight={600} fontSize={11}>
          {invoice.Number}
        </P>
      </Box>
    </Box>
  );
}

function Label({ children }: { children: string }) {
  return (
    <P className="label" marginBottom={3}>
      {children}
    </P>
  );
}

function Summary() {
  const invoice = useRecord<Invoice>();
  const customer = useRecord<Customer>('Customer');
  const { addDays, currency, date } = useHelpers();
  return (
    <Box layout="row" gap={20} margin="36 0 28">
      <Box width="5*">
        <Label>Bill to</Label>
        <P fontWeight={600} fontSize={11}>
          {customer.Name}
        </P>
        <P>{customer.Attention}</P>
        <P>{customer.Address1}</P>
        <P>{customer.Address2}</P>
        <P>
          {customer.City} {customer.Postcode}
        </P>
        <P>{customer.Country}</P>
      </Box>
      <Box width="3*">
        <Label>Issued</Label>
        <P marginBottom={10}>{date(invoice.Date, 'd MMMM yyyy')}</P>
        {invoice.Reference && (
          <>
            <Label>Your reference</Label>
            <P>{invoice.Reference}</P>
          </>
        )}
      </Box>
      <Box width={165}>
        <Box background="#eef5f3" borderRadius={6} padding="12 14">
          <P className="label">Amount due</P>
          <P className="brand" fontSize={22}>
            {currency(invoice.Total)}
          </P>
          <P>by {date(addDays(invoice.Date, invoice.TermsDays), 'd MMMM yyyy')}</P>
        </Box>
      </Box>
    </Box>
  );
}

function LineRow() {
  const line = useRecord<Line>();
  const product = useRecord<Product>('Product');
  const { currency, gt, number, percent } = useHelpers();
  return (
    <Row>
      <Cell>
        <P fontWeight={600}>{product.Name}</P>
        <P className="muted" fontSize={8.5}>
          {line.Sku}
          {product.Detail && ` · ${product.Detail}`}
        </P>
      </Cell>
      <Cell>{number(line.Quantity)}</Cell>
      <Cell>{currency(product.Price)}</Cell>
      <Cell>{gt(line.Discount, 0) && percent(line.Discount)}</Cell>
      <Cell>{percent(product.VatRate)}</Cell>
      <Cell>{currency(line.Amount)}</Cell>
    </Row>
  );
}

function Lines() {
  return (
    <Table>
      <Style for="cell" padding="6 0" borderBottom={RULE} />
      <Column width="*" />
      {[40, 68, 62, 44, 76].map((width) => (
        <Column key={width} width={width} textAlign="right" />
      ))}
      <Header>
        <Row className="label" borderBottom={BRAND_RULE}>
          {['Item', 'Qty', 'Price', 'Discount', 'VAT', 'Amount'].map((title) => (
            <Cell key={title}>{title}</Cell>
          ))}
        </Row>
      </Header>
      <TableRegion name="Line">
        <LineRow />
      </TableRegion>
    </Table>
  );
}

function Payment() {
  const invoice = useRecord<Invoice>();
  const { currency } = useHelpers();
  return (
    <Box layout="row" gap={40} marginTop={18} keepTogether>
      <Box paddingTop={4}>
        <Label>How to pay</Label>
        <P>
          Bank transfer to Tidewater Roasters Ltd
          <Br />
          Sort code 00-00-00, account 00000000
        </P>
        <P>
          Please quote <B>{invoice.Number}</B>.
        </P>
        <P className="muted" marginTop={12}>
          {invoice.Note}
        </P>
      </Box>
      <Table width={182}>
        <Style for="cell" padding="3 0" />
        <Column width="*" role="rowheader" />
        <Column width="*" textAlign="right" />
        <Row>
          <Cell>Subtotal</Cell>
          <Cell>{currency(invoice.Net)}</Cell>
        </Row>
        <Row paddingBottom={7}>
          <Cell>VAT</Cell>
          <Cell>{currency(invoice.Vat)}</Cell>
        </Row>
        <Row className="brand" fontSize={13} borderTop={BRAND_RULE} paddingTop={7}>
          <Cell>Total</Cell>
          <Cell>{currency(invoice.Total)}</Cell>
        </Row>
      </Table>
    </Box>
  );
}

export default function Invoices() {
  return (
    <Document
      title={(invoice: Invoice) => `Invoice ${invoice.Number}`}
      author="Tidewater Roasters"
      lang="en-GB"
      locale="en-GB"
      currency="GBP"
      color="#1f2933"
    >
      <Sources />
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

      <GroupRegion name="Invoice">
        {(invoice: Invoice) => (
          <Section size="A4" margin="18mm 18mm 24mm">
            <Header on="not-first" margin="10mm 0 4mm">
              <P className="muted">
                <Span className="brand">Tidewater Roasters</Span>
                <Leader pattern=" " />
                Invoice {invoice.Number}, continued
              </P>
            </Header>
            <Footer className="muted" fontSize={8} borderTop={RULE} paddingTop={6}>
              <P>
                Tidewater Roasters Ltd · Company no. 00000000 · VAT no. GB 000 0000 00
                <Leader pattern=" " />
                Page <PageNumber /> of <PageCount />
              </P>
            </Footer>
            <Letterhead />
            <Summary />
            <Lines />
            <Payment />
          </Section>
        )}
      </GroupRegion>
    </Document>
  );
}
