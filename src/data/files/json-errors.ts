/** Turns a failure of `JSON.parse` into an error with a place and a hint. */

import { FanfoldError, locate, messageOf, quote, type Location } from '../../base/diagnostics.js';

/** Whether more text could still make this valid JSON. */
function isViable(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return true;
  } catch (error) {
    const message = messageOf(error);
    return (
      message.startsWith('Unexpected end') ||
      Number(/ at position (\d+)( \(.*\))?$/.exec(message)?.[1]) >= prefix.length
    );
  }
}

/** The engine's message often lacks a position, so this searches for the longest start that is valid. */
function errorPosition(text: string): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (isViable(text.slice(0, middle))) low = middle;
    else high = middle - 1;
  }
  return low;
}

function hintFor(before: string, character: string): string {
  if (/[}\]]/.test(character) && before.endsWith(',')) return 'JSON allows no comma after the last item.';
  if (character === "'") return 'JSON puts names and text in double quotes.';
  if (character === '/' || character === '#') return 'JSON has no comments.';
  if (character === 'N' || character === 'I') return 'JSON has no NaN, Infinity or None. Write null.';
  if (character < ' ') return 'Close the string, or write a line break in it as \\n and a tab as \\t.';
  if (/[{[]/.test(character) && /[}\]]$/.test(before)) {
    return 'Put the records in one array with commas between them, or each on one line.';
  }
  return 'Look for a missing comma, quote or bracket just before it.';
}

/** Explains why parsing `text` failed. */
export function jsonError(
  cause: unknown,
  text: string,
  placeOf: (position: number) => Location,
  cutShortHint = 'The file may have been cut short.',
): unknown {
  if (!(cause instanceof SyntaxError)) return locate(cause, placeOf(0));
  const at = errorPosition(text);
  const [location, character] = [placeOf(at), text[at]];
  if (character === undefined) {
    return new FanfoldError('invalid-data', 'The JSON ends too early.', { location, hint: cutShortHint });
  }
  const hint = hintFor(text.slice(0, at).trimEnd().slice(-1), character);
  return new FanfoldError('invalid-data', `The JSON has an unexpected ${quote(character)}.`, {
    location,
    hint,
  });
}
