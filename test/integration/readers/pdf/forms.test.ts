import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pdfIn, startPreview } from '../../../preview/support.js';
import { formPdf, textsOf } from '../../../readers/pdf/support.js';
import { fanfold, folderWith } from '../../../support/command.js';

const FORM = formPdf();

test('threads make the same files, and --resume sees a changed form', () => {
  const csv = [
    'Id,Name,Agree',
    ...Array.from({ length: 40 }, (_, index) => `${index},Имя ${index},${index === 7 ? 'hm' : index % 2}`),
  ].join('\n');
  const cwd = folderWith({ 'f.pdf': FORM, 'p.csv': csv });
  const run = (folder, ...more) =>
    fanfold(['render', 'f.pdf', '-d', 'p.csv', '-o', `${folder}/{{Id}}.pdf`, ...more], {
      cwd,
      env: { SOURCE_DATE_EPOCH: '0' },
    });
  const filesIn = (folder) =>
    readdirSync(join(cwd, folder))
      .filter((name) => name.endsWith('.pdf'))
      .map((name) => readFileSync(join(cwd, folder, name), 'latin1'));
  expect([run('one', '--workers', '1').status, run('two', '--workers', '2').status]).toEqual([3, 3]);
  expect(filesIn('one')).toHaveLength(39);
  expect(filesIn('two')).toEqual(filesIn('one'));
  expect(run('one', '--resume').stderr).toContain('Kept 39 files');
  writeFileSync(join(cwd, 'f.pdf'), formPdf('/Rotate 90'));
  expect(run('one', '--resume').stderr).toContain('Wrote 39 files');
});

test('an input is never the output', () => {
  const cwd = folderWith({
    'f.pdf': FORM,
    't.xml': '<document><pdf-pages src="{{Name}}.pdf"/></document>',
    'p.csv': 'Name\nf',
  });
  for (const [template, output, ...more] of [
    ['f.pdf', './f.pdf'],
    ['t.xml', '{{Name}}.pdf'],
    ['t.xml', '{{Name}}.pdf', '--workers', '2'],
  ]) {
    const { status, stderr } = fanfold(['render', template, '-d', 'p.csv', '-o', output, ...more], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining('inputs are never changed')]);
  }
  expect(readFileSync(join(cwd, 'f.pdf')).equals(FORM)).toBe(true);
});

test('without data, the preview shows the name of each field in its place', async () => {
  const preview = await startPreview(folderWith({ 'f.pdf': FORM }), 'f.pdf', '--flatten');
  const view = await preview.view();
  expect(view.problems).toEqual([]);
  expect(await textsOf(pdfIn(view))).toEqual(['Form T S Name City f 1 [ 0 ] Notes Germany red']);
});
