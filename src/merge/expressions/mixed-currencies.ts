/** Follows the currency signs of amounts in text, such as `€100`, to warn where two currencies are taken for one. */

import { Decimal } from '../../base/decimal.js';
import { quote, type Location } from '../../base/diagnostics.js';
import { currencyIn, mayBeSameCurrency } from '../../data/index.js';
import type { Scope } from '../scope.js';
import { ColumnText, numberIn, textOf } from './values.js';

/** The result of arithmetic on amounts that were written with a currency. */
class CurrencyAmount extends Decimal {
  constructor(
    { units, scale }: Decimal,
    readonly currency: string,
  ) {
    super(units, scale);
  }
}

/** The sign or code that a value is written with. None for zero, which is the same in every currency. */
function currencyOf(value: unknown): string | undefined {
  if (value instanceof CurrencyAmount) return value.sign === 0 ? undefined : value.currency;
  const currency = value instanceof ColumnText ? currencyIn(value.text) : undefined;
  return currency && /(?!0)\p{Nd}/u.test(textOf(value)!) ? currency : undefined;
}

function withCurrency<T>(value: T, currency: string | undefined): T | CurrencyAmount {
  return currency !== undefined && value instanceof Decimal ? new CurrencyAmount(value, currency) : value;
}

function warn(scope: Scope, location: Location | undefined, message: string, hint: string): void {
  scope.run.listener.warn({ code: 'data', message, hint, location, record: scope.describe() });
}

/** Checks that the values of one sum or comparison share a currency. */
export class SameCurrencyCheck {
  private currency: string | undefined;
  private isMixed = false;

  constructor(
    private readonly label: string,
    private readonly location: Location | undefined,
  ) {}

  add(value: unknown, scope: Scope): void {
    const [known, next] = [this.currency, this.isMixed ? undefined : currencyOf(value)];
    if (next === undefined || next === known) return;
    if (known === undefined || mayBeSameCurrency(known, next)) {
      // A code says more than a sign, and any sign more than ¢.
      if (known === undefined || known === '¢' || /^[A-Z]{3}$/.test(next)) this.currency = next;
      return;
    }
    this.isMixed = true;
    warn(
      scope,
      this.location,
      `${this.label} takes amounts in ${quote(known)} and in ${quote(next)} as if they were one currency.`,
      `Take each currency by itself, as with where=(like Amount "*${known}*"), or convert them first.`,
    );
  }

  /** Gives `result` the currency of the values, so that further arithmetic on it is checked too. */
  mark<T>(result: T): T | Decimal {
    return withCurrency(result, this.isMixed ? undefined : this.currency);
  }
}

/** Looks at a helper's arguments once it has its result, and gives that result. */
export type CurrencyCheck = (args: readonly unknown[], result: unknown, scope: Scope) => unknown;

/** A price times a quantity keeps its currency. Any other factor may be an exchange rate. */
const checkProduct: CurrencyCheck = (args, result) => {
  const amount = args.find(currencyOf);
  if (amount === undefined) return result;
  const byQuantity = args.every((factor) => factor === amount || numberIn(factor)?.trim().scale === 0);
  return byQuantity ? withCurrency(result, currencyOf(amount)) : result;
};

/** Warns when the `currency` helper prints an amount in another currency than the data gives it. */
function checkPrinted(label: string, location: Location | undefined): CurrencyCheck {
  return ([value, code], result, scope) => {
    const written = currencyOf(value);
    const printed = written && (textOf(code)?.trim() ?? scope.formats.currency)?.toUpperCase();
    if (printed && !mayBeSameCurrency(written, printed)) {
      warn(
        scope,
        location,
        `${label} is in ${quote(written)}, but prints as ${printed}.`,
        'Give currency the right code, as in {{currency Amount "EUR"}}, or print the field as it is written: {{Amount}}.',
      );
    }
    return result;
  };
}

/** The check for the built-in helper of this name, if it works on amounts. */
export function currencyCheckFor(
  name: string,
  labels: readonly string[],
  location: Location | undefined,
): CurrencyCheck | undefined {
  if (name === 'currency') return checkPrinted(labels[0]!, location);
  if (name === 'mul') return checkProduct;
  if (!/^(add|sub|abs|round|floor|ceil|mod|eq|ne|lt|le|gt|ge)$/.test(name)) return undefined;
  return (args, result, scope) => {
    const foundUnequal = name === 'eq' ? result === false : name === 'ne' && result === true;
    if (foundUnequal || !args.some(currencyOf)) return result;
    const one = new SameCurrencyCheck(`(${name} ${labels.join(' ')})`, location);
    for (const value of args) one.add(value, scope);
    return one.mark(result);
  };
}

/** `number` is what `value` means. It keeps the currency that `value` is written with. */
export const asAmount = (number: Decimal, value: unknown): Decimal => withCurrency(number, currencyOf(value));

/** Checks that a `<tally>` counts one currency throughout the region that holds it. */
export function checkTally(value: unknown, scope: Scope, tally: { readonly location: Location }): void {
  if (currencyOf(value) === undefined) return;
  (scope.parent ?? scope)
    .remember(tally, () => new SameCurrencyCheck('The tally', tally.location))
    .add(value, scope);
}

/** The next step of a running total. */
export function addToRunning(
  before: Decimal,
  amount: Decimal,
  scope: Scope,
  location: Location | undefined,
): Decimal {
  const sum = before.add(amount);
  if (!(before instanceof CurrencyAmount || amount instanceof CurrencyAmount)) return sum;
  const one = new SameCurrencyCheck('The running total', location);
  one.add(before, scope);
  one.add(amount, scope);
  return one.mark(sum);
}
