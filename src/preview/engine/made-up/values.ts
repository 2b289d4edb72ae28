/** Makes up one value from a field's name, such as a city for `ShipCity`. */

import type { FieldShape } from '../../../tools/check/fields.js';

/** Each kind of value comes as a function of its row's number, so the same template gets the same records. */
type Maker = (row: number, seed: number) => string;

const oneOf =
  (...choices: string[]): Maker =>
  (row) =>
    choices[row % choices.length]!;

const between = (low: number, high: number, row: number, seed: number): number =>
  low + (((row + 1) * 7919 + seed * 104_729) % (high - low + 1));

const whole =
  (low: number, high: number): Maker =>
  (row, seed) =>
    String(between(low, high, row, seed));

const amount: Maker = (row, seed) => (between(450, 24_000, row, seed) / 100).toFixed(2);

const dateFrom =
  (month: number): Maker =>
  (row) =>
    new Date(Date.UTC(2026, month, 5 + 3 * row)).toISOString().slice(0, 10);

const PICTURE = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="90"><rect width="120" height="90" fill="#dfe5e8"/>' +
    '<circle cx="86" cy="28" r="10" fill="#a9b6bd"/><path d="M10 78 44 36 68 64 82 52 110 78Z" fill="#a9b6bd"/></svg>',
)}`;

const company = oneOf(
  'Harbour Lane Bakery',
  'Northfield Instruments Ltd',
  'Café Estrela',
  'The Upper Valley Growers’ and Packers’ Cooperative',
  'Kite & Key',
);
const product = oneOf(
  'Oak shelf, 80 cm',
  'Brass hinge',
  'Linen apron',
  'Enamel mug',
  'Delivery',
  'Desk lamp',
  'Notebook',
);
const sentence = oneOf(
  'Please leave deliveries at the side door.',
  'Agreed by telephone, and confirmed in writing the next day.',
  'Thank you for your order.',
);
const days = oneOf('30', '14', '60');
const identifier: Maker = (row) => String(1001 + row);

export const LOCALE_FIELD = /\b(locale|lang|language)$/;

/** The fields that can take only certain values, such as the keys of messages. */
export const CHOICES = new WeakMap<FieldShape, readonly string[]>();

type Rule = readonly [words: RegExp, make: Maker];

/**
 * Rules are matched against the words of a field's name, in lower case with spaces between them. The first match
 * wins.
 */
const NUMBERS: readonly Rule[] = [
  [/\b(rate|percent|percentage|discount|share|ratio)$/, oneOf('0.2', '0.05', '0.1')],
  [/\b(qty|quantity|count|units|items|hours)$/, whole(1, 12)],
  [/\bdays$/, days],
  [/\byear$/, oneOf('2026')],
  [/\b(id|no|number|account)$/, identifier],
  [/\b(price|amount|total|subtotal|cost|balance|tax|vat|fee|net|gross|freight|salary|revenue)$/, amount],
];
const DATES: readonly Rule[] = [
  [/\b(due|until|expires|expiry|end)\b/, dateFrom(1)],
  [/\b(date|issued|created|since)\b/, dateFrom(0)],
];
const TEXTS: readonly Rule[] = [
  [/\be ?mail\b/, (row) => `accounts@company${row + 1}.example`],
  [/\b(url|link|website)\b/, (row) => `https://company${row + 1}.example`],
  [/\b(phone|tel|telephone|mobile|fax)\b/, (row) => `020 7946 0${100 + (row % 900)}`],
  [/\bcolou?r$/, oneOf('#14504a', '#9a3412', '#1d4ed8')],
  [/\bcurrency( code)?$/, oneOf('USD')],
  [LOCALE_FIELD, oneOf('en-US')],
  [/\b(ean|gtin|barcode)\b/, oneOf('2000000000015', '2000000000022', '2000000000039')],
  [/\b(post ?code|postal|zip)\b/, whole(10_000, 99_999)],
  [/\baddress 2$/, oneOf('Unit 4', '', 'Second floor')],
  [/\b(address|street)\b/, oneOf('12 Mill Lane', '480 Station Road', '7 Quay Street', '95 Orchard Avenue')],
  [/\b(city|town)$/, oneOf('Bristol', 'Leeds', 'Porto', 'Ghent', 'Aarhus')],
  [/\bcountry$/, oneOf('United Kingdom', 'United Kingdom', 'Portugal', 'Belgium', 'Denmark')],
  [/\b(region|state|county)$/, oneOf('North', 'South', 'East', 'West')],
  [/\bstatus$/, oneOf('open', 'paid', 'overdue')],
  [/\b(sku|code|ref|reference)$/, (row) => `A-${2040 + row}`],
  [/\b(notes?|comments?|message|body|text|summary|remarks?|details?)$/, sentence],
  [/\b(attention|contact|role|first|last|salutation)\b/, oneOf('Accounts', 'Purchasing', 'Office manager')],
  [/\b(products?|items?|lines?|articles?|description)( name| title)?$/, product],
  [/\b(name|company|customer|client|supplier|vendor|recipient)$/, company],
];

export const wordsOf = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu}|\d)/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase();

/** A value that suits a field's name and what the template does with it. `owner` names what holds the field. */
export function valueFor(field: FieldShape, owner: string, row: number): string {
  const choices = CHOICES.get(field);
  if (choices) return oneOf(...choices)(row, 0);
  const { name, usages } = field;
  const own = wordsOf(name);
  const words = own === 'name' ? `${wordsOf(owner)} name` : own;
  const seed = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const by = (...rules: (readonly Rule[])[]): Maker | undefined =>
    rules.flat().find(([pattern]) => pattern.test(words))?.[1];
  if (usages.has('image')) return PICTURE;
  if (usages.has('whole')) return (/\b(days|terms)$/.test(words) ? days : whole(1, 12))(row, seed);
  if (usages.has('number')) return (by(NUMBERS) ?? amount)(row, seed);
  if (usages.has('date')) return (by(DATES) ?? dateFrom(0))(row, seed);
  return by(DATES.slice(1), TEXTS, NUMBERS, DATES)?.(row, seed) ?? `${name} ${row + 1}`;
}
