/** Chooses the ticks of a chart's value axis. */
import { Decimal } from '../../base/decimal.js';
import type { ChartData } from '../../model/graphic.js';

export interface Scale {
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
  /** 0 at the first tick and 1 at the last. */
  fraction(value: number): number;
}

const MULTIPLES = [1, 2, 5];
const MOST_TICKS = 8;

/**
 * The finest axis with steps of 1, 2 or 5 times a power of ten that covers the range and `fits`.
 * `whole` keeps the steps of counts from being fractions.
 */
export function chooseScale(
  range: { least: number; most: number; whole: boolean },
  format: ChartData['format'],
  fits: (texts: readonly string[]) => boolean,
): Scale {
  let { least, most } = range;
  // One value, or values closer than floating point can step between.
  if (most - least <= Math.abs(most) * 1e-12) [least, most] = [Math.min(0, least), Math.max(0, most)];
  if (least === most) most = 1;
  const finest = Math.max(Math.floor(Math.log10((most - least) / 10)), range.whole ? 0 : -Infinity);
  for (let rank = 0; ; rank++) {
    const [multiple, power] = [MULTIPLES[rank % 3]!, finest + Math.floor(rank / 3)];
    const step = multiple * 10 ** power;
    const first = Math.floor(least / step + 1e-9);
    const last = Math.max(first + 1, Math.ceil(most / step - 1e-9));
    const coarsest = step >= most - least;
    if (!coarsest && last - first >= MOST_TICKS) continue;
    const values = Array.from({ length: last - first + 1 }, (_, index) =>
      new Decimal(BigInt(first + index) * BigInt(multiple), 0).shift(power).trim(),
    );
    const texts = withoutEmptyDecimals(values.map(format), format);
    if (!coarsest && (new Set(texts).size < texts.length || !fits(texts))) continue;
    return {
      ticks: texts.map((text, index) => ({ value: (first + index) * step, text })),
      fraction: (value) => (value / step - first) / (last - first),
    };
  }
}

/** $500 reads better on an axis than $500.00. The spelling of 1 shows what the locale's empty decimals are. */
function withoutEmptyDecimals(texts: string[], format: ChartData['format']): string[] {
  const [, mark, zeros] = /\d([.,])(0+)(?!\d)/.exec(format(Decimal.ONE)) ?? [];
  if (!mark) return texts;
  const ending = new RegExp(`(?<=\\d)[${mark}]${zeros}(?=\\D*$)`);
  return texts.every((text) => ending.test(text)) ? texts.map((text) => text.replace(ending, '')) : texts;
}
