/** What inputs, notes and actions share. */

import { FanfoldError } from '../../../base/diagnostics.js';
import type { RepeatPosition } from '../../../model/interaction.js';
import type { Field, TemplateElement, Text } from '../../../template/syntax.js';
import type { MergeContext, RegionNeeds } from '../../context.js';
import { compileWhole } from '../../regions/index.js';
import type { Evaluate, Scope } from '../../scope.js';
import { compileAttribute, compileField } from '../attributes.js';

/**
 * Which record of the file, and which rows inside it, a scope is in. Repeated inputs get distinct names from these
 * numbers.
 */
export function repeatOf(scope: Scope): RepeatPosition {
  const rows: RepeatPosition['rows'][number][] = [];
  let record = 1;
  let innermost: object | undefined;
  for (let at = scope; at.parent; at = at.parent) {
    const region = at.frame.region as RegionNeeds | undefined;
    if (!region || region.form === 'with' || at.frame.block?.once) continue;
    innermost ??= region;
    if (at.parent.parent || !(at.run.isForOneRecord || region.form === 'group'))
      rows.unshift({ region, number: at.index + 1 });
    else record = 1 + at.index - (at.run.isForOneRecord ? (at.run.settings.firstIndex ??= at.index) : 0);
  }
  return { record, rows, region: innermost };
}

/** Refuses an attribute that would do nothing. `uses` lists the types that each is for; one it leaves out is for all. */
export function checkUses(
  element: TemplateElement,
  type: string,
  uses: Readonly<Record<string, readonly string[]>>,
): void {
  for (const { name, location } of element.attributes.values()) {
    if (!uses[name] || uses[name].includes(type)) continue;
    throw new FanfoldError(
      'invalid-attribute',
      `${name} does not apply to <${element.name} type="${type}">.`,
      {
        location,
        hint: `It is for the type ${uses[name].join(' or ')}.`,
      },
    );
  }
}

export function compileFlag(
  element: TemplateElement,
  name: string,
  context: MergeContext,
  usual = false,
): Evaluate<boolean> {
  const flagIn = compileAttribute<boolean>(element, name, context);
  return (scope) => flagIn(scope) ?? usual;
}

/** The text that an element holds, with no space at the ends of its lines. */
export function compilePlainText({ children }: TemplateElement, context: MergeContext): Evaluate<string> {
  const emit = compileWhole<Text | Field | TemplateElement, string[]>(
    children,
    context,
    (leaf, inner) => {
      const textIn =
        leaf.kind === 'field' ? compileField(leaf, inner) : () => (leaf.kind === 'text' ? leaf.text : '\n');
      return (scope, out) => void out.push(textIn(scope));
    },
    (separator, out) => void out.push(separator),
  );
  return (scope) => {
    const texts: string[] = [];
    emit(scope, texts);
    return withPlainBreaks(texts.join(''))
      .split('\n')
      .map((line) => line.trim())
      .join('\n')
      .trim();
  };
}

export const withPlainBreaks = (text: string): string =>
  text.replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n');
