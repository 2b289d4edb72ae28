/** The form of a built-in helper, and a check of arguments that several share. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Formats } from '../formats/index.js';
import { toDecimal } from './values.js';

export interface Helper {
  /** The fewest and the most arguments. */
  readonly takes: readonly [number, number];
  readonly options?: readonly string[];
  /** `labels` name the arguments in messages. */
  call(
    args: readonly unknown[],
    labels: readonly string[],
    formats: Formats,
    options: Readonly<Record<string, unknown>> | undefined,
  ): unknown;
}

export function wholeNumber(value: unknown, label: string, least: number, most: number): number {
  const number = toDecimal(value, label).toNumber();
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw new FanfoldError(
    'invalid-value',
    `${label} must be a whole number from ${least} to ${most}, not ${number}.`,
  );
}
