/** Splits a template's text at its `{{…}}` tags, and reads each tag as a field, an image or a marker. */

import { FanfoldError, type ErrorReporter, type Location } from '../../base/diagnostics.js';
import type { ConditionHead, Field, RegionHead, Text, WrittenElement } from '../syntax.js';
import { checkOptions, nameIn, readBlock, readInline, readPartial } from './blocks.js';
import {
  asCallable,
  parseInvocation,
  pathFromName,
  pathTo,
  syntaxError,
  toExpression,
} from './expression.js';

/** A tag that opens, divides or closes a region or condition, such as `{{#each Line}}`, `{{else}}` or `{{/if}}`. */
export interface Marker {
  readonly kind: 'marker';
  readonly role: 'open' | 'else' | 'close';
  /** What pairs an opening marker with its closing one: `if`, or `table:` and a name. */
  readonly pair: string;
  /** For an opening marker, and for `{{else if …}}`. An element is a partial block or an inline partial. */
  readonly head: ConditionHead | RegionHead | WrittenElement | undefined;
  /** Opened as `{{^name}}`, so that its two branches change places. */
  readonly inverted?: boolean;
  readonly written: string;
  readonly location: Location;
}

export type Token = Text | Field | Marker | WrittenElement;

const REGION = /^(?:(Table|Group)(Start|End)|(Begin|End)Group)\s*:\s*(\[[^\]]*\]|\S*)(.*)$/is;
/** The sign that says what kind of tag this is, and the rest. */
const SIGN = /^(#>|#\*|[#^>/&])?\s*(.*)$/s;
const RAW_OPEN = /\{\{\{\{([^{}/][^{}]*)\}\}\}\}/y;
/**
 * One whole tag. Closing braces do not count inside quotes or brackets. The groups are a leading `~`, the body in
 * triple braces, the body in double braces, and a trailing `~`. A comment has no body.
 */
const MUSTACHE =
  /\{\{(~?)(?:!--[^]*?--|![^]*?|\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}|((?:"(?:\\"|[^"])*"|'[^']*'|\[[^\]]*\]|[^}"'[])*?))(~?)\}\}/y;

/** The name of the raw block that is open, which may go on over several elements. */
export interface RawBlock {
  name?: string | undefined;
}

/** Splits text into plain text, fields and markers. `place` gives the location of an index in it. */
export function tokenize(
  text: string,
  place: (index: number) => Location,
  report?: ErrorReporter,
  raw: RawBlock = {},
): Token[] {
  const tokens: Token[] = [];
  let [plain, plainStart, at] = ['', 0, 0];
  const flush = (): void => {
    if (plain !== '')
      tokens.push({
        kind: 'text',
        text: plain,
        soft: false,
        location: place(plainStart + Math.max(0, plain.search(/\S/))),
      });
    plain = '';
  };
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', at)) {
    if (raw.name !== undefined) {
      const closer = `{{{{/${raw.name}}}}}`;
      const end = text.indexOf(closer, at);
      if (end < 0) break;
      plain += text.slice(at, end);
      flush();
      tokens.push(rawMarker('close', raw.name, place(end)));
      raw.name = undefined;
      plainStart = at = end + closer.length;
      continue;
    }
    const escaped = text[open - 1] === '\\';
    plain += text.slice(at, escaped ? open - 1 : open);
    // As in Handlebars, "\{{" is two braces, and "\\{{" is a backslash before an expression.
    if (escaped && text[open - 2] !== '\\') {
      plain += '{{';
      at = open + 2;
      continue;
    }
    RAW_OPEN.lastIndex = open;
    const rawHead = RAW_OPEN.exec(text)?.[1]!.trim();
    if (rawHead) {
      flush();
      plainStart = at = RAW_OPEN.lastIndex;
      tokens.push(rawMarker('open', rawHead, place(open)));
      raw.name = nameIn(rawHead);
      continue;
    }
    MUSTACHE.lastIndex = open;
    const match = MUSTACHE.exec(text);
    if (!match) {
      const error = syntaxError(
        'This "{{" is never closed.',
        place(open),
        'Close it before the next tag; inside an attribute, use the other kind of quotes. Write \\{{ to print the braces.',
      );
      if (!report) throw error;
      report(error);
      flush();
      return [...tokens, readTag('null', place(open))];
    }
    at = MUSTACHE.lastIndex;
    if (match[1]) plain = plain.trimEnd();
    if (match[4]) at += /^\s*/.exec(text.slice(at))![0].length;
    const body = match[2] ?? match[3];
    if (body === undefined) continue;
    flush();
    try {
      tokens.push(readTag(body.trim(), place(open)));
    } catch (error) {
      if (!report || !(error instanceof FanfoldError)) throw error;
      report(error);
      tokens.push(standInFor(body.trim(), place(open)));
    }
    plainStart = at;
  }
  plain += text.slice(at);
  flush();
  return tokens;
}

