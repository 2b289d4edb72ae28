import { readFileSync, writeFileSync } from 'node:fs';
import { renderDocument } from '@formepdf/core';
import { Cell, Document, Fixed, Page, Row, Table, Text } from '@formepdf/react';
import { createElement as h } from 'react';
import { BOLD, INVOICE, LEDGER, REGULAR, address, eachFile, job } from './common.mjs';

const fonts = [
  { family: 'Sans', src: readFileSync(REGULAR) },
  { family: 'Sans', src: readFileSync(BOLD), fontWeight: 700 },
];
const row = (shape, cells, bold, header) =>
  h(
    Row,
    { header },
    ...cells.map((text, i) =>
      h(
        Cell,
        { style: { padding: 3, borderBottomWidth: 0.5 } },
        h(
          Text,
          { style: { fontWeight: bold ? 700 : 400, textAlign: i >= shape.right ? 'right' : 'left' } },
          text,
        ),
      ),
    ),
  );
const table = (shape, rows, last = []) =>
  h(Table, {
    columns: shape.widths.map((fixed) => ({ width: { fixed } })),
    children: [
      row(shape, shape.heads, true, true),
      ...rows.map((r) =>
        row(
          shape,
          shape.heads.map((k) => r[k]),
        ),
      ),
      ...last,
    ],
  });
const page = (children) =>
  h(
    Page,
    { size: 'A4', margin: 40 },
    h(Fixed, { position: 'header' }, h(Text, null, 'Northwind Traders')),
    h(Fixed, { position: 'footer' }, h(Text, null, 'Page {{pageNumber}} of {{totalPages}}')),
    ...children,
  );
const invoice = (r) =>
  page([
    h(Text, { style: { fontSize: 18, fontWeight: 700 } }, `Invoice ${r.Number}`),
    ...address(r).map((text) => h(Text, null, text)),
    table(INVOICE, r.Lines, [row(INVOICE, ['', '', '', 'Total', r.Total], true)]),
  ]);

await eachFile(async (all, path) =>
  writeFileSync(
    path,
    await renderDocument(
      h(
        Document,
        { fonts, tagged: false, style: { fontFamily: 'Sans', fontSize: 9, lineHeight: 1.15 } },
        ...(job === 'ledger' ? [page([table(LEDGER, all)])] : all.map(invoice)),
      ),
    ),
  ),
);
