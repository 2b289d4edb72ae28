/**
 * Compiles `<email>`, the message that a bulk run sends with a record's file. Its body is merged as blocks, and then
 * flattened to plain text.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Block, Email, Inline, Row, Sequence } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import { isFileSetting } from '../../template/compile/sections.js';
import { descendants, type TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { collect } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute } from './attributes.js';
import { compileBlocks } from './blocks.js';

export function compileEmail(element: TemplateElement, context: MergeContext): Evaluate<Email> {
  const [to, from, replyTo, subject] = ['to', 'from', 'reply-to', 'subject'].map((name) =>
    compileAttribute<string>(element, name, context),
  );
  const stray = descendants(element.children).find(isFileSetting);
  if (stray) {
    throw new FanfoldError(
      'invalid-structure',
      `<${stray.name}> belongs to the file, and not to its e-mail.`,
      {
        location: stray.location,
        hint: 'Move it out of <email>.',
      },
    );
  }
  const body = compileBlocks(element.children, context);
  return (scope) => ({
    to: to!(scope) ?? '',
    from: from!(scope),
    replyTo: replyTo!(scope),
    subject: subject!(scope) ?? '',
    text: textsOf(collect(body, scope)).join('\n\n'),
    location: element.location,
  });
}

function itemsOf<T>(sequence: Sequence<T>): T[] {
  const items: T[] = [];
  for (let item = sequence.at(0); item !== undefined; item = sequence.at(items.length)) items.push(item);
  return items;
}

function refuse({ kind, location }: Origin & { kind: string }): never {
  throw new FanfoldError('invalid-structure', `An e-mail is plain text, so it cannot hold a ${kind}.`, {
    location,
  });
}

function textsOf(blocks: Sequence<Block>): string[] {
  return itemsOf(blocks).flatMap((block): string[] => {
    switch (block.kind) {
      case 'paragraph':
        return [
          lineOf(block.content)
            .replace(/ *[\n\u2028] */g, '\n')
            .trim(),
        ];
      case 'box':
        return textsOf(block.children);
      case 'list':
        return [
          textsOf(block.children)
            .map((text) => `- ${text}`)
            .join('\n'),
        ];
      case 'table': {
        const rowsOf = (parts: typeof block.headers): Row[] =>
          parts.flatMap(({ children }) => itemsOf(children));
        const rows = [...rowsOf(block.headers), ...itemsOf(block.rows), ...rowsOf(block.footers)];
        const textOf = ({ cells }: Row): string =>
          cells.map(({ children }) => textsOf(children).join(' ')).join('\t');
        return [rows.map(textOf).join('\n')];
      }
      default:
        return refuse(block);
    }
  });
}

function lineOf(content: readonly Inline[]): string {
  const texts = content.map((inline) => {
    if (typeof inline === 'string') return inline;
    if (inline.kind !== 'span') return refuse(inline);
    const text = lineOf(inline.content);
    return inline.href === undefined || inline.href === text ? text : `${text} (${inline.href})`;
  });
  return texts.join('');
}
