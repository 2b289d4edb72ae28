import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../../src/index.js';
import { leaves } from '../../graphics/support.js';
import { layout } from '../../support/layout.js';
import { documents, write } from '../../support/random-documents.js';

const SEED = Number(process.env.FANFOLD_SEED ?? 20261218);
const RUNS = Number(process.env.FANFOLD_RUNS ?? 300);

const inkOf = ({ x, y, width, size }) => ({
  left: x + 0.3,
  right: x + width - 0.3,
  top: y - 0.6 * size,
  bottom: y,
});
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

test('random documents print every word once and in order, with no overlap and no blank page', async () => {
  const seen = { pages: 0, quiet: 0, noRoom: 0 };
  const property = fc.asyncProperty(documents, async (document) => {
    const { xml, flows } = write(document);
    const result = await layout(xml, undefined, { warnings: true }).catch((error) => {
      if (error instanceof FanfoldError && error.code === 'no-room') return void seen.noRoom++;
      throw new Error(xml, { cause: error });
    });
    if (!result) return;
    const { pages, warnings } = result;
    seen.pages += pages.length;

    // A word may break in a narrow cell, and its flow is followed by the line of the template that it is on.
    const pieces = new Map();
    for (const { texts } of pages)
      for (const { origin, text } of texts)
        pieces.set(origin.location, (pieces.get(origin.location) ?? '') + text);
    const printed = [...pieces.values()].flatMap((text) => text.match(/w\d+z/g) ?? []);
    expect(printed.toSorted(), xml).toEqual(flows.flat().toSorted());
    const place = new Map(printed.map((word, index) => [word, index]));
    for (const flow of flows)
      expect(
        flow.map((word) => place.get(word)),
        xml,
      ).toEqual(flow.map((word) => place.get(word)).sort((a, b) => a - b));

    const overflows = warnings.some(({ code }) => code === 'overflow');
    if (!overflows) seen.quiet++;
    for (const [index, page] of pages.entries()) {
      expect(page.items.length, `page ${index + 1} of ${xml}`).toBeGreaterThan(0);
      const inks = overflows ? [] : page.texts.map(inkOf);
      const outside = inks.filter(
        ({ left, right, top, bottom }) => left < 0 || top < 0 || right > page.width || bottom > page.height,
      );
      const crossing = inks.filter((ink, at) =>
        inks.some((other, before) => before < at && overlap(ink, other)),
      );
      expect({ outside, crossing }, `page ${index + 1} of ${xml}`).toEqual({ outside: [], crossing: [] });
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  // The checks mean something only if most documents break across pages and give no excuse.
  expect(seen.pages).toBeGreaterThan(3 * RUNS);
  expect(seen.quiet).toBeGreaterThan(0.6 * RUNS);
  expect(seen.noRoom).toBeLessThan(0.05 * RUNS);
});

test('the shortcuts for short lines and plain rows draw what the full path draws', async () => {
  const cell = fc.record({
    text: fc.constantFrom(
      '',
      'AV To',
      '1,234.50',
      'a rather long text that has to wrap',
      'x\u0301',
      '{{Name}}',
      '{{None}}',
      '<total of="n"/>',
    ),
    style: fc.constantFrom(
      '',
      '',
      'text-align="right"',
      'text-align="center" letter-spacing="1"',
      'font-size="12" text-transform="uppercase"',
      'background="red"',
      'border="2 solid"',
      'padding="5 1"',
      'vertical-align="bottom"',
    ),
  });
  const row = fc.record({
    cells: fc.array(cell, { maxLength: 3 }),
    style: fc.constantFrom('', 'background="blue"', 'border-bottom="1 solid"', 'height="30"'),
  });
  const table = fc.record({
    rows: fc.array(row, { minLength: 1, maxLength: 4 }),
    style: fc.constantFrom('', 'stripe="gray"', 'direction="rtl"', 'border="1 solid"'),
  });
  const writeTable = ({ rows, style }) =>
    `<document size="250 150" margin="10"><table columns="60 * *" ${style}>{{#each R}}` +
    rows
      .map(
        ({ cells, style: own }) =>
          `<row ${own}><tally name="n" value="1"/>${cells.map((each) => `<cell ${each.style}>${each.text}</cell>`).join('')}</row>`,
      )
      .join('') +
    '{{/each}}</table></document>';
  const drawn = async (xml, shortcuts) => {
    const { pages } = await layout(
      xml,
      { Name: 'Tokyo', None: '', R: [1, 2, 3, 4] },
      { warnings: true, shortcuts },
    );
    const round = (key, value) =>
      key === 'font' || key === 'origin'
        ? undefined
        : typeof value === 'number'
          ? Math.round(value * 1e3 + 0.123)
          : value;
    return pages.map(({ texts, fills, strokes }) => JSON.stringify([texts, fills, strokes], round));
  };
  const property = fc.asyncProperty(
    fc.oneof(
      { weight: 5, arbitrary: table.map(writeTable) },
      documents.map((document) => write(document).xml),
    ),
    async (xml) => {
      const outcomes = [
        await drawn(xml, true).catch(({ code }) => code),
        await drawn(xml, false).catch(({ code }) => code),
      ];
      expect(outcomes[0] ?? 'a raw error', xml).toEqual(outcomes[1]);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test('the shortcut for labels sets them where the full path does', async () => {
  const label = fc.record({
    text: fc.constantFrom('AV To', '£1,234.50', 'x\u0301', 'Tokyo ', ' a', 'שלום 1'),
    style: fc.constantFrom(
      '',
      'text-anchor="middle"',
      'text-anchor="end" font-weight="bold"',
      'font-size="7.3" fill="red"',
    ),
  });
  const drawn = async (labels, shortcuts) => {
    const texts = labels.map(({ text, style }) => `<text x="50" y="20" ${style}>${text}</text>`).join('');
    const { pages } = await layout(
      `<drawing width="100" height="40">${texts}</drawing>`,
      {},
      { warnings: true, shortcuts },
    );
    const set = leaves(pages[0].pictures[0].picture.shapes);
    return set.map(({ text, x, y, width, size, color }) => [
      text,
      x.toFixed(3),
      y,
      width.toFixed(3),
      size,
      color,
    ]);
  };
  const property = fc.asyncProperty(fc.array(label, { minLength: 1, maxLength: 3 }), async (labels) => {
    const quick = await drawn(labels, true);
    expect(quick.length).toBeGreaterThanOrEqual(labels.length);
    expect(quick).toEqual(await drawn(labels, false));
  });
  await fc.assert(property, { seed: 6, numRuns: 25 });
});
