import { Document, Font, Page, Text, View, renderToFile } from '@react-pdf/renderer';
import { createElement as h } from 'react';
import { BOLD, INVOICE, LEDGER, REGULAR, address, eachFile, job } from './common.mjs';

Font.register({ family: 'Sans', fonts: [{ src: REGULAR }, { src: BOLD, fontWeight: 700 }] });
const row = (shape, cells, bold, fixed) =>
  h(
    View,
    {
      wrap: false,
      fixed,
      style: { flexDirection: 'row', borderBottomWidth: 0.5, fontWeight: bold ? 700 : 400 },
    },
    ...cells.map((text, i) =>
      h(
        Text,
        { style: { width: shape.widths[i], padding: 3, textAlign: i >= shape.right ? 'right' : 'left' } },
        text,
      ),
    ),
  );
const table = (shape, rows) => [
  row(shape, shape.heads, true, true),
  ...rows.map((r) =>
    row(
      shape,
      shape.heads.map((k) => r[k]),
    ),
  ),
];
const page = (children) =>
  h(
    Page,
    { size: 'A4', style: { fontFamily: 'Sans', fontSize: 9, paddingHorizontal: 40, paddingVertical: 60 } },
    h(Text, { fixed: true, style: { position: 'absolute', top: 30, left: 40 } }, 'Northwind Traders'),
    h(Text, {
      fixed: true,
      style: { position: 'absolute', top: 800, left: 40 },
      render: (p) => `Page ${p.subPageNumber} of ${p.subPageTotalPages}`,
    }),
    ...children,
  );
const invoice = (r) =>
  page([
    h(Text, { style: { fontSize: 18, fontWeight: 700 } }, `Invoice ${r.Number}`),
    ...address(r).map((text) => h(Text, null, text)),
    ...table(INVOICE, r.Lines),
    row(INVOICE, ['', '', '', 'Total', r.Total], true),
  ]);

await eachFile((all, path) =>
  renderToFile(
    h(Document, null, ...(job === 'ledger' ? [page(table(LEDGER, all))] : all.map(invoice))),
    path,
  ),
);
