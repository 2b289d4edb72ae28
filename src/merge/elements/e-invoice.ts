/**
 * Compiles `<e-invoice>` into an attachment: either finished XML that is embedded as it is, or XML that is built
 * from the element's attributes and children.
 */

import { DateTime } from '../../base/date-time.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { camelCase } from '../../base/names.js';
import { Lazy } from '../../base/pending.js';
import type { Attachment, InvoiceElement } from '../../model/attachment.js';
import { DATE, isNumberOrDateType, NUMBER } from '../../model/vocabulary/e-invoice.js';
import { parseAttribute } from '../../template/compile/attributes.js';
import {
  flattenControls,
  type Attribute,
  type Expression,
  type Field,
  type TemplateElement,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { withRecovery } from '../expressions/error-recovery.js';
import { located } from '../expressions/index.js';
import { isEmpty, print, toDate, toDecimal } from '../expressions/values.js';
import { compileWhole } from '../regions/index.js';
import type { Evaluate } from '../scope.js';
import { compileContent } from './attachments.js';
import { compileValue } from './attributes.js';
import { compileResource } from './graphics.js';

const builder = new Lazy(() => import('../../e-invoice/index.js'));

function isFormatted(expression: Expression, helpers: MergeContext['helpers']): boolean {
  if (expression.kind !== 'call' || expression.supply || Object.hasOwn(helpers, expression.name))
    return false;
  return (
    ['number', 'currency'].includes(expression.name) ||
    expression.args.some((arg) => isFormatted(arg, helpers))
  );
}

/** One attribute, which EN 16931 calls a business term. An empty value counts as not given. */
function compileTerm({ name, parts, type, location }: Attribute, context: MergeContext): Evaluate {
  // A thousand that is written for German readers, as 1.000, would be taken for one.
  const fields = type === NUMBER ? flattenControls(parts) : [];
  if (fields.some((part) => part.kind === 'field' && isFormatted(part.expression, context.helpers)))
    throw new FanfoldError('invalid-attribute', `${name} takes a number, and not one formatted for print.`, {
      location,
      hint: 'Give the bare field, as in {{Total}}, or round it, as in {{round Total 2}}.',
    });
  const valueIn = compileValue(parts, context);
  return located((scope) => {
    const value = valueIn(scope);
    if (isEmpty(value)) return undefined;
    const term =
      typeof value === 'string' || !isNumberOrDateType(type)
        ? parseAttribute(name, type, print(value, name), location)
        : (type === DATE ? toDate : toDecimal)(value, name);
    if (!(term instanceof DateTime)) return term;
    if (term.kind === 'time')
      throw new FanfoldError('invalid-value', `${name} is ${term}, which has no day.`);
    const { clock } = scope.formats.inZone(term);
    return new DateTime(new Date(clock).setUTCHours(0, 0, 0, 0), 'date');
  }, location);
}

function compileElement(element: TemplateElement, context: MergeContext): Evaluate<InvoiceElement> {
  const { name, location } = element;
  const terms = [...element.attributes.values()].map(
    (attribute) => [camelCase(attribute.name), compileTerm(attribute, context)] as const,
  );
  const emit = compileWhole<Text | Field | TemplateElement, InvoiceElement[]>(
    element.children,
    context,
    (child, inner) => {
      const build = compileElement(child as TemplateElement, inner);
      return (scope, out) => void out.push(build(scope));
    },
  );
  return (scope) => {
    const values = Object.fromEntries(terms.map(([key, termIn]) => [key, termIn(scope)]));
    const children: InvoiceElement[] = [];
    emit(scope, children);
    return { element: name, values, children, location, record: scope.handle };
  };
}

function compileGivenXml(
  element: TemplateElement,
  given: Attribute,
  context: MergeContext,
): Evaluate<Attachment> {
  const { location } = element;
  if (element.attributes.size > 1 || element.children.length > 0) {
    const message = `An e-invoice with ${given.name} is embedded as it is, so it takes nothing else.`;
    throw new FanfoldError('invalid-attribute', message, { location });
  }
  const contentIn =
    given.name === 'src' ? compileResource(given, context) : compileContent(given.parts, context);
  return (scope) => {
    const content = contentIn(scope);
    if (content) return { kind: 'ready-invoice', content, location, record: scope.handle };
    const hint = 'To leave it out for some records, put {{#if …}} around it.';
    throw new FanfoldError('invalid-invoice', `The ${given.name} of the e-invoice is empty.`, { hint });
  };
}

function compileBuilt(element: TemplateElement, context: MergeContext): Evaluate<Attachment> {
  const invoiceIn = compileElement(element, context);
  return (scope) => {
    const { buildInvoice } = builder.get();
    const invoice = invoiceIn(scope);
    const { currency = scope.formats.currency?.toUpperCase() } = invoice.values;
    const content = buildInvoice({ ...invoice, values: { ...invoice.values, currency } });
    return { kind: 'built-invoice', content, location: element.location, record: scope.handle };
  };
}

export function compileInvoice(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Attachment | undefined> {
  const { attributes, location } = element;
  const given = attributes.get('src') ?? attributes.get('xml');
  // A check stops at the first error of an invoice, since the rest would follow from it.
  const inner = { ...context, recovers: false };
  const invoiceIn = given ? compileGivenXml(element, given, inner) : compileBuilt(element, inner);
  const attachmentIn = withRecovery<Attachment | undefined>(
    located(invoiceIn, location),
    undefined,
    context,
    location,
  );
  return (scope) => (scope.run.binding.omitsInvoices ? undefined : attachmentIn(scope));
}
