import { expect } from 'vitest';
import { parseTemplate, render } from '../../../src/index.js';
import { documentOf } from '../../support/layout.js';
import { openPdf } from '../../support/pdf.js';

export const stream = (content, entries = '') =>
  `<<${entries}/Length ${content.length}>>stream\n${content}\nendstream`;
export const says = (text, x = 20, y = 20) => `BT/F 10 Tf ${x} ${y} Td(${text})Tj ET`;
export const form = (content, box = '0 0 10 10') =>
  stream(content, `/Subtype/Form/BBox[${box}]/Resources<</Font<</F @font>>>>`);

/**
 * A PDF that Fanfold did not write. A page is its text, or `{ content, entries }`. `@name` refers to one of
 * `objects`, and `@p1` to the first page.
 */
export function existing(pages, { catalog = '', tree = '', objects = {}, info = '' } = {}) {
  const all = {
    root: `<</Type/Catalog/Pages @tree${catalog}>>`,
    tree: `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, index) => `@p${index + 1}`).join(' ')}]/MediaBox[0 0 200 300]/Resources<</Font<</F @font>>>>${tree}>>`,
    font: '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    info: `<<${info}>>`,
    ...objects,
  };
  pages.forEach((page, index) => {
    const { content = '', entries = '' } = typeof page === 'string' ? { content: says(page) } : page;
    all[`c${index + 1}`] ??= stream(content);
    all[`p${index + 1}`] = `<</Type/Page/Parent @tree/Contents @c${index + 1}${entries}>>`;
  });
  const names = Object.keys(all);
  const link = (text) =>
    text.replace(/@(\w+)/g, (written, name) => (name in all ? `${names.indexOf(name) + 1} 0 R` : written));
  let [file, table] = ['%PDF-1.7\n', ''];
  names.forEach((name, index) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${link(all[name])}\nendobj\n`;
  });
  const size = names.length + 1;
  const trailer = link(`trailer<</Size ${size}/Root @root/Info @info>>`);
  return Buffer.from(
    `${file}xref\n0 ${size}\n0000000000 65535 f \n${table}${trailer}\nstartxref\n${file.length}\n%%EOF\n`,
    'latin1',
  );
}

const widget = (rect, entries) => `<</Type/Annot/Subtype/Widget/F 4/P @p1/Rect[${rect}]${entries}>>`;
const FIELDS = {
  name: widget('20 260 180 280', '/FT/Tx/T(Name)/V(Old)/AP<</N @old>>'),
  city: widget('20 235 180 255', '/T(City)/Parent @address'),
  code: widget('20 210 120 230', '/FT/Tx/T(f1[0])/MaxLen 5/Ff 16777216/MK<</BC[0]>>'),
  notes: widget('20 150 180 205', '/FT/Tx/T(Notes)/Ff 4096/MK<</BG[0.9]>>'),
  agree: widget('20 130 30 140', '/FT/Btn/T(Agree)/AS/Off/AP<</N<</Ja @tick>>>>'),
  plain: widget('40 130 50 140', '/FT/Btn/T(Plain)/MK<</BC[0]>>'),
  small: widget('60 130 70 140', '/Parent @size/AS/0/AP<</N<</0 @s>>>>'),
  large: widget('80 130 90 140', '/Parent @size/AS/Off/AP<</N<</1 @l>>>>'),
  country: widget('20 100 180 120', '/FT/Ch/T(Country)/Ff 131072/Opt[[(de)(Germany)][(fr)(France)]]'),
  tags: widget('20 60 180 95', '/FT/Ch/T(Tags)/Ff 2097152/Opt[(red)(green)(blue)]'),
  reset: `<</Subtype/Widget/Rect[100 130 140 140]/FT/Btn/Ff 65536/T(Reset)/MK<</CA(Clear)>>/A<</S/ResetForm/Fields[@name]>>>>`,
};

/** A page with a field of each kind. */
export const formPdf = (entries = '') =>
  existing(
    [
      {
        content: says('Form'),
        entries: `/Annots[${Object.keys(FIELDS)
          .map((name) => `@${name}`)
          .join(' ')}]${entries}`,
      },
    ],
    {
      catalog:
        '/AcroForm<</Fields[@name @address @code @notes @agree @plain @size @country @tags @reset]/DA(/Helv 0 Tf 0 g)/DR<</Font<</Helv @font>>>>>>',
      info: '/Title(Entry {{form}} & more)',
      objects: {
        ...FIELDS,
        address: '<</T(Address)/FT/Tx/Kids[@city]>>',
        size: '<</FT/Btn/Ff 49152/T(Size)/V/0/Opt[(Small)(Large)]/Kids[@small @large]>>',
        old: form(says('Old', 2, 5), '0 0 160 20'),
        tick: form(says('T', 1, 1)),
        s: form(says('S', 1, 1)),
        l: form(says('L', 1, 1)),
      },
    },
  );

/** Renders a template whose files are given by name. */
export async function renderWith(files, xml, data = undefined, options = {}) {
  const warnings = [];
  const job = render(parseTemplate(documentOf(xml)), data, { resolve: ({ src }) => files[src], ...options });
  const bytes = await job.on('warning', ({ message }) => warnings.push(message)).toBytes();
  return { bytes, warnings };
}

/** The same, where a warning fails the test. */
export async function pdfWith(...given) {
  const { bytes, warnings } = await renderWith(...given);
  expect(warnings).toEqual([]);
  return bytes;
}

async function pageOf(pdf, destination) {
  const [page] = typeof destination === 'string' ? await pdf.getDestination(destination) : destination;
  return (await pdf.getPageIndex(page)) + 1;
}

/** Each page as pdf.js shows it: its size, and its texts and annotations with their places from the top left. */
export async function shown(bytes) {
  const pdf = await openPdf(bytes);
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const view = page.getViewport({ scale: 1 });
    const at = (x, y) => view.convertToViewportPoint(x, y).map((value) => Math.round(value) + 0);
    const texts = (await page.getTextContent()).items
      .filter(({ str }) => str.trim() !== '')
      .map(({ str, transform: [a, b, , , x, y] }) => ({ text: str, at: at(x, y), toward: at(x + a, y + b) }));
    const annotations = [];
    for (const annotation of await page.getAnnotations()) {
      const corners = [at(...annotation.rect.slice(0, 2)), at(...annotation.rect.slice(2))];
      const box = [Math.min, Math.max].flatMap((pick) =>
        [0, 1].map((axis) => pick(corners[0][axis], corners[1][axis])),
      );
      const leadsTo = annotation.dest ? await pageOf(pdf, annotation.dest) : undefined;
      annotations.push({ ...annotation, box, leadsTo });
    }
    pages.push({ size: [view.width, view.height].map(Math.round), texts, annotations });
  }
  return pages;
}

/** With a space between any two pieces, since pdf.js runs those of different forms together. */
export const textsOf = async (bytes) =>
  (await shown(bytes)).map(({ texts }) => texts.map(({ text }) => text).join(' '));

export async function valuesIn(bytes) {
  const widgets = (await shown(bytes))
    .flatMap(({ annotations }) => annotations)
    .filter(({ fieldName }) => fieldName);
  return Object.fromEntries(widgets.map(({ fieldName, fieldValue }) => [fieldName, fieldValue]));
}

/** As `title page`, indented by level. */
export async function bookmarksIn(bytes) {
  const pdf = await openPdf(bytes);
  const list = async (items, indent) => {
    const lines = [];
    for (const { title, dest, url, items: below } of items)
      lines.push(
        `${indent}${title} ${url ?? (await pageOf(pdf, dest))}`,
        ...(await list(below, `${indent} `)),
      );
    return lines;
  };
  return list((await pdf.getOutline()) ?? [], '');
}

/** Three pages with links, labels and bookmarks. */
export const BOOK = existing(
  [
    { content: says('One'), entries: '/Annots[@toThree @web]' },
    'Two',
    { content: says('Three'), entries: '/Annots[@back]' },
  ],
  {
    catalog:
      '/Outlines<</First @first>>/Names<</Dests<</Names[(end)<</D[@p3/XYZ 0 250 0]>>]>>>>/PageLabels<</Nums[0<</S/r>>1<</S/D/P(A-)>>]>>',
    info: '/Title(Book)/Author(Acme)',
    objects: {
      toThree: '<</Subtype/Link/Rect[10 10 60 30]/A<</S/GoTo/D(end)>>>>',
      web: '<</Subtype/Link/Rect[10 40 60 60]/A<</S/URI/URI(https://example.com/)>>>>',
      back: '<</Subtype/Link/Rect[10 10 60 30]/Dest[@p1/Fit]>>',
      first: '<</Title(Intro)/Dest[@p1/Fit]/First @detail/Next @last>>',
      detail: '<</Title(Detail)/Parent @first/Dest[@p2/FitH 100]>>',
      last: '<</Title(../End)/Dest(end)/Next @site>>',
      site: '<</Title(Site)/A<</S/URI/URI(https://example.com/)>>>>',
    },
  },
);
