import {
  Component,
  createContext,
  lazy,
  memo,
  startTransition,
  Suspense,
  use,
  useContext,
  useDeferredValue,
  useEffect,
  useLayoutEffect,
  useMemo,
  useReducer,
  useState,
} from 'react';
import { expect, test } from 'vitest';
import {
  Cell,
  Document,
  fromJsx,
  GroupRegion,
  P,
  Row,
  Table,
  TableRegion,
  useRecord,
} from '../../reconciler/index.js';
import { DateTime, Decimal, render, renderEach } from '../../src/index.js';
import { range } from '../support/layout.js';
import { faultOf, pagesIn, printed, streamOf } from './support.js';

const rows = (count) => range(count).map((Id) => ({ Id }));
const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));

class Boundary extends Component {
  state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });
  render = () => (this.state.error ? <P>{this.state.error.message}</P> : this.props.children);
}

test('text is plain, keeps its spaces, and may be a number or a date', async () => {
  const Through = ({ children }) => children;
  const price = Decimal.parse('1.50');
  const content = (
    <>
      <P bookmark="{{Secret}}">{'{{Secret}} <b>'}</P>
      <P>
        {0} {10n} {price} {DateTime.parse('2026-01-02')}
        {false}
        {null}
      </P>
      <P>
        <Through>{price}</Through>
      </P>
    </>
  );
  expect(await printed(content, { Secret: 'x' })).toEqual(['{{Secret}} <b>', '0 10 1.50 2026-01-02', '1.50']);
});

test('context reaches into nested and streamed regions, with the value that it settled on', async () => {
  const [Theme, Owner] = [createContext('none'), createContext('nobody')];
  const Line = memo(() => (
    <P>
      {useContext(Theme)} {use(Owner)} {useRecord().Id}
    </P>
  ));
  function Themed({ children }) {
    const [theme, setTheme] = useState('light');
    useEffect(() => setTheme('dark'), []);
    return (
      <Theme value="outer">
        <Theme value={theme}>{children}</Theme>
      </Theme>
    );
  }
  const content = (
    <Themed>
      <GroupRegion name="Groups">
        {({ Name }) => (
          <Owner.Provider value={Name}>
            <TableRegion name="Rows">
              <Line />
            </TableRegion>
          </Owner.Provider>
        )}
      </GroupRegion>
    </Themed>
  );
  const Groups = streamOf(['a', 'b'].map((Name) => ({ Name, Rows: streamOf(rows(600)) })));
  expect(await printed(content, { Groups })).toEqual(
    ['a', 'b'].flatMap((name) => range(600).map((id) => `dark ${name} ${id}`)),
  );
});

test('each record starts with fresh state, and every effect is cleaned up', async () => {
  let mounted = 0;
  function Counter() {
    const { Id } = useRecord();
    const [first] = useState(Id);
    const [count, bump] = useReducer((number) => number + 1, 0);
    useLayoutEffect(() => void (count < 2 && bump()));
    useEffect(() => (mounted++, () => void mounted--), []);
    return (
      <P>
        {useMemo(() => first * 10, [])} {count}
      </P>
    );
  }
  expect(
    await printed(
      <TableRegion name="Rows">
        <Counter />
      </TableRegion>,
      rows(3),
    ),
  ).toEqual(['10 2', '20 2', '30 2']);
  expect(mounted).toBe(0);
});

test('an update may add, remove and move elements', async () => {
  const Entry = ({ name }) => <P>{name}</P>;
  function Shuffled() {
    const [names, setNames] = useState(['a', 'b', 'c']);
    useEffect(() => setNames(['c', 'd', 'a']), []);
    return names.map((name) => <Entry key={name} name={name} />);
  }
  expect(await printed(<Shuffled />)).toEqual(['c', 'd', 'a']);
});

test('transitions and deferred values are waited for', async () => {
  function Slow() {
    const [state, setState] = useState('old');
    useEffect(() => startTransition(() => setState('new')), []);
    return (
      <P>
        {useDeferredValue('final', 'first')} {state}
      </P>
    );
  }
  expect(
    await printed(
      <TableRegion name="Rows">
        <Slow />
      </TableRegion>,
      rows(2),
    ),
  ).toEqual(['final new', 'final new']);
});

