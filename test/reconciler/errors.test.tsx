import { expect, test } from 'vitest';
import {
  Box,
  Cell,
  Document,
  Field,
  Font,
  fromJsx,
  GroupRegion,
  Header,
  Image,
  P,
  Row,
  Section,
  Table,
  TableRegion,
  Tally,
  Total,
  useHelpers,
  useRecord,
} from '../../reconciler/index.js';
import { failure } from '../support/layout.js';
import { faultOf } from './support.js';

const data = { Rows: [{ Id: 1, Net: 'n/a' }] };
const each = (content) => <TableRegion name="Rows">{content}</TableRegion>;
const Price = () => <P>{useHelpers().number(useRecord().Net)}</P>;

test.each([
  [<P fontSiz={3} />, '<P> has no prop "fontSiz".', 'Did you mean "fontSize"?'],
  [<P style={{}} />, '<P> has no prop "style".', 'Each style is a prop of its own, as in color="navy".'],
  [<P textAlign="centre" />, /^textAlign must be one of .*, not "centre"\.$/, 'Did you mean "center"?'],
  [<P width={NaN} />, /NaN/],
  [<Image src="a.png" alt={{}} />, /^alt is a list or an object/],
  [<P locale={() => 'de'} />, 'locale cannot be a function.'],
  [<P className="big" />, 'There is no style named "big".'],
  [<Tally value={1} />, '<Tally> needs the prop name.'],
  [<Row />, '<Row> cannot stand in <Document>.', 'It belongs in <Table>.'],
  [<Table>{0}</Table>, 'Text cannot stand directly in <Table>.', 'Put it in a <Cell>.'],
  [<Table>{each(<Cell />)}</Table>, '<Cell> cannot stand in <Table>.'],
  [<Image src="a.png">x</Image>, 'Text cannot stand directly in <Image>.'],
  [
    <Box>
      <p />
    </Box>,
    'There is no element <p>.',
  ],
  [
    each(<Section />),
    '<Section> cannot stand directly in this region.',
    'Use a <GroupRegion> directly in the <Document>.',
  ],
  [each(<Header />), '<Header> cannot stand directly in this region.'],
  [
    <GroupRegion name="Rows">
      <Font family="a" src="a.ttf" />
    </GroupRegion>,
    '<Font> cannot depend on data.',
  ],
  [<TableRegion />, '<TableRegion> needs the prop name.'],
  [<TableRegion name="Row" />, 'There is no table or list "Row".', 'Did you mean "Rows"?'],
  [<TableRegion name="Rows" where="Id > 1" />, '<TableRegion> takes a function of the record as its where.'],
  [<TableRegion name="Rows" where={(row) => row.A.B} />, /^The function given as where failed: Cannot read/],
  [each(<Field name="Nett" />), 'There is no field "Nett".', 'Did you mean "Net"?'],
  [each(<Field name="Net">x</Field>), '<Field> has no prop "children".'],
  [each(<Price />), 'In <Price>: The value is "n/a", which is not a number.'],
  [each((_, { currency }) => currency(1)), 'No currency is set.', /currency\(total, "EUR"\)/],
  [
    each((_, { running }) => running('Id')),
    'The region keeps no running total of "Id".',
    'Give it running="Id".',
  ],
  [each((row) => row.A.B), /^The region Rows failed: Cannot read/],
  [each((row) => <P>{row}</P>), 'An object cannot be printed.'],
  [<P>{() => 'x'}</P>, /Only a region takes a function/],
  [each(() => () => 'x'), /Only a region takes a function/],
  [
    <>
      {each(<Tally name="net" value={1} />)}
      <P>
        <Total of="nett" />
      </P>
    </>,
    'There is no tally named "nett".',
    'Did you mean "net"?',
  ],
])('fault %#', async (element, message, hint = undefined) => {
  const error = await faultOf(element, data);
  const matches = (expected) => (typeof expected === 'string' ? expected : expect.stringMatching(expected));
  expect(error.message).toEqual(matches(message));
  if (hint) expect(error.hint).toEqual(matches(hint));
});

test('a thrown error keeps its cause, and names the component, the file and the record', async () => {
  const cause = new RangeError('Too low');
  function Balance() {
    throw cause;
  }
  const error = await faultOf(
    <TableRegion name="Rows" recordKey="Id">
      <Box>
        <Balance />
      </Box>
    </TableRegion>,
    data,
  );
  expect(error).toMatchObject({ code: 'component-failed', message: '<Balance> failed: Too low', cause });
  expect(error.record).toEqual({ region: 'Rows', number: 1, key: '1' });
  expect(error.location.file).toMatch(/errors\.test\.tsx$/);
});

test('a component outside the region of a single table has no record', async () => {
  const Name = () => <P>{useRecord().Id}</P>;
  const error = await faultOf(
    <>
      <Name />
      {each(<Name />)}
    </>,
    data.Rows,
  );
  expect(error.message).toBe('In <Name>: There is no record outside the region.');
});

test('the root must be one document', async () => {
  expect((await faultOf(<P />, {}, { whole: true })).message).toBe(
    'A template must render one <Document>, not <P>.',
  );
  expect((await failure(() => fromJsx(Document))).code).toBe('usage');
});

test('a document for each record cannot choose its font files', async () => {
  const Letter = () => <Document>{useRecord().Id === 1 && <Font family="a" src="a.ttf" />}</Document>;
  expect((await faultOf(<Letter />, data.Rows, { whole: true })).message).toBe(
    '<Font> cannot depend on data.',
  );
});
