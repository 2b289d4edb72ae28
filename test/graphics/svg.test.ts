import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { PictureFactory } from '../../src/graphics/index.js';
import { parseColor } from '../../src/model/color.js';
import { boxOf, draw, image, measure, messages, ofKind, png, texts } from './support.js';

/** One user unit is one point. */
const SIZE = 'width="100pt" height="100pt" viewBox="0 0 100 100"';
const file = (text, place?, pictures?) => draw(image(Buffer.from(text)), place, pictures);
const svg = (body, ...rest) => file(`<svg ${SIZE}>${body}</svg>`, ...rest);
const SQUARE = 'width="10" height="10"';
const folder = new URL('svg/', import.meta.url);
const SAMPLES = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), 'utf8'));

test.each([
  ['width="96" height="1in"', [72, 72]],
  ['viewBox="0 0 40 20"', [30, 15]],
  ['width="100%" height="100%" viewBox="0 0 40 20"', [30, 15]],
  ['height="30pt" viewBox="0 0 40 20"', [60, 30]],
  ['', [300, 7.5]],
])('<svg %s> measures %j', async (attributes, size) => {
  const { picture } = await file(`<svg ${attributes}><rect width="400" height="10"/></svg>`);
  expect([picture.width, picture.height]).toEqual(size);
});

test.each([
  ['<rect x="10%" y="1em" width="20" height="30"/>', [10, 16, 20, 30]],
  ['<circle cx="20" cy="20" r="5" transform="translate(10) scale(2)"/>', [40, 30, 20, 20]],
  [`<rect ${SQUARE} transform="rotate(90 10 10)"/>`, [10, 0, 10, 10]],
  [
    `<rect x="20" ${SQUARE} style="transform: scale(2); transform-box: fill-box; transform-origin: center"/>`,
    [15, -5, 20, 20],
  ],
  ['<path d="m10 10q10 20 20 0"/>', [10, 10, 20, 10]],
  ['<path d="M10 50a10 10 0 0110-10"/>', [10, 40, 10, 10]],
  [
    `<symbol id="s" viewBox="0 0 10 10"><rect ${SQUARE}/></symbol><use href="#s" x="5" width="40" height="20"/>`,
    [15, 0, 20, 20],
  ],
])('%s lies at %j', async (body, box) => {
  expect(ofKind('path', await svg(body)).map(boxOf)).toEqual([box]);
});

test.each([
  ['<g fill="red"><rect/></g>', 'red'],
  ['<style>rect { fill: red }</style><rect fill="blue"/>', 'red'],
  ['<style>.a { fill: red } rect { fill: blue }</style><rect class="b a"/>', 'red'],
  ['<style>rect { fill: blue }</style><rect style="fill: red"/>', 'red'],
  ['<style>rect { fill: red !important }</style><rect style="fill: blue"/>', 'red'],
  [
    '<style>g > rect { fill: blue } g rect { fill: red } svg > rect { fill: blue }</style><g><a><rect/></a></g>',
    'red',
  ],
  ['<style>:root { --brand: red }</style><rect fill="var(--brand)"/>', 'red'],
  ['<g color="red"><rect fill="currentColor"/></g>', 'red'],
  ['<rect fill="url(#missing) red"/>', 'red'],
  ['<rect fill="red" opacity="0.5" fill-opacity="50%"/>', 'rgb(255 0 0 / 0.25)'],
])('%s is filled %s', async (body, color) => {
  const drawn = await svg(body.replace('<rect', `<rect ${SQUARE}`));
  expect([ofKind('path', drawn)[0].fill, drawn.warnings]).toEqual([parseColor(color), []]);
});

test('currentColor follows the text around each use of one file', async () => {
  const pictures = new PictureFactory();
  for (const color of ['red', 'blue'].map(parseColor)) {
    const drawn = await svg(`<rect ${SQUARE} fill="currentColor"/>`, { color }, pictures);
    expect(ofKind('path', drawn)[0].fill).toEqual(color);
  }
});

test('the shapes of a clip path add up, whichever way they wind', async () => {
  const clip = '<clipPath id="c"><path d="M0 0h9v9z"/><path d="M0 0v9h9z"/></clipPath>';
  const { picture } = await svg(`${clip}<rect ${SQUARE} clip-path="url(#c)"/>`);
  expect(JSON.stringify(picture)).toContain('"mask":{"by":"alpha"');
});

describe('text', () => {
  const placed = async (body) => ofKind('label', await svg(body)).map(({ text, x, y }) => [text, x, y]);

  test('is anchored as a whole, with its white space collapsed', async () => {
    const body =
      '<text x="50" y="20" font-size="10" text-anchor="middle">\n ab  <tspan dy="2"> cd</tspan> </text>';
    expect(await placed(body)).toEqual([
      ['ab ', 37.5, 20],
      ['cd', 52.5, 22],
    ]);
  });

  test('follows lists of positions, and letter spacing', async () => {
    expect(await placed('<text x="1 20" y="9">abc</text>')).toEqual([
      ['a', 1, 9],
      ['bc', 20, 9],
    ]);
    expect(await placed('<text font-size="10" letter-spacing="2">ab</text>')).toEqual([
      ['a', 0, 0],
      ['b', 7, 0],
    ]);
  });

  test('takes its font from the shorthand', async () => {
    const [label] = ofKind(
      'label',
      await svg(`<text style="font: italic bold 12px/2 'A B', serif">x</text>`),
    );
    expect(label.font).toEqual({ size: 12, family: ['A B', 'serif'], weight: 700, italic: true });
  });

  test('in a missing font is drawn in another, with a warning', async () => {
    const strict = (text, font) => {
      if (font.family) throw new FanfoldError('invalid-font', 'No such font.');
      return measure(text, font);
    };
    const drawn = await svg('<text font-family="Lost">x</text>', { measure: strict });
    expect([texts(drawn), messages(drawn)]).toEqual([['x'], [expect.stringContaining('"Lost" is neither')]]);
  });
});

