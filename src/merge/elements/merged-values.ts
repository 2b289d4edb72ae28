/** Tells layout which parts of a paragraph's text came from fields, and which of those are amounts. */

import type { Row } from '../../data/table.js';
import type { InlineContent, MergedValue } from '../../model/nodes.js';
import type { Field } from '../../template/syntax.js';
import { piecesOf } from '../messages/pieces.js';
import type { Scope } from '../scope.js';
import { InlineBuilder } from './inline-builder.js';

const NUMBER_HELPERS = ['number', 'percent', 'currency'];
/** Longer text is no amount: it comes from a number picture that holds a sentence. */
const LONGEST_AMOUNT = 64;

/** Layout finds an amount by itself, but cannot know that a word such as "dollars" is part of it. */
const hasWords = (text: string): boolean =>
  text.length <= LONGEST_AMOUNT && /[ \p{L}]/u.test(text) && /\p{Nd}/u.test(text);

const formattedByCode = new WeakMap<Row, Set<string>>();

/** JSX code gets bare text from a helper, so that text is recognised when it turns up in the same record. */
export function noteHelperResult(helper: string, result: unknown, { row }: Scope): void {
  if (typeof result !== 'string' || !NUMBER_HELPERS.includes(helper) || !hasWords(result)) return;
  formattedByCode.set(row, (formattedByCode.get(row) ?? new Set<string>()).add(result));
}

function wasFormatted(text: string, scope: Scope | undefined): boolean {
  return !!scope && (formattedByCode.get(scope.row)?.has(text) || wasFormatted(text, scope.parent));
}

/** Undefined for text that is the template's own. */
export type KindOfText = (text: string, scope: Scope) => MergedValue['kind'] | undefined;

export function compileKind({ expression }: Field): KindOfText {
  if (expression.kind !== 'call') return () => 'text';
  const { name, options, supply } = expression;
  // JSX hands over typed text and values alike. Typed text has the spaces that part it from the values.
  if (supply)
    return (text, scope) =>
      text.startsWith(' ') || text.endsWith(' ') ? undefined : wasFormatted(text, scope) ? 'amount' : 'text';
  const formatsNumber =
    NUMBER_HELPERS.includes(name) || (name === 'wordFormat' && options.has('number') && !options.has('as'));
  return (text) => (formatsNumber && hasWords(text) ? 'amount' : 'text');
}

/** The content of a paragraph that is one field. */
export function compileLoneField(field: Field): (text: string, scope: Scope) => InlineContent {
  if (field.expression.kind !== 'call') return (text) => [text];
  const kindOf = compileKind(field);
  return (text, scope) => {
    const pieces = piecesOf(text, scope);
    if (pieces) {
      const line = new InlineBuilder();
      for (const piece of pieces) line.addMerged(piece.text, piece.kind);
      return line.items;
    }
    const kind = kindOf(text, scope);
    if (kind !== 'amount') return [text];
    return Object.assign([text], { merged: [{ kind, item: 0, start: 0, end: text.length }] });
  };
}
