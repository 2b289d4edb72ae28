import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { parseTemplate, render, renderEach } from '../../../../src/index.js';
import { callFanfold } from '../../../support/call.js';
import { folderWith } from '../../../support/command.js';
import { plainPage, range } from '../../../support/layout.js';
import { openPdf, pdfOf } from '../../../support/pdf.js';
import { annotationsIn, faultOf, namesOf, widgetsOf } from './support.js';

const OPTIONS =
  '<option value="FR">France</option><option value="DE">Германия</option><option>Spain</option>';

async function warningsOf(xml, data) {
  const messages = [];
  const job = render(parseTemplate(`<document>${xml}</document>`), data);
  await job.on('warning', ({ message }) => messages.push(message)).toBytes();
  return messages;
}

/** The text that pdf.js draws on the first page, annotations and all. */
async function drawnIn(bytes) {
  const { argsArray } = await (await (await openPdf(bytes)).getPage(1)).getOperatorList();
  return argsArray
    .flatMap((args) => (Array.isArray(args?.[0]) ? args[0] : []))
    .map((glyph) => glyph?.unicode ?? '')
    .join('');
}

test.each([
  [
    'value="{{V}}" tooltip="Ваше имя" required="true" max-length="30" text-align="right"',
    '',
    {
      fieldType: 'Tx',
      fieldValue: 'Фёдор (\\)',
      defaultFieldValue: 'Фёдор (\\)',
      alternativeText: 'Ваше имя',
      required: true,
      maxLen: 30,
      textAlignment: 2,
      readOnly: false,
    },
  ],
  ['rows="2" value="a&#10;b" readonly="yes"', '', { multiLine: true, fieldValue: 'a\rb', readOnly: true }],
  ['comb="true" max-length="4" value="12"', '', { comb: true, maxLen: 4 }],
  ['type="password"', '', { password: true, fieldValue: '' }],
  ['type="checkbox" checked="{{Yes}}"', '', { checkBox: true, fieldValue: 'Yes', exportValue: 'Yes' }],
  [
    'type="checkbox" checked="{{No}}" value="a/b c"',
    '',
    { checkBox: true, fieldValue: 'Off', exportValue: 'a/b c' },
  ],
  ['type="radio" value="S" checked="1"', '', { radioButton: true, fieldValue: 'S', buttonValue: 'S' }],
  [
    'type="drop-down" value="DE"',
    OPTIONS,
    {
      combo: true,
      fieldValue: ['DE'],
      options: [
        { exportValue: 'FR', displayValue: 'France' },
        { displayValue: 'Германия' },
        { exportValue: 'Spain' },
      ],
    },
  ],
  ['type="drop-down" value="Zoe\u0308"', '<option>Zo\u00eb</option>', { fieldValue: ['Zo\u00eb'] }],
  ['type="drop-down" value="France"', OPTIONS, { fieldValue: ['FR'] }],
  ['type="drop-down" editable="true" value="Peru"', OPTIONS, { fieldValue: ['Peru'] }],
  [
    'type="list" multiple="true" value="FR"',
    `${OPTIONS}<option selected="true">Peru</option>`,
    { combo: false, multiSelect: true, fieldValue: ['FR', 'Peru'] },
  ],
  ['type="button" value="Go" print="false"', '', { pushButton: true, annotationFlags: 0 }],
  ['type="signature"', '', { fieldType: 'Sig', fieldValue: null }],
])('<input %s>', async (attributes, content, expected) => {
  const data = attributes.includes('{{') ? { V: 'Фёдор (\\)', Yes: 'Y', No: 'no' } : undefined;
  expect(await widgetsOf(`<input name="f" ${attributes}>${content}</input>`, data)).toMatchObject([
    { fieldName: 'f', ...expected },
  ]);
});

test('values and labels are drawn, and a hidden field is not', async () => {
  const bytes =
    await pdfOf(`<p text-transform="uppercase"><input name="a" value="Ωμέγα"/></p><input name="h" hidden="true" value="unseen"/>
    <input type="drop-down" name="b" value="DE">${OPTIONS}</input><input type="button" name="c" value="Send"/>
    <input type="list" name="d" rows="1" value="Spain">${OPTIONS}</input>`);
  expect(await drawnIn(bytes)).toBe('ΩμέγαГерманияSendSpain');
});

