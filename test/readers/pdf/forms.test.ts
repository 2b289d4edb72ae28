import { join } from 'node:path';
import { OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';
import { loadTemplate, render } from '../../../src/index.js';
import { callFanfold } from '../../support/call.js';
import { folderWith } from '../../support/command.js';
import { failure } from '../../support/layout.js';
import { openPdf } from '../../support/pdf.js';
import { existing, formPdf, pdfWith, renderWith, shown, textsOf, valuesIn } from './support.js';

const FORM = formPdf();
const RECORD = {
  name: 'Ζωή (Иванова)',
  Address: { City: 'Łódź' },
  'f1[0]': '0123',
  Notes: 'one\r\ntwo',
  Agree: true,
  Plain: 'x',
  Size: 'large',
  Country: 'France',
  Tags: ['red', 'blue'],
};

async function fill(records, options = {}) {
  const template = await loadTemplate(join(folderWith({ 'a & b.pdf': FORM }), 'a & b.pdf'), options);
  const warnings = [];
  const bytes = await render(template, records)
    .on('warning', (warning) => warnings.push(warning))
    .toBytes();
  return { bytes, warnings };
}
const filling = (fills, more = '') =>
  `<pdf-pages src="f.pdf" ${more}>${Object.entries(fills)
    .map(([name, value]) => `<fill name="${name}" value="${value}"/>`)
    .join('')}</pdf-pages>`;

test('each kind of field takes its value by name, and stays a field', async () => {
  const { bytes, warnings } = await fill([RECORD]);
  expect(warnings).toEqual([]);
  expect(await valuesIn(bytes)).toMatchObject({
    Name: 'Ζωή (Иванова)',
    'Address.City': 'Łódź',
    'f1[0]': '0123',
    Notes: 'one\ntwo',
    Agree: 'Ja',
    Plain: 'Yes',
    Size: '1',
    Country: ['fr'],
    Tags: ['red', 'blue'],
  });
  const [{ annotations }] = await shown(bytes);
  expect(
    annotations.filter(({ hasAppearance }) => !hasAppearance).map(({ buttonValue }) => buttonValue),
  ).toEqual(['0']);
  expect(annotations.at(-1).resetForm.refs).toEqual([annotations[0].id]);
  expect((await (await openPdf(bytes)).getMetadata()).info.Title).toBe('Entry {{form}} & more');
});

test('flattened, the values are text within their boxes, and no field is left', async () => {
  const { bytes } = await fill([RECORD], { flatten: true });
  const [{ texts, annotations }] = await shown(bytes);
  expect(annotations).toEqual([]);
  expect(await textsOf(bytes)).toEqual(['Form T L Ζωή (Иванова) Łódź 0 1 2 3 one two France red blue']);
  const at = (text) => texts.find((item) => item.text === text).at;
  expect([at('Łódź'), at('T'), at('0')[0], at('3')[0]]).toEqual([[22, 59], [21, 169], 27, 87]);
});

test('a field that the data lacks keeps its value, and an empty one is cleared', async () => {
  const records = [{ Notes: 'a' }, { Notes: 'b', Name: '', Size: null }];
  expect(await textsOf((await fill(records, { flatten: true })).bytes)).toEqual(['Form Old S a', 'Form b']);
  expect(await valuesIn((await fill(records)).bytes)).toMatchObject({
    Name: 'Old',
    Size: '0',
    'Name (2)': '',
    'Size (2)': 'Off',
  });
});

test('the records of one file have fields of their own', async () => {
  const { bytes } = await fill(['a', 'b', 'c'].map((Name) => ({ Name, 'Address.City': Name + Name })));
  expect(await valuesIn(bytes)).toMatchObject({
    Name: 'a',
    'Name (2)': 'b',
    'Name (3)': 'c',
    'Address.City': 'aa',
    'Address (3).City': 'cc',
  });
  const { annotations } = (await shown(bytes))[2];
  expect(annotations.at(-1).resetForm.refs).toEqual([annotations[0].id]);
  const clash = await failure(pdfWith({ 'f.pdf': FORM }, '<input name="Name"/><pdf-pages src="f.pdf"/>'));
  expect(clash.message).toContain('"Name" is that of a field of an inserted PDF');
});

test('a value reads the way its field does on a turned page', async () => {
  const turned = existing([
    {
      entries:
        '/Rotate 90/Annots[<</Subtype/Widget/FT/Tx/T(A)/F 4/Rect[20 30 40 200]/MK<</R 90>>/DA(/F 10 Tf)>>]',
    },
  ]);
  const [flat] = await shown(await pdfWith({ 'f.pdf': turned }, filling({ A: 'up' }, 'flatten="true"')));
  expect(flat.texts).toEqual([{ text: 'up', at: [32, 33], toward: [42, 33] }]);
  const [live] = await shown(await pdfWith({ 'f.pdf': turned }, filling({ A: 'up' })));
  expect(live.annotations).toMatchObject([{ box: [30, 20, 200, 40], rotation: 0, fieldValue: 'up' }]);
});

test('long text shrinks, and then runs over with a warning', async () => {
  const files = { 'f.pdf': FORM };
  const [{ texts }] = await shown(
    await pdfWith(files, filling({ Name: 'wide '.repeat(10) }, 'flatten="true"')),
  );
  const { at, toward } = texts.find(({ text }) => text.startsWith('wide'));
  expect(toward[0] - at[0]).toBeLessThan(9);
  const { bytes, warnings } = await renderWith(
    files,
    filling({ Notes: 'word '.repeat(300) }, 'flatten="true"'),
  );
  expect(warnings).toEqual([expect.stringContaining('"Notes" does not fit, even at 5 pt')]);
  expect((await textsOf(bytes))[0].match(/word/g)).toHaveLength(300);
});

test.each([
  [{ Nmae: 'x' }, '"f.pdf" has no field "Nmae".', 'Did you mean "Name"?'],
  [{ Country: 'Frnace' }, 'The field "Country" has no option "Frnace".', 'Did you mean "France"?'],
  [{ Size: 'Medium' }, 'The field "Size" has no option "Medium".', 'Known here: Small, Large.'],
  [
    { Agree: 'maybe' },
    'The field "Agree" is a check box, and "maybe" is neither yes nor no.',
    expect.any(String),
  ],
  [{ 'f1[0]': '123456' }, 'The field "f1[0]" holds 5 characters, and the value has 6.', undefined],
  [{ Reset: 'x' }, 'The field "Reset" is a button, and cannot be filled.', undefined],
])('%j is refused', async (fills, message, hint) => {
  const error = await failure(pdfWith({ 'f.pdf': FORM }, filling(fills), [{ Id: 1 }]));
  expect([error.message, error.hint, error.record.number]).toEqual([message, hint, 1]);
});

test('a column that is nearly a field is a warning, and data that fits no field is an error', async () => {
  const { warnings } = await fill([1, 2].map((Id) => ({ Id, Name: 'a', Contry: 'France' })));
  expect(warnings).toMatchObject([
    { message: expect.stringContaining('"Contry"'), hint: 'Did you mean "Country"?' },
  ]);
  expect((await failure(fill([{ Id: 1 }]))).hint).toMatch(/^The form has: Name, Address.City, f1\[0\]/);
});

test('check reports each record, and other uses are refused with the reason', async () => {
  const cwd = folderWith({
    'f.pdf': FORM,
    'none.pdf': existing(['a']),
    't.xml': '<document stationery="cut.pdf">{{Size}}</document>',
    'cut.pdf': FORM.subarray(0, 900),
    'p.csv': 'Size\nSmall\nHuge\nTiny',
  });
  const said = async (...args) => (await callFanfold(args, { cwd })).stderr;
  expect(await said('check', 'f.pdf', '-d', 'p.csv')).toMatch(/"Huge"[^]*"Tiny"[^]*in 3 records/);
  expect(await said('check', 't.xml')).toContain('Cannot use the PDF "cut.pdf": it is damaged');
  expect(await said('render', 'none.pdf', '-o', 'x.pdf')).toContain('has no form fields to fill');
  expect(await said('render', 't.xml', '--flatten', '-o', 'x.pdf')).toContain(
    'write flatten="true" on <pdf-pages>',
  );
});

const oneField = (entries) => ({
  'f.pdf': existing([{ entries: '/Annots[@field]' }], {
    objects: { field: `<</Subtype/Widget/F 4/FT/Tx/T(Code)/Rect[20 20 120 40]/MK<</BC[0]>>${entries}>>` },
  }),
});

test('a password is not stored in its field, nor quoted', async () => {
  const files = oneField('/Ff 8192');
  const { message } = await failure(pdfWith(files, filling({ Code: '{{Pin}}' }), [{ Pin: 'zq' }]));
  expect(message).toBe('The field "Code" is for a password, which the file would store as plain text.');
  expect(await valuesIn(await pdfWith(files, filling({ Code: '' })))).toEqual({ Code: '' });
});

test('a filled comb keeps the lines between its boxes', async () => {
  const bytes = await pdfWith(oneField('/MaxLen 5/Ff 16777216'), filling({ Code: '12' }, 'flatten="true"'));
  const { fnArray, argsArray } = await (await (await openPdf(bytes)).getPage(1)).getOperatorList();
  const paths = argsArray.filter((_, index) => fnArray[index] === OPS.constructPath);
  // The lines, from the first at 20 to the fourth at 80, and the frame.
  expect(paths.map(([, , [left, , right]]) => right - left)).toEqual([61, 99]);
});

test('no record takes in the output of an earlier one', async () => {
  const cwd = folderWith({
    't.xml': '<document><p>{{Name}}</p><pdf-pages src="{{Annex}}"/></document>',
    'p.csv': 'Name,Annex\na,\nb,a.pdf',
  });
  const { status, stderr } = await callFanfold(['render', 't.xml', '-d', 'p.csv', '-o', '{{Name}}.pdf'], {
    cwd,
  });
  expect([status, stderr]).toEqual([3, expect.stringContaining('"a.pdf" is an output of this run')]);
});
