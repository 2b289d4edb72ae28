import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../../render/attachments/support.js';
import { fanfold, folderWith } from '../../../support/command.js';

test('threads get the files, and a resumed run sees that one has changed', async () => {
  const ids = Array.from({ length: 40 }, (_, index) => index);
  const cwd = folderWith({
    't.xml': '<document><attachment src="all.txt"/><attachment src="{{Id}}.txt"/><p>{{Id}}</p></document>',
    'd.csv': `Id\n${ids.join('\n')}\n`,
    'all.txt': 'all',
    ...Object.fromEntries(ids.map((id) => [`${id}.txt`, `own ${id}`])),
  });
  const run = (...more) =>
    fanfold(['render', 't.xml', '-d', 'd.csv', '-o', 'out/{{Id}}.pdf', '--workers', '2', ...more], { cwd });
  const filesOf = (id) => filesIn(readFileSync(join(cwd, `out/${id}.pdf`)));
  expect(run().status).toBe(0);
  for (const id of [0, 39])
    expect(await filesOf(id)).toEqual({ 'all.txt': 'all', [`${id}.txt`]: `own ${id}` });
  writeFileSync(join(cwd, '7.txt'), 'new');
  expect(run('--resume').status).toBe(0);
  expect((await filesOf(7))['7.txt']).toBe('new');
});
