import type { DateTime } from './date-time.js';
import type { Decimal } from './decimal.js';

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
const IDENTIFIES =
  /^(#|ids?|uid|uuid|no|nr|num|number|code|key|ref|reference|sku|ean|gtin|upc|isbn|iban|account|acct|zip|plz|phone|tel|fax|mobile|pin|ssn|siren|siret|version|(order|customer|user|product|invoice)id|(post|postal|zip|bar)code|telephone|\p{L}*nummer)$/u;

/** Whether a field's name says that its digits name something, as in `OrderID` or `Post code`, and count nothing. */
export function namesIdentifier(name: string): boolean {
  return IDENTIFIES.test(name.match(WORD)?.at(-1)?.toLowerCase() ?? '');
}
