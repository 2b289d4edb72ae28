import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LETTER, orderFolder, ORDERS, pdfIn, startPreview } from '../../preview/support.js';
import { fanfold, folderWith, PROJECT } from '../../support/command.js';
import { textsOf } from '../../support/pdf.js';

const STARTERS = readdirSync(join(PROJECT, 'templates')).filter((name) => /\.(xml|tsx)$/.test(name));
const starter = (name) => readFileSync(join(PROJECT, 'templates', name), 'utf8');

// That one needs a file for each record.
test.each(STARTERS.filter((name) => name !== 'e-invoice.xml'))(
  'the preview of %s is the PDF that render writes',
  async (name) => {
    const cwd = join(PROJECT, 'templates');
    const view = await (await startPreview(cwd, name)).view({ record: 'all' });
    const [, sample] = /sample="(.*?)"/.exec(starter(name));
    const { stdout } = fanfold(['render', name, '--data', sample, '-o', '-'], {
      cwd,
      env: { SOURCE_DATE_EPOCH: '0' },
    });
    expect(view.problems).toEqual([]);
    expect(pdfIn(view).equals(stdout)).toBe(true);
    // The maps are in reading order, also where contents come in front.
    const firstTexts = view.pages.maps.map(({ spots }) =>
      spots.findLast(({ kind }) => kind === 'text').label.trim(),
    );
    expect(await textsOf(stdout)).toEqual(firstTexts.map((text) => expect.stringContaining(text)));
  },
);

test('a map gives the place, the line and the record of text, also when it is turned or late', async () => {
  const cwd = folderWith({
    'page.xml': `<document size="200 200" margin="20" font-size="10">
      <footer><page-count/></footer>
      <area x="50" y="50" width="100" height="100" rotate="180"><p>Turned</p></area>
      <box width="80" height="30" margin-left="10"><p>{{Name}}</p></box><page-break/><p>End</p>
    </document>`,
    'rows.csv': 'Name\nFirst',
  });
  const { maps, places, records } = (await (await startPreview(cwd, 'page.xml', '-d', 'rows.csv')).view())
    .pages;
  const spot = (text) => maps[0].spots.find(({ label }) => label === text);
  expect(maps[0].body).toEqual({ x: 20, y: 20, width: 160, height: 160 });
  expect(spot('box')).toMatchObject({ x: 30, y: 20, width: 80, height: 30 });
  expect([spot('First').x, places[spot('First').place].line]).toEqual([30, 4]);
  expect(records[spot('First').record].fields).toEqual([{ name: 'Name', value: 'First', kind: 'value' }]);
  expect(spot('Turned').x + spot('Turned').width).toBeCloseTo(150, 1);
  expect([places[spot('2').place].line, spot('2').y > 180]).toEqual([2, true]);
});

test('a long document is cut short, and is still a sound PDF', async () => {
  const cwd = orderFolder({
    'order.xml': LETTER.replace('<heading>', '<footer>of <page-count/></footer><heading>'),
  });
  const { view } = await startPreview(cwd, 'order.xml');
  const cut = await view({ record: { number: 2 }, maxPages: 2 });
  expect([cut.pages.truncated, (await textsOf(pdfIn(cut))).length]).toEqual([true, 2]);
  expect((await view({ record: { number: 2 }, maxPages: 3 })).pages.truncated).toBe(false);
});

test('a record is kept by its key when the data changes, and else by its place', async () => {
  const cwd = orderFolder();
  const { view } = await startPreview(cwd, 'order.xml');
  writeFileSync(join(cwd, 'orders.json'), JSON.stringify({ orders: ORDERS.slice(1) }));
  expect((await view({ record: { number: 3, key: 'C3' } })).record).toEqual({ number: 2, key: 'C3' });
  expect((await view({ record: { number: 1, key: 'A1' } })).record).toEqual({ number: 1, key: 'B2' });
  expect((await view({ record: { number: 9 } })).record).toEqual({ number: 3, key: 'D4' });
});

