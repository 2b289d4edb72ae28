import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseTemplate, render, renderEach } from '../../../src/index.js';
import { failure } from '../../support/layout.js';
import { openPdf, pdfOf } from '../../support/pdf.js';
import {
  BOOK,
  bookmarksIn,
  existing,
  form,
  pdfWith,
  renderWith,
  says,
  shown,
  stream,
  textsOf,
} from './support.js';

const FILES = { 'head.pdf': existing(['First', 'Next']), 'one.pdf': existing(['Only']), 'book.pdf': BOOK };
const THREE = '<p>a</p><page-break/><p>b</p><page-break/><p>c</p>';
const timesIn = (bytes, text) => Buffer.from(bytes).toString('latin1').split(text).length - 1;
/** An image whose bytes can be found in a file. */
const marked = (mark) =>
  stream(mark, `/Subtype/Image/Width ${mark.length}/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray`);

describe('stationery', () => {
  test.each([
    ['stationery="head.pdf"', ['First a', 'Next b', 'Next c']],
    ['stationery="one.pdf"', ['Only a', 'Only b', 'Only c']],
    ['stationery="head.pdf" stationery-pages="1 none"', ['First a', 'b', 'c']],
    ['stationery="head.pdf" stationery-pages="none, 1"', ['a', 'First b', 'First c']],
    ['stationery="head.pdf" stationery-pages="2"', ['Next a', 'Next b', 'Next c']],
  ])('%s lies under the body', async (attributes, texts) => {
    const bytes = await pdfWith(FILES, `<section ${attributes}>${THREE}</section>`);
    expect(await textsOf(bytes)).toEqual(texts);
    expect((await shown(bytes))[0].size).toEqual([200, 300]);
  });

  test('is scaled to other paper, with a warning if the proportions differ', async () => {
    const on = (size) => renderWith(FILES, `<section stationery="one.pdf" size="${size}"/>`);
    const [double, square] = [await on('400 600'), await on('300 300')];
    expect([double.warnings, (await shown(double.bytes))[0].texts[0].at]).toEqual([[], [40, 560]]);
    expect((await shown(square.bytes))[0].texts[0].at).toEqual([70, 280]);
    expect(square.warnings).toEqual([
      expect.stringContaining('is 200 × 300 pt, and was scaled to fit a page of 300 × 300 pt'),
    ]);
  });

  test('is placed by its trim box', async () => {
    const files = { 'a.pdf': existing([{ content: says('x'), entries: '/TrimBox[10 10 190 290]' }]) };
    const [page] = await shown(await pdfWith(files, '<section stationery="a.pdf"/>'));
    expect([page.size, page.texts[0].at]).toEqual([
      [180, 280],
      [10, 270],
    ]);
  });

  test('goes on under a continuous section, may come from the data, and may be empty', async () => {
    const xml =
      '<document stationery="{{Brand}}"><section><p>a</p></section><section start="continuous"><p>b</p></section></document>';
    const bytes = await pdfWith(FILES, xml, [
      { Brand: 'one.pdf' },
      { Brand: '' },
      { Brand: FILES['head.pdf'] },
    ]);
    expect(await textsOf(bytes)).toEqual(['Only a b', 'a b', 'First a b']);
  });

  test('is read once for a run, and written once in a file', async () => {
    const logo = existing([{ content: '/I Do', entries: '/Resources<</XObject<</I @image>>>>' }], {
      objects: { image: marked('LOGOLOGO') },
    });
    const template = parseTemplate(
      '<document stationery="a.pdf"><p>{{N}}</p><page-break/><p>b</p></document>',
    );
    const records = Array.from({ length: 30 }, (_, N) => ({ N }));
    let reads = 0;
    const resolve = () => (reads++, logo);
    expect(timesIn(await render(template, records, { resolve }).toBytes(), 'LOGOLOGO')).toBe(1);
    for await (const { job } of renderEach(template, records, { resolve }))
      expect(timesIn(await job.toBytes(), 'LOGOLOGO')).toBe(1);
    expect(reads).toBe(2);
  });

  test('keeps its web links, and says what it loses', async () => {
    const { bytes, warnings } = await renderWith(FILES, '<section stationery="book.pdf"/>');
    expect((await shown(bytes))[0].annotations).toMatchObject([
      { url: 'https://example.com/', box: [10, 240, 60, 260] },
    ]);
    expect(warnings).toEqual(['Page 1 of "book.pdf" is only drawn here, so it loses 1 link.']);
  });
});

