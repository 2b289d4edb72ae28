/** Writes the operators that set a colour in a content stream. */
import type { Color } from '../../model/color.js';

const OPERATORS: Readonly<Record<number, string>> = { 1: 'g', 3: 'rg', 4: 'k' };

/** Cached, since the same few colours are set on every page. */
const operators = {
  fill: new WeakMap<Color['components'], string>(),
  stroke: new WeakMap<Color['components'], string>(),
};

/** The operator that sets a colour (8.6.8), without its opacity. */
export function colorOperator({ components }: Color, use: 'fill' | 'stroke'): string {
  let text = operators[use].get(components);
  if (text !== undefined) return text;
  const operator = OPERATORS[components.length]!;
  const values = components.map((value) => Math.round(value * 1000) / 1000);
  text = `${values.join(' ')} ${use === 'fill' ? operator : operator.toUpperCase()}\n`;
  operators[use].set(components, text);
  return text;
}
