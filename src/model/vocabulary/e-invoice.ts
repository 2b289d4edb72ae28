/** The `<e-invoice>` element and the elements inside it, which hold the business terms of EN 16931. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FORMAT_ATTRIBUTES } from './page-elements.js';
import { attribute, TEXT, valueType, type AttributeSpec, type ElementSpec, type ValueType } from './types.js';

/**
 * When a field is the whole value of a NUMBER, RATE or DATE attribute, it is parsed by the conventions of its data
 * column.
 */
export const NUMBER = valueType('a number such as 1234.50', (text) => Decimal.parse(text.trim()));
export const RATE = valueType('a rate such as 19% or 0.19', (text) => {
  const percentage = /^\s*([\d.,]+)\s*%\s*$/.exec(text)?.[1];
  return percentage ? Decimal.parse(percentage.replace(',', '.'))?.shift(-2) : NUMBER.parse(text);
});
export const DATE = valueType('a date such as 2026-01-31', (text) => DateTime.parse(text.trim()));

export const isNumberOrDateType = (type: ValueType): boolean =>
  type === NUMBER || type === RATE || type === DATE;

/** The type of a code from a standard list. `words` gives plain names for the usual codes. */
function coded(list: string, shape: RegExp, words: Readonly<Record<string, string>>): ValueType<string> {
  return valueType(`one of ${Object.keys(words).join(', ')}, or a code of ${list}`, (given) => {
    const text = given.trim();
    return Object.hasOwn(words, text.toLowerCase()) ? words[text.toLowerCase()] : shape.exec(text)?.[0];
  });
}

const INVOICE_TYPE = coded('UNTDID 1001', /^\d{2,3}$/, {
  invoice: '380',
  'credit-note': '381',
  corrected: '384',
  partial: '326',
  prepayment: '386',
  'self-billed': '389',
});
const VAT_CATEGORY = coded('UNTDID 5305', /^([SZEKGOLM]|AE)$/, {
  standard: 'S',
  zero: 'Z',
  exempt: 'E',
  'reverse-charge': 'AE',
  'intra-community': 'K',
  export: 'G',
  'not-subject': 'O',
});
const UNIT = coded('UN/ECE Recommendation 20', /^[A-Z\d]{2,3}$/, {
  one: 'C62',
  piece: 'H87',
  set: 'SET',
  hour: 'HUR',
  day: 'DAY',
  week: 'WEE',
  month: 'MON',
  year: 'ANN',
  kg: 'KGM',
  tonne: 'TNE',
  litre: 'LTR',
  metre: 'MTR',
  km: 'KMT',
  m2: 'MTK',
  m3: 'MTQ',
  kwh: 'KWH',
});
const MEANS = coded('UNTDID 4461', /^(\d{1,2}|ZZZ)$/, {
  transfer: '30',
  'sepa-transfer': '58',
  'direct-debit': '49',
  'sepa-direct-debit': '59',
  card: '48',
  cash: '10',
  cheque: '20',
});
const SCHEME = valueType(
  'four digits from ISO 6523, such as 0088',
  (text) => /^\d{4}$/.exec(text.trim())?.[0],
);

const required = { required: true };
const text = (description: string): AttributeSpec => attribute(TEXT, description);
const number = (description: string): AttributeSpec => attribute(NUMBER, description);
const date = (description: string): AttributeSpec => attribute(DATE, description);
const term = { standsIn: ['invoice'], holds: [], styled: false } as const;

const name = attribute(TEXT, 'The full legal name.', required);
const vatId = text('The VAT number, with its country prefix.');
const identity = {
  id: text('A number that identifies the party, such as a customer number.'),
  'id-scheme': attribute(SCHEME, 'The scheme of id, if it has one: 0088 is a GLN, 0009 a SIRET.'),
};
const registration = {
  'legal-id': text('The number in the register of companies.'),
  'legal-id-scheme': attribute(SCHEME, 'The scheme of legal-id, if it has one: 0002 is a SIREN.'),
};
const address = {
  address: text('The first line of the address.'),
  'address-2': text('The second line.'),
  'address-3': text('The third line.'),
  postcode: text('The postcode.'),
  city: text('The city.'),
  region: text('The state or province.'),
  country: attribute(TEXT, 'The two-letter code of the country, such as DE.', required),
};
const party = {
  name,
  'trading-name': text('The name that it trades under.'),
  ...identity,
  ...registration,
  'vat-id': vatId,
  ...address,
  contact: text('A person or department to contact.'),
  phone: text("The contact's telephone number."),
  email: text("The contact's e-mail address."),
  endpoint: text('The electronic address for invoices and replies to them.'),
  'endpoint-scheme': text('The EAS code of endpoint. For an e-mail address the default is EM.'),
};
const period = {
  'period-start': date('The first day of the period that is billed.'),
  'period-end': date('The last day of that period.'),
};
const taxed = {
  'vat-rate': attribute(RATE, 'The rate of VAT.'),
  'vat-category': attribute(VAT_CATEGORY, 'The kind of VAT. With a rate above 0 the default is standard.'),
};
const adjustment = {
  standsIn: ['invoice', 'invoice-line'],
  holds: [],
  styled: false,
  attributes: {
    amount: number('Without VAT. The default is percent of base.'),
    percent: attribute(RATE, 'Its share of base.'),
    base: number('What percent applies to. The default is the line, or the lines with the same VAT.'),
    reason: text('What it is for.'),
    'reason-code': text('The same as a code: UNTDID 5189 for an allowance, 7161 for a charge.'),
    ...taxed,
  },
} as const;

