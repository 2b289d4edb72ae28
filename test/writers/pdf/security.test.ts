import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDocument, PermissionFlag } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { describe, expect, test } from 'vitest';
import { parseTemplate, render, renderEach } from '../../../src/index.js';
import { passwordOf } from '../../../src/model/passwords.js';
import * as browser from '../../../src/platform/browser/ciphers.js';
import * as node from '../../../src/platform/ciphers.js';
import { replaceStrings } from '../../../src/writers/pdf/encryption/strings.js';
import { call, contentsOf, MANIFEST } from '../../bulk/support.js';
import { callFanfold } from '../../support/call.js';
import { folderWith } from '../../support/command.js';
import { failure } from '../../support/layout.js';
import { pdfOf } from '../../support/pdf.js';

const open = (bytes, password) =>
  getDocument({ data: new Uint8Array(bytes), password, verbosity: 0 }).promise;

/** The text of the first page, or "locked". */
async function read(bytes, password) {
  const pdf = await open(bytes, password).catch((error) => {
    if (error.name !== 'PasswordException') throw error;
  });
  if (!pdf) return 'locked';
  const { items } = await (await pdf.getPage(1)).getTextContent();
  return items.map(({ str }) => str).join('');
}

const faultOf = (xml, data, options) => failure(() => pdfOf(xml, data, options));
const PEOPLE = [
  { Name: 'Ada', Pin: 'first-secret' },
  { Name: 'Bo', Pin: 'second-secret' },
];
const BY_PIN = '<security user-password="{{Pin}}"/>';

