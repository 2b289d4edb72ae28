/** Translates the fields that set or read a bookmark: SET, ASK, REF and formulas. */

import { hasDecimalComma } from '../../../base/word-number-format.js';
import { textOf, type Item } from '../model.js';
import { argumentText, hasSwitch, switchOf } from './code.js';
import type { FieldContext, ParsedField } from './context.js';
import { termsOf, translateFormula, type Term } from './formula.js';
import { languageOf, withSwitches } from './switches.js';
import { call, literal, pathOf } from './syntax.js';

/** Sets a variable; inside an IF, only where its test holds. Undefined if there is no expression to store. */
export function store(
  context: FieldContext,
  name: string,
  code: string | undefined,
  { location }: ParsedField,
): true | undefined {
  if (code === undefined) return undefined;
  const before = context.variables.peek(name) ?? '""';
  const stored =
    context.conditions.length > 0 ? context.choice(underConditions(context), code, before) : code;
  context.variables.write(
    name,
    context.expression([{ kind: 'value', code: stored, run: { properties: {} }, location }], location)!,
    location,
  );
  return true;
}

/** The expression for an ASK field, whose answer is a parameter of the render. */
export function parameter(name: string, field: ParsedField): string {
  const path = `@param.${pathOf(name, field.location)}`;
  return hasSwitch(field, 'd')
    ? call('default', path, literal(argumentText(switchOf(field, 'd')), field.location))
    : path;
}

export function isNamed(context: FieldContext, name: string): boolean {
  return context.variables.peek(name) !== undefined || context.source.bookmarks.has(name.toLowerCase());
}

/** The content of a bookmark, translated again. Undefined if it is unknown or refers to itself. */
function contentOf(context: FieldContext, name: string, { run, location }: ParsedField): Item[] | undefined {
  const key = name.toLowerCase();
  const held = context.source.bookmarks.get(key);
  if (!held || context.followed.has(key)) return undefined;
  context.followed.add(key);
  const whole: Item[] = [
    { kind: 'bookmark', name, run, location },
    ...held,
    { kind: 'bookmark-end', name, run, location },
  ];
  const items = context.items(whole).filter(({ kind }) => !kind.startsWith('bookmark'));
  context.followed.delete(key);
  return items;
}

/** The expression for a bare name in a formula or comparison. */
export function named(context: FieldContext, name: string, field: ParsedField): string | undefined {
  const stored = context.variables.read(name, field.location);
  const content = stored === undefined ? contentOf(context, name, field) : undefined;
  return content ? context.expression(content, field.location) : stored;
}

export function reference(context: FieldContext, name: string, field: ParsedField): Item[] | undefined {
  const variable = context.variables.read(name, field.location);
  if (variable !== undefined) return withSwitches(context, variable, field);
  const showsNumber = [...'nprtw'].some((letter) => hasSwitch(field, letter));
  const items = showsNumber ? undefined : contentOf(context, name, field);
  // A sum is known only in its own cell, and a table is not copied.
  if (items?.some(({ kind }) => kind === 'column-sum' || kind === 'table')) return undefined;
  if (!items?.some(({ kind }) => kind === 'value' || kind === 'choice'))
    return context.items(field.field.result);
  return withSwitches(context, context.expression(items, field.location), field) ?? items;
}

export function formula(context: FieldContext, field: ParsedField): Item[] | undefined {
  const { args, location } = field;
  const items = context.items(args[0]!.items);
  const terms: Term[] = [];
  const written = textOf(items);
  const commas = {
    isDecimal: hasDecimalComma(languageOf(context, field)),
    separates: /\p{L}\s*\(/u.test(written) && !written.includes(';'),
  };
  let text = '';
  for (const item of [...items, undefined]) {
    if (item?.kind === 'text') text += item.text;
    if (item && /^(text|rule|bookmark)/.test(item.kind)) continue;
    const code = item && context.expression([item], location);
    if (item && code === undefined) return undefined;
    terms.push(...termsOf(text, commas), ...(code ? [{ code: context.amountOf(code) }] : []));
    text = '';
  }
  const termOf = (name: string): string | undefined => {
    if (/^above$/i.test(name)) return 'ABOVE';
    const code = named(context, name, field);
    return code && context.amountOf(code);
  };
  return withSwitches(context, translateFormula(terms, termOf), field);
}

/** One test that joins `tests` with those of the IF fields around the current field. */
export function underConditions(context: FieldContext, ...tests: string[]): string {
  const all = [...context.conditions, ...tests];
  return all.length === 1 ? all[0]! : call('and', ...all);
}