/** The elements inside `<e-invoice>`. */
export const INVOICE_TERMS: Readonly<Record<string, ElementSpec>> = {
  seller: {
    ...term,
    description: 'Who issues an e-invoice.',
    attributes: {
      ...party,
      'tax-id': text('A local tax number, such as a Steuernummer.'),
      'legal-info': text('Further legal facts, such as the share capital.'),
    },
  },
  buyer: { ...term, description: 'Who an e-invoice is for.', attributes: party },
  'ship-to': {
    ...term,
    description: 'Where the goods or services of an e-invoice went.',
    attributes: { name: text('Who received them.'), ...identity, ...address },
  },
  payee: {
    ...term,
    description: 'Who is paid for an e-invoice, if not the seller.',
    attributes: { name, ...identity, ...registration },
  },
  'tax-representative': {
    ...term,
    description: "Who accounts for the seller's VAT.",
    attributes: { name, 'vat-id': { ...vatId, ...required }, ...address },
  },
  'invoice-line': {
    ...term,
    description: 'One line of an e-invoice.',
    holds: ['invoice-line'],
    attributes: {
      id: text('Names the line. The default is its position.'),
      name: attribute(TEXT, 'What was sold.', required),
      description: text('More about the item.'),
      note: text('More about the line.'),
      sku: text("The seller's number for the item."),
      'buyer-sku': text("The buyer's number for the item."),
      gtin: text('Its GTIN or EAN.'),
      quantity: attribute(NUMBER, 'How many. It is negative for a return.', required),
      unit: attribute(UNIT, 'What quantity counts. The default is one.'),
      price: attribute(NUMBER, 'The price of a unit, without VAT.', required),
      per: number('How many units price is for. The default is 1.'),
      amount: number('The amount as printed, without VAT, to be checked.'),
      ...taxed,
      'order-line': text("The line of the buyer's order."),
      'accounting-reference': text("Where it goes in the buyer's books."),
      ...period,
    },
  },
  allowance: { ...adjustment, description: 'A discount on a line of an e-invoice, or on the whole.' },
  charge: { ...adjustment, description: 'A surcharge on a line of an e-invoice, or on the whole.' },
  vat: {
    ...term,
    description: 'The exemption reason or the printed sums of one kind of VAT in an e-invoice.',
    attributes: {
      rate: taxed['vat-rate'],
      category: taxed['vat-category'],
      'exemption-reason': text('Why no VAT is charged.'),
      'exemption-code': text('The same as a code, such as VATEX-EU-132.'),
      taxable: number('The amount that it is charged on, as printed, to be checked.'),
      amount: number('The VAT as printed, to be checked.'),
    },
  },
  payment: {
    ...term,
    description: 'A way to pay an e-invoice.',
    attributes: {
      means: attribute(MEANS, 'How. With an iban or account, the default is transfer.'),
      description: text('The same in words.'),
      iban: text('The account to pay into.'),
      account: text('The same, if it has no IBAN.'),
      'account-name': text('Who holds that account.'),
      bic: text('Its bank.'),
      'debtor-iban': text('The account that a direct debit is taken from.'),
      mandate: text('The reference of the mandate for a direct debit.'),
      'creditor-id': text("The seller's identifier for direct debits."),
      'card-number': text('The last digits of the card.'),
      'card-holder': text('The name on the card.'),
    },
  },
  'preceding-invoice': {
    ...term,
    description: 'An invoice that an e-invoice corrects or credits.',
    attributes: { number: attribute(TEXT, 'Its number.', required), date: date('The day it was issued.') },
  },
  'invoice-note': {
    ...term,
    description: 'A remark on an e-invoice. An empty one is left out.',
    attributes: { value: text('The text.'), subject: text('A code of UNTDID 4451, such as REG or PMD.') },
  },
};

export const E_INVOICE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  'e-invoice': {
    description: 'The invoice as Factur-X (ZUGFeRD) XML inside the PDF: built from these terms, or ready.',
    standsIn: ['block', 'document'],
    holds: ['invoice'],
    styled: false,
    attributes: {
      src: text('A file of ready XML, in place of all the rest.'),
      xml: text('Ready XML from the data, in place of all the rest.'),
      number: text('The number of the invoice.'),
      date: date('The day it is issued.'),
      type: attribute(INVOICE_TYPE, 'The default is invoice.'),
      currency: { ...FORMAT_ATTRIBUTES.currency!, description: 'The default is the currency in force.' },
      total: number('The total with VAT as printed, to be checked.'),
      'line-total': number('The sum of the lines as printed, to be checked.'),
      'net-total': number('The total without VAT as printed, to be checked.'),
      'vat-total': number('All the VAT as printed, to be checked.'),
      paid: number('What has been paid already.'),
      rounding: number('What is added to round the amount due.'),
      'amount-due': number('What is left to pay as printed, to be checked.'),
      'due-date': date('The last day to pay.'),
      'payment-terms': text('The terms in words.'),
      'payment-reference': text('What to quote with the payment.'),
      'buyer-reference': text('What the buyer routes the invoice by, such as a Leitweg-ID.'),
      'order-reference': text("The number of the buyer's order."),
      'sales-order-reference': text("The seller's number for the order."),
      'contract-reference': text('The number of the contract.'),
      'despatch-reference': text('The number of the delivery note.'),
      'accounting-reference': text("Where it goes in the buyer's books."),
      'delivery-date': date('The day of the delivery or service.'),
      ...period,
      'tax-point-date': date('The day on which VAT falls due, if that is another.'),
      'vat-currency': attribute(
        FORMAT_ATTRIBUTES.currency!.type,
        'Another currency that VAT is accounted in.',
      ),
      'vat-currency-total': number('All the VAT in that currency.'),
      'business-process': text('The code of the business process, such as S1 in France.'),
    },
  },
  ...INVOICE_TERMS,
};
