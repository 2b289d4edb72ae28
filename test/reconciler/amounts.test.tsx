import { test } from 'vitest';
import { Document, P, TableRegion, useHelpers } from '../../reconciler/index.js';
import { expectSame } from './support.js';

const data = { Rows: [{ Amount: '-1234.565' }] };
const inRows = (Line) => (
  <Document currency="USD">
    <TableRegion name="Rows">{(row) => <Line {...row} />}</TableRegion>
  </Document>
);
const inXml = (content) =>
  `<document currency="USD">{{TableStart:Rows}}${content}{{TableEnd:Rows}}</document>`;

test('words takes a currency and decimals', async () => {
  function Line({ Amount }) {
    const { words } = useHelpers();
    return <P>{[words(Amount), words(Amount, { decimals: 0 }), words(Amount, 'KWD')].join('; ')}</P>;
  }
  const xml = '<p>{{words Amount}}; {{words Amount decimals=0}}; {{words Amount "KWD"}}</p>';
  await expectSame(inRows(Line), inXml(xml), data);
});

test('the words of a formatted amount stay with it', async () => {
  function Line({ Amount }) {
    const { currency } = useHelpers();
    return <P width={110}>You owe {currency(Amount, { display: 'name' })} now</P>;
  }
  await expectSame(
    inRows(Line),
    inXml('<p width="110">You owe {{currency Amount display="name"}} now</p>'),
    data,
  );
});

test('values are isolated, and typed text is not', async () => {
  const Line = ({ Amount }) => (
    <P direction="rtl">
      {'Acme Inc.'} {'Ann'} ({Amount}) paid for {'Bob'}!
    </P>
  );
  const xml =
    '<p direction="rtl">{{concat "Acme Inc."}} {{concat "Ann"}} ({{Amount}}) paid for {{concat "Bob"}}!</p>';
  await expectSame(inRows(Line), inXml(xml), data);
});
