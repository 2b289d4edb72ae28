import { expect, test } from 'vitest';
import { pdfIn, startPreview } from '../../../preview/support.js';
import { filesIn, invoice, valuesOf } from '../../../render/attachments/support.js';
import { folderWith } from '../../../support/command.js';
import { textsOf } from '../../../support/pdf.js';

test("the preview holds each record's own e-invoice, and shows why one does not add up", async () => {
  const lines = '<invoice-line name="Tea" quantity="{{Id}}" price="50" vat-rate="19%"/>';
  const cwd = folderWith({
    't.xml': invoice({ head: 'total="{{Total}}"', lines }),
    'd.csv': 'Id,Total\n1,59.50\n2,119.00\n3,178.51\n',
  });
  const { view } = await startPreview(cwd, 't.xml', '-d', 'd.csv');
  const [first, second, third] = [
    await view(),
    await view({ record: { number: 2 } }),
    await view({ record: { number: 3 } }),
  ];
  const totalIn = async (shown) =>
    valuesOf((await filesIn(pdfIn(shown)))['factur-x.xml'], 'GrandTotalAmount');
  expect([first.problems, await textsOf(pdfIn(first))]).toEqual([[], ['Invoice']]);
  expect([await totalIn(first), await totalIn(second)]).toEqual([['59.50'], ['119.00']]);
  expect(third.problems).toMatchObject([{ message: expect.stringContaining('BR-CO-15') }]);
});
