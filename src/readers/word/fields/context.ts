/** The types that the translators of the different fields share: a parsed field, and the state around it. */

import type { Location } from '../../../base/diagnostics.js';
import type { Field, Item, Run } from '../model.js';
import type { WordSource } from '../read/source.js';
import type { Argument, FieldCode } from './code.js';
import type { FieldVariables } from './variable-store.js';

/** A field together with its parsed code. */
export interface ParsedField extends FieldCode {
  readonly field: Field;
  /** The formatting in which the field prints. */
  readonly run: Run;
  readonly location: Location;
}

/** A header or footer with an IF on the page number is written once for each outcome. This says which is meant. */
export interface PageCase {
  readonly on: 'first' | 'not-first' | 'last' | 'not-last';
}

/** The state of translating a document's fields, and the means to translate fields that are nested in another. */
export interface FieldContext {
  readonly source: WordSource;
  readonly pageCase: PageCase | undefined;
  /** The number style that a PAGE field has asked for, such as `i`. */
  pageNumbering: string | undefined;
  readonly variables: FieldVariables;
  /** Maps an expression that prints a formatted number to one that gives the bare number, for arithmetic. */
  readonly amounts: Map<string, string>;
  /** The tests of the IF fields around the current field. */
  readonly conditions: string[];
  /** The bookmarks whose content is being translated, so that a circular REF ends. */
  readonly followed: Set<string>;
  /** The items with each field replaced by its translation. */
  items(items: readonly Item[]): Item[];
  /** What translated items print, as one expression. Undefined if only layout knows, as for a page number. */
  expression(items: readonly Item[], location: Location): string | undefined;
  /** A field's argument as an expression: a number, the value of a bookmark, or text. */
  operand(argument: Argument | undefined, field: ParsedField): string | undefined;
  /** The expression that gives `yes` or `no`, depending on `test`. */
  choice(test: string, yes: string, no: string): string;
  /** The expression for the bare number that `code` prints, or else `code` itself. */
  amountOf(code: string): string;
  warn(message: string, field: ParsedField, hint?: string): void;
}