/** `{{{{raw}}}}` needs no helper. Under any other name, a raw block is a block helper's. */
function rawMarker(role: 'open' | 'close', body: string, location: Location): Marker {
  const head = role === 'open' ? readBlock(body === 'raw' ? 'if true' : body, location) : undefined;
  const written = `{{{{${role === 'open' ? '' : '/'}${body}}}}}`;
  return { kind: 'marker', role, pair: nameIn(body), head, written, location };
}

function readTag(body: string, location: Location): Token {
  const marker = (role: Marker['role'], pair: string, head?: Marker['head']): Marker => ({
    kind: 'marker',
    role,
    pair,
    head,
    written: `{{${body}}}`,
    location,
  });
  const region = REGION.exec(body);
  if (region) {
    const [, word = 'group', edge, wordEdge, name = '', rest = ''] = region;
    const form = word.toLowerCase() as 'table' | 'group';
    if (name === '') throw syntaxError(`{{${body}}} names no table.`, location);
    const source = pathFromName(name, location);
    const pair = `${form}:${source.parts.join('.')}`;
    const { args, options } = parseInvocation(`region ${rest}`, location);
    const closes = /end/i.test(edge ?? wordEdge!);
    if (args.length > 0 || (closes && options.size > 0)) {
      throw syntaxError(
        `Cannot read {{${body}}}.`,
        location,
        'A name with spaces goes in brackets, and options go on the opening marker as name=value.',
      );
    }
    if (closes) return marker('close', pair);
    return marker('open', pair, {
      kind: 'region',
      form,
      source,
      options: checkOptions(options, location),
      aliases: [],
    });
  }
  if (/^Image\s*:/i.test(body)) return imageOf(body.slice(body.indexOf(':') + 1), location);
  if (body === 'else' || body === '^') return marker('else', '');
  if (/^else\s/.test(body)) return marker('else', '', readBlock(body.slice(4).trim(), location));
  const [, sign, rest = ''] = SIGN.exec(body)!;
  if (sign === '#') return marker('open', nameIn(rest), readBlock(rest, location));
  if (sign === '^') return { ...marker('open', nameIn(rest), readBlock(rest, location)), inverted: true };
  if (sign === '#>') return marker('open', nameIn(rest), readPartial(rest, true, location));
  if (sign === '#*') return marker('open', nameIn(rest), readInline(rest, location));
  if (sign === '>') return readPartial(rest, false, location);
  return sign === '/' ? marker('close', rest) : fieldOf(rest, location);
}

/**
 * A harmless tag in place of an unreadable one. It pairs up in the same way, so that its partner causes no second
 * error.
 */
function standInFor(body: string, location: Location): Token {
  const [, start] = /^([a-z]+\s*:\s*(?:\[[^\]]*\]|[\p{L}\d_.]+))/iu.exec(body) ?? [];
  if (start && REGION.test(start)) return readTag(start, location);
  if (/^else\s/.test(body)) return readTag('else if null', location);
  const [, sign = '', rest = ''] = SIGN.exec(body)!;
  if (!/^[#^]/.test(sign)) return readTag('null', location);
  const block = nameIn(rest);
  return {
    ...(readTag(/^(if|unless)$/.test(block) ? '#if null' : '#each this', location) as Marker),
    pair: block,
  };
}

function fieldOf(body: string, location: Location): Field {
  const expression = asCallable(toExpression(parseInvocation(body, location), location));
  const text = expression.kind === 'literal' && !body.startsWith('(') ? expression.value : undefined;
  const isName = typeof text === 'string' && /[\p{L}\d]/u.test(text);
  return {
    kind: 'field',
    expression: isName ? { ...pathTo(text, location), quoted: true } : expression,
    location,
  };
}

/** `{{Image:Photo}}` is short for an `<image>` element. */
function imageOf(body: string, location: Location): WrittenElement {
  const { head, args, options } = parseInvocation(body, location);
  const attributes = [
    ['src', toExpression({ head, args, options: new Map() }, location)] as const,
    ...options,
  ];
  return {
    kind: 'element',
    name: 'image',
    attributes: attributes.map(([name, expression]) => ({
      name,
      location,
      parts: [{ kind: 'field', expression, location }],
    })),
    children: [],
    location,
  };
}
