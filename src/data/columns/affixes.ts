/** Reads what stands around the digits of a number: signs, brackets, a currency, `%`, `DR` or `CR`. */

import { BoundedCache } from '../../base/cache.js';
import { isCurrencyCode } from '../../base/currencies.js';
import { isCurrency, mayBeSameCurrency } from './currency-signs.js';

/** What the text before and after the digits of a number says. */
export interface Affixes {
  readonly negative: boolean;
  /** The power of ten that a percent or cent sign stands for. */
  readonly shift: number;
  /** Its sign or code, as written. */
  readonly currency: string | undefined;
  readonly marker: 'debit' | 'credit' | undefined;
  /** Set where the same letters or sign also follow sizes and ages, as in `32 S` or `18+`. */
  readonly needsCents: boolean;
}

/** Debit and credit before or after the amount, or the German Soll and Haben after it. */
const MARKER = /^(?:([DC]R)\.?(?=\s|#|\p{Sc})\s*)(.*)$|^(.*?[#\s\p{Sc}])\(?([DC]R|DB|[SH])\.?\)?$/iu;
const SIGN_PATTERNS = new Set(['#', '+#', '#+', '-#', '#-', '(#)']);
const LONGEST = 40;
const cache = new BoundedCache<string, Affixes | null>(500);

/** The one unit that stands on either side, or on both as in `$12 USD`. */
function unitOf(prefix: string, suffix: string): string | undefined {
  if (prefix === '' || suffix === '') {
    const unit = prefix + suffix;
    return unit === '' || unit === '%' || isCurrency(unit) ? unit : undefined;
  }
  const agree = isCurrency(prefix) && isCurrencyCode(suffix) && mayBeSameCurrency(prefix, suffix);
  return agree ? suffix : undefined;
}

/** `pattern` has `#` in place of the digits. */
function parse(pattern: string): Affixes | undefined {
  const marked = /[dc]r|db|[sh]\.?\)?\s*$/i.test(pattern) ? MARKER.exec(pattern.trim()) : null;
  const letters = marked ? (marked[1] ?? marked[4]!) : '';
  // A small s or h is seconds or hours.
  if (/^[sh]$/.test(letters)) return undefined;
  const around = (marked ? (marked[2] ?? marked[3]!) : pattern)
    .replace(/\s/g, '')
    .replace(/^[△▲](?=¥?#円?$)/, '-')
    .replace('٪', '%');
  const signs = around.replace(/[^-+()#]/g, '');
  if (marked ? signs !== '#' : !SIGN_PATTERNS.has(signs)) return undefined;
  const [prefix = '', suffix = ''] = around.replace(/[-+()]/g, '').split('#');
  const unit = unitOf(prefix, suffix);
  if (unit === undefined) return undefined;
  const marker = !marked ? undefined : /^[DS]/i.test(letters) ? 'debit' : 'credit';
  return {
    negative: marker === 'debit' || /[-(]/.test(signs),
    // Before the digits, ¢ is typed for the cedi or the colón.
    shift: unit === '%' || suffix === '¢' ? -2 : 0,
    currency: unit === '' || unit === '%' ? undefined : unit,
    marker,
    needsCents: letters.length === 1 || signs === '#+',
  };
}

/** Undefined if they hold anything that is not understood, such as a unit or the M of millions. */
export function readAffixes(before: string, after: string): Affixes | undefined {
  const pattern = `${before}#${after}`;
  if (pattern.length > LONGEST) {
    const squeezed = pattern.replace(/\s+/g, ' ');
    return squeezed.length > LONGEST ? undefined : parse(squeezed);
  }
  const known = cache.get(pattern);
  return (known === undefined ? cache.set(pattern, parse(pattern) ?? null) : known) ?? undefined;
}
