/** Parses the XML of an SVG file into a tree of elements, within the size limits. */
import { SaxesParser } from 'saxes';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import type { ShapeElement } from '../../model/graphic.js';
import { imageError } from '../images/bitmap.js';
import { LIMITS, spellCount } from '../limits.js';

interface OpenElement extends ShapeElement {
  readonly children: (ShapeElement | string)[];
}

/** Illustrator declares its namespaces and styles as entities. Only plain text is accepted: no files, no nesting. */
const PLAIN_ENTITY = /<!ENTITY\s+([\w.-]{1,100})\s+(?:"([^"&<%]{0,1000})"|'([^'&<%]{0,1000})')\s*>/g;

export function parseSvg(bytes: Uint8Array): ShapeElement {
  if (bytes.length > LIMITS.svgBytes) throw tooMuch(`is larger than ${spellCount(LIMITS.svgBytes)} bytes`);
  const text = decodeText(bytes).trimStart();
  const open: OpenElement[] = [{ name: '', attributes: {}, children: [] }];
  let count = 0;
  const parser = new SaxesParser();
  parser.on('doctype', (doctype) => {
    let longest = 0;
    for (const [, name, double, single] of doctype.matchAll(PLAIN_ENTITY)) {
      longest = Math.max(longest, (parser.ENTITIES[name!] = double ?? single!).length);
    }
    if (longest * (text.split('&').length - 1) > LIMITS.svgCharacters)
      throw tooMuch('has entities that expand too far');
  });
  parser.on('opentag', ({ name, attributes }) => {
    const link = Object.keys(attributes).find((key) => key.endsWith(':href'));
    if (link) attributes.href ??= attributes[link]!;
    const element = { name: name.replace(/^svg:/, ''), attributes, children: [] };
    open.at(-1)!.children.push(element);
    if (open.push(element) > LIMITS.svgDepth) throw tooMuch(`nests elements over ${LIMITS.svgDepth} deep`);
    if (++count > LIMITS.svgElements) throw tooMuch(`has over ${spellCount(LIMITS.svgElements)} elements`);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (content) => open.at(-1)!.children.push(content));
  parser.on('cdata', (content) => open.at(-1)!.children.push(content));
  try {
    parser.write(text).close();
  } catch (error) {
    if (error instanceof FanfoldError) throw error;
    if (count > 0 && childrenOf(open[0]!)[0]!.name !== 'svg') throw notSvg(childrenOf(open[0]!)[0]!);
    throw imageError(`it is not well-formed XML (${messageOf(error).replace(/\.$/, '')})`);
  }
  const root = childrenOf(open[0]!)[0]!;
  if (root.name !== 'svg') throw notSvg(root);
  return root;
}

export function childrenOf(element: ShapeElement): ShapeElement[] {
  return element.children.filter((child) => typeof child !== 'string');
}

const tooMuch = (cause: string): FanfoldError => new FanfoldError('limit', `it ${cause}`);
const notSvg = ({ name }: ShapeElement): FanfoldError => imageError(`it starts with <${name}>, not <svg>`);

function decodeText(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]?.replace(/^utf-16.*/i, 'utf-8');
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : (declared ?? 'utf-8');
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw imageError(`its text is not valid ${encoding}`);
  }
}
