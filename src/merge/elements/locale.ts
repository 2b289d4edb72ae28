/** Carries the locale to where no expression reads it: into the styles, and to the properties of the whole file. */

import { FanfoldError } from '../../base/diagnostics.js';
import { ROOT_STYLE } from '../../model/style.js';
import type { TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import type { Evaluate, Scope } from '../scope.js';
import { compileFormats, compileStyle } from './attributes.js';

/**
 * Evaluates an attribute of the document. Where the file holds many records, their fields are not in scope, and the
 * first record stands for all. Undefined if that lacks the field too.
 */
function inScopeOrFirstRecord<T>(valueIn: Evaluate<T>, scope: Scope): T | undefined {
  for (const candidate of [scope, scope.run.firstRecord]) {
    try {
      if (candidate) return valueIn(candidate);
    } catch (error) {
      // Each section evaluates the same attribute, and reports what is wrong with it.
      if (!(error instanceof FanfoldError)) throw error;
    }
  }
  return undefined;
}

/** The scope with the locale that the document takes from the data, for what stands outside its sections. */
export function compileDocumentLocale(document: TemplateElement, context: MergeContext): Evaluate<Scope> {
  const locale = document.attributes.get('locale');
  if (!locale || locale.constant) return (scope) => scope;
  const onlyLocale = { ...document, attributes: new Map([['locale', locale]]) };
  const innerIn = compileFormats(onlyLocale, { ...context, recovers: false })!;
  return (scope) => {
    const formats = inScopeOrFirstRecord(innerIn, scope)?.formats;
    return formats ? scope.copy({ formats }) : scope;
  };
}

/** The document's `lang`, if it has one. */
export function compileLanguage(
  document: TemplateElement,
  context: MergeContext,
): Evaluate<string | undefined> {
  const { lang } = document.style!.declare([]).own;
  if (lang !== 'locale' && !document.style!.merged.some(({ name }) => name === 'lang')) return () => lang;
  const declaredIn = compileStyle({ ...document, attributes: new Map() }, context);
  return (scope) => {
    const declared = inScopeOrFirstRecord(declaredIn, scope);
    return declared?.own.lang && declared.inLocale(scope.formats.locale).resolve(ROOT_STYLE, 0).lang;
  };
}
