/** Reads what opens a Handlebars block, such as `if Paid`, `each Line as |line|` or `> footer Customer`. */

import { suggest, type Location } from '../../base/diagnostics.js';
import {
  PARTIAL_TAG,
  type ConditionHead,
  type Expression,
  type RegionHead,
  type WrittenElement,
} from '../syntax.js';
import { asCallable, parseInvocation, pathTo, syntaxError, type Invocation } from './expression.js';

const REGION_OPTIONS = ['where', 'sort', 'by', 'batch', 'key', 'separator'];
export const BUILT_IN_BLOCKS = ['if', 'unless', 'each', 'with'];
/** The name at the start of a tag, which may hold quotes or brackets with spaces in them. */
const NAME = /^(?:"[^"]*"|'[^']*'|\[[^\]]*\]|[^\s(])*/;

/** The name that the closing tag of a block must repeat. */
export const nameIn = (text: string): string => NAME.exec(text.trim())![0];

const unquoted = (name: string): string => name.replace(/^"(.*)"$|^'(.*)'$|^\[(.*)\]$/s, '$1$2$3');

export function readBlock(text: string, location: Location): ConditionHead | RegionHead {
  const name = nameIn(text);
  const [, call = '', names] = /^(.*?)(?:\sas\s+\|([^|]*)\|)?$/s.exec(text)!;
  const invocation = parseInvocation(call, location);
  const { head, args, options } = invocation;
  const aliases = names?.match(/\S+/g) ?? [];
  if (name === 'if' || name === 'unless') return readCondition(name, invocation, aliases, location);
  if (name !== 'each' && name !== 'with') {
    const source = head.kind === 'path' ? asCallable(head) : pathTo(unquoted(name), location);
    if (name === '' || source.kind !== 'path') throw syntaxError('A block starts with a name.', location);
    const block = { kind: 'call', name: unquoted(name), args, options, location } as const;
    return { kind: 'region', form: 'each', source, options: new Map(), aliases, block };
  }
  const [subject] = args;
  if (!subject || args.length > 1) {
    const hint = `Put a helper in parentheses: {{#${name} (split Tags ",")}}.`;
    throw syntaxError(`#${name} takes one list or object.`, location, hint);
  }
  return {
    kind: 'region',
    form: name,
    ...subjectOf(subject),
    options: checkOptions(options, location),
    aliases,
  };
}

/** The `source` and `value` of a region over an expression. */
export function subjectOf(subject: Expression): Pick<RegionHead, 'source' | 'value'> {
  if (subject.kind === 'path') return { source: subject };
  const name = subject.kind === 'call' ? subject.name : String(subject.value);
  return { source: pathTo(`(${name})`, subject.location), value: subject };
}

function readCondition(
  name: string,
  { args, options }: Invocation,
  aliases: readonly string[],
  location: Location,
): ConditionHead {
  const [test] = args;
  const zero = options.get('includeZero');
  if (!test || args.length > 1 || options.size > (zero ? 1 : 0) || aliases.length > 0) {
    const hint = `Put a helper in parentheses: {{#${name} (gt Total 0)}}.`;
    throw syntaxError(`#${name} takes one value.`, location, hint);
  }
  const head = { kind: 'if', test, negated: name === 'unless' } as const;
  if (!zero) return head;
  if (zero.kind === 'literal' && typeof zero.value === 'boolean')
    return { ...head, includesZero: zero.value };
  throw syntaxError('includeZero is true or false, without quotes.', location);
}

/** The element that stands for `{{> name context key=value}}` until partials are expanded. */
export function readPartial(text: string, isBlock: boolean, location: Location): WrittenElement {
  const written = nameIn(text);
  if (text.startsWith('(')) {
    throw syntaxError(
      'The name of a partial cannot come from the data.',
      location,
      'Choose between partials with {{#if (eq Kind "a")}}{{> a}}{{else}}{{> b}}{{/if}}.',
    );
  }
  const { args, options: hash } = parseInvocation(`partial ${text.slice(written.length)}`, location);
  if (written === '' || args.length > 1) {
    const hint = 'Write it as {{> address Customer title="Bill to"}}.';
    throw syntaxError('A partial takes a name, at most one context, and name=value pairs.', location, hint);
  }
  const partial = { name: unquoted(written), context: args[0], hash, isBlock };
  return { kind: 'element', name: PARTIAL_TAG, attributes: [], children: [], partial, location };
}

/** The element that stands for `{{#*inline "name"}}` until partials are expanded. */
export function readInline(text: string, location: Location): WrittenElement {
  const [, quoted] = /^inline\s+("[^"]+"|'[^']+')$/.exec(text) ?? [];
  if (!quoted) throw syntaxError('The only decorator is {{#*inline "name"}}.', location);
  return {
    kind: 'element',
    name: PARTIAL_TAG,
    attributes: [],
    children: [],
    inline: unquoted(quoted),
    location,
  };
}

export function checkOptions(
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
