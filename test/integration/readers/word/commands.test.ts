import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openData, renderFiles } from '../../../../dist/index.js';
import { contentsOf, FIXED_CLOCK, people } from '../../../bulk/support.js';
import { pdfIn, startPreview } from '../../../preview/support.js';
import { bookmark, docx, p, picture, r, table } from '../../../readers/word/document.js';
import { PNG } from '../../../readers/word/support.js';
import { fanfold, folderWith } from '../../../support/command.js';
import { textsOf } from '../../../support/pdf.js';

const LETTER = [`${picture('png1', 20, 20, { x: 200 })}Dear «Name»,`, 'You owe «Amount \\# $,0.00».'];
const letter = (...more) => docx([...LETTER, ...more], { media: { png1: PNG } });
const project = (files = {}) => folderWith({ 'letter.docx': letter(), 'people.csv': people(40), ...files });
const run = (cwd, line) => fanfold(line.split(' '), { cwd, env: FIXED_CLOCK });

test('import writes XML and pictures that render the same file, with what stands beside the document', async () => {
  const cwd = project({
    'letter.fanfold.xml':
      '<fragment><data sample="people.csv"><source name="Records" from="people" where="Id = 2"/></data></fragment>',
  });
  expect(run(cwd, 'import letter.docx -o xml/new.xml').stderr).toBe(
    `Wrote xml/new.xml, and 1 file in ${join('xml', 'new-files')}\n`,
  );
  expect(readFileSync(join(cwd, 'xml/new-files/image1.png')).equals(PNG)).toBe(true);
  const [fromWord, fromXml] = ['letter.docx', 'xml/new.xml'].map(
    (name) => run(cwd, `render ${name} -d people.csv -o -`).stdout,
  );
  expect(await textsOf(fromWord)).toEqual(['Dear Customer 2, You owe $1.50.']);
  expect(fromXml.equals(fromWord)).toBe(true);
  expect(run(cwd, 'check letter.docx').stderr).toBe('letter.docx: no problems in 1 record on 1 page.\n');
});

test('import writes nothing for a faulty document, under --strict, or over its companion', () => {
  const cwd = project({
    'bad.docx': letter('«TableStart:A»'),
    'odd.docx': letter(r('emboss', 'a')),
    'letter.fanfold.xml': '<fragment/>',
  });
  expect(run(cwd, 'import bad.docx -o a.xml')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('bad.docx (paragraph 3, field «TableStart:A»): error'),
  });
  expect(run(cwd, 'import odd.docx -o a.xml --strict')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Embossing'),
  });
  expect(run(cwd, 'import letter.docx -o letter.fanfold.xml').status).toBe(2);
  expect([existsSync(join(cwd, 'a.xml')), existsSync(join(cwd, 'a-files'))]).toEqual([false, false]);
});

test('check lists every problem with its paragraph, in the order of the document', () => {
  const cwd = project({ 'letter.docx': letter('Call «Phone» or «Mail».', r('emboss', 'Thanks')) });
  const { status, stderr } = run(cwd, 'check letter.docx -d people.csv --limit 1');
  expect(status).toBe(1);
  expect(stderr.split('\n').filter((line) => /^letter|\|/.test(line))).toEqual([
    'letter.docx (paragraph 3, field «Phone»): error: There is no field "Phone".',
    '   | Call «Phone» or «Mail».',
    '   |      ^',
    'letter.docx (paragraph 3, field «Mail»): error: There is no field "Mail".',
    '   | Call «Phone» or «Mail».',
    '   |                 ^',
    'letter.docx (paragraph 4): warning: Embossing is left out.',
    '   | Thanks',
    expect.stringContaining('2 errors and 1 warning'),
  ]);
});

