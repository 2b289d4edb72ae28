// Every peer runs as: node peers/NAME.mjs invoices|split|ledger DATA.jsonl OUT
import { createReadStream, mkdirSync } from 'node:fs';
import { createInterface } from 'node:readline';

export const [job, data, out] = process.argv.slice(2);
export const FONTS = '/usr/share/fonts/truetype/liberation';
export const REGULAR = `${FONTS}/LiberationSans-Regular.ttf`;
export const BOLD = `${FONTS}/LiberationSans-Bold.ttf`;
export const INVOICE = {
  heads: ['Sku', 'Product', 'Quantity', 'Price', 'Amount'],
  widths: [70, 235, 60, 70, 80],
  right: 2,
};
export const LEDGER = {
  heads: ['Entry', 'Date', 'Account', 'Memo', 'Amount'],
  widths: [45, 60, 150, 200, 60],
  right: 4,
};
export const address = (r) => [`Date: ${r.Date}`, r.CompanyName, r.Address, `${r.City}, ${r.Country}`];
if (job === 'split') mkdirSync(out, { recursive: true });

export async function* records() {
  for await (const line of createInterface({ input: createReadStream(data) })) yield JSON.parse(line);
}

/** For peers that take a whole document at once: calls write(records, path) once per output file. */
export async function eachFile(write) {
  const all = [];
  for await (const record of records()) {
    if (job === 'split') await write([record], `${out}/${record.Number}.pdf`);
    else all.push(record);
  }
  if (job !== 'split') await write(all, out);
}
