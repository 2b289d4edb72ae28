import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withoutTagMarks } from '../../src/readers/pdf/tag-marks.js';
import { folderWith } from '../support/command.js';
import { pdfOf } from '../support/pdf.js';
import { artifactsOf, listOf, treeOf } from './read-back.js';
import { BOTH, claiming, conforming, refusal } from './support.js';

const [ARCHIVE, ACCESSIBLE] = ['pdf/a-2b', 'pdf/ua-1'];

describe('form fields, notes and actions', () => {
  test('each field and note is an element in its place', async () => {
    const content =
      '<p>Name <input name="a" tooltip="Name" value="Zoë"/> or <input type="checkbox" name="b" tooltip="None" checked="true"/></p>' +
      '<input type="drop-down" name="c" tooltip="Size"><option>S</option></input>' +
      '<p><input type="radio" name="d" value="y" tooltip="Agree: yes"/><input type="radio" name="d" value="n" tooltip="Agree: no"/><note open="true">Why</note></p>' +
      '<table><row><cell><input type="signature" name="e" tooltip="Sign"/></cell></row></table>' +
      '<action type="uri" href="https://example.com/"/><viewer layout="book"/>';
    const file = await conforming(claiming(BOTH, content));
    expect(treeOf(file)).toBe(
      'Sect(P("Name " Form(@Widget) " or " Form(@Widget)) Form(@Widget) ' +
        'P(Form{Agree: yes}(@Widget) Form{Agree: no}(@Widget) Annot(@Text)) Table(TBody(TR(TD(Form(@Widget))))))',
    );
  });

  test('a field beside a late value, and one in a running footer', async () => {
    const content =
      '<footer><input name="initials" tooltip="Initials"/></footer>' +
      '<p>of <page-count/> <input name="a" tooltip="A" width="20"/> z</p><page-break/><p>b</p>';
    expect(treeOf(await conforming(claiming(BOTH, content)))).toBe(
      'Sect(P("of 2 " Form(@Widget) " z") P("b")) P{en}(Form(@Widget)) P{en}(Form(@Widget))',
    );
  });

  test('PDF/UA alone allows buttons, scripts and hidden fields', async () => {
    const content =
      '<script>var a;</script><input name="a" tooltip="A" hidden="true"/><input type="button" name="b" value="Show"><action type="show" inputs="a"/></input>';
    expect(treeOf(await conforming(claiming(ACCESSIBLE, content)))).toBe(
      'Sect(Form(@Widget) Form{Show}(@Widget))',
    );
  });

  const forbids = (what) => `PDF/A-2b does not allow ${what}.`;
  const NO_SCRIPT = 'PDF/A-2b allows no JavaScript, so the file cannot have a <script>.';
  test.each([
    [ARCHIVE, '<script>var a;</script>', NO_SCRIPT],
    [ARCHIVE, '<input name="a"><script on="format">1</script></input>', NO_SCRIPT],
    [
      ARCHIVE,
      '<input name="a"><action type="uri" href="https://example.com/"/></input>',
      forbids('an action on an input'),
    ],
    [ARCHIVE, '<input type="button" name="a" value="A"/>', forbids('a button, since it could do nothing')],
    [ARCHIVE, '<action type="named" name="print"/>', forbids('the command print')],
    [ARCHIVE, '<action type="reset"/>', forbids('an action of the type reset')],
    [ARCHIVE, '<input name="a" hidden="true"/>', forbids('a hidden input')],
    [ARCHIVE, '<input name="a" print="false"/>', forbids('an input or note that does not print')],
    [ARCHIVE, '<note print="false">a</note>', forbids('an input or note that does not print')],
    [
      ARCHIVE,
      `<input type="checkbox" name="a" value="${'é'.repeat(64)}"/>`,
      forbids(`a value as long as "${'é'.repeat(57)}..." for a checkbox`),
    ],
    [
      ARCHIVE,
      '<input name="a" color="cmyk(1 0 0 0)"/>',
      'The text here is cmyk(100% 0% 0% 0%), but the colours of this PDF/A-2b file are sRGB.',
    ],
    [
      ARCHIVE,
      '<input name="a" value="b" font-family="Courier"/>',
      'PDF/A-2b needs every font embedded, and "Courier" is one that readers supply.',
    ],
    [
      ARCHIVE,
      '<input name="a" value="\u{10fffd}"/>',
      'No font has the character "\u{10fffd}" (U+10FFFD), and PDF/A-2b allows no stand-in.',
    ],
    [ARCHIVE, '<security allow="print"/>', 'PDF/A forbids encryption, so the file cannot have <security>.'],
    [ARCHIVE, '<attachment name="a.txt">a</attachment>', 'PDF/A-2b cannot hold an <attachment>.'],
    [ACCESSIBLE, '<input name="a"/>', 'This input has no tooltip, which PDF/UA-1 needs.'],
    [ACCESSIBLE, '<input name="a" tooltip="{{None}}"/>', 'This input has no tooltip, which PDF/UA-1 needs.'],
    [ACCESSIBLE, '<note role="artifact">a</note>', 'An input or note cannot have a role.'],
    [ACCESSIBLE, '<viewer show-title="false"/>', 'PDF/UA-1 has viewers show the title.'],
  ])('%s refuses %s', async (conformance, content, message) => {
    expect(await refusal(claiming(conformance, `${content}\n<p>a</p>`), { None: '' })).toBe(`2: ${message}`);
  });
});

