import {
  Cell,
  Column,
  Document,
  Font,
  Footer,
  GroupRegion,
  Header,
  P,
  PageCount,
  PageNumber,
} from 'fanfold/react';
import { Row, Section, Style, Table, TableRegion, useRecord } from 'fanfold/react';

type Line = Record<'Sku' | 'Product' | 'Quantity' | 'Price' | 'Amount', string>;
type Invoice = Record<'Number' | 'Date' | 'CompanyName' | 'Address' | 'City' | 'Country' | 'Total', string>;

function InvoicePages() {
  const invoice = useRecord<Invoice>();
  return (
    <Section size="A4" margin="60 40">
      <Header>
        <P>Northwind Traders</P>
      </Header>
      <Footer>
        <P>
          Page <PageNumber /> of <PageCount />
        </P>
      </Footer>
      <P fontSize={18} fontWeight="bold">
        Invoice {invoice.Number}
      </P>
      <P>Date: {invoice.Date}</P>
      <P>{invoice.CompanyName}</P>
      <P>{invoice.Address}</P>
      <P>
        {invoice.City}, {invoice.Country}
      </P>
      <Table>
        <Column width={70} />
        <Column width={235} />
        <Column width={60} textAlign="right" />
        <Column width={70} textAlign="right" />
        <Column width={80} textAlign="right" />
        <Header>
          <Row fontWeight="bold">
            <Cell>Sku</Cell>
            <Cell>Product</Cell>
            <Cell>Quantity</Cell>
            <Cell>Price</Cell>
            <Cell>Amount</Cell>
          </Row>
        </Header>
        <TableRegion name="Lines">
          {(line: Line) => (
            <Row>
              <Cell>{line.Sku}</Cell>
              <Cell>{line.Product}</Cell>
              <Cell>{line.Quantity}</Cell>
              <Cell>{line.Price}</Cell>
              <Cell>{line.Amount}</Cell>
            </Row>
          )}
        </TableRegion>
        <Row fontWeight="bold">
          <Cell />
          <Cell />
          <Cell />
          <Cell>Total</Cell>
          <Cell>{invoice.Total}</Cell>
        </Row>
      </Table>
    </Section>
  );
}

export default function Invoices() {
  return (
    <Document fontFamily="Sans" fontSize={9} lineHeight={1.15}>
      <Font family="Sans" src="LiberationSans-Regular.ttf" />
      <Font family="Sans" src="LiberationSans-Bold.ttf" weight="bold" />
      <Style for="cell" padding={3} borderBottom="0.5 solid black" />
      <GroupRegion name="Invoice">
        <InvoicePages />
      </GroupRegion>
    </Document>
  );
}