describe('<pdf-pages>', () => {
  test('are counted and labelled with their record, and take no header from around them', async () => {
    const xml = `<footer><page-number/>/<page-count/></footer>
      {{GroupStart:Row}}<p>{{N}} see <ref to="terms"/>, <ref to="end"/></p>
      <pdf-pages src="book.pdf" id="terms" bookmark="false" page-numbering="1"/><section id="end" page-prefix="Z"><p>end</p></section>{{GroupEnd:Row}}`;
    const bytes = await pdfWith(FILES, xml, [{ N: 'a' }, { N: 'b' }]);
    const record = (name) => [`${name} see 2, Z5 1/5`, 'One', 'Two', 'Three', 'end Z5/Z5'];
    expect(await textsOf(bytes)).toEqual([...record('a'), ...record('b')]);
    expect((await (await openPdf(bytes)).getPageLabels()).join(' ')).toBe('1 2 3 4 Z5 1 2 3 4 Z5');
    expect(
      (await shown(bytes))
        .map(({ annotations }) => annotations.flatMap((link) => link.url ?? link.leadsTo))
        .slice(6, 9),
    ).toEqual([[9, 'https://example.com/'], [], [7]]);
  });

  test('print their own footers and areas, start on the front, and are never flowed onto', async () => {
    const xml = `<document size="200 300"><p>a</p>
      <pdf-pages src="head.pdf" pages="last-1" start="odd-page" page-start="7">
        <footer><page-number/> <page-number scope="section"/>/<page-count scope="section"/></footer>
        <area on="last" x="10" y="10">signed</area>
      </pdf-pages><section start="continuous"><p>b</p></section></document>`;
    expect(await textsOf(await pdfWith(FILES, xml))).toEqual([
      'a',
      '',
      'Next 7 1/2',
      'First 8 2/2 signed',
      'b',
    ]);
  });

  test('bring their bookmarks, and warn of links to pages that are left out', async () => {
    const xml =
      '<heading>Top</heading><pdf-pages src="book.pdf" bookmark="Terms"/><pdf-pages src="book.pdf" pages="2-3"/>';
    const { bytes, warnings } = await renderWith(FILES, xml);
    expect(await bookmarksIn(bytes)).toEqual([
      'Top 1',
      'Terms 2',
      ' Intro 2',
      '  Detail 3',
      ' ../End 4',
      'Detail 5',
      '../End 6',
    ]);
    expect(warnings).toContainEqual(
      expect.stringContaining('"book.pdf" has 1 link to pages that are left out'),
    );
    expect((await shown(bytes))[5].annotations).toEqual([]);
  });

  test.each([0, 90, 180, 270, -90])(
    'show as the original does when it is cropped, scaled and turned by %d°',
    async (angle) => {
      const note =
        '<</Subtype/Highlight/Rect[30 40 90 60]/QuadPoints[30 60 90 60 30 40 90 40]/Contents(Look)/AP<</N @look>>>>';
      const original = existing(
        [{ content: says('x', 40, 70), entries: '/CropBox[150 250 10 30]/UserUnit 2/Annots[@note]' }],
        {
          tree: `/Rotate ${angle}`,
          objects: { note, look: form('0 0 5 5 re f') },
        },
      );
      const [before] = await shown(original);
      const files = { 'a.pdf': original };
      const [inserted] = await shown(await pdfWith(files, '<pdf-pages src="a.pdf"/>'));
      expect(before.size).toEqual(angle % 180 === 0 ? [280, 440] : [440, 280]);
      expect(inserted).toMatchObject({ size: before.size, texts: before.texts });
      expect(inserted.annotations).toMatchObject([
        { box: before.annotations[0].box, contentsObj: { str: 'Look' } },
      ]);
      const [half] = await shown(await pdfWith(files, '<pdf-pages src="a.pdf" size="140 220"/>'));
      expect(half.annotations[0].box).toEqual(before.annotations[0].box.map((value) => value / 2));
      for (const content of [
        '<section stationery="a.pdf"/>',
        `<section size="${before.size.join(' ')}" margin="0"><image src="a.pdf"/></section>`,
      ]) {
        const { bytes, warnings } = await renderWith(files, content);
        expect((await shown(bytes))[0]).toMatchObject({ size: before.size, texts: before.texts });
        expect(warnings).toEqual([expect.stringContaining('loses 1 comment')]);
      }
    },
  );

  test('bring nothing of the pages that are left out', async () => {
    const resources = '/Resources @shared';
    const objects = {
      shared: '<</XObject<</A#20a @a/B @b/W @wrapper>>>>',
      a: marked('MINEMINE'),
      b: marked('SECRET'),
      wrapper: stream('/A#20a Do', '/Subtype/Form/BBox[0 0 9 9]/Resources @shared'),
      link: '<</Subtype/Text/Rect[0 0 1 1]/Other @p2>>',
    };
    const files = {
      'a.pdf': existing(
        [
          { content: '/W Do', entries: `${resources}/Annots[@link]` },
          { content: '/B Do', entries: resources },
        ],
        { objects },
      ),
    };
    const bytes = await pdfWith(files, '<pdf-pages src="a.pdf" pages="1"/>');
    expect([timesIn(bytes, 'MINEMINE'), timesIn(bytes, 'SECRET')]).toEqual([1, 0]);
  });

  test('join content that comes in several streams, and keep a hidden layer hidden', async () => {
    const files = {
      'a.pdf': existing([{ entries: '/Resources<</Font<</F @font>>/Properties<</L @layer>>>>' }], {
        catalog: '/OCProperties<</OCGs[@layer]/D<</BaseState/OFF>>>>',
        objects: {
          c1: '[@a @b]',
          a: stream('/OC/L BDC BT/F 10 Tf'),
          b: stream('20 20 Td(joined)Tj ET EMC'),
          layer: '<</Type/OCG/Name(Draft)>>',
        },
      }),
    };
    const bytes = await pdfWith(files, '<pdf-pages src="a.pdf"/>');
    expect(await textsOf(bytes)).toEqual(['joined']);
    expect(
      [...(await (await openPdf(bytes)).getOptionalContentConfig())].map(([, { name, visible }]) => [
        name,
        visible,
      ]),
    ).toEqual([['Draft', false]]);
  });

  test('go out page by page', async () => {
    const job = render(
      parseTemplate('<document><pdf-pages src="book.pdf" bookmark="false" page-start="1"/></document>'),
      undefined,
      {
        resolve: () => BOOK,
      },
    );
    const pages = [];
    for await (const chunk of job) pages.push(chunk && job.summary.pages);
    expect(pages).toEqual([1, 2, 3, 3]);
  });

  test('open with a password, and come out right under <security>', async () => {
    const locked = await pdfOf(
      '<security user-password="in" encryption="aes-128"/><p><link href="https://example.com/">Terms</link></p>',
    );
    const files = { 'a.pdf': locked };
    const bytes = await pdfWith(files, '<pdf-pages src="a.pdf" password="{{Key}}"/>', [{ Key: 'in' }]);
    expect(await shown(bytes)).toMatchObject([
      { texts: [{ text: 'Terms' }], annotations: [{ url: 'https://example.com/' }] },
    ]);
    const again = await pdfWith(files, '<security allow="print"/><pdf-pages src="a.pdf" password="in"/>');
    expect(await shown(again)).toMatchObject([
      { texts: [{ text: 'Terms' }], annotations: [{ url: 'https://example.com/' }] },
    ]);
    expect(await failure(pdfWith(files, '<pdf-pages src="a.pdf"/>'))).toMatchObject({
      code: 'locked-pdf',
      message: 'Cannot use the PDF "a.pdf": it is locked with a password.',
    });
    const wrong = await failure(
      pdfWith(files, '<section stationery="a.pdf" stationery-password="hunter2"/>'),
    );
    expect(wrong).toMatchObject({
      message: expect.stringContaining('the password does not open it'),
      hint: expect.stringContaining('stationery-password'),
    });
    expect(JSON.stringify(wrong.location)).not.toContain('hunter2');
  });

  test('say what they leave behind', async () => {
    const files = {
      'a.pdf': existing([{ entries: '/Annots[@signed]' }], {
        catalog: '/Names<</EmbeddedFiles<</Names[(a.txt)<<>>]>>>>',
        objects: {
          signed: '<</Subtype/Widget/FT/Sig/T(S)/V<</Type/Sig>>/F 4/Rect[0 0 90 20]/AP<</N @look>>>>',
          look: form(says('Signed', 1, 1), '0 0 90 20'),
        },
      }),
    };
    const { bytes, warnings } = await renderWith(files, '<pdf-pages src="a.pdf"/>');
    expect(warnings).toEqual([
      expect.stringContaining('digital signature'),
      expect.stringContaining('1 attached file'),
    ]);
    expect(await shown(bytes)).toMatchObject([{ texts: [{ text: 'Signed' }], annotations: [] }]);
  });
});

