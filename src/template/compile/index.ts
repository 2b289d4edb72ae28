/**
 * Checks a written template against the vocabulary, and gives the `TemplateTree` that the merge reads. Start at
 * `compileTemplate`: `elements.ts` checks each element and resolves its styles, and `sections.ts` then puts all
 * content into sections.
 */

import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { camelCase, looseName } from '../../base/names.js';
import type { FontDeclaration } from '../../model/nodes.js';
import { READ_SETTINGS } from '../../model/vocabulary/data.js';
import {
  constantOf,
  descendants,
  isElement,
  type MessageFolder,
  type TemplateDataSource,
  type TemplateElement,
  type TemplateTree,
  type WrittenElement,
} from '../syntax.js';
import { checkDocument } from './elements.js';
import { arrangeSections } from './sections.js';
import { StyleSheet } from './style-sheet.js';

/** Checks a written document, and separates its font and data declarations from its content. */
export function compileTemplate(root: WrittenElement): TemplateTree {
  const document = checkDocument(root, new StyleSheet());
  const data = childrenNamed(document, 'data');
  const sources = data.flatMap((element) => childrenNamed(element, 'source')).map(sourceOf);
  refuseDuplicates(sources, 'source');
  checkTotals(document);
  return {
    document: arrangeSections(
      document,
      document.children.filter((node) => !isElement(node, 'font', 'messages', 'data')),
    ),
    fonts: childrenNamed(document, 'font').map(fontOf),
    messages: messagesOf(document),
    sources,
    sample: data.map((element) => constantOf<string>(element, 'sample')).find(Boolean),
    warnings: root.warnings,
  };
}

function childrenNamed(element: TemplateElement, name: string): TemplateElement[] {
  return element.children.filter((node) => isElement(node, name));
}

function refuseDuplicates(
  declared: readonly Pick<TemplateDataSource, 'name' | 'location'>[],
  what: string,
): void {
  const seen = new Set<string>();
  for (const { name, location } of declared) {
    if (seen.has(looseName(name)))
      throw new FanfoldError('invalid-structure', `There is already a ${what} named "${name}".`, {
        location,
      });
    seen.add(looseName(name));
  }
}

function messagesOf(document: TemplateElement): MessageFolder | undefined {
  const [first, second] = childrenNamed(document, 'messages');
  if (second)
    throw new FanfoldError('invalid-structure', 'There is already a <messages>.', {
      location: second.location,
      hint: 'Put all the messages in one folder.',
    });
  return (
    first && {
      src: constantOf<string>(first, 'src')!.trim(),
      template: document.location.file,
      location: first.location,
    }
  );
}

function fontOf(element: TemplateElement): FontDeclaration {
  return {
    family: constantOf(element, 'family')!,
    src: constantOf(element, 'src')!,
    weight: constantOf(element, 'weight'),
    style: constantOf(element, 'style'),
    face: constantOf(element, 'face'),
    location: element.location,
  };
}

function sourceOf(element: TemplateElement): TemplateDataSource {
  const { location } = element;
  const [name, from, query, where, key] = ['name', 'from', 'query', 'where', 'key'].map((text) =>
    constantOf<string>(element, text),
  );
  if (from !== undefined && query !== undefined) {
    throw new FanfoldError('invalid-attribute', 'A source has from or query, not both.', { location });
  }
  const computed = childrenNamed(element, 'computed').map((field) => ({
    name: constantOf<string>(field, 'name')!,
    parts: field.attributes.get('value')!.parts,
    location: field.location,
  }));
  refuseDuplicates(computed, 'computed field');
  const settings = Object.keys(READ_SETTINGS)
    .filter((setting) => element.attributes.has(setting))
    .map((setting) => [camelCase(setting), constantOf(element, setting)]);
  return {
    name: name!,
    from,
    query,
    where,
    key,
    settings: Object.fromEntries(settings),
    computed: new Map(computed.map((field) => [field.name, field.parts])),
    location,
  };
}

/** Refuses a `<total>` that names no `<tally>`, since it would silently print 0. */
function checkTotals(document: TemplateElement): void {
  const elements = descendants(document.children);
  const names = elements
    .filter(({ name }) => name === 'tally')
    .map((tally) => constantOf<string>(tally, 'name'));
  if (names.includes(undefined)) return;
  for (const total of elements.filter(({ name }) => name === 'total')) {
    const of = constantOf<string>(total, 'of');
    if (of === undefined || names.includes(of)) continue;
    const hint =
      suggest(of, names as string[]) ?? `Add <tally name="${of}" value="{{Amount}}"/> to the rows.`;
    throw new FanfoldError('unknown-reference', `There is no tally named "${of}".`, {
      location: total.location,
      hint,
    });
  }
}
