/** Small builders for the dictionary entries of fields and annotations. */
import type { Color } from '../../../model/color.js';
import { real, textString } from '../syntax.js';

export const numbers = (...values: number[]): string =>
  `[${values.map((value) => real(Math.round(value * 1000) / 1000)).join(' ')}]`;

/** A name object (ISO 32000-1, 7.3.5), in UTF-8. */
export function nameObject(text: string): string {
  const spelled = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.+-]/.test(character) ? character : `#${(byte || 32).toString(16).padStart(2, '0')}`;
  });
  return `/${spelled.join('')}`;
}

export const textEntry = (key: string, text: string | undefined): string =>
  text ? `/${key}${textString(text)}` : '';
export const colorEntry = (key: string, color: Color | undefined): string =>
  color ? `/${key}${numbers(...color.components)}` : '';

/** Flags by the position of their bit, counted from 1 as the specification counts. */
export function flags(bits: Readonly<Record<number, boolean>>): number {
  return Object.entries(bits).reduce((sum, [bit, set]) => (set ? sum + 2 ** (Number(bit) - 1) : sum), 0);
}
