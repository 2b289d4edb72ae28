/**
 * Compiles what all elements have in common: fields, text with fields in it, attributes, styles and format settings.
 * An element that holds no data is built once, and all records share its node.
 */

import { BoundedCache } from '../../base/cache.js';
import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import { parseAttribute } from '../../template/compile/attributes.js';
import {
  constantOf,
  isControl,
  type Field,
  type Part,
  type TemplateElement,
  type TemplateNode,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { withRecovery } from '../expressions/error-recovery.js';
import { callsHelper } from '../expressions/handlebars-helpers.js';
import { compileExpression, located } from '../expressions/index.js';
import { labelOf, regionNaming } from '../expressions/paths.js';
import { print, rawOf } from '../expressions/values.js';
import { compileWhole } from '../regions/index.js';
import type { Evaluate, Scope } from '../scope.js';

/** The value of a field, after the `onField` hook. */
function compileFieldValue({ expression, location }: Field, context: MergeContext): Evaluate {
  const evaluate = compileExpression(expression, context, 'none');
  if (expression.kind === 'call' && expression.supply) return evaluate;
  // The fields that a prop is made of have been through the hook.
  if (expression.kind === 'path' && expression.prop) return evaluate;
  const name = labelOf(expression);
  return (scope) => {
    const value = evaluate(scope);
    const changed = scope.run.binding.onField?.({ name, value: rawOf(value), record: scope.row, location });
    return changed === undefined ? value : changed;
  };
}

/** The text that a field prints. */
export function compileField(field: Field, context: MergeContext): Evaluate<string> {
  const { expression, location } = field;
  const value = compileFieldValue(field, context);
  const label = labelOf(expression);
  const general = withRecovery(
    located((scope) => {
      const printed = value(scope);
      const cellValues = scope.run.binding.cellValues;
      if (cellValues) cellValues.value = printed;
      return print(printed, label);
    }, location),
    '',
    context,
    location,
  );
  if (
    expression.kind !== 'path' ||
    expression.parts.length !== 1 ||
    expression.depth > 0 ||
    expression.variable ||
    expression.outside ||
    callsHelper(expression, context) ||
    regionNaming(expression.parts[0]!, context.region)
  )
    return general;
  const name = expression.parts[0]!;
  // A fast path: most fields are plain text in the current record.
  return (scope) => {
    const { row, frame } = scope;
    const text = row[name];
    const plain =
      typeof text === 'string' &&
      !frame.source?.computed.length &&
      frame.aliases.length === 0 &&
      !frame.block &&
      !scope.run.binding.onField &&
      !scope.run.binding.cellValues;
    return plain && Object.hasOwn(row, name) ? text : general(scope);
  };
}

/** `escape` adapts a merged value to the text that stands before it. */
export function compileText(
  parts: readonly Part[],
  context: MergeContext,
  escape?: (value: string, before: string) => string,
): Evaluate<string> {
  const emit = compileWhole<Text | Field, { text: string }>(
    parts,
    context,
    (leaf, inner) => {
      if (leaf.kind === 'text') return (_, out) => void (out.text += leaf.text);
      const field = compileField(leaf, inner);
      return (scope, out) => void (out.text += escape ? escape(field(scope), out.text) : field(scope));
    },
    (text, out) => void (out.text += text),
  );
  return (scope) => {
    const out = { text: '' };
    emit(scope, out);
    return out.text;
  };
}

/** A lone field keeps its value, be it a number, a date or bytes. Anything else is text. */
export function compileValue(parts: readonly Part[], context: MergeContext): Evaluate {
  const [only, ...others] = parts.filter((part) => part.kind !== 'text' || part.text.trim() !== '');
  return only?.kind === 'field' && others.length === 0
    ? located(compileFieldValue(only, context), only.location)
    : compileText(parts, context);
}

/** An attribute's parsed value. One that merges to nothing counts as not given. */
export function compileAttribute<T>(
  element: TemplateElement,
  name: string,
  context: MergeContext,
): Evaluate<T | undefined> {
  const attribute = element.attributes.get(name);
  if (!attribute || attribute.constant) {
    const value = attribute?.constant?.value as T | undefined;
    return () => value;
  }
  const { parts, type, location } = attribute;
  const textIn = compileText(parts, context);
  const valueIn = located((scope) => {
    const text = textIn(scope);
    return text.trim() === '' ? undefined : (parseAttribute(name, type, text, location) as T);
  }, location);
  return withRecovery(valueIn, undefined, context, location);
}

/** The styles that an element declares, with any fields in them merged. Layout resolves the cascade. */
export function compileStyle(element: TemplateElement, context: MergeContext): Evaluate<Declarations> {
  const declaredIn = compileDeclarations(element, context);
  if (!element.attributes.has('locale')) return declaredIn;
  // An element that holds no data is built outside its own formats, and a merged locale is in force already.
  const constant = constantOf<string>(element, 'locale');
  return (scope) => declaredIn(scope).inLocale(constant ?? scope.formats.locale);
}

function compileDeclarations(
  { style, location }: TemplateElement,
  context: MergeContext,
): Evaluate<Declarations> {
  if (!style || style.merged.length === 0) {
    const declared = style?.declare([]) ?? ANONYMOUS;
    return () => declared;
  }
  const values = style.merged.map(({ parts }) => compileText(parts, context));
  const known = new BoundedCache<string, Declarations>(200);
  const declaredIn = located((scope) => {
    const texts = values.map((value) => value(scope));
    const key = texts.join('\0');
    return known.get(key) ?? known.set(key, style.declare(texts));
  }, location);
  return withRecovery(declaredIn, style.declare([]), context, location);
}

export const FORMAT_NAMES = ['locale', 'currency', 'time-zone'];

/** The scope inside an element that sets the locale, currency or time zone. */
export function compileFormats(element: TemplateElement, context: MergeContext): Evaluate<Scope> | undefined {
  if (!FORMAT_NAMES.some((name) => element.attributes.has(name))) return undefined;
  const [locale, currency, timeZone] = FORMAT_NAMES.map((name) =>
    compileAttribute<string>(element, name, context),
  );
  return located((scope) => {
    const inner = scope.copy({
      formats: scope.formats.with({
        locale: locale!(scope),
        currency: currency!(scope),
        timeZone: timeZone!(scope),
      }),
    });
    inner.handle = scope.handle;
    return inner;
  }, element.location);
}

/** Elements that depend on their place in the document even when they hold no data. */
const NEVER_SHARED = [
  'heading',
  'caption',
  'counter',
  'toc',
  'tally',
  'total',
  'chart',
  'crosstab',
  'section',
  'pdf-pages',
  'html',
  'markdown',
  'attachment',
  'input',
  'e-invoice',
];

export function holdsNoData(node: TemplateNode): boolean {
  if (node.kind === 'field' || isControl(node)) return false;
  if (node.kind === 'text') return true;
  const constant =
    [...node.attributes.values()].every((attribute) => attribute.constant) && !node.style?.merged.length;
  return constant && !NEVER_SHARED.includes(node.name) && node.children.every(holdsNoData);
}

/** Completes an element's builder: it sets the formats, and builds an element without data only once. */
export function finishBuilder<T>(
  element: TemplateElement,
  context: MergeContext,
  build: Evaluate<T>,
): Evaluate<T> {
  if (holdsNoData(element)) {
    let shared: { node: T } | undefined;
    return (scope) => (shared ??= { node: build(Object.assign(scope.copy({}), { handle: undefined })) }).node;
  }
  const formatsIn = compileFormats(element, context);
  return formatsIn ? (scope) => build(formatsIn(scope)) : build;
}