test.each(['aes-256', 'aes-128'])(
  'a PDF/UA file encrypted with %s stays open to screen readers',
  async (cipher) => {
    const content = `<security user-password="p" allow="print" encryption="${cipher}"/><p><link href="https://example.com/">a</link></p>`;
    const file = await conforming(claiming(ACCESSIBLE, content), undefined, { password: 'p' });
    expect([treeOf(file), file.bytes.includes('pdfuaid')]).toEqual(['Sect(P(Link("a" @Link)))', false]);
  },
);

test('attachments are associated with a PDF/A-3 file', async () => {
  const file = await conforming(
    claiming('pdf/a-3b pdf/ua-1', '<attachment name="zeilen ü.csv">a,b</attachment><p>a</p>'),
  );
  expect(file.catalog.AF.map(({ UF, EF }) => [UF, EF.F.Subtype])).toEqual([['u:zeilen ü.csv', '/text/csv']]);
});

describe('existing PDF files', () => {
  const beside = async (xml) => ({ file: join(folderWith({ 'old.pdf': await pdfOf(xml) }), 't.xml') });
  const TAGGED = claiming(
    BOTH,
    '<footer>foot <page-count/></footer><p><link href="https://example.com/">Head (/MCID 1)</link></p><page-break/><p>next</p>',
  );

  test('tagged stationery becomes an artifact, and keeps its links', async () => {
    const content = '<section stationery="old.pdf"><p>a</p><page-break/><p>b</p></section>';
    const file = await conforming(claiming(BOTH, content), undefined, await beside(TAGGED));
    expect(treeOf(file)).toBe('Sect(P("a") P("b")) P{en}(Link(@Link))');
    expect(artifactsOf(file).map((text) => text.replaceAll('|', ''))).toEqual([
      'Head (/MCID 1)foot 2',
      'nextfoot 2',
    ]);
  });

  test('a tagged page becomes one figure', async () => {
    const file = await conforming(
      claiming(BOTH, '<image src="old.pdf" frame="2" alt="Plan"/>'),
      undefined,
      await beside(TAGGED),
    );
    expect([treeOf(file), artifactsOf(file)]).toEqual(['Sect(Figure{Plan})', ['']]);
  });

  test('only marks are changed, and not strings, comments or the data of images', () => {
    const kept =
      '(a\\) (/MCID 1) /Artifact )Tj % /MCID (\nBI/W 1 ID (/MCID \xff EI Q /OC/L BDC /Artifacts Do ';
    const changed = withoutTagMarks(Buffer.from(`${kept}/P<</MCID 0>>BDC /Artifact BMC`, 'latin1'));
    expect(Buffer.from(changed).toString('latin1')).toBe(`${kept}/P<</Was_ 0>>BDC /Span     BMC`);
    expect(withoutTagMarks(Buffer.from(kept, 'latin1'))).toBeUndefined();
  });

  test('inserted pages go into PDF/A with their links', async () => {
    const file = await conforming(
      claiming(ARCHIVE, '<section><p>a</p></section><pdf-pages src="old.pdf"/>'),
      undefined,
      await beside(TAGGED.replace(' pdf/ua-1', '')),
    );
    expect(file.pages.map(({ Annots }) => listOf(Annots).length)).toEqual([0, 1, 0]);
  });

  test.each([
    [ACCESSIBLE, '<pdf-pages src="old.pdf"/>', '<p>a</p>', /^2: The pages of another PDF cannot be tagged/],
    [
      ACCESSIBLE,
      '<section stationery="old.pdf"><p>a</p></section>',
      '<p font-family="Times">a</p>',
      /^2: .*"Times-Roman" is not embedded/,
    ],
    [ARCHIVE, '<image src="old.pdf"/>', '<p color="cmyk(1 0 0 0)">a</p>', /^2: .*it has CMYK colours/],
    [ARCHIVE, '<pdf-pages src="old.pdf"/>', '<input name="a"/>', /^2: .*it has form fields/],
  ])('%s refuses %s of %s', async (conformance, content, old, message) => {
    expect(await refusal(claiming(conformance, content), undefined, await beside(old))).toMatch(message);
  });
});
