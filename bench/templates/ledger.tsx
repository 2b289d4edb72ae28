import { Cell, Column, Document, Font, Footer, Header, P, PageCount, PageNumber } from 'fanfold/react';
import { Row, Section, Style, Table, TableRegion } from 'fanfold/react';

type Entry = Record<'Entry' | 'Date' | 'Account' | 'Memo' | 'Amount', string>;

export default function Ledger() {
  return (
    <Document fontFamily="Sans" fontSize={9} lineHeight={1.15}>
      <Font family="Sans" src="LiberationSans-Regular.ttf" />
      <Font family="Sans" src="LiberationSans-Bold.ttf" weight="bold" />
      <Style for="cell" padding={3} borderBottom="0.5 solid black" />
      <Section size="A4" margin="60 40">
        <Header>
          <P>Northwind Traders</P>
        </Header>
        <Footer>
          <P>
            Page <PageNumber /> of <PageCount />
          </P>
        </Footer>
        <Table>
          <Column width={45} />
          <Column width={60} />
          <Column width={150} />
          <Column width={200} />
          <Column width={60} textAlign="right" />
          <Header>
            <Row fontWeight="bold">
              <Cell>Entry</Cell>
              <Cell>Date</Cell>
              <Cell>Account</Cell>
              <Cell>Memo</Cell>
              <Cell>Amount</Cell>
            </Row>
          </Header>
          <TableRegion name="Entries">
            {(entry: Entry) => (
              <Row>
                <Cell>{entry.Entry}</Cell>
                <Cell>{entry.Date}</Cell>
                <Cell>{entry.Account}</Cell>
                <Cell>{entry.Memo}</Cell>
                <Cell>{entry.Amount}</Cell>
              </Row>
            )}
          </TableRegion>
        </Table>
      </Section>
    </Document>
  );
}
