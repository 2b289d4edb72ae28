/**
 * Converts a Word document to the XML template that `fanfold import` writes; that XML is then compiled like any
 * other, so there is one path to pages. `read/` makes each story (the body, a header, a note) a flat list of items,
 * `fields/` turns its fields into expressions and markers, `structure/` cuts it into blocks, and `write/` resolves
 * the styles and writes the elements. Start at `convertWord` here.
 */

import { suggest } from '../../base/diagnostics.js';
import { LANGUAGE_TAG } from '../../model/vocabulary/style-values.js';
import type { ConversionInfo } from '../../template/parse/source-text.js';
import { inAttribute } from './fields/syntax.js';
import { PLAIN, type MarkerPair } from './model.js';
import { hexColor, isOn } from './read/properties.js';
import { WordSource, type Options } from './read/source.js';
import { child } from './read/xml.js';
import { DocumentStories } from './stories.js';
import type { Section } from './structure/sections.js';
import { MarkupContext } from './write/context.js';
import { writeBlocks } from './write/index.js';
import { dropDeadLinks } from './write/links.js';
import { element, serialize, type MarkupNode } from './write/markup.js';
import { changed } from './write/named-styles.js';
import { isContinuous, writeSection } from './write/sections.js';
import { inheritable, lineAttributes, runAttributes } from './write/style-attributes.js';

export { damaged } from './read/xml.js';
export type { Options as WordOptions };

export interface Converted {
  readonly xml: string;
  /**
   * The places in the document that the XML's offsets stand for, and the warnings. It goes to workers with the XML.
   */
  readonly origin: ConversionInfo;
  /** The document's text, one paragraph per line. The lines and columns in messages refer to it. */
  readonly outline: string;
}

/** The styles of a template that sets none. */
const UNSTYLED = {
  ...inheritable(runAttributes({}, '', undefined)),
  ...lineAttributes({}, false),
  'line-height': '',
};
const SETTINGS = ['title', 'locale', 'currency', 'time-zone', 'conformance'];
const METADATA = { title: 'title', author: 'creator', subject: 'subject', keywords: 'keywords' };

const headerFooterKey = ({ properties }: Section): string =>
  JSON.stringify(
    Object.entries(properties)
      .filter(([name]) => name.includes('Reference.'))
      .sort(([one], [other]) => (one < other ? -1 : 1)),
  );

/** Attributes of the document for which Word has no place, from custom properties such as `fanfold-currency`. */
function settingsOf({ package: { customProperties }, report }: WordSource): Record<string, string> {
  return Object.fromEntries(
    (customProperties?.children ?? []).flatMap(({ attributes, children }) => {
      const name = /^fanfold-(.+)$/i.exec(attributes.name ?? '')?.[1]!.toLowerCase();
      if (name === undefined) return [];
      if (SETTINGS.includes(name)) return [[name, children[0]?.text ?? '']];
      report.warn(`The custom property fanfold-${name} has no effect.`, undefined, suggest(name, SETTINGS));
      return [];
    }),
  );
}

function writeParts(context: MarkupContext, stories: DocumentStories): MarkupNode[] {
  const { parts } = stories;
  const sections = parts.filter((part) => part.kind === 'template-section');
  if (sections[0] && isContinuous(sections[0]) && parts[0] === sections[0]) sections[0].start = 'nextPage';
  // All are read first, since a header may point to a bookmark in the body.
  const headersAndFooters = sections.map((section, index) =>
    index > 0 && isContinuous(section) && headerFooterKey(section) === headerFooterKey(sections[index - 1]!)
      ? undefined
      : stories.headersAndFootersOf(section),
  );
  stories.finish();
  const aroundSections = new Set<MarkerPair>();
  const nodes = parts.map((part) => {
    if (part.kind === 'marker') return (aroundSections.add(part.pair!), context.marker(part, true));
    const index = sections.indexOf(part);
    return writeSection(context, part, headersAndFooters[index], {
      before: sections[index - 1],
      after: sections[index + 1],
    });
  });
  context.numbering.finish(aroundSections);
  return nodes;
}

/** A Word document as the text of an XML template. `parts` are the files in it, by their names in lower case. */
export function convertWord(parts: ReadonlyMap<string, Uint8Array>, options: Options): Converted {
  const source = new WordSource(parts, options);
  const { report, settings, styles } = source;
  const stories = new DocumentStories(source);
  const context = new MarkupContext(source, writeBlocks);
  const content = writeParts(context, stories);
  dropDeadLinks(content, report);
  if (isOn(settings.mirrorMargins)) report.warn('Mirrored margins are those of the odd pages on every page.');

  const metadata = Object.entries(METADATA).map(([name, own]) => [
    name,
    inAttribute(child(source.package.properties, own)?.text.trim() ?? '') || undefined,
  ]);
  const paper = isOn(settings.displayBackgroundShape)
    ? child(source.package.main.root, 'background')
    : undefined;
  const root = element(
    'document',
    {
      ...Object.fromEntries(metadata),
      ...settingsOf(source),
      lang: LANGUAGE_TAG.parse(styles.run({}, PLAIN).lang?.val ?? ''),
      ...changed(context.base, UNSTYLED),
      background: hexColor(paper?.attributes.color),
    },
    [
      ...(options.include === undefined ? [] : [element('include', { src: inAttribute(options.include) })]),
      ...context.fonts.declarations(),
      ...context.classes.finish(content),
      ...content,
    ],
  );
  const { xml, places } = serialize(root, options.file);
  const { text, warnings } = report.finish();
  return { xml, origin: { places, warnings }, outline: text };
}