describe('faults', () => {
  const sound = existing(['a', 'b']).toString('latin1');
  const packed = (data) =>
    existing([{}], { objects: { c1: stream(data.toString('latin1'), '/Filter/FlateDecode') } });

  test.each([
    ['', 'it is empty'],
    ['<html>', 'it is not a PDF file'],
    [sound.slice(0, -200), 'it is damaged (its end is missing)'],
    ['%PDF-1.7\n%%EOF', 'it is damaged'],
    [sound.replace('/Count 2', '/Count 3'), 'only 2 of its 3 pages can be found'],
    [sound.replace('5 0 obj', '5 0 xxx'), 'object 5 cannot be read'],
    [existing([]), 'it has no pages'],
    [existing([{ entries: '/MediaBox[0 0 0 0]' }]), 'page 1 has no size'],
    [existing(['a'], { tree: '/Parent @tree' }), 'its own parent'],
    [packed(deflateSync(says('abc').repeat(9)).fill(7, 9, 14)), 'the content of page 1 cannot be unpacked'],
    [existing(['a'], { catalog: '/NeedsRendering true' }), 'dynamic XFA form'],
  ])('a file that cannot be used is named, with the cause (%#)', async (content, cause) => {
    const error = await failure(
      pdfWith({ 'a.pdf': Buffer.from(content, 'latin1') }, '<p>a</p>\n<pdf-pages src="a.pdf"/>'),
    );
    expect(error).toMatchObject({ code: 'invalid-pdf', location: { line: 2 } });
    expect(error.message).toContain('Cannot use the PDF "a.pdf": ');
    expect(error.message).toContain(cause);
  });

  test('a broken table of objects is mended, with a warning', async () => {
    const { bytes, warnings } = await renderWith(
      { 'a.pdf': Buffer.from(sound.replace(/startxref\n\d+/, 'startxref\n12'), 'latin1') },
      '<pdf-pages src="a.pdf"/>',
    );
    expect([await textsOf(bytes), warnings]).toEqual([
      ['a', 'b'],
      [expect.stringContaining('"a.pdf" is damaged')],
    ]);
  });

  test.each([
    ['<pdf-pages src="book.pdf" pages="2-4"/>', 'There is no page 4: "book.pdf" has 3 pages.'],
    ['<pdf-pages src="book.pdf" pages="odd, 3"/>', 'Page 3 of "book.pdf" is chosen twice.'],
    ['<pdf-pages src="book.pdf" pages="0"/>', 'must be pages such as'],
    ['<image src="book.pdf" frame="9"/>', 'There is no page 9'],
    ['<section stationery="one.pdf" stationery-pages="1 2"/>', 'There is no page 2: "one.pdf" has 1 page.'],
    ['<section stationery-pages="1"/>', 'no meaning without stationery'],
    ['<section><pdf-pages src="one.pdf"/></section>', 'cannot stand in <section>'],
    ['<footer>x</footer><pdf-pages src="one.pdf"/>', 'This <footer> would print on no page.'],
    ['<pdf-pages src="none.pdf"/>', 'Cannot read the PDF "none.pdf"'],
    ['<pdf-pages src="{{Path}}"/>', "lies outside the template's and the data's folders"],
  ])('%s is refused', async (xml, message) => {
    expect((await failure(pdfWith(FILES, xml, [{ Path: '../a.pdf' }]))).message).toContain(message);
  });
});

