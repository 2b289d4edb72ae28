import { expect, test } from 'vitest';
import { failure, layout, plainPage, printed } from '../../support/layout.js';

const sizes = async (xml, data) => (await layout(xml, data)).pages[0].texts.map(({ size }) => size);

test('attributes win over classes, classes over rules, and rules over what is inherited', async () => {
  const xml = `<box font-size="11"><style for="p" font-size="12"/><style name="a" font-size="13"/><style name="b" class="a"/>
    loose<p>rule</p><p class="b">class</p><p class="a" font-size="14">own</p></box><p>outside</p>`;
  expect(await sizes(xml)).toEqual([11, 12, 13, 14, 10]);
});

test('a cell takes its own styles, then those of its row, its column and the rules', async () => {
  const xml = `<table><style for="cell" font-size="5"/><column/><column font-size="6"/>
    <row><cell>a</cell><cell>b</cell></row><row font-size="7"><cell>c</cell><cell font-size="8">d</cell></row></table>`;
  expect(await sizes(xml)).toEqual([5, 6, 7, 8]);
});

test('em and percent are relative, and units convert', async () => {
  const { pages } = await layout(
    plainPage(
      200,
      200,
      '<p margin-left="10%" font-size="150%">a<span font-size="0.5em">b</span></p><p margin-left="1in">c</p><p margin="0 0 0 40px" padding-left="25.4mm">d</p>',
    ),
  );
  expect(pages[0].texts.map(({ size }) => size)).toEqual([12, 6, 8, 8]);
  expect(['a', 'c', 'd'].map((text) => Math.round(pages[0].find(text).x))).toEqual([20, 72, 102]);
});

test('a longhand wins over its shorthand in either order', async () => {
  const { pages } = await layout(
    plainPage(200, 200, '<p padding-left="9" padding="1">a</p><p padding="1" padding-left="9">b</p>'),
  );
  expect(pages[0].texts.map(({ x }) => x)).toEqual([9, 9]);
});

test('styles and classes may hold merged data, and an empty one sets nothing', async () => {
  const xml = `<style name="big" font-size="20"/>{{#each Rows}}<p class="{{#if Big}}big{{/if}}" font-size="{{Size}}">x</p>{{/each}}`;
  expect(
    await sizes(xml, {
      Rows: [
        { Big: true, Size: '' },
        { Big: false, Size: '' },
        { Big: true, Size: 7 },
      ],
    }),
  ).toEqual([20, 10, 7]);
  const error = await failure(layout(xml, { Rows: [{ Size: 7 }, { Size: 'huge' }] }));
  expect(error).toMatchObject({ code: 'invalid-attribute', record: { number: 2 } });
});

test('colours keep their space, and opacity multiplies', async () => {
  const { pages } = await layout(
    '<p color="cmyk(0% 60% 100% 0%)">a</p><p color="gray(40%)">b</p><box opacity="0.5"><p color="#f008" opacity="0.5">c</p></box><p color="hsl(120 100% 25%)">d</p>',
  );
  expect(pages[0].texts.map(({ color }) => color)).toEqual([
    { components: [0, 0.6, 1, 0], alpha: 1 },
    { components: [0.4], alpha: 1 },
    { components: [1, 0, 0], alpha: 0x88 / 255 / 4 },
    { components: [0, 0.5, 0], alpha: 1 },
  ]);
});

test('white space in the template collapses as in HTML', async () => {
  expect(
    await printed('<p>\n  a \n <b> b </b> {{None}} c&nbsp; {{! note }} d   {{~Name~}}  e\n</p>', {
      None: '',
      Name: 'N',
    }),
  ).toEqual(['a b c\u00a0 dNe']);
  expect(
    await printed('<p white-space="pre">\n a  b\n  c</p><p white-space="pre-line">d  e\n  f</p>'),
  ).toEqual([' a  b', '  c', 'd e', 'f']);
  expect(await printed('<p>\\{{Name}} <![CDATA[<{{Name}}>]]></p>', { Name: 'N' })).toEqual(['{{Name}} <N>']);
});

test("CSS's keywords", async () => {
  const xml = `<section size="A4 landscape"><p border="thin solid" letter-spacing="normal" text-transform="capitalize">it&rsquo;s a-b</p></section>`;
  const [page] = (await layout(xml)).pages;
  expect([page.width > page.height, page.strokes[0].border.width, page.lines]).toEqual([
    true,
    0.75,
    ['It’s A-B'],
  ]);
});
