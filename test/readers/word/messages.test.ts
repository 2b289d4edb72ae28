import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { loadTemplate } from '../../../src/index.js';
import { failure } from '../../support/layout.js';
import { docx, p, picture, r, raw, section, table, textBox, uses } from './document.js';
import { faultOf, pagesOf, saved } from './support.js';

test.each([
  ['paragraph 2, field «Nmae»', ['one', 'Dear «Nmae», hello'], 'Dear «Nmae», hello', 6],
  [
    'table 1, row 2, cell 1, paragraph 2, field {{Nmae}}',
    table([50], [['a'], ['d¶{{Nmae}}']]),
    '{{Nmae}}',
    1,
  ],
  ['paragraph 1, field «Nmae»', 'x ⟦IF 1 = 1 "«Nmae»"⟧', 'x { IF 1 = 1 "«Nmae»" }', 3],
  ['text box in paragraph 1, paragraph 1, field «Nmae»', textBox('«Nmae»', 50, 20, { x: 0 }), '«Nmae»', 1],
  [
    'first-page header of section 1, paragraph 1, field «Nmae»',
    ['a', section('titlePg', uses('header1', 'first'))],
    '«Nmae»',
    1,
  ],
])('a fault is reported at %s', async (place, body, source, column) => {
  const { message, hint, location } = await faultOf(body, [{ Name: 'a' }], { parts: { header1: '«Nmae»' } });
  expect([message, hint]).toEqual(['There is no field "Nmae".', 'Did you mean "Name"?']);
  expect(location).toMatchObject({ file: expect.stringMatching(/letter\.docx$/), place, source, column });
});

