import { FanfoldError, quote } from '../../model/diagnostics.js';
import { isBare, splitNumber } from './numbers.js';

const ANY_CREDIT = /cr|H/i;

export function isCredit(text: string): boolean {
  return !isBare(text) && ANY_CREDIT.test(text) && splitNumber(text)?.affixes.marker === 'credit';
}

/** Whether a column marks only its credits, as a card statement does. Its plain amounts are then debits. */
export function marksOnlyCredits(texts: readonly string[]): boolean {
  const amounts = texts.flatMap((text) => splitNumber(text) ?? []);
  return (
    !amounts.some(({ affixes }) => affixes.negative) &&
    amounts.some(({ affixes, digits }) => !affixes.marker && /[1-9]/.test(digits))
  );
}

export function unmarkedDebitsError(text: string, label: string): FanfoldError {
  return new FanfoldError(
    'ambiguous-value',
    `${quote(text)} in ${label} is a credit, but no amount there is marked as a debit.`,
    {
      hint: 'Write the debits with DR or a minus sign, or give the credits a minus sign in place of their mark.',
    },
  );
}
