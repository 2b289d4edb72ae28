/** The element tree of the generated template, and its serialisation as XML. */

import type { Location } from '../../../base/diagnostics.js';

/** An element's attributes. The values are template text, in which `{{…}}` is an expression. */
export type Attributes = Record<string, string>;

export interface MarkupElement {
  readonly name: string;
  attributes: Attributes;
  readonly children: MarkupNode[];
  /** Its children are text, and stay on its line. */
  readonly inline?: boolean;
  readonly location?: Location | undefined;
}

/** An expression or marker, with its braces. */
export interface MarkupTag {
  readonly tag: string;
  readonly location: Location;
}

/** A string is text that prints as it is. */
export type MarkupNode = MarkupElement | MarkupTag | string;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** Characters that XML forbids, which a symbol's code may still ask for. */
const FORBIDDEN = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

export const isElement = (node: MarkupNode | undefined): node is MarkupElement =>
  typeof node === 'object' && 'name' in node;

export const points = (length: number): string => String(Math.round(length * 100) / 100 || 0);

export function element(
  name: string,
  attributes: Readonly<Record<string, string | number | false | undefined>> = {},
  children: MarkupNode[] = [],
  location?: Location,
): MarkupElement {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [[key, typeof value === 'number' ? points(value) : value]],
  );
  return { name, attributes: Object.fromEntries(given), children, location };
}

function escape(text: string, signs: RegExp): string {
  return text
    .replace(FORBIDDEN, '\ufffd')
    .replace(signs, (sign) => ENTITIES[sign] ?? `&#${sign.charCodeAt(0)};`);
}

/** Escapes text. A brace or backslash goes into a CDATA section where it could form a tag with what follows. */
const inText = (text: string, endsAtTag: boolean): string =>
  escape(text, /[&<>\t\n\u00a0\u00ad\u2060]/g).replace(
    endsAtTag ? /[{\\](?=\{|$)/g : /[{\\](?=\{)/g,
    '<![CDATA[$&]]>',
  );

function inQuotes(value: string): string {
  return value.includes('"') && !value.includes("'")
    ? `'${escape(value, /[&<\t\n]/g)}'`
    : `"${escape(value, /[&<"\t\n]/g)}"`;
}

/** The XML text, and the offsets in it at which each place of the Word document starts. */
export function serialize(root: MarkupElement, file: string): { xml: string; places: [number, Location][] } {
  let xml = '<?xml version="1.0" encoding="UTF-8"?>\n';
  const places: [number, Location][] = [];
  const from = (location: Location): void => {
    if (places.at(-1)?.[1] !== location) places.push([xml.length, location]);
  };
  const write = (
    node: MarkupNode,
    indent: string | undefined,
    outer: Location,
    next: MarkupNode | undefined,
  ): void => {
    const location = (typeof node === 'object' && node.location) || outer;
    xml += indent ?? '';
    from(location);
    if (typeof node === 'string') xml += inText(node, next !== undefined && !isElement(next));
    else if (!isElement(node)) xml += escape(node.tag, /[&<>]/g);
    else {
      const { name, attributes, children, inline } = node;
      const inner = inline || indent === undefined ? undefined : `${indent}  `;
      xml += `<${name}${Object.entries(attributes)
        .map(([key, value]) => ` ${key}=${inQuotes(value)}`)
        .join('')}`;
      xml += children.length === 0 ? '/>' : inner === undefined ? '>' : '>\n';
      children.forEach((child, index) => write(child, inner, location, children[index + 1]));
      if (children.length > 0) xml += `${inner === undefined ? '' : indent}</${name}>`;
    }
    if (indent !== undefined) xml += '\n';
  };
  write(root, '', { file }, undefined);
  return { xml, places };
}