test('records are found by words and by the value of a field', async () => {
  const { send } = await startPreview(orderFolder(), 'order.xml');
  const keys = async (text, field = undefined, test = undefined, value = '') => {
    const { body } = await send('POST', '/api/search', {
      text,
      count: 10,
      filter: field && { field, test, value },
    });
    return body.records?.map(({ key }) => key).join() ?? body.message;
  };
  expect(await keys('CAFE estr')).toBe('D4');
  expect(await keys('part 67')).toBe('B2');
  expect(await keys('#3')).toBe('C3,D4');
  expect(await keys('', 'Total', 'above', '9')).toBe('B2,C3,D4');
  expect(await keys('leeds', 'Total', 'below', '35')).toBe('A1');
  expect(await keys('', 'City', 'is', 'porto')).toBe('B2');
  expect(await keys('', 'City', 'is-not', 'porto')).toBe('A1,C3,D4');
  expect(await keys('', 'City', 'empty')).toBe('C3');
  expect(await keys('', 'Lines.Item', 'contains', 't 3')).toBe('B2,D4');
  expect(await keys('', 'Total', 'above', 'lots')).toContain('not a number');
});

test('the scan finds the worst records', async () => {
  const { view, events } = await startPreview(orderFolder(), 'order.xml');
  const next = await events();
  await view();
  const { scan } = await next((event) => event.scan && event.scan.state !== 'running');
  expect(scan).toMatchObject({ state: 'done', records: 4, withProblems: 1 });
  expect(Object.values(scan.worst).map(([{ key, detail }]) => `${key}: ${detail}`)).toEqual([
    'B2: 3 pages',
    'D4: 39 characters in City',
    'C3: 2 empty: Customer, City',
    expect.stringMatching(/^D4: .*wide/),
  ]);
});

test('all the faults of a template come at once', async () => {
  const { view } = await startPreview(
    folderWith({ 'page.xml': '<document>\n<pp/>\n<p colr="red"/></document>' }),
    'page.xml',
  );
  expect((await view()).problems.map(({ location }) => location.line).sort()).toEqual([2, 3]);
});

test.each(STARTERS.filter((name) => name.endsWith('.xml')))(
  '%s renders from made-up records',
  async (name) => {
    const cwd = folderWith({
      [name]: starter(name).replace(/ sample=".*?"/, ''),
      'logo.svg': starter('logo.svg'),
    });
    for (const folder of ['fonts', 'messages'])
      cpSync(join(PROJECT, 'templates', folder), join(cwd, folder), { recursive: true });
    const view = await (await startPreview(cwd, name)).view({ record: 'all' });
    expect([view.madeUp, view.problems.filter(({ severity }) => severity === 'error')]).toEqual([true, []]);
    if (name === 'invoice.xml')
      expect((await textsOf(pdfIn(view)))[0]).toMatch(/Harbour Lane Bakery.*Oak shelf.*Total £\d/);
  },
);

test('records are made up for JSX too, and none for a template that reads none', async () => {
  const cwd = folderWith({
    'plain.xml': '<document><p>Fixed</p></document>',
    'page.tsx': `import { Document, Field, P, TableRegion } from 'fanfold/react';
      export default () => <Document currency="USD"><P><Field name="Customer" /></P>
        <TableRegion name="Lines"><P><Field name="Product" /> <Field name="Due" format="currency" /></P></TableRegion>
      </Document>;`,
  });
  const view = await (await startPreview(cwd, 'page.tsx')).view();
  expect(view.problems).toEqual([]);
  expect((await textsOf(pdfIn(view)))[0]).toMatch(/^Harbour Lane Bakery Oak shelf, 80 cm \$\d/);
  expect(await (await startPreview(cwd, 'plain.xml')).view()).toMatchObject({ madeUp: false, problems: [] });
});
