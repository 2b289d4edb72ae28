/**
 * Parses the XML of a template into written nodes that know their place in the source. Start at `readXml`, which has
 * saxes read the XML, `tokens.ts` split text at its `{{…}}` tags, and `expression.ts` parse each tag.
 */

import { SaxesParser } from 'saxes';
import { FanfoldError, type ErrorReporter, type Location } from '../../base/diagnostics.js';
import { resolveMarkers } from '../markers/index.js';
import type { Marked, MarkedElement } from '../markers/tree.js';
import type { Part, WrittenAttribute, WrittenElement, WrittenNode } from '../syntax.js';
import { hasLines, keepsLines, withLines, withoutLayout, type TypedAttribute } from './attribute-lines.js';
import { parseParts } from './parts.js';
import { SourceText, type ConversionInfo } from './source-text.js';
import { tokenize, type RawBlock } from './tokens.js';

const MAX_DEPTH = 100;
const MAX_LENGTH = 20_000_000;

/** The named characters of HTML that people type out of habit. A template can define no entities of its own. */
const ENTITIES = {
  nbsp: '\u00a0',
  shy: '\u00ad',
  thinsp: '\u2009',
  ndash: '–',
  mdash: '—',
  hellip: '…',
  lsquo: '‘',
  rsquo: '’',
  ldquo: '“',
  rdquo: '”',
  laquo: '«',
  raquo: '»',
  deg: '°',
  sect: '§',
  yen: '¥',
  bull: '•',
  middot: '·',
  times: '×',
  copy: '©',
  reg: '®',
  trade: '™',
  euro: '€',
  pound: '£',
};
const ENTITY_HINT =
  'Write a literal & as &amp;, and other characters as themselves or as &#160;. Entities from a DOCTYPE are never read.';

