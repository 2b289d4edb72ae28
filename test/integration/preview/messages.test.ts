import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pdfIn, startPreview } from '../../preview/support.js';
import { folderWith } from '../../support/command.js';
import { textsOf } from '../../support/pdf.js';

test('the preview follows a file of messages that changes or appears', async () => {
  const cwd = folderWith({
    'page.xml': '<document locale="de-CH"><messages src="m"/><p>{{t "hello"}}</p></document>',
    'm/de.json': '{"hello": "Hallo"}',
  });
  const { view, events } = await startPreview(cwd, 'page.xml');
  const next = await events();
  const shown = async () => textsOf(pdfIn(await view()));
  expect(await shown()).toEqual(['Hallo']);
  for (const [file, hello] of [
    ['de.json', 'Guten Tag'],
    ['de-CH.json', 'Grüezi'],
  ]) {
    writeFileSync(join(cwd, 'm', file), JSON.stringify({ hello }));
    await next(({ type }) => type === 'change');
    expect(await shown()).toEqual([hello]);
  }
});
