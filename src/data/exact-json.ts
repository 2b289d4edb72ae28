/**
 * Parses JSON without losing digits. `JSON.parse` turns 1.50 into 1.5 and rounds long numbers, so each such number
 * is replaced in the text by a placeholder (1e20, 2e20, …), which is swapped for a `Decimal` after parsing.
 */

import { Decimal } from '../base/decimal.js';
import { FanfoldError, quote } from '../base/diagnostics.js';
import { MAX_NESTING, nestedTooDeeply } from './limits.js';

/** A number with a trailing zero, with 16 or more characters, with an exponent, or so small that it would get one. */
const INEXACT = String.raw`-?(?:\d+\.\d*0|[\d.]{16,}|[\d.]+[eE][+-]?\d+|0\.0{6}\d+)`;
const INEXACT_VALUE = new RegExp(String.raw`[:,[]\s*${INEXACT}\s*[,}\]]`);
const INEXACT_TOKEN = new RegExp(`^${INEXACT}$`);
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** Every real number this large is replaced, so any that `JSON.parse` gives is a placeholder. */
const PLACEHOLDER_UNIT = 1e20;

const isNumberPart = (code: number): boolean =>
  (code >= 0x30 && code <= 0x39) || code === 0x2e || code === 0x2d || code === 0x2b || (code | 0x20) === 0x65;

/** Whether `JSON.parse` might change a number's digits or spelling. Text in a string can give a false alarm. */
function mayBeInexact(text: string): boolean {
  return INEXACT_VALUE.test(text) || INEXACT_TOKEN.test(text.trim());
}

/** The position after the string that opens at `start`, or -1 if it does not close. */
export function stringEnd(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0;
    while (text.charCodeAt(at - 1 - slashes) === 0x5c) slashes++;
    if (slashes % 2 === 0) return at + 1;
  }
  return -1;
}

/** Throws if JSON text is nested too deeply. Only text with enough brackets for that is scanned. */
export function checkNesting(text: string): void {
  if (text.length <= 2 * MAX_NESTING) return;
  let brackets = 0;
  for (const mark of '[{')
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) brackets++;
  if (brackets <= MAX_NESTING) return;
  for (let at = 0, depth = 0; at >= 0 && at < text.length;) {
    const code = text.charCodeAt(at);
    at = code === 0x22 ? stringEnd(text, at) : at + 1;
    if ((code | 0x20) === 0x7d) depth--;
    else if ((code | 0x20) === 0x7b && ++depth > MAX_NESTING) throw nestedTooDeeply();
  }
}

/** Replaces the placeholders in a parsed value with the numbers that they stand for. */
function restore(value: unknown, numbers: readonly Decimal[]): unknown {
  if (typeof value === 'number')
    return value >= PLACEHOLDER_UNIT ? numbers[Math.round(value / PLACEHOLDER_UNIT) - 1] : value;
  if (typeof value !== 'object' || value === null) return value;
  const holder = value as Record<string | number, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    if (typeof holder[key] !== 'string') holder[key] = restore(holder[key], numbers);
  }
  return value;
}

/** `JSON.parse`, except that a number which would not print as it is written becomes a `Decimal`. */
export function parseExactJson(text: string): unknown {
  if (!mayBeInexact(text)) return JSON.parse(text);
  const numbers: Decimal[] = [];
  let replaced = '';
  let copied = 0;
  for (let at = 0; at >= 0 && at < text.length;) {
    const start = at;
    const code = text.charCodeAt(at);
    at = code === 0x22 ? stringEnd(text, at) : at + 1;
    if (code !== 0x2d && (code < 0x30 || code > 0x39)) continue;
    while (isNumberPart(text.charCodeAt(at))) at++;
    const token = text.slice(start, at);
    if (token.length < 3 || !INEXACT_TOKEN.test(token) || !NUMBER.test(token)) continue;
    const number = Decimal.parse(token);
    if (!number) throw new FanfoldError('limit', `The number ${quote(token)} has too many digits.`);
    // The space keeps a stray character before the number from joining it.
    replaced += `${text.slice(copied, start)} ${numbers.push(number)}e20`;
    copied = at;
  }
  return numbers.length === 0
    ? JSON.parse(text)
    : restore(JSON.parse(replaced + text.slice(copied)), numbers);
}
