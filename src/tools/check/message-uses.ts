/** Finds the calls of `t` in a template, and the languages in its folder of messages. */

import { readdir } from 'node:fs/promises';
import {
  constantOf,
  type Call,
  type Expression,
  type TemplateNode,
  type TemplateTree,
} from '../../template/syntax.js';

/** A call of `t`. It has a locale if an element inside the document fixes that. */
interface MessageUse {
  readonly call: Call;
  readonly locale: string | undefined;
}

function usesInExpression(expression: Expression, locale: string | undefined): MessageUse[] {
  if (expression.kind === 'path') return usesIn([...(expression.prop?.given.values() ?? [])].flat(), locale);
  if (expression.kind !== 'call') return [];
  const inner = [...expression.args, ...expression.options.values()].flatMap((part) =>
    usesInExpression(part, locale),
  );
  return expression.name === 't' ? [{ call: expression, locale }, ...inner] : inner;
}

function usesIn(nodes: readonly TemplateNode[], locale: string | undefined): MessageUse[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'text') return [];
    if (node.kind === 'field') return usesInExpression(node.expression, locale);
    if (node.kind === 'element') {
      const isSet = node.name !== 'document' && node.attributes.has('locale');
      const parts = [...node.attributes.values(), ...(node.style?.merged ?? [])].flatMap(
        ({ parts }) => parts,
      );
      return usesIn([...parts, ...node.children], isSet ? constantOf(node, 'locale') : locale);
    }
    const heads = node.kind === 'if' ? [node.test] : [...node.options.values()];
    return [
      ...heads.flatMap((head) => usesInExpression(head, locale)),
      ...usesIn([...node.children, ...(node.otherwise ?? [])], locale),
    ];
  });
}

export function messageUsesOf({ document, sources }: TemplateTree): MessageUse[] {
  return usesIn([document, ...sources.flatMap(({ computed }) => [...computed.values()].flat())], undefined);
}

/** The names of the files that stand for a language. None if the folder is not on disk, as with `resolve` or a URL. */
export async function languagesIn(folder: string): Promise<string[]> {
  const files = await readdir(folder).catch(() => []);
  return files.flatMap((file) => /^([a-z]{2,3}(?:[-_]\w+)*)\.json$/i.exec(file)?.[1] ?? []).sort();
}