describe('layout', () => {
  const boxesOf = async (content, data) =>
    (
      await widgetsOf(
        plainPage(200, 100, `<style for="input" margin="0" padding="1" border="1 solid"/>${content}`),
        data,
      )
    ).map(({ rect: [left, bottom, right, top], page }) =>
      [page, left, 100 - top, right - left, top - bottom].map((value) => Math.round(value * 10) / 10),
    );

  test('a block fills its cell or track, and one in a line takes 12 em', async () => {
    expect(
      await boxesOf('<table columns="50 *"><row><cell/><cell><input name="a"/></cell></row></table>'),
    ).toEqual([[1, 50, 0, 150, 14]]);
    expect(await boxesOf('<box layout="row"><p width="30">a</p><input name="a"/></box>')).toEqual([
      [1, 30, 0, 170, 14],
    ]);
    expect(await boxesOf('<p text-align="right">a<input name="a"/></p>')).toEqual([[1, 100, 0, 100, 14]]);
  });

  test('several lines grow to hold the value, and a field moves on whole', async () => {
    const boxes = await boxesOf('<box height="60"/><input name="a" multiline="true" value="{{V}}"/>', {
      V: '1\n2\n3\n4\n5',
    });
    expect(boxes).toEqual([[2, 0, 0, 200, 54]]);
  });

  test('a field in a turned area turns with it', async () => {
    const area = (degrees) => `<area x="50" y="40" width="60" rotate="${degrees}"><input name="a"/></area>`;
    expect(await boxesOf(area(90))).toEqual([[1, 73, 17, 14, 60]]);
    expect((await widgetsOf(area(90)))[0].rotation).toBe(270);
    expect((await faultOf(area(30))).message).toMatch(/cannot be turned by 30/);
  });

  test('a page count on its line does not move the text beside it', async () => {
    const bytes = await pdfOf(
      plainPage(
        200,
        100,
        '<p text-align="right"><input name="a" width="40" margin="0"/>of <page-count/></p><page-break/><p/>',
      ),
    );
    const { items } = await (await (await openPdf(bytes)).getPage(1)).getTextContent();
    expect(items[0].transform[4]).toBeCloseTo((await annotationsIn(bytes))[0].rect[2], 1);
  });

  test.each([
    ['<input name="a" width="30" value="much too long to fit"/>', /does not fit/],
    ['<input name="a" height="15" multiline="true" value="1&#10;2&#10;3"/>', /does not fit/],
    ['<input name="a" height="8" value="low"/>', /does not fit/],
    ['<input name="a" value="1&#10;2"/>', /line breaks in its value become spaces/],
    ['<input name="a" value="&#xe000;"/>', /No font has/],
    ['<area x="590" width="90"><input name="a"/></area>', /leaves the page/],
  ])('%s warns', async (xml, message) => {
    expect(await warningsOf(xml)).toEqual([expect.stringMatching(message)]);
  });

  test('text that is to shrink fits, and the viewer is told to fit it too', async () => {
    const [widget] = await widgetsOf(
      '<input name="a" width="70" text-fit="shrink" value="much too long to fit"/>',
    );
    expect(widget.defaultAppearanceData.fontSize).toBe(0);
  });
});

describe('names', () => {
  const ORDERS = [{ Lines: [{ N: 'a' }, { N: 'b' }] }, { Lines: [{ N: 'c' }] }];
  const FORM = '<input name="who"/>{{#each Lines}}<input name="qty"/>{{/each}}';
  const radio = (value, more = '') => `<input type="radio" name="r" value="${value}" ${more}/>`;

  test('rows and the later records of a file make them unique', async () => {
    expect(await namesOf(FORM, ORDERS)).toEqual(['who', 'qty.1', 'qty.2', 'record2.who', 'record2.qty.1']);
  });

  test("a record's own file has the plain ones", async () => {
    const names = [];
    for await (const { job } of renderEach(parseTemplate(`<document>${FORM}</document>`), ORDERS))
      names.push((await annotationsIn(await job.toBytes())).map(({ fieldName }) => fieldName).join());
    expect(names).toEqual(['who,qty.1,qty.2', 'who,qty.1']);
  });

  test('numbered="false" leaves them to the template', async () => {
    expect(
      await namesOf('{{#each Lines}}<input name="qty-{{N}}" numbered="false"/>{{/each}}', ORDERS[0]),
    ).toEqual(['qty-a', 'qty-b']);
  });

  test('many rows are let go of, and all stay in the form', async () => {
    const bytes = await pdfOf(
      '<table>{{#each Rows}}<row><cell><input name="n" value="{{this}}"/></cell></row>{{/each}}</table>',
      { Rows: range(150) },
    );
    const fields = await (await openPdf(bytes)).getFieldObjects();
    expect(range(150).map((row) => fields[`n.${row}`].at(-1).value)).toEqual(range(150).map(String));
  });

  test('a footer shows one field on every page', async () => {
    const xml = `<footer><p><input name="initials"/>${radio('a')}${radio('b')}</p></footer><p/><page-break/><p/>`;
    expect(await namesOf(xml)).toEqual(['initials', 'r', 'r', 'initials', 'r', 'r']);
  });

  test.each([
    ['the options of a region', `{{#each Lines}}${radio('{{N}}')}{{/each}}`, 'r,r,record2.r'],
    [
      'those and one more',
      `{{#each Lines}}${radio('{{N}}')}{{/each}}${radio('other')}`,
      'r,r,r,record2.r,record2.r',
    ],
    [
      'one and then those',
      `${radio('none')}{{#each Lines}}${radio('{{N}}')}{{/each}}`,
      'r,r,r,record2.r,record2.r',
    ],
    [
      'a choice in each row',
      `{{#each Lines}}${radio('y')}${radio('n')}{{/each}}`,
      'r.1,r.1,r.2,r.2,record2.r.1,record2.r.1',
    ],
  ])('radio buttons: %s', async (_, xml, names) => {
    expect((await namesOf(xml, ORDERS)).join()).toBe(names);
  });

  test('radio buttons: options within rows, of which the first has only one', async () => {
    const data = { Questions: [{ Options: ['a'] }, { Options: ['a', 'b'] }] };
    const xml = `{{#each Questions}}<p>{{#each Options}}${radio('{{this}}')}{{/each}}</p>{{/each}}`;
    expect(await namesOf(xml, data)).toEqual(['r.1', 'r.2', 'r.2']);
  });

  test.each([
    [
      '<input name="a" value="1"/><input name="a" value="2"/>',
      /already an input named "a", at template:1:11/,
    ],
    ['<input name="a"/><input name="a" type="checkbox"/>', /already an input/],
    [
      '<input name="a" type="checkbox" value="x"/><input name="a" type="checkbox" value="y"/>',
      /already an input/,
    ],
    ['{{#each L}}<input name="a"/>{{/each}}{{#each M}}<input name="a"/>{{/each}}', /already an input/],
    ['<input name="a"/><input name="a.b"/>', /"a.b" clashes/],
    ['{{#each L}}<input name="a"/>{{/each}}<input name="a"/>', /"a" clashes/],
    [radio('x') + radio('x'), /have the value "x"/],
    [`{{#each L}}${radio('x')}{{/each}}`, /have the value "x"/],
    [radio('x', 'checked="true"') + radio('y', 'checked="true"'), /are checked/],
    ['<footer><input type="signature" name="s"/></footer><p/><page-break/><p/>', /more than one place/],
  ])('%s is an error', async (xml, message) => {
    const error = await faultOf(xml, { L: [1, 2], M: [1] });
    expect([error.message, error.location.line]).toEqual([expect.stringMatching(message), 1]);
  });

  test('check finds a clash, and volumes count their records anew', async () => {
    const cwd = folderWith({
      'bad.xml': '<document><input name="a" value="{{N}}"/><input name="a"/></document>',
      't.xml': '<document><input name="a" value="{{N}}"/></document>',
      'd.csv': 'N\n1\n2\n3\n4',
    });
    expect((await callFanfold(['check', 'bad.xml', '-d', 'd.csv'], { cwd })).stderr).toContain(
      'already an input',
    );
    await callFanfold(['render', 't.xml', '-d', 'd.csv', '-o', 'v.pdf', '--volume-pages', '2'], { cwd });
    const widgets = await annotationsIn(readFileSync(join(cwd, 'v-002.pdf')));
    expect(widgets.map(({ fieldName, fieldValue }) => `${fieldName}=${fieldValue}`)).toEqual([
      'a=3',
      'record2.a=4',
    ]);
  });
});

