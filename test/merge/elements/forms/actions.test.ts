import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTemplate, render } from '../../../../src/index.js';
import { scriptString } from '../../../../src/model/interaction.js';
import { range } from '../../../support/layout.js';
import { openPdf, pdfOf } from '../../../support/pdf.js';
import { faultOf, objectsIn, widgetsOf } from './support.js';

const button = (content) => `<input type="button" name="go" value="Go">${content}</input>`;
const clickOf = async (content, data, more = '<input name="a"/><input name="b"/>') =>
  (await objectsIn(await pdfOf(button(content) + more, data))).annotations[0].A;

test.each([
  ['type="uri" href="https://example.com/?q={{V}}"', { S: '/URI', URI: 'https://example.com/?q=a%26b' }],
  ['type="named" name="previous-page"', { S: '/Named', N: '/PrevPage' }],
  ['type="go-to" file="../terms.pdf" page="3"', { S: '/GoToR', F: { UF: '../terms.pdf' }, D: [2, '/Fit'] }],
  ['type="go-to" file="more/{{V}}.pdf" to="fees"', { S: '/GoToR', F: { UF: 'more/a&b.pdf' }, D: 'fees' }],
  [
    'type="submit" href="https://example.com/"',
    { S: '/SubmitForm', F: { FS: '/URL', F: 'https://example.com/' }, Flags: 6 },
  ],
  ['type="submit" href="mailto:a@example.com" format="pdf"', { Flags: 256 }],
  ['type="submit" href="https://example.com/" format="xfdf" inputs="b"', { Flags: 34, Fields: ['b'] }],
  ['type="reset" inputs="a, b"', { S: '/ResetForm', Fields: ['a', 'b'] }],
  ['type="hide" inputs="a"', { S: '/Hide', T: ['a'], H: true }],
  ['type="show" inputs="a"', { S: '/Hide', T: ['a'], H: false }],
])('<action %s>', async (attributes, expected) => {
  const data = attributes.includes('{{') ? { V: 'a&b' } : undefined;
  expect(await clickOf(`<action ${attributes}/>`, data)).toMatchObject(expected);
});

test('go-to reaches a later page, and actions follow one another', async () => {
  const action = await clickOf(
    '<action type="go-to" to="#end"/><action type="reset"/>',
    {},
    '<page-break/><p id="end">x</p>',
  );
  expect(action).toMatchObject({
    S: '/GoTo',
    D: ['page 2', '/XYZ', null, 785, null],
    Next: { S: '/ResetForm' },
  });
});

test.each([
  ['type="uri" href="{{V}}"', 'javascript:alert(1)'],
  ['type="uri" href="{{V}}"', 'file:///c:/run.exe'],
  ['type="submit" href="{{V}}"', 'tel:123'],
  ...['../x.pdf', 'a/../../x.pdf', '/x.pdf', '\\\\host\\x.pdf', 'c:x.pdf', 'run.exe'].map((path) => [
    'type="go-to" file="{{V}}"',
    path,
  ]),
])('<action %s> with %s is left out, with a warning', async (attributes, V) => {
  const codes = [];
  const job = render(parseTemplate(`<document>${button(`<action ${attributes}/>`)}</document>`), { V });
  const { annotations } = await objectsIn(await job.on('warning', ({ code }) => codes.push(code)).toBytes());
  expect([annotations[0].A, codes]).toEqual([undefined, ['unsafe-link']]);
});

test('a list of inputs that merges to nothing resets none', async () => {
  expect(await clickOf('<action type="reset" inputs="{{V}}"/>', { V: '' })).toBeUndefined();
});

test('a name means the input of this row and record, or all the rows from outside them', async () => {
  const xml = `{{#each Lines}}${button('<action type="reset" inputs="qty, total"/>')}<input name="qty"/>{{/each}}
    <input name="total" type="button"><action type="reset" inputs="qty"/></input>`;
  const widgets = await widgetsOf(xml, [{ Lines: [1, 2] }, { Lines: [1] }]);
  expect(widgets.flatMap(({ resetForm }) => (resetForm ? [resetForm.fields.join()] : []))).toEqual([
    'qty.1,total',
    'qty.2,total',
    'qty',
    'record2.qty.1,record2.total',
    'record2.qty',
  ]);
});

test('hide names every field of a group, since PDFium would take only the first', async () => {
  const rows = '{{#each Rows}}<input name="line.qty"/>{{/each}}<input name="line.sum"/>';
  const { T } = await clickOf('<action type="hide" inputs="line"/>', { Rows: range(70) }, rows);
  expect(T).toEqual([...range(70).map((row) => `line.qty.${row}`), 'line.sum']);
});

test('hide takes the rows of its own record, also once that has been let go of', async () => {
  const xml = `{{#if @first}}{{else}}${button('<action type="hide" inputs="a, b"/>')}{{/if}}
    {{#each L}}<input name="a"/><input name="b"/>{{/each}}`;
  const bytes = await pdfOf(
    `<section start="continuous">${xml}</section>`,
    range(70).map(() => ({ L: [1, 2] })),
  );
  const { annotations } = await objectsIn(bytes);
  expect(annotations.find(({ A }) => A).A.T.join()).toBe('record2.a.1,record2.a.2,record2.b.1,record2.b.2');
});

