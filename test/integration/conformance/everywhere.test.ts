import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTemplate, renderEach } from '../../../src/index.js';
import { readBack, treeOf } from '../../conformance/read-back.js';
import { BOTH, claiming, faultsOf } from '../../conformance/support.js';
import { pdfIn, startPreview } from '../../preview/support.js';
import { fixClock } from '../../reconciler/support.js';
import { fanfold, folderWith } from '../../support/command.js';

fixClock();

test('each file of a run has its own tree and title, with the same bytes on threads', async () => {
  const xml = claiming(BOTH, '<heading>{{Name}}</heading>').replace('"Test"', '"{{Name}}"');
  const folder = folderWith({ 't.xml': xml, 'd.csv': 'Name\nAnn\nBo\n' });
  const run = fanfold(['render', 't.xml', '--data', 'd.csv', '-o', 'out/{{Name}}.pdf', '--workers', '2'], {
    cwd: folder,
  });
  expect(run.status, run.stderr).toBe(0);
  for await (const { record, job } of renderEach(parseTemplate(xml), [{ Name: 'Ann' }, { Name: 'Bo' }])) {
    const file = await readBack(await job.toBytes());
    expect([faultsOf(file, BOTH), treeOf(file), file.trailer.Info.Title]).toEqual([
      [],
      `Sect(H1("${record.Name}"))`,
      `u:${record.Name}`,
    ]);
    expect(file.bytes.equals(readFileSync(join(folder, 'out', `${record.Name}.pdf`)))).toBe(true);
  }
});

test('the preview shows the file that render writes, and a sound one when it stops early', async () => {
  const rows = '<row><cell>a <page-count/></cell></row>'.repeat(8);
  const cwd = folderWith({
    't.xml': claiming(BOTH, `<p><ref to="z"/></p><table>${rows}</table><p id="z">z</p>`, 3),
  });
  const preview = await startPreview(cwd, 't.xml');
  const { stdout } = fanfold(['render', 't.xml', '-o', '-'], { cwd, env: { SOURCE_DATE_EPOCH: '0' } });
  expect(pdfIn(await preview.view({ record: 'all' })).equals(stdout)).toBe(true);
  const short = await readBack(pdfIn(await preview.view({ record: 'all', maxPages: 2 })));
  expect([short.pages.length, faultsOf(short, BOTH)]).toEqual([2, []]);
});
