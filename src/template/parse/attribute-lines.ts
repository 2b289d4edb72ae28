/**
 * Keeps the line breaks and tabs typed in certain attributes. XML reads them as spaces, which would change the
 * meaning of Markdown, a script or a barcode.
 */

import type { Part, WrittenElement } from '../syntax.js';
import { asTextBlock } from './text-block.js';

/** By element: the attribute in which line breaks count. */
const MULTILINE_ATTRIBUTES: Readonly<Record<string, string>> = {
  barcode: 'value',
  html: 'value',
  markdown: 'value',
  script: 'code',
  input: 'value',
};

/** An attribute with its `value` as the XML parser gives it, and as it was `typed` between its quotes. */
export interface TypedAttribute {
  readonly name: string;
  readonly value: string;
  readonly typed: string;
}

/** The parts of the attribute of an element in which line breaks count, if it has one. */
export const partsWithLines = ({ name, attributes }: WrittenElement): Part[] =>
  attributes.flatMap((attribute) => (MULTILINE_ATTRIBUTES[name] === attribute.name ? attribute.parts : []));

export const hasLines = ({ typed }: TypedAttribute): boolean => /[\n\t]/.test(typed);

/** Whether line breaks count in an attribute. `all` are the element's attributes: an `<input>` must be multiline. */
export function keepsLines(
  element: string,
  { name }: TypedAttribute,
  all: readonly TypedAttribute[],
): boolean {
  if (MULTILINE_ATTRIBUTES[element] !== name) return false;
  return element !== 'input' || all.some((other) => other.name === 'multiline' && other.value !== 'false');
}

/** An attribute's value with the line breaks and tabs that were typed. */
export function withLines({ value, typed }: TypedAttribute): string {
  const characters = [...value];
  let index = 0;
  return typed.replace(/&[^;]*;|[^]/gu, (written) => {
    const character = characters[index++]!;
    return written === '\n' || written === '\t' ? written : character;
  });
}

/** Leaves out what only lays out the source: shared indentation, and the lines that hold only a quote or a marker. */
export function withoutLayout(parts: readonly Part[], { typed }: TypedAttribute): readonly Part[] {
  if (!typed.includes('\n')) return parts;
  const startsBelow = /^[ \t]*\n/.test(typed);
  const endsBelow = (startsBelow ? /\n[ \t]*$/ : /\n[ \t]+$/).test(typed);
  const block = asTextBlock(parts, true) as Part[];
  const cut = (index: number, pattern: RegExp): void => {
    const part = block[index];
    if (part?.kind === 'text') block[index] = { ...part, text: part.text.replace(pattern, '') };
  };
  if (startsBelow) cut(0, /^[ \t]*\n/);
  if (endsBelow) cut(block.length - 1, /\n[ \t]*$/);
  return block;
}
