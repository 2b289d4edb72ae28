import { expect, test } from 'vitest';
import { annotationsIn } from '../../../../merge/elements/forms/support.js';
import { pdfIn, startPreview } from '../../../../preview/support.js';
import { folderWith } from '../../../../support/command.js';
import { textsOf } from '../../../../support/pdf.js';

test.each([
  [
    't.xml',
    '<document><security user-password="{{Pin}}" owner-password="{{Pin}}!"/><p>{{Name}}</p></document>',
  ],
  [
    't.tsx',
    `import { Document, P, Security, useRecord } from 'fanfold/react';
    export default function Letter() {
      const { Name, Pin } = useRecord();
      return <Document><Security userPassword={'x' + Pin} /><P>{Name}</P></Document>;
    }`,
  ],
])(
  'the preview of a protected %s shows its pages, says that they are open, and sends no password',
  async (name, text) => {
    const cwd = folderWith({ [name]: text, 'd.csv': 'Name,Pin\nAda,zq-one\nBo,zq-two' });
    const { view, send } = await startPreview(cwd, name, '-d', 'd.csv');
    const [one, all] = [await view(), await view({ record: 'all' })];
    const found = await send('POST', '/api/search', { text: '', count: 5 });
    expect([all.problems, all.pages.unprotected, await textsOf(pdfIn(all))]).toEqual([
      [],
      true,
      ['Ada', 'Bo'],
    ]);
    expect(one.fields.map(({ value }) => value)).toEqual(['Ada', '(password)']);
    expect(found.body.records.map(({ detail }) => detail)).toEqual(['Ada', 'Bo']);
    expect(JSON.stringify([one, all, found])).not.toContain('zq-');
  },
);

test('a form that is cut short keeps its fields, although its actions point further on', async () => {
  const cwd = folderWith({
    't.xml': `<document><input name="a"><action type="hide" inputs="b"/><action type="go-to" to="b"/></input>
      <page-break/><input name="b" id="b"/></document>`,
  });
  const view = await (await startPreview(cwd, 't.xml')).view({ maxPages: 1 });
  expect([view.problems, view.pages.maps[0].spots.at(-1).label]).toEqual([[], 'a']);
  expect(await annotationsIn(pdfIn(view))).toMatchObject([{ fieldName: 'a' }]);
});