test.each([
  ['type="password" value="x"', '', /value does not apply/],
  ['checked="true"', '', /checked does not apply/],
  ['type="checkbox" checked="{{V}}"', '', /true or false, not "maybe"/],
  ['type="checkbox" value="Off"', '', /not checked/],
  ['type="radio"', '', /has no value/],
  ['max-length="2" value="abc"', '', /has 3 characters/],
  ['comb="true"', '', /needs max-length/],
  ['width="0"', '', /no room/],
  ['', OPTIONS, /has no options/],
  ['type="drop-down" value="XX"', OPTIONS, /not among the options/],
  ['type="list"', '<option>a</option><option>a</option>', /Two options/],
  ['type="list"', '<option selected="true">a</option><option selected="true">b</option>', /Several options/],
  ['type="list"', '<option><b>a</b></option>', /cannot stand in <option>/],
])('<input %s> with %j is refused', async (attributes, content, message) => {
  const error = await faultOf(`<input name="f" ${attributes}>${content}</input>`, { V: 'maybe' });
  expect([error.message, error.location.line]).toEqual([expect.stringMatching(message), 1]);
});

test.each(['a..b', '.a', 'a,b', '{{Empty}}'])('the name %s is refused', async (name) => {
  expect((await faultOf(`<input name="${name}"/>`, { Empty: '' })).message).toMatch(/name/);
});

test('a note holds merged text, and one with none is left out', async () => {
  const xml =
    '<p>Total <note author="{{Who}}" subject="Check">Ask {{Who}}<br/> again</note><note>{{Empty}}</note></p>';
  expect(await widgetsOf(xml, { Who: 'Zoë', Empty: '' })).toMatchObject([
    {
      subtype: 'Text',
      contentsObj: { str: 'Ask Zoë\nagain' },
      titleObj: { str: 'Zoë' },
      hasAppearance: true,
    },
  ]);
  expect((await widgetsOf('<note open="true">x</note>'))[1]).toMatchObject({ subtype: 'Popup', open: true });
});

test('the same form gives the same bytes, whatever came before it', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '0');
  const template = parseTemplate(
    '<document><input type="checkbox" name="a" color="{{C}}"/><note>n</note></document>',
  );
  const bytesOf = (C) => render(template, { C }).toBytes();
  const first = await bytesOf('red');
  await bytesOf('blue');
  expect(await bytesOf('red')).toEqual(first);
});
