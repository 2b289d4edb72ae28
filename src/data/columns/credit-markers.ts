/**
 * Checks amounts that are marked as credits (`5.00 CR`), whose sign is known only if debits are marked too.
 */

import { FanfoldError, quote } from '../../base/diagnostics.js';
import { isBare, splitNumber } from './numbers.js';

const ANY_CREDIT = /cr|H/i;

export function isCredit(text: string): boolean {
  return !isBare(text) && ANY_CREDIT.test(text) && splitNumber(text)?.affixes.marker === 'credit';
}

/** In India, Cr also stands for a crore, ten million. */
const mayBeCrores = (text: string): boolean => /[Cc]r/.test(text);

/** Whether a credit is in doubt. A card statement marks only its credits, and its plain amounts are debits. */
export function marksOnlyCredits(texts: readonly string[]): boolean {
  const amounts = texts.flatMap((text) => splitNumber(text) ?? []);
  if (amounts.some(({ affixes }) => affixes.marker === 'debit')) return false;
  if (texts.some((text) => isCredit(text) && mayBeCrores(text))) return true;
  return (
    !amounts.some(({ affixes }) => affixes.negative) &&
    amounts.some(({ affixes, digits }) => !affixes.marker && /[1-9]/.test(digits))
  );
}

export function unmarkedDebitsError(text: string, label: string): FanfoldError {
  return new FanfoldError(
    'ambiguous-value',
    `${quote(text)} in ${label} may be a credit, but no amount there is marked as a debit.`,
    {
      hint: 'Mark the debits with DR, or write all the amounts in full, with a minus sign in place of a mark.',
    },
  );
}
