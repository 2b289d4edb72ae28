/** Parses an XML part of a .docx into a small tree, within limits on size and depth, and finds elements in it. */

import { SaxesParser } from 'saxes';
import { FanfoldError } from '../../../base/diagnostics.js';
import { localName } from '../../../base/xml-text.js';

/** An element of a part. Names come without their prefix. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

const MAX_DEPTH = 150;
const MAX_ELEMENTS = 2_000_000;
/** The extensions that we read. An `mc:Choice` that requires any other gives way to its fallback. */
const UNDERSTOOD = ['wps', 'wpg', 'wpc', 'w14'];

export function damaged(file: string, reason: string, cause?: unknown): FanfoldError {
  return new FanfoldError(
    'invalid-structure',
    `The Word document is damaged: ${reason.replace(/\.$/, '')}.`,
    {
      location: { file },
      hint: 'Open it in Word and save it again.',
      cause,
    },
  );
}

/** A DOCTYPE is skipped, so no entity can load a file or multiply. */
export function parsePart(text: string, part: string, file: string): XmlElement {
  const tooMuch = (): FanfoldError => {
    const message = `The part ${part} has more than ${MAX_ELEMENTS} elements, or nests them over ${MAX_DEPTH} deep.`;
    return new FanfoldError('limit', message, { location: { file } });
  };
  // Counted first, since building them would take seconds.
  for (let at = 0, count = 0; (at = text.indexOf('<', at) + 1) > 0;)
    if (text[at] !== '/' && ++count > MAX_ELEMENTS) throw tooMuch();
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '' }];
  parser.on('opentag', (tag) => {
    const attributes: Record<string, string> = Object.create(null);
    for (const [name, value] of Object.entries(tag.attributes)) attributes[localName(name)] = value;
    const element: XmlElement = { name: localName(tag.name), attributes, children: [], text: '' };
    open.at(-1)!.children.push(element);
    if (open.push(element) > MAX_DEPTH) throw tooMuch();
  });
  parser.on('closetag', () => {
    const { name, children } = open.pop()!;
    if (name !== 'AlternateContent') return;
    const chosen = children.find(
      ({ attributes: { Requires } }) => !Requires || UNDERSTOOD.includes(Requires),
    );
    const siblings = open.at(-1)!.children;
    siblings.pop();
    for (const child of (chosen ?? children[0])?.children ?? []) siblings.push(child);
  });
  const addText = (content: string): void => void (open.at(-1)!.text += content);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw damaged(file, `its part ${part} is not well-formed XML (${message.replace(/\.$/, '')})`);
  });
  parser.write(text.trimStart()).close();
  const [root] = open[0]!.children;
  if (root) return root;
  throw damaged(file, `its part ${part} is empty`);
}

/** The element at a path of names, taking the first match at each step. */
export function child(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((parent, name) => parent?.children.find((inner) => inner.name === name), element);
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((inner) => inner.name === name) ?? [];
}

export function descendants(element: XmlElement | undefined, name: string): XmlElement[] {
  return (
    element?.children.flatMap((inner) => (inner.name === name ? [inner] : descendants(inner, name))) ?? []
  );
}

export const valueOf = (element: XmlElement | undefined, ...path: string[]): string | undefined =>
  child(element, ...path)?.attributes.val;
