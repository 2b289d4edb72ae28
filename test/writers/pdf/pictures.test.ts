import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../../src/writers/pdf/byte-writer.js';
import { roundedRectangle } from '../../../src/writers/pdf/paths.js';
import { png } from '../../graphics/support.js';
import { failure, layout, plainPage, range } from '../../support/layout.js';
import { pdfOf, textsOf } from '../../support/pdf.js';

const grey = (shade) => png({ width: 2, height: 1, rows: [0, shade, 0] });
const count = (bytes, text) => Buffer.from(bytes).toString('latin1').split(text).length - 1;
const perRecord = (content) => `{{GroupStart:Row}}<section>${content}</section>{{GroupEnd:Row}}`;

/** Everything in the file but its images, expanded. */
function operatorsOf(bytes) {
  const streams = Buffer.from(bytes)
    .toString('latin1')
    .matchAll(/ obj\n<<(.*?)>>stream\n(.*?)\nendstream/gs);
  return [...streams]
    .filter(([, entries]) => !entries.includes('/Image'))
    .map(([, entries, data]) =>
      entries.includes('Flate') ? inflateSync(Buffer.from(data, 'latin1')).toString('latin1') : data,
    )
    .join('\n');
}

test('each image is written once, however many pages show it', async () => {
  const Row = range(30).map((number) => ({ Photo: grey(number % 3) }));
  expect(count(await pdfOf(perRecord('{{Image:Photo}}'), { Row }), '/Subtype/Image')).toBe(3);
});

test('a vector picture is stored once, and different ones apart', async () => {
  const Row = range(30).map((number) => ({ Code: number % 2 }));
  const content = '<drawing><circle cx="5" cy="5" r="5"/></drawing><barcode type="qrcode" value="{{Code}}"/>';
  expect(count(await pdfOf(perRecord(content), { Row }), '/Subtype/Form')).toBe(3);
});

test.each([
  ['contain', 'q\n40 0 0 20 0 -30 cm'],
  ['fill', 'q\n40 0 0 40 0 -40 cm'],
  ['cover', 'q\n0 0 40 -40 re\nW n\n80 0 0 40 -20 -40 cm'],
])('fit="%s" places a wide image in a square', async (fit, operators) => {
  const xml = plainPage(100, 100, `<image src="{{Photo}}" width="40" height="40" fit="${fit}"/>`);
  expect(operatorsOf(await pdfOf(xml, { Photo: grey(0) }))).toContain(operators);
});

test('a picture fades as a whole, and an opaque one needs no transparency', async () => {
  const drawing = (opacity) => pdfOf(`<drawing opacity="${opacity}"><rect width="9" height="9"/></drawing>`);
  const [faded, opaque] = [await drawing(0.5), await drawing(1)];
  expect([count(faded, '/Transparency'), count(opaque, '/Transparency')]).toEqual([1, 0]);
  expect(operatorsOf(faded)).toContain('/ca 0.5');
});

test('inks and greys keep their colour space, in gradients too', async () => {
  const stops = '<stop offset="0" stop-color="cmyk(1 0 0 0)"/><stop offset="1" stop-color="gray(25%)"/>';
  const shapes =
    '<rect width="9" height="9" fill="cmyk(0 60% 100% 0)" stroke="gray(40%)"/><rect width="9" height="9" fill="url(#g)"/>';
  const operators = operatorsOf(
    await pdfOf(`<drawing><linearGradient id="g">${stops}</linearGradient>${shapes}</drawing>`),
  );
  for (const part of ['0 0.6 1 0 k', '0.4 G', '/DeviceCMYK', '/C0[1 0 0 0]/C1[0 0 0 0.75]'])
    expect(operators).toContain(part);
});

test('the text of drawings, charts and barcodes can be read back', async () => {
  const xml = `<drawing height="20"><text y="12">Dear <tspan font-weight="bold">{{Name}}</tspan></text></drawing>
    <chart type="pie" source="Sale" label="Town" value="Amount" format="#,##0.00"/>
    <barcode type="code128" value="INV-7"/>`;
  const data = {
    Name: 'Zoë',
    Sale: [
      { Town: 'Oslo', Amount: 1500 },
      { Town: 'Rome', Amount: 500 },
    ],
  };
  const [text] = await textsOf(await pdfOf(xml, data));
  expect(text).toMatch(/^Dear ?Zoë ?75% 25% Oslo 1,500.00 Rome 500.00 ?INV-7$/);
});

test('a region repeats shapes, and an empty field leaves an image out', async () => {
  const xml =
    '<drawing>{{TableStart:Bar}}<rect x="{{X}}" width="5" height="5"/><image href="{{Photo}}"/>{{TableEnd:Bar}}</drawing>';
  const { pages } = await layout(xml, {
    Bar: [
      { X: 0, Photo: '' },
      { X: 30, Photo: '' },
    ],
  });
  const { picture } = pages[0].pictures[0];
  expect([picture.width, picture.shapes.length]).toEqual([35, 2]);
});

test('a fault names the line and the record', async () => {
  const Row = [{ Code: '5901234123457' }, { Code: '5901234123450' }];
  const error = await failure(pdfOf(perRecord('\n\n<barcode type="ean13" value="{{Code}}"/>'), { Row }));
  expect(error).toMatchObject({ code: 'invalid-graphic', location: { line: 3 }, record: { number: 2 } });
});

test('an infinite radius rounds a box as far as it can', () => {
  const pathOf = (radius) => {
    const out = new ByteWriter();
    roundedRectangle(out, { x: 0, y: 0, width: 30, height: 10 }, radius);
    return Buffer.from(out.view()).toString();
  };
  expect(pathOf(Infinity)).toBe(pathOf(5));
  expect(pathOf(5)).toMatch(/^5 0 m\n25 0 l\n27.76 0 30 -2.24 30 -5 c\n/);
  expect(pathOf(0)).toBe('0 0 30 -10 re\n');
});

test('the space before a tspan takes room', async () => {
  const startOfLast = async (text) => {
    const { pages } = await layout(`<drawing><text y="12">${text}<tspan>b</tspan></text></drawing>`);
    return pages[0].pictures[0].picture.shapes.at(-1).x;
  };
  expect((await startOfLast('a ')) - (await startOfLast('a'))).toBeCloseTo(2, 0);
});

test('a missing font is an error in a drawing, and a warning in an SVG file', async () => {
  const text = '<text y="12" font-family="No Such Family">a</text>';
  expect((await failure(layout(`<drawing>${text}</drawing>`))).code).toBe('invalid-font');
  const File = Buffer.from(`<svg width="20" height="20">${text}</svg>`);
  const { warnings } = await layout('{{Image:File}}', { File }, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('is drawn in another font'),
  ]);
});
