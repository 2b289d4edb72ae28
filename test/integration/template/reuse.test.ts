import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate, render } from '../../../src/index.js';
import { folderWith } from '../../support/command.js';
import { documentOf, failure, range } from '../../support/layout.js';
import { textsOf } from '../../support/pdf.js';
const textOf = async (template, data = undefined, options = {}) =>
  (await textsOf(await render(template, data, options).toBytes())).join(' / ');

test('a fault in an include names that file, as early as it can', async () => {
  const main = (name) => documentOf(`\n<include src="parts/${name}.xml"/>`);
  const folder = folderWith({
    ...Object.fromEntries(['bad', 'loop', 'gone', 'whole', 'f1'].map((name) => [`${name}.xml`, main(name)])),
    'parts/bad.xml': '<box>\n\n  <p colour="red"/></box>',
    'parts/loop.xml': '<box><include src="./loop.xml"/></box>',
    'parts/whole.xml': '<document size="A5"/>',
    ...Object.fromEntries(
      range(40).map((n) => [`parts/f${n}.xml`, `<box>${`<include src="f${n + 1}.xml"/>`.repeat(2)}</box>`]),
    ),
    'parts/f41.xml': '<p/>',
  });
  const load = (name) => loadTemplate(join(folder, `${name}.xml`));
  expect((await failure(load('bad'))).location).toMatchObject({
    file: join(folder, 'parts/bad.xml'),
    line: 3,
    column: 6,
  });
  expect((await failure(load('loop'))).message).toContain('parts/loop.xml → parts/loop.xml');
  expect((await failure(load('whole'))).message).toContain('size would have no effect');
  expect((await failure(load('f1'))).code).toBe('limit');
  expect(await failure(textOf(await load('gone')))).toMatchObject({
    code: 'file-not-found',
    location: { file: join(folder, 'gone.xml'), line: 2 },
  });
});