test('a boundary inside a region replaces only the record that failed', async () => {
  function Risky() {
    const { Id } = useRecord();
    if (Id === 2) throw new Error('No two');
    return <P>{Id}</P>;
  }
  const inside = (
    <TableRegion name="Rows">
      <Boundary>
        <Risky />
      </Boundary>
    </TableRegion>
  );
  expect(await printed(inside, rows(3))).toEqual(['1', 'No two', '3']);
  const around = (
    <Boundary>
      <TableRegion name="Rows">
        <Risky />
      </TableRegion>
    </Boundary>
  );
  expect(await faultOf(around, rows(3))).toMatchObject({
    message: '<Risky> failed: No two',
    record: { number: 2 },
  });
});

test('promises are waited for, once each, and a fallback never prints', async () => {
  let asked = 0;
  const Value = ({ promise }) => use(promise);
  function Fetched() {
    const { Id } = useRecord();
    const promise = useMemo(() => (asked++, later(`#${Id}`)), [Id]);
    return (
      <Row>
        <Cell>
          <Suspense fallback="Loading">
            <Value promise={promise} />
          </Suspense>
        </Cell>
      </Row>
    );
  }
  const Late = lazy(() => later({ default: () => <P>lazy</P> }));
  const content = (
    <>
      <P>
        <Value promise={later('top')} />
      </P>
      <GroupRegion name="Groups">
        <Late />
        <Table>
          <TableRegion name="Rows">
            <Fetched />
          </TableRegion>
        </Table>
      </GroupRegion>
    </>
  );
  const lines = (count) => ['lazy', ...range(count).map((id) => `#${id}`)];
  const Groups = [{ Rows: rows(3) }, { Rows: rows(100) }, { Rows: rows(130) }];
  expect(await printed(content, { Groups })).toEqual(['top', ...lines(3), ...lines(100), ...lines(130)]);
  expect(asked).toBe(233);
});

test('a rejected promise reaches a boundary, or else fails the job', async () => {
  const Broken = ({ promise }) => use(promise);
  const rejected = () => later().then(() => Promise.reject(new Error('Offline')));
  expect(
    await printed(
      <Boundary>
        <Broken promise={rejected()} />
      </Boundary>,
    ),
  ).toEqual(['Offline']);
  expect((await faultOf(<Broken promise={rejected()} />)).message).toBe('<Broken> failed: Offline');
});

test('a component that makes a new promise each time is stopped', async () => {
  const afterTurns = async () => {
    for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
  };
  const Endless = () => use(afterTurns());
  expect((await faultOf(<Endless />)).message).toContain('waits for a new promise each time');
});

test('a long table is rendered only as its pages are asked for', async () => {
  let [read, rendered] = [0, 0];
  async function* endless() {
    for (;;) yield { Id: ++read };
  }
  const row = ({ Id }) => (
    rendered++,
    (
      <Row>
        <Cell>{Id}</Cell>
      </Row>
    )
  );
  const template = fromJsx(
    <Document>
      <Table columns="*">
        <TableRegion name="Rows">{row}</TableRegion>
      </Table>
    </Document>,
  );
  const job = render(template, endless());
  for await (const chunk of job) if (chunk.length > 0 && job.summary.pages === 3) break;
  expect(rendered).toBeGreaterThan(100);
  expect(rendered).toBeLessThan(300);
  expect(read).toBeLessThan(3000);
});

test('jobs of one template may run at once, and one that fails leaves the others whole', async () => {
  const promises = range(4).map((id) => later(`done ${id}`));
  function Page() {
    const { Id } = useRecord();
    if (Id === 3) throw new Error('Bad');
    return (
      <Document>
        <P>{use(promises[Id - 1] ?? promises[0])}</P>
      </Document>
    );
  }
  const results = [];
  for await (const { job } of renderEach(fromJsx(<Page />), rows(4)))
    results.push(job.toBytes().then(pagesIn, (error) => error.record.number));
  expect(await Promise.all(results)).toEqual([[['done 1']], [['done 2']], 3, [['done 4']]]);
});
