/** Checks every `{{t "key"}}` of a template against every language in its folder of messages, with no data. */

import { resolve } from 'node:path';
import { FanfoldError } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { fallbacksOf, MessageCatalog } from '../../merge/messages/catalog.js';
import { noMessages } from '../../merge/messages/index.js';
import { parseLocale } from '../../model/locale.js';
import type { RenderOptions } from '../../render/options.js';
import { ResourceLoader } from '../../render/resources.js';
import type { Template } from '../../render/template.js';
import { constantOf, type Expression } from '../../template/syntax.js';
import type { Findings } from './findings.js';
import { languagesIn, messageUsesOf } from './message-uses.js';
import { attempt } from './template.js';

/** The keys that an expression can give, as far as the template spells them out. */
function keysOf(expression: Expression): string[] {
  if (expression.kind === 'literal') return [String(expression.value ?? '').trim()];
  if (expression.kind !== 'call') return [];
  if (expression.name === 'choose') return expression.args.slice(1).flatMap(keysOf);
  return expression.name === 'default' ? expression.args.flatMap(keysOf) : [];
}

export async function checkMessages(
  template: Template,
  options: RenderOptions,
  findings: Findings,
): Promise<void> {
  const { tree } = template.programs;
  const { document, messages } = tree;
  const uses = options.helpers?.t ? [] : messageUsesOf(tree);
  if (!messages) {
    if (uses[0]) await attempt(findings, () => Promise.reject(noMessages()), uses[0].call.location);
    return;
  }
  const read = new ResourceLoader(template.folder, [], options).readMessages;
  const catalog = new MessageCatalog(messages, read);
  // A folder that may not be read is not listed either.
  if (!(await attempt(findings, () => read(catalog.srcOf('en')), messages.location))) return;

  const listed = await languagesIn(resolve(template.folder, messages.src));
  if (listed.length === 0 && !options.resolve && !messages.src.includes('://')) {
    const details = {
      location: messages.location,
      hint: 'Put a file for each language in it, such as en.json.',
    };
    const message = `There are no messages in the folder "${messages.src}".`;
    return findings.reportError(new FanfoldError('file-not-found', message, details));
  }
  const languages: string[] = [];
  for (const language of listed) {
    const standard = parseLocale(language.replaceAll('_', '-'));
    if (!standard) continue;
    if (!fallbacksOf(language.replaceAll('_', '-')).includes(language)) {
      const error = new FanfoldError('invalid-message', `No locale reads the file ${language}.json.`, {
        location: messages.location,
        hint: `Name it ${standard.baseName}.json.`,
      });
      findings.reportError(error);
      continue;
    }
    const file = await attempt(findings, () => settle(() => catalog.file(language)), messages.location);
    if (file) languages.push(language);
    for (const message of file?.values() ?? []) await attempt(findings, () => message.compile());
  }

  const stated = document.attributes.has('locale') ? constantOf<string>(document, 'locale') : options.locale;
  for (const { call, locale: fixed } of uses)
    for (const locale of fixed ? [fixed] : [...languages, ...(stated ? [stated] : [])])
      for (const key of keysOf(call.args[0]!))
        await attempt(
          findings,
          () => settle(() => catalog.find(key, locale).checkArguments(call.options)),
          call.location,
        );
}
