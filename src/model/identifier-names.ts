/** Guesses from a field's name whether its digits are an identifier, such as an order number, and not a quantity. */

/** One word of a name in camelCase, or with spaces or underscores. */
const WORD = /\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|#/gu;
/** Last words that mark an identifier. */
const CODES =
  /^(#|ids?|uid|uuid|no|nr|num|number|code|sku|ean|gtin|upc|isbn|iban|zip|plz|pin|ssn|siren|siret|version|(order|customer|user|product|invoice)id|(post|postal|zip|bar)code|\p{L}*nummer)$/u;
/**
 * Last words that may mark an identifier, but also head columns of money, as in a list of expenses or of balances.
 */
const CODES_OR_AMOUNTS = /^(key|ref|reference|account|acct|phone|tel|fax|mobile|telephone)$/;
/** Names that mean an amount whatever their last word is, such as "Total by account". */
const AMOUNTS = /^(total|sum|amount|average|avg) | (on|per|by|from|for|in) (?!id$)\S+$/;
const WITH_CENTS = /^([A-Z]{3} ?)?[-(]?\d+([,.' ]\d{2,3})*?(?<!\.\d\d)[.,]\d\d?\)?( ?[A-Z]{3})?$/;
const NEGATIVE = /^(-[\d,.]+|\([\d,.]+\))$/;

/** Whether a field's name says that it holds identifiers, as `OrderID` and `Post code` do. */
export function namesIdentifier(name: string): 'surely' | 'maybe' | false {
  const words = name.match(WORD)?.map((word) => word.toLowerCase()) ?? [];
  if (AMOUNTS.test(words.join(' '))) return false;
  const last = words.at(-1) ?? '';
  return CODES.test(last) ? 'surely' : CODES_OR_AMOUNTS.test(last) && 'maybe';
}

/** Whether `text` is money, although `namesIdentifier` gave `identifier` for the name of its field. */
export const isAmountUnder = (identifier: 'surely' | 'maybe', text: string): boolean =>
  /\p{Sc}/u.test(text) ||
  (identifier === 'maybe' && (WITH_CENTS.test(text.trim()) || NEGATIVE.test(text.trim())));
