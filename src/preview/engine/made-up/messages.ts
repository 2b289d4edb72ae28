/** Fits made-up data to a template's messages: locales that have a file, keys that exist, and arguments of the right kind. */

import { resolve } from 'node:path';
import { FanfoldError } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { settle } from '../../../base/pending.js';
import { MessageCatalog } from '../../../merge/messages/catalog.js';
import type { Message } from '../../../merge/messages/message.js';
import type { RenderOptions } from '../../../render/options.js';
import { ResourceLoader } from '../../../render/resources.js';
import type { Template } from '../../../render/template.js';
import type { Call, Expression } from '../../../template/syntax.js';
import type { FieldShape } from '../../../tools/check/fields.js';
import { languagesIn, messageUsesOf } from '../../../tools/check/message-uses.js';
import { CHOICES, LOCALE_FIELD, wordsOf } from './values.js';

/** The text that a key starts with, and the field that gives the rest, as in `(concat "status." Status)`. */
function partsOf(key: Expression): [prefix: string, rest?: Expression] {
  if (key.kind === 'literal') return [String(key.value)];
  const [first, second] = key.kind === 'call' && key.name === 'concat' ? key.args : [];
  return first?.kind === 'literal' && second ? [String(first.value), second] : ['', key];
}

function fitCall(
  { args, options }: Call,
  messages: ReadonlyMap<string, Message>,
  fields: readonly FieldShape[],
): void {
  const fieldsOf = (expression: Expression | undefined): FieldShape[] => {
    const name = expression?.kind === 'path' ? looseName(expression.parts.at(-1) ?? '') : undefined;
    return fields.filter((field) => looseName(field.name) === name);
  };
  const [prefix, rest] = partsOf(args[0]!);
  const fitting = [...messages].filter(
    ([key, message]) =>
      (rest ? key.startsWith(prefix) : key === prefix) &&
      [...message.compile().kinds.keys()].every((name) => options.has(name)),
  );
  if (fitting.length === 0) return;
  for (const field of fieldsOf(rest))
    CHOICES.set(
      field,
      fitting.map(([key]) => key.slice(prefix.length)),
    );
  for (const [name, kind] of fitting.flatMap(([, message]) => [...message.compile().kinds]))
    for (const field of fieldsOf(options.get(name))) field.usages.add(kind);
}

export async function fitToMessages(
  fields: readonly FieldShape[],
  template: Template,
  options: RenderOptions,
): Promise<void> {
  const { tree } = template.programs;
  const { readMessages } = new ResourceLoader(template.folder, [], options);
  const catalog = new MessageCatalog(tree.messages!, readMessages);
  const languages = await languagesIn(resolve(template.folder, tree.messages!.src));
  if (languages.length === 0) return;
  languages.sort((one, other) => Number(other === 'en') - Number(one === 'en'));
  try {
    const messages = (await settle(() => catalog.file(languages[0]!))) ?? new Map<string, Message>();
    for (const field of fields) if (LOCALE_FIELD.test(wordsOf(field.name))) CHOICES.set(field, languages);
    for (const { call } of messageUsesOf(tree)) if (call.args.length === 1) fitCall(call, messages, fields);
  } catch (error) {
    // The render reports a bad file, with its place.
    if (!(error instanceof FanfoldError)) throw error;
  }
}
