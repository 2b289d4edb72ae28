import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { intersection, transformBounds } from '../../src/graphics/geometry.js';
import { boxOf, draw, measure, messages, ofKind, texts } from './support.js';

function chart(options, labels, series, place = {}, format = String) {
  const data = {
    labels,
    series: series.map((values, index) => ({
      name: `Series ${index + 1}`,
      values: values.map((value) => (value === null ? undefined : Decimal.from(value))),
    })),
    format,
  };
  return draw({ type: 'chart', data, options }, { width: 300, height: 160, ...place });
}

const ticks = (drawn) => texts(drawn).filter((text) => !/^[A-Z]/.test(text));
const fills = (drawn) => ofKind('path', drawn).filter(({ fill }) => fill);
/** The bars of a series, each as x, y, width and height. */
const bars = ({ segments, matrix }) =>
  Array.from({ length: segments.length / 5 }, (_, at) =>
    boxOf({ segments: segments.slice(at * 5, at * 5 + 5), matrix }),
  );

describe('the axis', () => {
  test.each([
    [[3, 87], '0 20 40 60 80 100'],
    [[0.1, 0.3], '0 0.05 0.1 0.15 0.2 0.25 0.3'],
    [[-30, 45], '-40 -20 0 20 40 60'],
    [[1, 2], '0 1 2'],
    [[0, 0], '0 1'],
  ])('for %j has the ticks %s', async (values, expected) => {
    expect(ticks(await chart({ type: 'bar' }, ['A', 'B'], [values])).join(' ')).toBe(expected);
  });

  test('of a line chart can leave zero out', async () => {
    const drawn = await chart({ type: 'line', fromZero: false }, ['A', 'B'], [[1010, 1050]]);
    expect(ticks(drawn)).toEqual(['1010', '1020', '1030', '1040', '1050']);
  });

  test('drops empty decimals, but not a group of thousands', async () => {
    const euros = new Intl.NumberFormat('de-DE', { minimumFractionDigits: 2 });
    const drawn = await chart({ type: 'bar' }, ['A'], [[2000]], {}, (value) =>
      euros.format(value.toNumber()),
    );
    expect(ticks(drawn)).toEqual(['0', '500', '1.000', '1.500', '2.000']);
  });
});

test('bars are as long as their values, and negative ones hang from zero', async () => {
  const [ten, thirty, minus] = bars(fills(await chart({ type: 'bar' }, ['A', 'B', 'C'], [[10, 30, -20]]))[0]);
  expect(thirty[3] / ten[3]).toBeCloseTo(3, 2);
  expect(minus[3] / ten[3]).toBeCloseTo(2, 2);
  expect(minus[1]).toBeCloseTo(ten[1] + ten[3], 1);
});

test('stacked bars start where the last ended', async () => {
  const drawn = await chart(
    { type: 'bar', stacked: true, horizontal: true, showLegend: false },
    ['A'],
    [[1], [2]],
  );
  const [[first], [second]] = fills(drawn).map(bars);
  expect(second[0]).toBeCloseTo(first[0] + first[2], 1);
  expect(second[2] / first[2]).toBeCloseTo(2, 2);
});

test('several series get a legend, with the chosen names and colours', async () => {
  const colors = [0.2, 0.7].map((grey) => ({ components: [grey], alpha: 1 }));
  const drawn = await chart({ type: 'bar', seriesNames: 'In, Out', colors }, ['A'], [[1], [2]]);
  expect(texts(drawn).slice(0, 2)).toEqual(['In', 'Out']);
  expect(fills(drawn).map(({ fill }) => fill)).toEqual([...colors, ...colors]);
  expect(texts(await chart({ type: 'bar' }, ['A'], [[1]]))).not.toContain('Series 1');
});

test('an empty value breaks a line', async () => {
  const drawn = await chart({ type: 'line' }, [...'ABCDE'], [[1, 2, null, 4, 5]]);
  const line = ofKind('path', drawn).find(({ stroke }) => stroke?.cap === 'round');
  expect(line.segments.map(([command]) => command).join('')).toBe('MLML');
});