describe('under a standard', () => {
  const claiming = (conformance, content) =>
    `<document conformance="${conformance}" title="T" lang="en">${content}</document>`;
  const files = {
    ...FILES,
    'ink.pdf': existing([{ content: '0 0 0 1 k 0 0 9 9 re f' }]),
    'plain.pdf': existing([{ content: '0 0 9 9 re f' }]),
    'form.pdf': existing([{ entries: '/Annots[<</Subtype/Widget/FT/Tx/T(A)/V(x)/F 4/Rect[0 0 90 20]>>]' }]),
  };

  test.each([
    [
      'pdf/a-2b',
      '<section stationery="one.pdf"/>',
      'Page 1 of "one.pdf" cannot go into a PDF/A-2b file: its font "Helvetica" is not embedded.',
    ],
    ['pdf/ua-1', '<image src="one.pdf" alt="x"/>', 'its font "Helvetica" is not embedded'],
    ['pdf/a-3b', '<pdf-pages src="ink.pdf"/>', 'it has CMYK colours'],
    ['pdf/a-3b', '<pdf-pages src="form.pdf"/>', 'it has form fields, which need flatten="true"'],
    ['pdf/ua-1', '<pdf-pages src="plain.pdf"/>', 'cannot be tagged'],
  ])('%s refuses %s', async (conformance, content, message) => {
    const error = await failure(pdfWith(files, claiming(conformance, content)));
    expect([error.code, error.message]).toEqual(['conformance', expect.stringContaining(message)]);
  });

  test('what has no such fault goes in, and stationery is an artifact', async () => {
    expect(
      await textsOf(await pdfWith(files, claiming('pdf/a-2b', '<pdf-pages src="form.pdf" flatten="true"/>'))),
    ).toEqual(['x']);
    const head = await pdfOf('<p>Acme</p>');
    const pdf = await openPdf(
      await pdfWith(
        { head },
        claiming('pdf/a-2b pdf/ua-1', '<section stationery="head"><p>Body</p></section>'),
      ),
    );
    const { items } = await (await pdf.getPage(1)).getTextContent({ includeMarkedContent: true });
    expect(items.flatMap(({ tag, str }) => tag || str || [])).toEqual(['Artifact', 'Acme', 'P', 'Body']);
  });
});
