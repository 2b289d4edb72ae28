import pdfmake from 'pdfmake';
import { BOLD, INVOICE, LEDGER, REGULAR, address, eachFile, job } from './common.mjs';

pdfmake.addFonts({ Sans: { normal: REGULAR, bold: BOLD } });
pdfmake.setUrlAccessPolicy?.(() => false);
pdfmake.setLocalAccessPolicy?.(() => true);
const row = (shape, cells, bold) =>
  cells.map((text, i) => ({ text, bold, alignment: i >= shape.right ? 'right' : 'left' }));
const table = (shape, rows, last = []) => ({
  layout: {
    vLineWidth: () => 0,
    hLineWidth: () => 0.5,
    paddingLeft: () => 3,
    paddingRight: () => 3,
    paddingTop: () => 3,
    paddingBottom: () => 3,
  },
  table: {
    headerRows: 1,
    widths: shape.widths.map((w) => w - 6),
    body: [
      row(shape, shape.heads, true),
      ...rows.map((r) =>
        row(
          shape,
          shape.heads.map((h) => r[h]),
        ),
      ),
      ...last,
    ],
  },
});
const invoice = (r, i) => [
  { text: `Invoice ${r.Number}`, fontSize: 18, bold: true, pageBreak: i ? 'before' : undefined },
  ...address(r),
  table(INVOICE, r.Lines, [row(INVOICE, ['', '', '', 'Total', r.Total], true)]),
];

await eachFile((all, path) =>
  pdfmake
    .createPdf({
      pageSize: 'A4',
      pageMargins: [40, 60],
      defaultStyle: { font: 'Sans', fontSize: 9 },
      header: { text: 'Northwind Traders', margin: [40, 30] },
      footer: (page, pages) => ({ text: `Page ${page} of ${pages}`, margin: [40, 18] }),
      content: job === 'ledger' ? table(LEDGER, all) : all.flatMap(invoice),
    })
    .write(path),
);