test('a pie starts at the top, and its key holds the values', async () => {
  const drawn = await chart({ type: 'pie' }, ['A', 'B'], [[10, 30]]);
  const [quarter, rest] = fills(drawn).map(boxOf);
  expect(quarter).toEqual([rest[0] + 80, 0, 80, 80]);
  expect(texts(drawn)).toEqual(['25%', '75%', 'A', '10', 'B', '30']);
});

test.each(['bar', 'line', 'pie'])('a %s chart without values says so', async (type) => {
  expect(texts(await chart({ type }, [], [[]]))).toEqual(['No data']);
  expect(texts(await chart({ type, emptyText: 'Leer' }, ['A'], [[null]]))).toEqual(['Leer']);
});

test('what there is no room for gives a warning', async () => {
  const many = Array.from({ length: 80 }, (_, index) => index + 1);
  const [labels, warned] = [
    many.map((number) => `Row ${number}`),
    async (...given) => messages(await chart(...given)).join(),
  ];
  expect(await warned({ type: 'bar' }, labels, [many])).toContain('only one label in');
  expect(await warned({ type: 'bar', labelStep: 20 }, labels, [many])).toBe('');
  expect(await warned({ type: 'line', showValues: true }, labels, [many])).toContain('no room to print');
  expect(await warned({ type: 'pie' }, labels, [many])).toContain('smallest slices are joined');
  expect(await warned({ type: 'bar' }, ['x'.repeat(200)], [[1]])).toContain('shortened');
});

test.each([
  [{ type: 'pie' }, [[-1]], 'A pie chart cannot show -1, the value of "A".'],
  [{ type: 'pie' }, [[1], [2]], 'A pie chart shows one series'],
  [{ type: 'line', stacked: true }, [[1]], 'stacked is for bar charts, not line charts.'],
  [{ type: 'bar', seriesNames: 'a, b' }, [[1]], 'series-names has 2 names for 1 series.'],
  [{ type: 'bar' }, [[1e200]], 'above 1e100'],
])('%j with %j is refused', async (options, series, message) => {
  await expect(chart(options, ['A'], series)).rejects.toThrow(message);
});

test('no label touches another or leaves the chart', async () => {
  const options = fc.oneof(
    fc.record({
      type: fc.constant('bar'),
      stacked: fc.boolean(),
      horizontal: fc.boolean(),
      showValues: fc.boolean(),
    }),
    fc.record({ type: fc.constant('line'), fromZero: fc.boolean(), showValues: fc.boolean() }),
    fc.record({ type: fc.constant('pie'), hole: fc.constantFrom(0, 0.5) }),
  );
  const value = fc.option(
    fc.tuple(fc.integer({ min: -300, max: 999 }), fc.constantFrom(1, 1, 100, 1e4)).map(([a, b]) => a * b),
  );
  const row = fc.tuple(fc.lorem({ maxCount: 4 }), value, value, value);
  const place = fc.record({
    width: fc.integer({ min: 200, max: 500 }),
    height: fc.integer({ min: 130, max: 300 }),
  });
  const rows = fc.array(row, { minLength: 1, maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(
    options,
    rows,
    fc.integer({ min: 1, max: 3 }),
    place,
    async (given, table, count, size) => {
      const column = (index) => table.map((cells) => cells[index]);
      const series = given.type === 'pie' ? [column(1).map(Math.abs)] : [1, 2, 3].slice(0, count).map(column);
      const drawn = await chart(given, column(0), series, size);
      const labels = ofKind('label', drawn).map(({ text, x, y, anchor, font, matrix }) => {
        const width = measure(text, font);
        const own = {
          x: x - width * { start: 0, middle: 0.5, end: 1 }[anchor],
          y: y - 0.7 * font.size,
          width,
          height: 0.8 * font.size,
        };
        return { text, matrix, box: transformBounds(own, matrix), slanted: matrix[1] !== 0 };
      });
      for (const [index, { text, box, slanted, matrix }] of labels.entries()) {
        const outside = Math.max(
          -box.x,
          -box.y,
          box.x + box.width - size.width,
          box.y + box.height - size.height,
        );
        expect(outside, text).toBeLessThan(0.01);
        const touched = labels
          .slice(0, index)
          .filter((other) =>
            slanted && other.slanted
              ? Math.abs(other.matrix[4] - matrix[4]) < 12
              : intersection(box, other.box),
          );
        expect(
          touched.map((other) => other.text),
          text,
        ).toEqual([]);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