test('every event of an input and of the file reaches pdf.js', async () => {
  const scripts = (events) =>
    events
      .split(' ')
      .map((on) => `<script on="${on}">run("${on}")</script>`)
      .join('');
  const pdf = await openPdf(
    await pdfOf(`${scripts('open close before-save after-save before-print after-print')}<script>function run() {}</script>
      <input name="a">${scripts('click press enter leave focus blur keystroke format validate calculate')}</input>`),
  );
  const spelled = (actions) =>
    Object.entries(actions)
      .map(([event, [code]]) => `${event} ${code.replace(/run\("(.*)"\)/, '$1')}`)
      .sort()
      .join();
  expect(spelled(await pdf.getJSActions())).toBe(
    '000001 function run() {},DidPrint after-print,DidSave after-save,OpenAction open,WillClose close,WillPrint before-print,WillSave before-save',
  );
  expect(spelled((await (await pdf.getPage(1)).getAnnotations())[0].actions)).toBe(
    'Action click,Blur blur,Calculate calculate,Focus focus,Format format,Keystroke keystroke,Mouse Down press,Mouse Enter enter,Mouse Exit leave,Validate validate',
  );
  expect(await pdf.getCalculationOrderIds()).toHaveLength(1);
});

describe('scripts', () => {
  const resultOf = async (content, data) =>
    runInNewContext((await clickOf(content, data)).JS, { getField: (name) => `field ${name}` });

  test.each([
    '"); evil(); ("',
    "'+evil()+'",
    '\\',
    '`${evil()}`',
    '*/ evil() /*',
    'a\nb\u2028c',
    'Ωμέγα 😀',
    '',
  ])('%j arrives as that string', async (V) => {
    const script = `<script><var name="own" value="{{V}}"/>
        // It's {{V}}
        /* "{{V}} */ /["']/.test("") || [own, {{V}}].join("|")</script>`;
    expect(await resultOf(script, { V })).toBe(`${V}|${V}`);
  });

  test('a quoted value holds nothing that could end a string, comment or pattern', () => {
    const text = fc.string({ unit: 'binary' });
    fc.assert(
      fc.property(
        text,
        (value) => /^"[\w\\ ]*"$/.test(scriptString(value)) && JSON.parse(scriptString(value)) === value,
      ),
      { seed: 1 },
    );
  });

  test('regions, variables for inputs, and code that is not ASCII', async () => {
    const script =
      '<script><var name="f" input="b"/>[f, "é", {{TableStart:L separator=", "}}{{this}}{{TableEnd:L}}].join()</script>';
    expect(await resultOf(script, { L: ['x', 2] })).toBe('field b,é,x,2');
  });

  test('the same one in every record is kept once', async () => {
    const pdf = await openPdf(
      await pdfOf('<script>var rate = {{Rate}};</script><p>x</p>', [{ Rate: 1 }, { Rate: 1 }]),
    );
    expect(await pdf.getJSActions()).toEqual({ '000001': ['var rate = "1";'] });
  });
});

test.each([
  [button('<script>alert("Dear {{V}}")</script>'), /cannot stand inside a string/],
  [button("<script>alert('a\\'{{V}}')</script>"), /cannot stand inside a string/],
  [button('<script code="{{V}}"/>'), /cannot hold merged data/],
  [button('<script/>'), /needs its code once/],
  [button('<script><var name="a b" value=""/>x</script>'), /JavaScript name/],
  [button('<script><var name="a"/>x</script>'), /either a value or an input/],
  [button('<script on="format">x</script>'), /has no format event/],
  [button('<script on="close">x</script>'), /no event of an input/],
  ['<action type="reset" on="blur"/><p/>', /no event of the document/],
  [button('<action type="uri"/>'), /needs the attribute href/],
  [button('<action type="uri" href="example.com"/>'), /is not a web/],
  [button('<action type="reset" href="https://example.com"/>'), /href does not apply/],
  [button('<action type="go-to" page="2"/>'), /needs to/],
  [button('<action type="go-to" to="nowhere"/>'), /No element has the id/],
  [button('<action type="hide" inputs="gone"/>'), /no input named "gone"/],
  ['<script>var who = {{V}};</script><p/>', /records differ/],
  ['<viewer copies="{{V}}"/><p/>', /records differ/],
  ['<viewer copies="1"/><viewer copies="2"/><p/>', /only one <viewer>/],
])('%s is refused', async (xml, message) => {
  const error = await faultOf(xml, [{ V: 1 }, { V: 2 }]);
  expect([error.message, error.location.line]).toEqual([expect.stringMatching(message), 1]);
});

describe('<viewer>', () => {
  test('pdf.js reads each preference', async () => {
    const pdf = await openPdf(
      await pdfOf(`<viewer layout="book" panel="thumbnails" hide="toolbar menu-bar controls" fit-window="true" center-window="true"
        show-title="true" binding="right" print-scaling="none" duplex="short-edge" copies="2" tray-by-size="false"/><p/>`),
    );
    expect([await pdf.getPageLayout(), await pdf.getPageMode()]).toEqual(['TwoPageRight', 'UseThumbs']);
    expect(await pdf.getViewerPreferences()).toEqual({
      HideToolbar: true,
      HideMenubar: true,
      HideWindowUI: true,
      FitWindow: true,
      CenterWindow: true,
      DisplayDocTitle: true,
      Direction: 'R2L',
      PrintScaling: 'None',
      Duplex: 'DuplexFlipShortEdge',
      NumCopies: 2,
      PickTrayByPDFSize: false,
    });
  });

  test('the zoom is that of the first page, also where contents come in front, and an action follows it', async () => {
    const { catalog } = await objectsIn(
      await pdfOf(`<viewer zoom="125%" full-screen="true" panel="bookmarks"/><action type="named" name="print"/>
        <section><toc/></section><section><heading>A</heading></section>`),
    );
    expect(catalog).toMatchObject({
      OpenAction: { D: ['page 1', '/XYZ', null, null, 1.25], Next: { N: '/Print' } },
      PageMode: '/FullScreen',
      ViewerPreferences: { NonFullScreenPageMode: '/UseOutlines' },
    });
    expect(catalog.AcroForm).toBeUndefined();
  });
});