describe.each(['aes-256', 'aes-128'])('%s', (cipher) => {
  const secured = (attributes) => `<security encryption="${cipher}" ${attributes}/>`;

  test('opens with either password and with no other', async () => {
    const bytes = await pdfOf(`${secured('user-password="open" owner-password="boss"')}<p>Salary</p>`);
    const texts = await Promise.all(['open', 'boss', 'Open', '', undefined].map((word) => read(bytes, word)));
    expect(texts).toEqual(['Salary', 'Salary', 'locked', 'locked', 'locked']);
  });

  test('covers the properties, bookmarks and links', async () => {
    const bytes = await pdfOf(`<document title="Pay (May)">${secured('user-password="p"')}
      <heading>Überstunden</heading><p><link href="https://example.com/pay">More</link></p></document>`);
    expect(Buffer.from(bytes).toString('latin1')).not.toMatch(/Pay|example|Fanfold|BT\n/);
    const pdf = await open(bytes, 'p');
    expect((await pdf.getMetadata()).info.Title).toBe('Pay (May)');
    expect((await pdf.getOutline())[0].title).toBe('Überstunden');
    expect((await (await pdf.getPage(1)).getAnnotations())[0].url).toBe('https://example.com/pay');
  });

  test.each([
    ['none', []],
    ['print copy', ['PRINT', 'COPY', 'PRINT_HIGH_QUALITY']],
    ['print-low-quality', ['PRINT']],
    ['fill-forms assemble', ['FILL_INTERACTIVE_FORMS', 'ASSEMBLE']],
    ['annotate', ['MODIFY_ANNOTATIONS', 'FILL_INTERACTIVE_FORMS']],
    ['{{Nothing}}', []],
  ])('allow="%s" opens for anyone, with those limits', async (allow, flags) => {
    const pdf = await open(await pdfOf(`${secured(`allow="${allow}"`)}<p>x{{Nothing}}</p>`, { Nothing: '' }));
    const expected = [...flags, 'COPY_FOR_ACCESSIBILITY'].map((name) => PermissionFlag[name]);
    expect(new Set(await pdf.getPermissions())).toEqual(new Set(expected));
  });

  test('shares no key, vector or identifier between two renders', async () => {
    const xml = `${secured('user-password="p"')}<p>x</p>`;
    const randomParts = async () =>
      Buffer.from(await pdfOf(xml))
        .toString('latin1')
        .match(/(?<!XRef[^\n]*)>>stream\n[^]{16}|\/[UO]<\w{16}|\/ID\[<\w+/g);
    const all = [...(await randomParts()), ...(await randomParts())];
    expect(all.length).toBeGreaterThan(10);
    expect(new Set(all).size).toBe(all.length);
  });
});

describe('passwords', () => {
  const bytesOf = (text, cipher) => [...passwordOf(text, cipher, 'password').bytes];

  test.each([
    // The first four are examples from RFC 4013.
    ['I\u00adX', 'IX'],
    ['USER', 'USER'],
    ['\u00aa', 'a'],
    ['\u2168', 'IX'],
    ['Mu\u0308ller\u00a0１２', 'Müller 12'],
    ['محمد1م', 'محمد1م'],
    // It ends in an Arabic letter that is newer than the tables of RFC 3454.
    ['\u0628\u0767', '\u0628\u0767'],
  ])('AES-256 prepares %j as %j', (text, prepared) => {
    expect(bytesOf(text, 'aes-256')).toEqual([...Buffer.from(prepared)]);
  });

  test('AES-128 spells them in PDFDocEncoding', () => {
    expect(bytesOf('u\u0308€Łž•', 'aes-128')).toEqual([0xfc, 0xa0, 0x95, 0x9e, 0x80]);
  });

  test('one in another script opens the file', async () => {
    expect(await read(await pdfOf(`${BY_PIN}<p>x</p>`, { Pin: 'пароль密码' }), 'пароль密码')).toBe('x');
  });

  test.each([
    ['', 'aes-256', /field in the user-password is empty/],
    [null, 'aes-256', /is empty/],
    ['  ', 'aes-256', /is empty/],
    ['\u00ad', 'aes-256', /is empty/],
    ['zq\nzq', 'aes-256', /line break/],
    ['zq\u200e', 'aes-256', /cannot be typed/],
    ['\u0627\u0031', 'aes-256', /right-to-left/],
    ['zq'.repeat(64), 'aes-256', /127 bytes/],
    ['zq'.repeat(17), 'aes-128', /32 bytes/],
    ['zqж', 'aes-128', /AES-128 passwords cannot have/],
  ])('%j is refused for %s, and not shown', async (Pin, cipher, message) => {
    const error = await faultOf(`<security user-password="{{Pin}}" encryption="${cipher}"/><p>x</p>`, [
      { Pin },
    ]);
    expect(error.message).toMatch(message);
    expect(error.record.number).toBe(1);
    expect(JSON.stringify([error.message, error])).not.toContain('zq');
  });

  test.each([
    ['user-password="ACME-{{Pin}}"', /is empty/],
    [`user-password="{{upper (concat 'acme' Pin)}}"`, /is empty/],
    ['user-password="{{Absent}}"', /is empty/],
    ['user-password=""', /is empty/],
    ['user-password="a" owner-password="{{Pin}}"', /owner-password is empty/],
    ['owner-password="a"', /protect nothing/],
    ['user-password="a" owner-password="a" allow="print"', /free of its limits/],
    ['allow="print paste"', /allow must be/],
  ])('%s is an error', async (attributes, message) => {
    const error = await faultOf(`<security ${attributes}/><p>x</p>`, [{ Pin: '' }], { missing: 'blank' });
    expect(error.message).toMatch(message);
  });

  test("neither a helper's fault nor the quoted line shows one", async () => {
    const xml = `<security owner-password='zq-boss' user-password="zq{{date Born 'ddMM'}}"/><p>x</p>`;
    const error = await faultOf(xml, [{ Born: 'zq-never' }]);
    expect(error.location.source).toContain(
      `owner-password='*******' user-password="**{{date Born 'ddMM'}}"`,
    );
    expect(JSON.stringify([error.message, error, error.cause])).not.toContain('zq');
  });
});

describe.each([
  ['with no region', `${BY_PIN}<p>{{Name}}</p>`],
  ['before a group', `${BY_PIN}{{GroupStart:P}}<p>{{Name}}</p>{{GroupEnd:P}}`],
  ['last in a group', `{{GroupStart:P}}<section><p>{{Name}}</p></section>${BY_PIN}{{GroupEnd:P}}`],
  ['after a table region', `{{TableStart:P}}<p>{{Name}}</p>{{TableEnd:P}}${BY_PIN}`],
  ['under a condition', `{{#if Pin}}${BY_PIN}{{/if}}{{GroupStart:P}}<p>{{Name}}</p>{{GroupEnd:P}}`],
  ...[
    ['with a default', `<security user-password="{{default Pin 'weak'}}"/>`],
    ['with an alternative', `{{#if Pin}}${BY_PIN}{{else}}<security allow="print"/>{{/if}}`],
    ['with a condition inside', '<security user-password="{{#if Pin}}{{Pin}}{{else}}weak{{/if}}"/>'],
  ].map(([name, xml]) => [name, `${xml}{{GroupStart:P}}<p>{{Name}}</p>{{GroupEnd:P}}`]),
  ['beside content under a condition', `{{#if Pin}}<p>{{Name}}</p>${BY_PIN}{{/if}}`],
  ['among areas', `{{GroupStart:P}}${BY_PIN}<area x="9" y="9">{{Name}}</area>{{GroupEnd:P}}`],
  ['before a group of areas', `${BY_PIN}{{GroupStart:P}}<area x="9" y="9">{{Name}}</area>{{GroupEnd:P}}`],
])('a password from the record, %s', (_, xml) => {
  test('opens its own file and no other', async () => {
    const texts = [];
    for await (const { job } of renderEach(parseTemplate(`<document>${xml}</document>`), PEOPLE)) {
      const bytes = await job.toBytes();
      texts.push(await Promise.all(PEOPLE.map(({ Pin }) => read(bytes, Pin))));
    }
    expect(texts).toEqual([
      ['Ada', 'locked'],
      ['locked', 'Bo'],
    ]);
  });

  test('protects a single file of one record', async () => {
    const bytes = await pdfOf(xml, PEOPLE.slice(0, 1));
    expect([await read(bytes), await read(bytes, 'first-secret')]).toEqual(['locked', 'Ada']);
  });

  test('is refused for a single file of several', async () => {
    const error = await faultOf(xml, PEOPLE);
    expect(error).toMatchObject({ message: expect.stringMatching(/records differ/), record: { number: 2 } });
  });
});

test('a default password holds where no record has the field', async () => {
  const xml = `<security user-password="{{default Key 'usual'}}"/>{{GroupStart:P}}<p>{{Name}}</p>{{else}}<p>None</p>{{GroupEnd:P}}`;
  const [full, empty] = [await pdfOf(xml, { P: PEOPLE }), await pdfOf(xml, { P: [] })];
  const texts = [await read(full, 'usual'), await read(empty, 'usual'), await read(full), await read(empty)];
  expect(texts).toEqual(['Ada', 'None', 'locked', 'locked']);
});

test('a record that needs protection cannot join a file that has none', async () => {
  const error = await faultOf(`{{#if Pin}}${BY_PIN}{{/if}}<p>{{Name}}</p>`, [
    { Name: 'Cy', Pin: '' },
    ...PEOPLE,
  ]);
  expect(error.message).toMatch(/after pages that it cannot protect/);
});

test.each([
  ['<security user-password="a"/><security user-password="b"/><p>x</p>', /only one <security>/],
  ['<security user-password="{{Pim}}"/><p>x</p>', /Pim/],
  ['<document conformance="pdf/a-2b"><security allow="print"/><p>x</p></document>', /PDF\/A forbids/],
])('%s is refused', async (xml, message) => {
  expect((await faultOf(xml, { Pin: 'a' })).message).toMatch(message);
});

test.each([
  ['<p>{{Name}}</p>', PEOPLE],
  ['{{GroupStart:P}}<p>{{Name}}</p>{{GroupEnd:P}}', PEOPLE],
  ['<p>{{Name}}</p>', PEOPLE[0]],
])('a misspelt condition does not leave %s open in silence', async (content, data) => {
  const error = await faultOf(`{{#if Pim}}${BY_PIN}{{/if}}${content}`, data, { strict: true });
  expect(error).toMatchObject({
    message: expect.stringMatching(/no field Pim, so the file is not protected/),
    hint: expect.stringContaining('Pin'),
  });
});

test('the first page leaves before the last is laid out', async () => {
  const template = parseTemplate(
    '<document><security user-password="p"/>{{GroupStart:P}}<p>{{N}}</p>{{GroupEnd:P}}</document>',
  );
  const job = render(
    template,
    Array.from({ length: 50 }, (_, N) => ({ N })),
  );
  for await (const chunk of job) if (chunk.length > 0) break;
  expect(job.summary.pages).toBe(1);
});

test("the strings in a stream's dictionary are found in every spelling", () => {
  const syntax = String.raw`/A<</B(a\(b(c)\101\n)/C[<4 1f>()]>>/D<>`;
  expect(replaceStrings(syntax, (bytes) => `{${Buffer.from(bytes).toString('hex')}}`)).toBe(
    '/A<</B{612862286329410a}/C[{41f0}{}]>>/D{}',
  );
});

test("the browser's ciphers agree with Node's", () => {
  const data = browser.randomBytes(64);
  for (const name of ['md5', 'sha256', 'sha384', 'sha512'])
    expect([...browser.hash(name, data)]).toEqual([...node.hash(name, data)]);
  for (const size of [16, 32]) {
    const inputs = [data.subarray(0, size), data.subarray(33, 49), data];
    expect([...browser.encryptBlocks(...inputs)]).toEqual([...node.encryptBlocks(...inputs)]);
  }
});

describe('the command', () => {
  const project = (second) =>
    folderWith({
      't.xml': `<document>${BY_PIN}{{GroupStart:People key="Id"}}<p>{{Id}}</p>{{GroupEnd:People}}</document>`,
      'people.csv': `Id,Pin\n1,zq-one\n2,${second}\n3,zq-three\n`,
    });

  test('fails only the record without a password, and resumes without naming any', async () => {
    const cwd = project('');
    const first = await call(cwd);
    expect(first).toMatchObject({ status: 3, stderr: expect.stringContaining('record 2 of People') });
    const before = contentsOf(join(cwd, 'out'));
    expect(Object.keys(before)).toEqual(['1.pdf', '3.pdf']);
    const changed = join(project('zq-two'), 'people.csv');
    const second = await callFanfold(['render', 't.xml', '-d', changed, '-o', 'out/{{Id}}.pdf', '--resume'], {
      cwd,
    });
    expect(contentsOf(join(cwd, 'out'))).toMatchObject(before);
    expect(await read(readFileSync(join(cwd, 'out/2.pdf')), 'zq-two')).toBe('2');
    expect(first.stderr + second.stderr + readFileSync(join(cwd, 'out', MANIFEST))).not.toContain('zq-');
  });

  test('check finds the empty password, and lets different ones pass', async () => {
    const check = (second) => callFanfold(['check', 't.xml', '-d', 'people.csv'], { cwd: project(second) });
    expect((await check('zq-two')).status).toBe(0);
    expect(await check('')).toMatchObject({ status: 1, stderr: expect.stringContaining('is empty') });
  });

  test.each([
    ['t.xml', 'd.csv', 'Id,Pin\n1,a\n2,x,zq-two\n3,b\n'],
    ['t.xml', 'd.csv', 'Id,Pin\n1,a\n2,"zq-two'],
    ['t.xml', 'd.json', '[{"Id":2,"Pin":"zq-two",}]'],
    ['t.xml', 'd.xml', '<people><person><Pin>zq-two</Pim></person></people>'],
    ['t.tsx', 'd.jsonl', '{"Id":1,"Pin":"a"}\n{"Id":x,"Pin":"zq-two"}\n'],
  ])('%s does not quote the malformed line of %s', async (template, file, text) => {
    const cwd = folderWith({
      't.xml': `<document>${BY_PIN}<p/></document>`,
      't.tsx': `import { Document, P, Security } from 'fanfold/react';
        export default () => <Document><Security userPassword={(record) => record.Pin} /><P /></Document>;`,
      [file]: text,
    });
    const { stderr } = await callFanfold(['render', template, '-d', file, '-o', 'out/{{Id}}.pdf'], { cwd });
    expect(stderr).toMatch(new RegExp(`${file}:\\d`));
    expect(stderr).not.toContain('zq-');
  });

  test('volumes refuse records with different passwords', async () => {
    const flags = ['render', 't.xml', '-d', 'people.csv', '-o', 'v.pdf', '--volume-pages', '9'];
    expect((await callFanfold(flags, { cwd: project('zq-two') })).stderr).toContain('records differ');
  });

  test('PNG output says that it is not protected', async () => {
    const flags = ['render', 't.xml', '-d', 'people.csv', '-o', 'p.png', '--dpi', '20'];
    const { status, stderr } = await callFanfold(flags, { cwd: project('zq-two') });
    expect([status, stderr]).toEqual([0, expect.stringContaining('A picture cannot be encrypted')]);
  });
});
