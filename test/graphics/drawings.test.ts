import { expect, test } from 'vitest';
import { parseColor } from '../../src/model/color.js';
import { boxOf, draw, messages, ofKind, png } from './support.js';

const location = { file: 'drawing.xml', line: 7 };
const shape = (name, attributes = {}, ...children) => ({ name, attributes, children, location });
const drawing = (shapes, place = {}, options = {}) => draw({ type: 'drawing', shapes, options }, place);
const square = (more = {}) => shape('rect', { width: '10', height: '10', ...more });
const dial = { cx: '50', cy: '50', r: '20' };

test.each([
  [shape('rect', { x: '1in', y: '50%', width: '2em', height: '10' }), [72, 50, 20, 10]],
  [shape('arc', { ...dial, 'end-angle': '180' }), [30, 50, 40, 20]],
  [shape('arc', { ...dial, 'end-angle': '-90' }), [50, 30, 20, 20]],
  [shape('pie', { ...dial, 'start-angle': '-90', 'end-angle': '30' }), [50, 30, 20, 30]],
  [shape('pie', { ...dial, 'end-angle': '400' }), [30, 30, 40, 40]],
  [shape('g', { transform: 'translate(5 5) scale(2)' }, square()), [5, 5, 20, 20]],
])('shape %# lies where it says, in points', async (element, box) => {
  expect(ofKind('path', await drawing([element], { width: 100, height: 100 })).map(boxOf)).toEqual([box]);
});

test('lines are stroked and shapes are filled in the text colour, unless told otherwise', async () => {
  const color = parseColor('cmyk(0 1 1 0)');
  const shapes = [
    shape('polyline', { points: '0,0 5,5 9,0' }),
    square(),
    shape('line', { x2: '5', stroke: 'none' }),
  ];
  const paints = ofKind('path', await drawing(shapes, { color })).map(({ fill, stroke }) => [
    fill,
    stroke?.paint,
  ]);
  expect(paints).toEqual([
    [undefined, color],
    [color, undefined],
  ]);
});

test('a stroke has the dashes, caps and joins of its group', async () => {
  const pen = {
    'stroke-width': '2',
    'stroke-dasharray': '4 1',
    'stroke-linecap': 'round',
    'stroke-linejoin': 'bevel',
  };
  const [{ stroke }] = ofKind('path', await drawing([shape('g', pen, shape('line', { x2: '50' }))]));
  expect(stroke).toMatchObject({ width: 2, dash: [4, 1], cap: 'round', join: 'bevel' });
});

test('a side that is left open reaches to the furthest shape', async () => {
  const { picture, warnings } = await drawing([
    square({ x: '20', y: '5', stroke: 'red', 'stroke-width': '2' }),
  ]);
  expect([picture.width, picture.height, warnings]).toEqual([31, 16, []]);
});

test('a viewBox is scaled to the box', async () => {
  const drawn = await drawing([square()], { width: 100 }, { viewBox: '0 0 20 10' });
  expect([drawn.picture.height, ofKind('path', drawn).map(boxOf)]).toEqual([50, [[0, 0, 50, 50]]]);
});

test('a shape outside the box gives a warning, unless it is clipped', async () => {
  const [box, wide] = [{ width: 10, height: 10 }, { width: '25' }];
  expect(messages(await drawing([square(wide)], box))).toEqual([
    'The shapes reach 15.0 pt outside the drawing.',
  ]);
  const clipped = [shape('clipPath', { id: 'c' }, square()), square({ ...wide, 'clip-path': 'url(#c)' })];
  expect(messages(await drawing(clipped, box))).toEqual([]);
});

test('an image keeps its shape, and its faults are placed on it', async () => {
  const holding = (src) => ({
    ...shape('image', { href: 'x', width: '40' }),
    resource: { src, merged: true },
  });
  const { picture } = await drawing([holding(png({ width: 2, height: 1, rows: [0, 0, 0] }))]);
  expect([picture.width, picture.height]).toEqual([40, 20]);
  await expect(drawing([holding(Buffer.from('text'))])).rejects.toMatchObject({
    code: 'invalid-image',
    location,
  });
});

test.each([
  [[shape('path', { d: 'M0 0 L5' })], 'path data that cannot be read'],
  [[square({ transform: 'rotate(a)' })], 'whose transform cannot be read: "rotate(a)"'],
  [[shape('polygon', { points: '1 2 3' })], 'whose last point has no y'],
  [[square({ fill: 'url(#sky)' })], '"#sky", which it does not define'],
  [[square({ id: 'a' }), square({ 'clip-path': 'url(#a)' })], '"#a", which is a <rect>'],
  [[square({ id: 'a' }), square({ id: 'a' })], 'two elements with the id "a"'],
  [[shape('arc', { 'end-angle': '90' })], 'with no r'],
  [[shape('stop')], 'a <stop> where a shape should be'],
])('fault %# is an error at its place', async (shapes, cause) => {
  const message = expect.stringContaining(cause);
  await expect(drawing(shapes)).rejects.toMatchObject({ code: 'invalid-graphic', message, location });
});