/** The start of `{{&name}}`, which XML would refuse. CDATA and raw blocks are matched only to skip them. */
const AMPERSAND_TAG =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|\{\{\{\{\w[^]*?(?:\{\{\{\{\/|$)|(?<!\\)(\{\{~?)&(?!#?\w+;)/g;

interface PlacedAttribute extends TypedAttribute {
  readonly start: number;
  readonly valueStart: number;
}

/**
 * Reads an XML template. A DOCTYPE is skipped, so no entity can load a file or multiply.
 * With `report`, it goes on past errors in expressions and regions.
 */
export function readXml(
  text: string,
  file: string,
  report?: ErrorReporter,
  origin?: ConversionInfo,
): WrittenElement {
  const root = resolveMarkers(readMarked(text, file, report, false, origin), report);
  return origin ? { ...root, warnings: origin.warnings } : root;
}

/** Reads XML that needs no single root: text and any number of elements. */
export function readXmlContent(text: string, file: string, report?: ErrorReporter): WrittenNode[] {
  return resolveMarkers(readMarked(text, file, report, true), report).children;
}

/** Reads XML into a tree whose markers, such as `{{#if …}}` and `{{/if}}`, are not paired yet. */
function readMarked(
  text: string,
  file: string,
  report: ErrorReporter | undefined,
  fragment = false,
  origin?: ConversionInfo,
): MarkedElement {
  // A converted template holds its pictures, and its file has a limit of its own.
  if (text.length > MAX_LENGTH && !origin) {
    throw new FanfoldError('limit', `A template may have ${MAX_LENGTH} characters.`, { location: { file } });
  }
  const source = new SourceText(
    text
      .replace(/^\ufeff/, '')
      .replace(/\r\n?/g, '\n')
      .trimEnd(),
    file,
    origin,
  );
  // A template written in a string often starts with a line break, which XML forbids before its declaration.
  const xml = source.text
    .replace(fragment ? /^\s*<\?xml\s[^>]*>/ : /^\s+<\?xml\s[^>]*>/, (declaration) =>
      declaration.replace(/\S/g, ' '),
    )
    .replace(AMPERSAND_TAG, (skipped, braces?: string) => (braces ? `${braces} ` : skipped));
  const raw: RawBlock = {};
  const parser = new SaxesParser({ fragment });
  Object.assign(parser.ENTITIES, ENTITIES);
  let root: MarkedElement | undefined = fragment
    ? { kind: 'element', name: 'fragment', attributes: [], children: [], location: source.at(0) }
    : undefined;
  const open: MarkedElement[] = root ? [root] : [];
  let closed: MarkedElement | undefined;
  let attributes: PlacedAttribute[] = [];
  let tagStart = 0;
  /** Where the last thing that the parser reported ends. */
  let lastEnd = 0;

  const addText = (content: string, start: number): void => {
    for (const token of tokenize(content, placesIn(source, start, content), report, raw))
      open.at(-1)?.children.push(token as Marked);
  };
  parser.on('opentagstart', ({ name }) => {
    tagStart = xml.lastIndexOf('<', parser.position - 2);
    lastEnd = tagStart + 1 + name.length;
    attributes = [];
  });
  parser.on('attribute', ({ name, value }) => {
    const start = xml.indexOf(name, lastEnd);
    const valueStart = start + xml.slice(start, parser.position).search(/["']/) + 1;
    lastEnd = parser.position;
    if (/^(xmlns(:|$)|xsi:)/.test(name)) return;
    attributes.push({ name, value, typed: xml.slice(valueStart, lastEnd - 1), start, valueStart });
  });
  const readAttribute = (element: string, attribute: PlacedAttribute): WrittenAttribute => {
    const { name, valueStart } = attribute;
    const location = source.at(attribute.start);
    if (raw.name !== undefined)
      return { name, parts: [{ kind: 'text', text: attribute.value, soft: false, location }], location };
    const read = (value: string, onError = report): Part[] =>
      parseParts(value, placesIn(source, valueStart, value), onError);
    if (!hasLines(attribute)) return { name, parts: read(attribute.value), location };
    const readLines = (onError: ErrorReporter | undefined): readonly Part[] =>
      withoutLayout(read(withLines(attribute), onError), attribute);
    if (keepsLines(element, attribute, attributes)) return { name, parts: readLines(report), location };
    // The value is parsed twice, and its errors are reported only the first time.
    return { name, parts: read(attribute.value), lines: readLines(() => {}), location };
  };
  parser.on('opentag', ({ name }) => {
    const element: MarkedElement = {
      kind: 'element',
      name,
      attributes: attributes.map((attribute) => readAttribute(name, attribute)),
      children: [],
      location: source.at(tagStart),
    };
    open.at(-1)?.children.push(element);
    root ??= element;
    lastEnd = parser.position;
    if (open.push(element) > MAX_DEPTH) {
      throw new FanfoldError('limit', `Elements may nest ${MAX_DEPTH} deep.`, { location: element.location });
    }
  });
  parser.on('closetag', () => {
    closed = open.pop();
    lastEnd = parser.position;
  });
  parser.on('comment', () => (lastEnd = xml.indexOf('-->', parser.position - 3) + 3));
  parser.on('text', (content) => addText(content, lastEnd));
  parser.on('cdata', (content) => {
    addText(content, parser.position - content.length - 3);
    lastEnd = parser.position;
  });
  parser.on('error', (error) => {
    throw malformedXml(error.message.replace(/^\d+:\d+: /, ''), source, {
      lastEnd,
      at: parser.position,
      open: open.at(-1),
      closed,
    });
  });
  parser.write(xml).close();
  return root!;
}

interface ParserState {
  /** Where the last thing that the parser reported ends. */
  readonly lastEnd: number;
  readonly at: number;
  readonly open: MarkedElement | undefined;
  readonly closed: MarkedElement | undefined;
}

/** Turns an error of the XML parser into one with a clearer message, the right place and a hint. */
function malformedXml(
  reason: string,
  source: SourceText,
  { lastEnd, at, open, closed }: ParserState,
): FanfoldError {
  const malformed = (message: string, location: Location, hint?: string): FanfoldError =>
    new FanfoldError('xml-syntax', `The XML is malformed: ${message}`, { location, hint });
  // The parser reads on to the next ";" before it notices a lone "&".
  const ampersand = source.text.slice(lastEnd, at).search(/&(?!#?\w+;)/);
  if (ampersand >= 0)
    return malformed('this "&" starts no entity.', source.at(lastEnd + ampersand), ENTITY_HINT);
  if (reason.includes('entity'))
    return malformed(reason, source.at(source.text.lastIndexOf('&', at - 1)), ENTITY_HINT);
  if (reason.startsWith('unclosed tag') && open)
    return malformed(`<${open.name}> is never closed.`, open.location, `Add </${open.name}>.`);
  if (reason.startsWith('unexpected close tag') && closed) {
    const start = source.text.lastIndexOf('<', at - 1);
    const { name, location } = closed;
    const message = `${source.text.slice(start, at)} does not match <${name}> on line ${location.line}.`;
    return malformed(
      message,
      source.at(start),
      `Close that one first, with </${name}>, or write it as <${name}/>.`,
    );
  }
  return malformed(
    reason,
    source.at(Math.max(0, at - 1)),
    /tag name/.test(reason) ? 'Write a literal < as &lt;.' : undefined,
  );
}

/** Finds the place of an index in decoded text. Entities make the source longer than the text. */
function placesIn(source: SourceText, start: number, content: string): (index: number) => Location {
  let [decoded, offset] = [0, start];
  const { text } = source;
  const verbatim = text.startsWith(content, start);
  return (index) => {
    if (verbatim && !content.includes('&')) return source.at(start + index);
    if (index < decoded) [decoded, offset] = [0, start];
    for (; decoded < index; decoded++)
      offset = text[offset] === '&' ? Math.max(offset, text.indexOf(';', offset)) + 1 : offset + 1;
    return source.at(offset);
  };
}
