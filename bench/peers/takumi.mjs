import { readFileSync, writeFileSync } from 'node:fs';
import { createElement as h } from 'react';
import { PdfRenderer } from 'takumi-pdf';
import { PageNumber, TotalPages } from 'takumi-pdf/primitives';
import { BOLD, INVOICE, LEDGER, REGULAR, address, eachFile, job } from './common.mjs';

const px = (points) => (points * 4) / 3;
const renderer = new PdfRenderer();
await renderer.registerFont({ name: 'Sans', data: readFileSync(REGULAR), weight: 400 });
await renderer.registerFont({ name: 'Sans', data: readFileSync(BOLD), weight: 700 });
const base = { fontFamily: 'Sans', fontSize: px(9), lineHeight: 1.15 };
const row = (shape, cells, bold) =>
  h(
    'tr',
    null,
    ...cells.map((text, i) =>
      h(
        'td',
        {
          style: {
            boxSizing: 'border-box',
            width: px(shape.widths[i]),
            padding: px(3),
            borderBottom: '0.67px solid black',
            fontWeight: bold ? 700 : 400,
            textAlign: i >= shape.right ? 'right' : 'left',
          },
        },
        text,
      ),
    ),
  );
const table = (shape, rows, last = []) =>
  h(
    'table',
    { style: { borderCollapse: 'collapse', borderSpacing: 0 } },
    h('thead', null, row(shape, shape.heads, true)),
    h('tbody', {
      children: [
        ...rows.map((r) =>
          row(
            shape,
            shape.heads.map((k) => r[k]),
          ),
        ),
        ...last,
      ],
    }),
  );
const invoice = (r, i) =>
  h(
    'div',
    { style: { breakBefore: i ? 'page' : 'auto' } },
    h('div', { style: { fontSize: px(18), fontWeight: 700 } }, `Invoice ${r.Number}`),
    ...address(r).map((text) => h('div', null, text)),
    table(INVOICE, r.Lines, [row(INVOICE, ['', '', '', 'Total', r.Total], true)]),
  );

await eachFile(async (all, path) =>
  writeFileSync(
    path,
    await renderer.render(
      h('div', { style: base, children: job === 'ledger' ? table(LEDGER, all) : all.map(invoice) }),
      {
        size: 'a4',
        tagged: false,
        margin: { top: px(60), bottom: px(60), left: px(40), right: px(40) },
        header: h('div', { style: base }, 'Northwind Traders'),
        footer: h('div', { style: base }, 'Page ', h(PageNumber), ' of ', h(TotalPages)),
      },
    ),
  ),
);
