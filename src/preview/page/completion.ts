/** What the editor offers to complete: elements, attributes, fields and region markers. */

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { ElementSpec } from '@codemirror/lang-xml';
import { attributesOf, ELEMENTS, SHAPE_ELEMENTS } from '../../model/vocabulary/index.js';
import type { Field } from '../protocol.js';

/** Every element with its attributes and the elements that it may hold, from the vocabulary that the engine checks. */
export function schemaElements(): ElementSpec[] {
  const all = [
    ...Object.entries(ELEMENTS),
    ...Object.entries(SHAPE_ELEMENTS).filter(([name]) => !ELEMENTS[name]),
  ];
  return all.map(([name, spec]) => ({
    name,
    top: name === 'document',
    completion: { info: spec.description },
    children: all
      .filter(([, { standsIn }]) =>
        standsIn.some(
          (slot) => slot === 'anything' || spec.holds.includes(slot) || spec.holds.includes('anything'),
        ),
      )
      .map(([child]) => child),
    attributes: [...attributesOf(spec)].map(([attribute, { type, description }]) => ({
      name: attribute,
      values: type.words,
      completion: { info: description },
    })),
  }));
}

const MARKERS = ['TableStart:', 'TableEnd:', 'GroupStart:', 'GroupEnd:', 'Image:'];

/** A row's fields are offered by their own names, since that is how its region reads them. */
function optionsFor(fields: readonly Field[], list?: string): Completion[] {
  return fields.flatMap(({ name, value, kind, fields: inner = [] }) => [
    {
      label: name,
      type: kind === 'list' ? 'class' : 'variable',
      detail: list ? `of ${list}` : value.slice(0, 30),
      boost: 1,
    },
    ...optionsFor(inner, name),
  ]);
}

/** Completes fields and region markers inside `{{…}}`. */
export function completeField(context: CompletionContext, fields: readonly Field[]): CompletionResult | null {
  const expression = context.matchBefore(/\{\{[^{}]*/)?.text;
  if (expression === undefined) return null;
  const word = /(\[[^\]]*|[\p{L}\p{N}_.]*)$/u.exec(expression)![0];
  const before = expression.slice(0, expression.length - word.length);
  const wantsList = /(Table|Group)(Start|End):$/.test(before);
  const options = [
    ...optionsFor(fields).filter(({ type }) => !wantsList || type === 'class'),
    ...(before === '{{' ? MARKERS.map((label) => ({ label, type: 'keyword' })) : []),
  ];
  return { from: context.pos - word.length, options };
}
