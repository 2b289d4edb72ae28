/**
 * Checks invoice XML that another program made, for `<e-invoice src>` and `<e-invoice xml>`. It is embedded unchanged,
 * once its profile is known and its totals add up. The schema and the other business rules are not checked.
 */
import { SaxesParser } from 'saxes';
import { Decimal } from '../base/decimal.js';
import { FanfoldError, messageOf, quote } from '../base/diagnostics.js';
import { INVOICE_NAMESPACE, profileOf, type Profile } from './profiles.js';
import { sumAsText, sumOf } from './sums.js';

interface Node {
  readonly name: string;
  readonly currency: string | undefined;
  readonly children: Node[];
  text: string;
}

const refusal = (message: string, hint?: string): FanfoldError =>
  new FanfoldError('invalid-invoice', message, { hint });

function parse(xml: string, what: string): Node {
  const open: Node[] = [{ name: '', currency: undefined, children: [], text: '' }];
  const parser = new SaxesParser({ xmlns: true });
  const addText = (text: string): void => void (open.at(-1)!.text += text);
  parser.on('xmldecl', ({ encoding = 'UTF-8' }) => {
    if (!/^utf-?8$/i.test(encoding)) throw refusal(`${what} declares ${encoding}, but Factur-X is UTF-8.`);
  });
  parser.on('doctype', () => {
    throw refusal(`${what} has a DOCTYPE, which an invoice must not have.`);
  });
  parser.on('opentag', ({ local, uri, attributes }) => {
    if (open.length === 1 && (local !== 'CrossIndustryInvoice' || uri !== INVOICE_NAMESPACE)) {
      const hint = 'Factur-X holds neither UBL nor ZUGFeRD 1. Any file can go in an <attachment>.';
      throw refusal(`${what} is not a Cross Industry Invoice: its root is <${local}> in "${uri}".`, hint);
    }
    const node = { name: local, currency: attributes.currencyID?.value, children: [], text: '' };
    open.at(-1)!.children.push(node);
    open.push(node);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => void open.pop());
  try {
    parser.write(xml).close();
  } catch (error) {
    throw error instanceof FanfoldError ? error : refusal(`${what} is not well-formed: ${messageOf(error)}`);
  }
  return open[0]!.children[0]!;
}

function find(from: readonly Node[], path: string): readonly Node[] {
  return path
    .split('/')
    .reduce(
      (nodes, name) => nodes.flatMap(({ children }) => children.filter((child) => child.name === name)),
      from,
    );
}

const textAt = (from: readonly Node[], path: string): string | undefined => find(from, path)[0]?.text.trim();

function checkTotals(root: Node, { level }: Profile, what: string): void {
  const transaction = find([root], 'SupplyChainTradeTransaction');
  const settlement = find(transaction, 'ApplicableHeaderTradeSettlement');
  const summation = find(settlement, 'SpecifiedTradeSettlementHeaderMonetarySummation');
  const currency = textAt(settlement, 'InvoiceCurrencyCode');
  const amounts = (from: readonly Node[], path: string): Decimal[] =>
    find(from, path)
      .filter((node) => (node.currency ?? currency) === currency)
      .map(({ name, text }) => {
        const amount = Decimal.parse(text.trim());
        if (!amount) throw refusal(`${what} has ${quote(text)} as a ${name}, which is not a number.`);
        return amount;
      });
  const total = (name: string): Decimal[] => amounts(summation, name);
  const negated = (name: string): Decimal[] => total(name).map((amount) => amount.negate());
  const check = (name: string, parts: string, terms: Decimal[], rule: string): void => {
    const stated = sumOf(total(name));
    if (stated.compare(sumOf(terms).round(2)) === 0) return;
    throw refusal(
      `${what} has a ${name} of ${stated}, but ${parts} come to ${sumAsText(terms)} (EN 16931, ${rule}).`,
    );
  };
  const adjustments = (...indicators: string[]): Decimal[] => {
    const all = find(settlement, 'SpecifiedTradeAllowanceCharge');
    const chosen = all.filter((node) =>
      indicators.includes(textAt([node], 'ChargeIndicator/Indicator') ?? ''),
    );
    return amounts(chosen, 'ActualAmount');
  };

  if (total('GrandTotalAmount').length === 0)
    throw refusal(`${what} has no GrandTotalAmount (EN 16931, BR-14).`);
  check(
    'GrandTotalAmount',
    'the net total and the VAT',
    [...total('TaxBasisTotalAmount'), ...total('TaxTotalAmount')],
    'BR-CO-15',
  );
  // MINIMUM has no other amounts to compare.
  if (level === 'MINIMUM') return;
  const owed = [...total('GrandTotalAmount'), ...negated('TotalPrepaidAmount'), ...total('RoundingAmount')];
  check('DuePayableAmount', 'the total, payments and rounding', owed, 'BR-CO-16');
  // EXTENDED has sub-lines, further charges and tolerances of its own.
  if (level === 'EXTENDED') return;
  const lineAmount =
    'SpecifiedLineTradeSettlement/SpecifiedTradeSettlementLineMonetarySummation/LineTotalAmount';
  const lines = amounts(find(transaction, 'IncludedSupplyChainTradeLineItem'), lineAmount);
  if (level !== 'BASIC WL') check('LineTotalAmount', 'the lines', lines, 'BR-CO-10');
  check('AllowanceTotalAmount', 'the allowances', adjustments('false', '0'), 'BR-CO-11');
  check('ChargeTotalAmount', 'the charges', adjustments('true', '1'), 'BR-CO-12');
  const net = [
    ...total('LineTotalAmount'),
    ...negated('AllowanceTotalAmount'),
    ...total('ChargeTotalAmount'),
  ];
  check('TaxBasisTotalAmount', 'the lines, allowances and charges', net, 'BR-CO-13');
  check(
    'TaxTotalAmount',
    'the kinds of VAT',
    amounts(settlement, 'ApplicableTradeTax/CalculatedAmount'),
    'BR-CO-14',
  );
}

/** `what` names the XML in messages. */
export function inspectReadyMade(bytes: Uint8Array, what: string): Profile {
  let xml: string;
  try {
    xml = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw refusal(`${what} is not UTF-8, as Factur-X has to be.`);
  }
  const root = parse(xml, what);
  const guideline =
    textAt([root], 'ExchangedDocumentContext/GuidelineSpecifiedDocumentContextParameter/ID') ?? '';
  const profile = profileOf(guideline);
  if (!profile) {
    const hint =
      'The profiles are MINIMUM, BASIC WL, BASIC, EN 16931, EXTENDED and XRECHNUNG, from ZUGFeRD 2.1 on.';
    throw refusal(`${what} follows ${JSON.stringify(guideline)}, which is no profile of Factur-X.`, hint);
  }
  checkTotals(root, profile, what);
  return profile;
}
