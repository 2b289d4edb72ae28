/** The helpers that cut, pad and join text. They count characters as people do: "é" and "👩‍🔧" are one each. */

import { FanfoldError, quote } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { wholeNumber, type Helper } from './helper-type.js';
import { isEmpty, isNested, print } from './values.js';

/** Far beyond any use, and small enough that a template cannot fill memory with one call. */
const [MOST_PADDING, MOST_CHARACTERS] = [10_000, 10_000_000];
const SIDES = new Map([
  ['left', true],
  ['start', true],
  ['right', false],
  ['end', false],
]);

let segmenter: Intl.Segmenter | undefined;

export function charactersOf(text: string): string[] {
  // Printable Latin-1 has no character of several code points.
  if (!/[^\n -\xff]/.test(text)) return text.split('');
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

/** The parts between the occurrences of `separator`, which never matches half of a character. */
function splitAt(text: string, separator: string): string[] {
  const characters = charactersOf(text);
  const sought = charactersOf(separator).map((character) => character.normalize());
  const parts = [''];
  for (let at = 0; at < characters.length;) {
    const matches = sought.every((character, offset) => characters[at + offset]?.normalize() === character);
    if (matches) parts.push('');
    else parts[parts.length - 1] += characters[at]!;
    at += matches ? sought.length : 1;
  }
  return parts;
}

function joined(parts: readonly string[], separator: string): string {
  if (parts.length * separator.length <= MOST_CHARACTERS) return parts.join(separator);
  throw new FanfoldError('limit', `A helper may add ${MOST_CHARACTERS} characters to a text.`);
}

function oneCharacter(value: unknown, label: string, usual: string): string {
  const text = value === undefined ? usual : print(value, label);
  if (charactersOf(text).length === 1) return text;
  throw new FanfoldError('invalid-value', `${label} must be one character, not ${quote(text)}.`);
}

function isLeft(value: unknown, option: string): boolean {
  const side = print(value, option) || 'left';
  if (SIDES.has(side)) return SIDES.get(side)!;
  throw new FanfoldError('invalid-value', `${option} must be "left" or "right", not ${quote(side)}.`);
}

function fieldIn(item: unknown, name: string): unknown {
  const entries = isNested(item) ? Object.entries(item) : [];
  const found =
    entries.find(([key]) => key === name) ?? entries.find(([key]) => looseName(key) === looseName(name));
  if (found) return found[1];
  throw new FanfoldError('unknown-field', `An item of the list has no field "${name}".`);
}

const position = (value: unknown, label: string): number =>
  wholeNumber(value, label, -MOST_CHARACTERS, MOST_CHARACTERS);

export const TEXT_HELPERS: Readonly<Record<string, Helper>> = {
  substring: {
    takes: [2, 3],
    call: ([text, start, end], [label]) =>
      charactersOf(print(text, label!))
        .slice(position(start, 'The start'), end === undefined ? undefined : position(end, 'The end'))
        .join(''),
  },
  replace: {
    takes: [3, 3],
    call([text, sought, replacement], labels) {
      const separator = print(sought, labels[1]!);
      if (separator === '') throw new FanfoldError('invalid-value', 'The text to replace is empty.');
      return joined(splitAt(print(text, labels[0]!), separator), print(replacement, labels[2]!));
    },
  },
  trim: { takes: [1, 1], call: ([text], [label]) => print(text, label!).trim() },
  pad: {
    takes: [2, 3],
    options: ['side'],
    call([value, width, fill], [label], _, options) {
      const text = print(value, label!);
      const lack = wholeNumber(width, 'The width', 0, MOST_PADDING) - charactersOf(text).length;
      const padding = oneCharacter(fill, 'The filling', ' ').repeat(Math.max(0, lack));
      if (!isLeft(options?.side, 'side')) return text + padding;
      // Zeros go between a sign and its digits.
      const sign = padding.startsWith('0') && /^[-+−]\d/.test(text) ? text[0]! : '';
      return sign + padding + text.slice(sign.length);
    },
  },
  chunk: {
    takes: [2, 3],
    options: ['from'],
    call([text, length, separator = ' '], [label], _, options) {
      const characters = charactersOf(print(text, label!).replace(/\s/g, ''));
      const size = wholeNumber(length, 'The size', 1, MOST_PADDING);
      const first = isLeft(options?.from, 'from') ? size : characters.length % size || size;
      const groups = [characters.slice(0, first).join('')];
      for (let at = first; at < characters.length; at += size)
        groups.push(characters.slice(at, at + size).join(''));
      return joined(groups, print(separator, 'The separator'));
    },
  },
  mask: {
    takes: [1, 3],
    options: ['first'],
    call([text, last = 4, sign], [label], _, options) {
      const characters = charactersOf(print(text, label!));
      const cover = oneCharacter(sign, 'The sign', '*');
      const isGap = (character: string): boolean => /^[\s-]$/.test(character);
      const count = characters.filter((character) => !isGap(character)).length;
      const from = wholeNumber(options?.first ?? 0, 'first', 0, MOST_PADDING);
      const to = count - wholeNumber(last, 'The number of characters to show', 0, MOST_PADDING);
      let seen = 0;
      return characters
        .map((character) => (!isGap(character) && ++seen > from && seen <= to ? cover : character))
        .join('');
    },
  },
  split: {
    takes: [2, 2],
    call([value, between], [label]) {
      const [text, separator] = [print(value, label!), print(between, 'The separator')];
      return text === '' || separator === '' ? charactersOf(text) : splitAt(text, separator);
    },
  },
  join: {
    takes: [1, 2],
    options: ['field'],
    call([list, separator = ', '], [label], _, options) {
      if (isEmpty(list)) return '';
      const field = print(options?.field, 'field');
      if (!Array.isArray(list) ? isNested(list) : field === '' && list.some(isNested)) {
        throw new FanfoldError('invalid-value', `${label} is not a list of plain values.`, {
          hint: `Join one field of its records with {{#each ${label} separator=", "}}{{Name}}{{/each}}.`,
        });
      }
      const items = [list].flat().map((item: unknown) => print(field ? fieldIn(item, field) : item, label!));
      return joined(items, print(separator, 'The separator'));
    },
  },
};
