/** Splits a template's text at its `{{…}}` tags, and reads each tag as a field, an image or a marker. */

import { FanfoldError, suggest, type ErrorReporter, type Location } from '../../base/diagnostics.js';
import type { ConditionHead, Expression, Field, RegionHead, Text, WrittenElement } from '../syntax.js';
import { parseInvocation, pathFromName, syntaxError, toExpression } from './expression.js';

/** A tag that opens, divides or closes a region or condition, such as `{{#each Line}}`, `{{else}}` or `{{/if}}`. */
export interface Marker {
  readonly kind: 'marker';
  readonly role: 'open' | 'else' | 'close';
  /** What pairs an opening marker with its closing one: `if`, or `table:` and a name. */
  readonly pair: string;
  /** For an opening marker, and for `{{else if …}}`. */
  readonly head: ConditionHead | RegionHead | undefined;
  readonly written: string;
  readonly location: Location;
}

export type Token = Text | Field | Marker | WrittenElement;

const REGION = /^(?:(Table|Group)(Start|End)|(Begin|End)Group)\s*:\s*(\[[^\]]*\]|\S*)(.*)$/is;
const REGION_OPTIONS = ['where', 'sort', 'by', 'batch', 'key', 'separator'];
const BLOCKS = ['if', 'unless', 'each', 'with'];
/**
 * One whole tag. Closing braces do not count inside quotes or brackets. The groups are a leading `~`, the body in
 * triple braces, the body in double braces, and a trailing `~`. A comment has no body.
 */
const MUSTACHE =
  /\{\{(~?)(?:!--[^]*?--|![^]*?|\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}|((?:"(?:\\"|[^"])*"|'[^']*'|\[[^\]]*\]|[^}"'[])*?))(~?)\}\}/y;

/** Splits text into plain text, fields and markers. `place` gives the location of an index in it. */
export function tokenize(text: string, place: (index: number) => Location, report?: ErrorReporter): Token[] {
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
    const escaped = text[open - 1] === '\\';
    plain += text.slice(at, escaped ? open - 1 : open);
    // As in Handlebars, "\{{" is two braces, and "\\{{" is a backslash before an expression.
    if (escaped && text[open - 2] !== '\\') {
      plain += '{{';
      at = open + 2;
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
  if (body.startsWith('#'))
    return marker('open', /^#\s*(\w*)/.exec(body)![1]!, readBlock(body.slice(1).trim(), location));
  if (body.startsWith('/')) return marker('close', body.slice(1).trim());
  return fieldOf(body, location);
}

/**
 * A harmless tag in place of an unreadable one. It pairs up in the same way, so that its partner causes no second
 * error.
 */
function standInFor(body: string, location: Location): Token {
  const [, start] = /^([a-z]+\s*:\s*(?:\[[^\]]*\]|[\p{L}\d_.]+))/iu.exec(body) ?? [];
  if (start && REGION.test(start)) return readTag(start, location);
  if (/^else\s/.test(body)) return readTag('else if null', location);
  const [, block] = /^#\s*(\w*)/.exec(body) ?? [];
  if (block === undefined) return readTag('null', location);
  return {
    ...(readTag(/^(if|unless)$/.test(block) ? '#if null' : '#each this', location) as Marker),
    pair: block,
  };
}

function fieldOf(body: string, location: Location): Field {
  return { kind: 'field', expression: toExpression(parseInvocation(body, location), location), location };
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

/** Reads the head of a Handlebars block, such as `if Paid` or `each Line as |line|`. */
function readBlock(text: string, location: Location): ConditionHead | RegionHead {
  const name = /^\S*/.exec(text)![0];
  if (!BLOCKS.includes(name))
    throw syntaxError(`There is no block "#${name}".`, location, suggest(name, BLOCKS));
  const [, call = '', aliases] = /^(.*?)(?:\sas\s+\|([^|]*)\|)?$/s.exec(text)!;
  const { args, options } = parseInvocation(call, location);
  const [subject] = args;
  if (name === 'if' || name === 'unless') {
    if (!subject || args.length > 1 || options.size > 0 || aliases) {
      throw syntaxError(
        `#${name} takes one value.`,
        location,
        `Put a helper in parentheses: {{#${name} (gt Total 0)}}.`,
      );
    }
    return { kind: 'if', test: subject, negated: name === 'unless' };
  }
  if (subject?.kind !== 'path' || args.length > 1)
    throw syntaxError(`#${name} takes the name of one list or object.`, location);
  const form = name as 'each' | 'with';
  return {
    kind: 'region',
    form,
    source: subject,
    options: checkOptions(options, location),
    aliases: aliases?.match(/\S+/g) ?? [],
  };
}

function checkOptions(
  options: ReadonlyMap<string, Expression>,
  location: Location,
): ReadonlyMap<string, Expression> {
  for (const [name, value] of options) {
    if (!REGION_OPTIONS.includes(name))
      throw syntaxError(`A region has no option "${name}".`, location, suggest(name, REGION_OPTIONS));
    if (name === 'where' && value.kind === 'literal') {
      throw syntaxError(
        'The where of a region is an expression, not text.',
        location,
        'Write it as where=(gt Quantity 0).',
      );
    }
  }
  return options;
}