test('an embedded image is drawn, and nothing outside the file is loaded', async () => {
  const data = Buffer.from(png({ width: 1, height: 1, rows: [0, 0] })).toString('base64');
  const body = `<image ${SQUARE} href="data:image/png;base64,${data}"/><image ${SQUARE} href="photo.png"/><use href="other.svg#a"/>`;
  const loads = [];
  const load = async ({ src }) => ({ bytes: src, name: `file ${loads.push(src)}` });
  const drawn = await svg(body, { load });
  expect([ofKind('raster', drawn).length, loads.length]).toEqual([1, 1]);
  expect(messages(drawn)).toEqual([
    expect.stringContaining('without "photo.png"'),
    expect.stringContaining('"other.svg#a", outside itself'),
  ]);
});

test.each([
  [`<rect ${SQUARE} filter="url(#f)"/>`, 'without its filter'],
  ['<foreignObject/>', 'without <foreignObject>'],
  ['<text><textPath>x</textPath></text>', 'without <textPath>'],
  [`<rect ${SQUARE}><animate/></rect>`, 'without <animate>'],
  ['<style>a:not(b) { fill: red }</style>', 'the CSS selector "a:not(b)"'],
  ['<style>@import url(other.css);</style>', 'the CSS rule @import'],
  [`<rect ${SQUARE} fill="reddish"/>`, 'whose fill cannot be read: "reddish"'],
  ['<path d="M0 0 L5 5 X"/>', 'path data that cannot be read'],
  ['<g id="a"><use href="#a"/></g>', 'refers to itself'],
  [
    `<pattern id="p" width="1" height="1"><rect ${SQUARE} fill="url(#p)"/></pattern><rect ${SQUARE} fill="url(#p)"/>`,
    'refers to itself',
  ],
])('%s gives a warning', async (body, warning) => {
  expect(messages(await svg(body))).toEqual([expect.stringContaining(warning)]);
});

describe('is refused', () => {
  const levels = (level) => Array.from({ length: 30 }, (_, at) => level(at)).join('');

  test.each([
    ['broken XML', '<svg><g></svg>', 'invalid-image', 'not well-formed XML (1:14'],
    [
      'an outside entity',
      '<!DOCTYPE svg [<!ENTITY e SYSTEM "notes.txt">]><svg>&e;</svg>',
      'invalid-image',
      'undefined entity',
    ],
    [
      'nested entities',
      '<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><svg>&b;</svg>',
      'invalid-image',
      'undefined entity',
    ],
    ['deep nesting', `<svg>${'<g>'.repeat(5000)}`, 'limit', 'nests elements over 100 deep'],
    [
      'use that multiplies',
      `<svg ${SIZE}><g id="g0"/>${levels((at) => `<g id="g${at + 1}"><use href="#g${at}"/><use href="#g${at}"/></g>`)}</svg>`,
      'limit',
      'draws over 100,000 elements',
    ],
    [
      'a long path used many times',
      `<svg ${SIZE}><path id="p" d="M0 0${'h1v1'.repeat(5000)}"/>${'<use href="#p"/>'.repeat(200)}</svg>`,
      'limit',
      'draws too much path data',
    ],
    [
      'patterns that multiply',
      `<svg ${SIZE}><rect ${SQUARE} fill="url(#p0)"/>${levels((at) => `<pattern id="p${at}" width=".1" height=".1"><rect ${SQUARE} fill="url(#p${at + 1}) red"/></pattern>`)}</svg>`,
      'limit',
      'draws over 100,000 elements',
    ],
  ])('for %s', async (_, text, code, cause) => {
    await expect(file(text)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });
  });
});

test('the samples need nothing that is not supported', async () => {
  expect(SAMPLES.length).toBeGreaterThan(0);
  for (const sample of SAMPLES) expect(messages(await file(sample))).toEqual([]);
});

test('odd attribute values give finite shapes or a FanfoldError', async () => {
  const odd = fc.constantFrom(
    '',
    '0',
    '-1',
    '1e30',
    '1e-30',
    'x',
    '50%',
    'none',
    'inherit',
    'constructor',
    '#a',
    'url(#a)',
    'url(#mask)',
    'scale(0)',
    '0 0 0 0',
    'M0 0z',
    'M1 1A0 0 0 0 0 1 1',
  );
  const edits = fc.array(fc.tuple(fc.nat(), odd), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(fc.constantFrom(...SAMPLES), edits, async (sample, changes) => {
    const parts = sample.split('"');
    for (const [at, value] of changes) parts[(at % (parts.length >> 1)) * 2 + 1] = value;
    await file(parts.join('"')).then(
      ({ picture }) => expect(JSON.stringify(picture)).not.toContain('null'),
      (error) => expect(error).toBeInstanceOf(FanfoldError),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
