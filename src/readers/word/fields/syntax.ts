/** Builds the syntax of the template language (paths, literals, calls and markers), escaping names and text. */

import { FanfoldError, quote, type Location } from '../../../base/diagnostics.js';
import type { Marker } from '../model.js';

export const LONGEST_EXPRESSION = 10_000;
const PLAIN_NAME = /^(?!(this|else|true|false|null|undefined|as)$)[\p{L}_][\p{L}\d_]*$/u;
const REGION = /^(?:(?:Table|Group)(Start|End)|(Begin|End)Group)\s*:\s*(\[[^\]]*\]|\S*)/i;

/** The path that reads a merge field. Dots lead into objects, as they do in a template. */
export function pathOf(name: string, location: Location): string {
  if (name.includes(']') || name.trim() === '') {
    throw new FanfoldError('expression-syntax', `${quote(name)} cannot be the name of a field.`, {
      location,
      hint: 'Press Alt+F9 in Word to see its code. It should read MERGEFIELD and a name.',
    });
  }
  const parts = /^[^. ]+(\.[^. ]+)+$/.test(name) ? name.split('.') : [name];
  return parts.map((part) => (PLAIN_NAME.test(part) ? part : `[${part}]`)).join('.');
}

export function literal(text: string, location: Location): string {
  if (!text.endsWith('\\')) return `"${text.replaceAll('"', '\\"')}"`;
  throw new FanfoldError('expression-syntax', `The text ${quote(text)} cannot end with a backslash here.`, {
    location,
  });
}

export const call = (helper: string, ...args: readonly string[]): string => `(${helper} ${args.join(' ')})`;

/** The `{{…}}` tag that prints an expression. Text goes in parentheses, since it would otherwise name a field. */
export const printed = (code: string): string =>
  code.startsWith('"') ? `{{(${code})}}` : `{{${code.replace(/^\((.*)\)$/s, '$1')}}}`;

/** Literal text for an attribute. A word joiner breaks up each `{{`, since an attribute cannot escape it reliably. */
export const inAttribute = (text: string): string => text.replace(/\\*\{(?=\{)/g, '{\u2060');

export const marker = (role: Marker['role'], code: string, location: Location): Marker => ({
  kind: 'marker',
  role,
  code,
  location,
  region: REGION.exec(code)?.[3]?.replace(/^\[(.*)\]$/, '$1'),
});

/** The marker for the code of a typed tag. Undefined if the tag is no marker. */
export function markerIn(code: string, location: Location): Marker | undefined {
  const [found, edge, wordEdge] = REGION.exec(code) ?? [];
  if (found) return marker(/end/i.test(edge ?? wordEdge!) ? 'close' : 'open', code, location);
  if (/^(else\b|\^$)/.test(code)) return marker('else', code, location);
  return /^[#^/]/.test(code) ? marker(code.startsWith('/') ? 'close' : 'open', code, location) : undefined;
}