test('a bulk run gives the same files on threads, and resumes until the document changes', async () => {
  const cwd = project({ 'letter.docx': letter('⟦SKIPIF «Id» = 3⟧', bookmark('Email', 'address')) });
  const bulk = (folder, more) =>
    run(cwd, `render letter.docx -d people.csv --bookmarks all -o ${folder}/{{Id}}.pdf ${more}`).stderr;
  bulk('one', '--workers 1');
  vi.stubEnv('SOURCE_DATE_EPOCH', FIXED_CLOCK.SOURCE_DATE_EPOCH);
  const options = { output: join(cwd, 'two/{{Id}}.pdf'), workers: 2, bookmarks: true };
  const { delegated } = await renderFiles(
    join(cwd, 'letter.docx'),
    await openData(join(cwd, 'people.csv')),
    options,
  );
  expect(delegated).toBeGreaterThan(0);
  bulk('three', '--workers 2');
  expect(contentsOf(join(cwd, 'two'))).toEqual(contentsOf(join(cwd, 'one')));
  expect([Object.keys(contentsOf(join(cwd, 'two'))).length, existsSync(join(cwd, 'two/3.pdf'))]).toEqual([
    39,
    false,
  ]);
  expect(await textsOf(readFileSync(join(cwd, 'two/40.pdf')))).toEqual([
    'Dear Customer 40, You owe $39.50. c40@example.com',
  ]);
  expect(bulk('three', '--resume')).toContain(': 0 records');
  writeFileSync(join(cwd, 'letter.docx'), letter('Changed'));
  expect(bulk('three', '--resume')).toContain(': 40 records');
});

test('sheets of labels go to a file each, on threads too', async () => {
  const cwd = project({
    'labels.docx': docx(table([90, 90, 90], [['«Name»', '⟦NEXT⟧«Name»', '⟦NEXT⟧«Amount \\# 0.00»']])),
  });
  expect(run(cwd, 'render labels.docx -d people.csv -o out/{{Id}}.pdf --workers 2').status).toBe(0);
  expect(readdirSync(join(cwd, 'out')).filter((name) => name.endsWith('.pdf'))).toHaveLength(14);
  expect(await textsOf(readFileSync(join(cwd, 'out/37.pdf')))).toEqual(['Customer 37 Customer 38 38.50']);
});

test('custom properties set what Word has no place for', async () => {
  const property = (name, value) => `<property name="${name}"><lpwstr>${value}</lpwstr></property>`;
  const relationship = (type, target) => `<Relationship Id="${type}" Type="x/${type}" Target="${target}"/>`;
  const files = {
    'docProps/custom.xml': `<Properties>${property('fanfold-currency', 'EUR')}${property('Other', 'x')}</Properties>`,
    '_rels/.rels': `<Relationships>${relationship('officeDocument', '/word/document.xml')}${relationship('custom-properties', 'docProps/custom.xml')}</Relationships>`,
  };
  const cwd = project({ 'letter.docx': docx(p('{{currency Amount}}'), { files }) });
  expect(await textsOf(run(cwd, 'render letter.docx -d people.csv --limit 1 -o -').stdout)).toEqual([
    '€0.50',
  ]);
});

test('the preview makes up records, shows the paragraphs, and follows the file', async () => {
  const cwd = project({ 'letter.docx': letter('⟦IF «Age» > 999999 old⟧') });
  const { view, send, events } = await startPreview(cwd, 'letter.docx');
  const first = await view();
  expect([first.problems, first.madeUp]).toEqual([[], true]);
  expect((await textsOf(pdfIn(first)))[0]).toMatch(/^Dear .+, You owe \$[\d,]+\.\d\d\.$/);
  expect(first.pages.places).toContainEqual(expect.objectContaining({ place: 'paragraph 2', line: 2 }));
  const { body } = await send('GET', '/api/file?name=letter.docx');
  expect(body).toMatchObject({
    text: 'Dear «Name»,\nYou owe «Amount».\n{ IF «Age» > 999999 old }',
    readOnly: expect.stringContaining('Edit it in Word'),
  });
  const next = await events();
  writeFileSync(join(cwd, 'letter.docx'), letter('«TableEnd:A»'));
  await next(({ type }) => type === 'change');
  expect((await view()).problems).toMatchObject([{ location: { place: 'paragraph 3, field «TableEnd:A»' } }]);
});

test('import does not replace a template that may have been edited', () => {
  const cwd = folderWith({ 'a.docx': docx('Hello'), 'a.xml': '<document>Mine</document>' });
  const { status, stderr } = fanfold(['import', 'a.docx', '-o', 'a.xml'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('may hold your edits')]);
  expect(readFileSync(join(cwd, 'a.xml'), 'utf8')).toContain('Mine');
});