test.each([
  [['«TableStart:A»', 'x'], '{{TableStart:A}} is never closed.', 'paragraph 1, field «TableStart:A»'],
  [
    ['«TableStart:A»', '«TableEnd:B»'],
    /\{\{TableEnd:B\}\} does not match \{\{TableStart:A\}\} at .*\(paragraph 1, field/,
    'paragraph 2, field «TableEnd:B»',
  ],
  [
    ['«TableStart:A»', table([50, 50], [['«TableEnd:A»', 'x']])],
    'stand where nothing can be repeated',
    'paragraph 1, field «TableStart:A»',
  ],
  [['a ⟦MERGEFIELD⟧'], '"" cannot be the name of a field.', 'paragraph 1, field MERGEFIELD'],
  [['a ⟦IF 1 = 1'], 'The field { IF 1 = 1¶ } is never closed.', 'paragraph 1'],
  [['{{A + B}}'], 'Cannot read the expression', 'paragraph 1, field {{A + B}}'],
])('%j is refused', async (body, message, place) => {
  const error = await faultOf(body, { A: [{}] });
  expect([error.message, error.location.place]).toEqual([
    expect.stringMatching(typeof message === 'string' ? message.replace(/[{}]/g, '\\$&') : message),
    place,
  ]);
});

const chart = picture('png1', 20, 20).replace(/<pic:pic>.*<\/pic:pic>/, '<a:chart/>');
test.each([
  ['⟦INCLUDETEXT "C:\\\\secret.docx"¦cached⟧', 'The field INCLUDETEXT reads an outside source', 'cached'],
  [
    '⟦INCLUDEPICTURE "https://example.com/a.png"¦cached⟧',
    'The field INCLUDEPICTURE reads an outside source',
    'cached',
  ],
  [`${picture('file', 9, 9)}a`, 'A picture is linked to an outside file', 'a'],
  [
    raw('<w:hyperlink r:id="file"><w:r><w:t>a</w:t></w:r></w:hyperlink>'),
    'The link to "file:///tmp/a.png" prints as plain text',
    'a',
  ],
  ['⟦HYPERLINK "javascript:go()"¦a⟧', 'prints as plain text', 'a'],
  ['⟦HYPERLINK \\l "gone"¦a⟧', 'The bookmark "gone" is in nothing that prints', 'a'],
  [`${picture('emf1', 9, 9)}a`, 'A picture in EMF format is left blank', 'a'],
  [`${chart}a`, 'A chart is left blank', 'a'],
  [
    '⟦FILLIN "Who?"¦Pat⟧¶⟦FILLIN "When?"⟧',
    'This FILLIN field is not worked out. It prints what Word last showed. This is the first of 2 places.',
    'Pat',
  ],
  ['⟦REF Last¦a⟧⟦SET Last 1⟧', 'Last is read before this sets it', 'a'],
  [r('rFonts:ascii=Wingdings,hAnsi=Wingdings', '⟦QUOTE a⟧'), 'A field in the font Wingdings', 'a'],
  ['⟦=2^0¦1⟧', 'This formula is not worked out', '1'],
  ['⟦=ABS(1,2)¦1⟧', 'This formula is not worked out', '1'],
  [`⟦=${'INT('.repeat(60)}1${')'.repeat(60)}¦1⟧`, 'This formula is not worked out', '1'],
  ['⟦DATE \\@ "\'a\'" \\h⟧', 'prints in the Gregorian calendar', 'a'],
  ['⟦QUOTE a \\* Katakana⟧', 'The switch \\* Katakana is left out', 'a'],
  [r('emboss', 'a'), 'Embossing is left out', 'a'],
  [raw('<m:oMath><m:r><m:t>x=1</m:t></m:r></m:oMath>'), 'An equation prints as plain text', 'x=1'],
  [`a${raw('<w:r><w:novelty/></w:r>')}`, 'Content of the kind "novelty" is left out', 'a'],
  [`a${raw('<w:r><w:footnoteReference w:id="2"/></w:r>')}`, 'Footnotes print at the end', 'a1/1 Note'],
])('%s gives a warning', async (text, message, printed) => {
  const footnotes = `<w:footnote w:id="2">${p(`${raw('<w:r><w:footnoteRef/></w:r>')} Note`)}</w:footnote>`;
  const options = {
    links: { file: 'file:///tmp/a.png' },
    media: { emf1: new Uint8Array(90) },
    parts: { footnotes },
    warnings: true,
  };
  const { warnings, lines, pages, xml } = await pagesOf(p(text), undefined, options);
  expect(warnings).toMatchObject([
    {
      code: 'unsupported',
      message: expect.stringContaining(message),
      location: { place: expect.stringMatching(/^paragraph 1/) },
    },
  ]);
  expect([lines.flat().join('/').trim(), pages[0].links]).toEqual([printed, []]);
  expect(xml).not.toMatch(/secret|a\.png|javascript/);
});

const OLE = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const whole = docx('a');
test.each([
  ['old.doc', OLE, 'Word 97 to 2003', '.docx'],
  ['old.rtf', '{\\rtf1 a}', 'an RTF document', '.docx'],
  ['renamed.docx', '{\\rtf1 a}', 'an RTF document', '.docx'],
  [
    'locked.docx',
    Buffer.concat([OLE, Buffer.from('EncryptedPackage', 'utf16le')]),
    'has a password',
    'Protect Document',
  ],
  ['empty.docx', '', 'is empty', '.docx'],
  ['other.odt', zipSync({ 'content.xml': strToU8('<a/>') }), 'not a Word document', '.docx'],
  ['cut.docx', whole.subarray(0, 900), 'is damaged', 'save it again'],
  ['broken.docx', docx('<w:p>'), 'word/document.xml is not well-formed', 'save it again'],
  [
    'entity.docx',
    docx('a', {
      files: { 'word/document.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "x">]><document>&e;</document>' },
    }),
    'not well-formed',
    'save it again',
  ],
  [
    'bomb.docx',
    docx('a', { files: { 'word/big.xml': new Uint8Array(20_000_000) } }),
    'more than 500 times its size',
    'zip bomb',
  ],
])('%s is refused with the reason', async (name, bytes, message, hint) => {
  const error = await failure(loadTemplate(saved(bytes, name)));
  expect([error.message, error.hint]).toEqual([
    expect.stringContaining(message),
    expect.stringContaining(hint),
  ]);
});

test.each([
  ['⟦SET Sum 0⟧«TableStart:L»⟦SET Sum ⟦=Sum + «N»⟧⟧⟦Sum⟧«TableEnd:L»', ['Sum is read before this sets it']],
  ['«TableStart:L»⟦SET Last «N»⟧«TableEnd:L»⟦Last⟧', ['LAST is set outside this region, or inside another']],
  ['⟦SET Outer «N»⟧{{TableStart:L}}⟦Outer⟧{{TableEnd:L}}', ['OUTER is set outside this region']],
  ['⟦SET Rate 2⟧⟦ASK By \\d "a"⟧«TableStart:L»⟦SET X «N»⟧⟦SET X ⟦=X * Rate⟧⟧⟦X⟧⟦By⟧«TableEnd:L»', []],
])('%s warns where Word would have stored another value', async (text, expected) => {
  const { warnings } = await pagesOf(p(text), { N: 9, L: [{ N: 1 }] }, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual(
    expected.map((part) => expect.stringContaining(part)),
  );
});
