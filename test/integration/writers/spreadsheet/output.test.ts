import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fanfold, folderWith } from '../../../support/command.js';
import { range } from '../../../support/layout.js';
import { readWorkbook } from '../../../writers/spreadsheet/support.js';

const sheetIn = (...path) => readWorkbook(readFileSync(join(...path))).sheets[0];

test('a file for each record has the same bytes from threads, and is kept by a resumed run', () => {
  const cwd = folderWith({
    't.xml':
      '<document currency="EUR"><p>{{Id}}</p><p>{{Amount}}</p><p>{{Day}}</p><p>{{currency Amount}}</p></document>',
    'd.csv': `Id;Amount;Day\n${range(60)
      .map((id) => `${id};1.${540 + id},5;13/02/2026\n`)
      .join('')}`,
  });
  const run = (folder, ...more) =>
    fanfold(['render', 't.xml', '-d', 'd.csv', '-o', `${folder}/{{Id}}.xlsx`, ...more], {
      cwd,
      env: { SOURCE_DATE_EPOCH: '1' },
    });
  expect([run('one', '--workers', '1').stderr, run('two', '--workers', '2').status]).toEqual([
    expect.stringContaining('60 records, 60 sheets'),
    0,
  ]);
  for (const id of range(60))
    expect(readFileSync(join(cwd, `two/${id}.xlsx`))).toEqual(readFileSync(join(cwd, `one/${id}.xlsx`)));
  expect(sheetIn(cwd, 'two/60.xlsx').rows.flat()).toEqual(['60', 1600.5, 46_066, 1600.5]);
  expect(run('two', '--resume').stderr).toContain('Kept 60 files');
  expect(run('all.zip').status).toBe(0);
  expect(readWorkbook(unzipSync(readFileSync(join(cwd, 'all.zip')))['1.xlsx']).sheets).toHaveLength(1);
});
