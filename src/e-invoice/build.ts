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
