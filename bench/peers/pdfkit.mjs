// Hand-placed text with no layout engine: the fastest way to use PDFKit. Long cells do not wrap.
import { createWriteStream, readFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import PDFDocument from 'pdfkit';
import { BOLD, INVOICE, LEDGER, REGULAR, address, job, out, records } from './common.mjs';

const fonts = { regular: readFileSync(REGULAR), bold: readFileSync(BOLD) };
const flat = { lineBreak: false };
function open(path) {
  const doc = new PDFDocument({ size: 'A4', margin: 0, autoFirstPage: false, font: null });
  doc.registerFont('regular', fonts.regular).registerFont('bold', fonts.bold);
  const file = doc.pipe(createWriteStream(path));
  return [doc, () => (doc.end(), finished(file))];
}
function row(doc, { widths, right }, cells, y) {
  let x = 40;
  cells.forEach((text, i) => {
    doc.text(text, i >= right ? x + widths[i] - 3 - doc.widthOfString(text) : x + 3, y + 3, flat);
    x += widths[i];
  });
  doc
    .moveTo(40, y + 16)
    .lineTo(555, y + 16)
    .lineWidth(0.5)
    .stroke();
  return y + 16;
}
const page = (doc, footer) =>
  doc
    .addPage()
    .font('regular')
    .fontSize(9)
    .text('Northwind Traders', 40, 30, flat)
    .text(footer, 40, 800, flat);
function head(doc, shape, y) {
  y = row(doc.font('bold'), shape, shape.heads, y);
  doc.font('regular');
  return y;
}
function invoice(doc, r) {
  const pages = 1 + Math.max(0, Math.ceil((r.Lines.length - 38) / 43));
  let number = 1;
  page(doc, `Page 1 of ${pages}`)
    .font('bold')
    .fontSize(18)
    .text(`Invoice ${r.Number}`, 40, 60, flat)
    .font('regular')
    .fontSize(9);
  address(r).forEach((text, i) => doc.text(text, 40, 88 + i * 12, flat));
  let y = head(doc, INVOICE, 140);
  for (const line of r.Lines) {
    if (y > 750) y = head(page(doc, `Page ${++number} of ${pages}`), INVOICE, 60);
    y = row(
      doc,
      INVOICE,
      INVOICE.heads.map((h) => line[h]),
      y,
    );
  }
  row(doc.font('bold'), INVOICE, ['', '', '', 'Total', r.Total], y);
}

if (job === 'split') {
  for await (const r of records()) {
    const [doc, close] = open(`${out}/${r.Number}.pdf`);
    invoice(doc, r);
    await close();
  }
} else {
  const [doc, close] = open(out);
  let y = Infinity,
    number = 0;
  for await (const r of records()) {
    if (job === 'invoices') {
      invoice(doc, r);
      continue;
    }
    if (y > 766) y = head(page(doc, `Page ${++number}`), LEDGER, 60);
    y = row(
      doc,
      LEDGER,
      LEDGER.heads.map((h) => r[h]),
      y,
    );
  }
  await close();
}
