import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';

/** The value behind a text, which a merge keeps only for a spreadsheet. */
export type Figure =
  NumberFigure | DateFigure | { readonly kind: 'truth'; readonly text: string; readonly value: boolean };

export interface NumberFigure {
  readonly kind: 'number';
  readonly text: string;
  readonly value: Decimal;
  /** Undefined where it prints as its source spells it. */
  readonly notation: Notation | undefined;
  /** A currency or percent sign that the template writes before or after the field. */
  readonly unit?: readonly [before: string, after: string];
}

export interface NumberFormat {
  (value: Decimal): string;
  /** Where the number of decimals depends on the value: the format that always has as many as this value gets. */
  readonly fixedFor?: ((value: Decimal) => NumberFormat) | undefined;
}

export interface Notation {
  /** `number`, `percent`, `currency`, or a picture. */
  readonly picture: string;
  readonly spell: (value: Decimal) => string;
}

export interface DateFigure {
  readonly kind: 'date';
  readonly text: string;
  readonly value: DateTime;
  /** Undefined where it prints as its source spells it. */
  readonly picture: string | undefined;
  readonly locale: string;
}

const WORD = /\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|#/gu;
const CODES =
  /^(#|ids?|uid|uuid|no|nr|num|number|code|sku|ean|gtin|upc|isbn|iban|zip|plz|pin|ssn|siren|siret|version|(order|customer|user|product|invoice)id|(post|postal|zip|bar)code|\p{L}*nummer)$/u;
/** These also head columns of money, as in a list of expenses or of balances. */
const CODES_OR_AMOUNTS = /^(key|ref|reference|account|acct|phone|tel|fax|mobile|telephone)$/;
const AMOUNTS = /^(total|sum|amount|average|avg) | (on|per|by|from|for|in) (?!id$)\S+$/;
const WITH_CENTS = /^([A-Z]{3} ?)?[-(]?\d+([,.' ]\d{2,3})*?(?<!\.\d\d)[.,]\d\d?\)?( ?[A-Z]{3})?$/;
const NEGATIVE = /^(-[\d,.]+|\([\d,.]+\))$/;

/** Whether a field's name says that its digits name something, as in `OrderID` or `Post code`, and count nothing. */
export function namesIdentifier(name: string): 'surely' | 'maybe' | false {
  const words = name.match(WORD)?.map((word) => word.toLowerCase()) ?? [];
  if (AMOUNTS.test(words.join(' '))) return false;
  const last = words.at(-1) ?? '';
  return CODES.test(last) ? 'surely' : CODES_OR_AMOUNTS.test(last) && 'maybe';
}

/** Whether a number is money in spite of such a name. */
export const isAmountUnder = (identifier: 'surely' | 'maybe', text: string): boolean =>
  /\p{Sc}/u.test(text) ||
  (identifier === 'maybe' && (WITH_CENTS.test(text.trim()) || NEGATIVE.test(text.trim())));
