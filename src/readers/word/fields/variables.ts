import { hasDecimalComma } from '../../../base/word-numbers.js';
import { textOf, type Item } from '../model.js';
import { hasSwitch, switchOf, wordOf } from './code.js';
import type { FieldContext, Instance } from './context.js';
import { termsOf, translateFormula, type Term } from './formula.js';
import { languageOf, withSwitches } from './switches.js';
import { call, literal, pathOf } from './syntax.js';

/** Fields that read or set a bookmark: SET, ASK, REF and formulas. */

export function store(
  fields: FieldContext,
  name: string,
  code: string | undefined,
  { location }: Instance,
): true | undefined {
  if (code === undefined) return undefined;
  const before = fields.variables.peek(name) ?? '""';
  const stored = fields.conditions.length > 0 ? fields.choice(underConditions(fields), code, before) : code;
  fields.variables.write(
    name,
    fields.expression([{ kind: 'value', code: stored, run: { properties: {} }, location }], location)!,
    location,
  );
  return true;
}

export function parameter(name: string, field: Instance): string {
  const path = `@param.${pathOf(name, field.location)}`;
  return hasSwitch(field, 'd')
    ? call('default', path, literal(wordOf(switchOf(field, 'd')), field.location))
    : path;
}

export function isNamed(fields: FieldContext, name: string): boolean {
  return fields.variables.peek(name) !== undefined || fields.source.bookmarks.has(name.toLowerCase());
}

/** What a bookmark holds, worked out once more. */
function contentOf(fields: FieldContext, name: string, { run, location }: Instance): Item[] | undefined {
  const key = name.toLowerCase();
  const held = fields.source.bookmarks.get(key);
  if (!held || fields.followed.has(key)) return undefined;
  fields.followed.add(key);
  const whole: Item[] = [
    { kind: 'bookmark', name, run, location },
    ...held,
    { kind: 'bookmark-end', name, run, location },
  ];
  const items = fields.items(whole).filter(({ kind }) => !kind.startsWith('bookmark'));
  fields.followed.delete(key);
  return items;
}

/** The expression for a bare name in a formula or comparison. */
export function named(fields: FieldContext, name: string, field: Instance): string | undefined {
  const stored = fields.variables.read(name, field.location);
  const content = stored === undefined ? contentOf(fields, name, field) : undefined;
  return content ? fields.expression(content, field.location) : stored;
}

export function reference(fields: FieldContext, name: string, field: Instance): Item[] | undefined {
  const variable = fields.variables.read(name, field.location);
  if (variable !== undefined) return withSwitches(fields, variable, field);
  const showsNumber = [...'nprtw'].some((letter) => hasSwitch(field, letter));
  const items = showsNumber ? undefined : contentOf(fields, name, field);
  // A sum is known only in its own cell, and a table is not copied.
  if (items?.some(({ kind }) => kind === 'column-sum' || kind === 'table')) return undefined;
  if (!items?.some(({ kind }) => kind === 'value' || kind === 'choice'))
    return fields.items(field.field.result);
  return withSwitches(fields, fields.expression(items, field.location), field) ?? items;
}

export function formula(fields: FieldContext, field: Instance): Item[] | undefined {
  const { args, location } = field;
  const items = fields.items(args[0]!.items);
  const terms: Term[] = [];
  const written = textOf(items);
  const commas = {
    isDecimal: hasDecimalComma(languageOf(fields, field)),
    separates: /\p{L}\s*\(/u.test(written) && !written.includes(';'),
  };
  let text = '';
  for (const item of [...items, undefined]) {
    if (item?.kind === 'text') text += item.text;
    if (item && /^(text|rule|bookmark)/.test(item.kind)) continue;
    const code = item && fields.expression([item], location);
    if (item && code === undefined) return undefined;
    terms.push(...termsOf(text, commas), ...(code ? [{ code: fields.amountOf(code) }] : []));
    text = '';
  }
  const termOf = (name: string): string | undefined => {
    if (/^above$/i.test(name)) return 'ABOVE';
    const code = named(fields, name, field);
    return code && fields.amountOf(code);
  };
  return withSwitches(fields, translateFormula(terms, termOf), field);
}

export function underConditions(fields: FieldContext, ...tests: string[]): string {
  const all = [...fields.conditions, ...tests];
  return all.length === 1 ? all[0]! : call('and', ...all);
}
