/**
 * Makes the XML of a European e-invoice (EN 16931) from a merged `<e-invoice>` element. Start at
 * `buildInvoice`: it reads the terms, adds up the sums, checks the rules and writes the XML. An invoice
 * whose XML comes ready-made is only checked, in ready-made.ts.
 */
import type { InvoiceElement } from '../model/attachment.js';
import { ciiOf } from './cii.js';
import { checkRules } from './rules.js';
import { sumUp } from './sums.js';
import { invoiceOf } from './terms.js';

/** The XML of a merged `<e-invoice>`, in the profile EN 16931. */
export function buildInvoice(element: InvoiceElement): string {
  const invoice = invoiceOf(element);
  const sums = sumUp(invoice);
  checkRules(invoice, sums);
  return ciiOf(invoice, sums);
}
