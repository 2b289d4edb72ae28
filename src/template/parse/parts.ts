/** Parses text that holds expressions but no elements, such as an attribute's value. */

import type { ErrorReporter, Location } from '../../base/diagnostics.js';
import { resolveMarkers } from '../markers/index.js';
import type { Marked } from '../markers/tree.js';
import type { Part } from '../syntax.js';
import { syntaxError } from './expression.js';
import { tokenize } from './tokens.js';

/** Reads text that holds expressions but no elements: an attribute's value, or an output pattern. */
export function parseParts(text: string, place: (index: number) => Location, report?: ErrorReporter): Part[] {
  const tokens = tokenize(text, place, report);
  const partial = tokens
    .map((token) => (token.kind === 'marker' ? token.head : token))
    .find((token) => token?.kind === 'element' && token.name !== 'image');
  if (partial?.kind === 'element')
    throw syntaxError(
      'A partial cannot stand in an attribute.',
      partial.location,
      'Put the whole element in the partial.',
    );
  const image = tokens.find((token) => token.kind === 'element');
  if (image)
    throw syntaxError(
      'An image cannot stand in an attribute.',
      image.location,
      'Write <image src="{{Photo}}"/>.',
    );
  if (!tokens.some((token) => token.kind === 'marker')) return tokens as Part[];
  const holder = {
    kind: 'element',
    name: '',
    attributes: [],
    children: tokens as Marked[],
    location: place(0),
  } as const;
  return resolveMarkers(holder, report).children as Part[];
}

/** The text of `parts`, or undefined if they hold an expression. */
export function plainText(parts: readonly Part[]): string | undefined {
  return parts.every((part) => part.kind === 'text') ? parts.map((part) => part.text).join('') : undefined;
}
