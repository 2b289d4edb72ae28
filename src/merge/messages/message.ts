/**
 * One message in ICU MessageFormat. The library parses it. It is filled in here, because the library would pass
 * numbers through floating point, and knows nothing of the currency and time zone in force.
 */

import { IntlMessageFormat } from 'intl-messageformat';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, messageOf, quote, type Location } from '../../base/diagnostics.js';
import { isEmpty, print, toDate, toDecimal } from '../expressions/values.js';
import type { Formats } from '../formats/index.js';
import { dateStyle, numberStyle, pluralCategory, timeStyle } from './argument-styles.js';
import type { TextPiece } from './pieces.js';

type Element = ReturnType<IntlMessageFormat['getAst']>[number];

/** The parser's numbers for its kinds of element. The library does not export them. */
const [LITERAL, ARGUMENT, NUMBER, DATE, TIME, SELECT, PLURAL, POUND] = [0, 1, 2, 3, 4, 5, 6, 7] as const;
const PLURAL_CASE = /^(zero|one|two|few|many|other|=-?\d+)$/;
const SYNTAX_HINT =
  "Write {name}, {total, number, currency} or {days, plural, one {# day} other {# days}}. A brace that is text goes in apostrophes: '{'.";

/** By argument. `label` names the value in errors. */
export type MessageValues = ReadonlyMap<string, { readonly label: string; readonly value: unknown }>;

/** What a message needs each of its arguments to be. */
type ArgumentKinds = Map<string, 'text' | 'number' | 'date'>;

interface Filling {
  readonly values: MessageValues;
  readonly formats: Formats;
  readonly pieces: TextPiece[];
}

/** Adds a part of a message to the pieces. `count` is what `#` stands for. */
type Fill = (filling: Filling, count: Decimal | undefined) => void;

export class Message {
  private compiled: { readonly fill: Fill; readonly kinds: ArgumentKinds } | undefined;

  constructor(
    private readonly key: string,
    private readonly language: string,
    private readonly pattern: string,
    private readonly location: () => Location,
  ) {}

  /** Throws if the message is malformed. */
  compile(): NonNullable<Message['compiled']> {
    try {
      if (this.compiled) return this.compiled;
      refuseQuotedArgument(this.pattern);
      const kinds: ArgumentKinds = new Map();
      const elements = new IntlMessageFormat(this.pattern, this.language, undefined, {
        ignoreTag: true,
      }).getAst();
      return (this.compiled = { fill: compileElements(elements, kinds), kinds });
    } catch (cause) {
      // The parser's reasons are codes, such as MISSING_OTHER_CLAUSE.
      const reason = messageOf(cause).replace(/^[A-Z_]+$/, (code) => code.toLowerCase().replaceAll('_', ' '));
      throw new FanfoldError(
        'invalid-message',
        `The message ${quote(this.key)} is not valid: ${reason.replace(/\.$/, '')}.`,
        {
          location: this.location(),
          hint: (cause instanceof FanfoldError && cause.hint) || SYNTAX_HINT,
          cause,
        },
      );
    }
  }

  /** Throws unless every argument of the message is given, whichever of its cases will print. */
  checkArguments(given: { has(name: string): boolean }): void {
    const missing = [...this.compile().kinds.keys()].filter((name) => !given.has(name));
    if (missing.length === 0) return;
    const needed = missing.map((name) => `{${name}}`).join(' and ');
    const options = missing.map((name) => `${/^\d/.test(name) ? `[${name}]` : name}=…`).join(' ');
    throw new FanfoldError(
      'unknown-message',
      `The message ${quote(this.key)} for ${this.language} needs ${needed}.`,
      {
        hint: `Add ${options} to t, or correct the message in ${this.location().file}.`,
      },
    );
  }

  fill(values: MessageValues, formats: Formats): TextPiece[] {
    this.checkArguments(values);
    const pieces: TextPiece[] = [];
    this.compile().fill({ values, formats, pieces }, undefined);
    return pieces;
  }
}

/** In ICU, the apostrophe of `l'{name}` starts a quotation, so the value would be lost. */
function refuseQuotedArgument(pattern: string): void {
  const [, word, name] = /(\p{L}+)'\{\s*(\w+)\s*[},]/u.exec(pattern) ?? [];
  if (name === undefined) return;
  throw new FanfoldError('invalid-message', `the apostrophe after "${word}" turns {${name}} into text`, {
    hint: `Write it twice, as in ${word}''{${name}}, or write ’.`,
  });
}

/** Adds the arguments that it meets to `kinds`. */
function compileElements(elements: readonly Element[], kinds: ArgumentKinds): Fill {
  const fills = elements.map((element) => compileElement(element, kinds));
  return (filling, count) => fills.forEach((fill) => fill(filling, count));
}

function compileElement(element: Element, kinds: ArgumentKinds): Fill {
  if (element.type === LITERAL) return ({ pieces }) => pieces.push({ text: element.value, kind: undefined });
  if (element.type === POUND)
    return ({ pieces, formats }, count) =>
      pieces.push({ text: formats.number('number')(count!), kind: 'text' });
  const name = element.value;
  if (element.type === NUMBER || element.type === PLURAL) kinds.set(name, 'number');
  else if (element.type === DATE || element.type === TIME) kinds.set(name, 'date');
  else if (!kinds.has(name)) kinds.set(name, 'text');
  /** As with the formatting helpers, an empty value prints nothing. */
  const printing =
    (kind: TextPiece['kind'], format: (value: unknown, label: string, formats: Formats) => string): Fill =>
    ({ values, formats, pieces }) => {
      const { value, label } = values.get(name)!;
      if (!isEmpty(value)) pieces.push({ text: format(value, label, formats), kind });
    };
  if (element.type === ARGUMENT) return printing('text', print);
  if (element.type === NUMBER) {
    const format = numberStyle(element.style);
    return printing('amount', (value, label, formats) => format(toDecimal(value, label), formats));
  }
  if (element.type === DATE || element.type === TIME) {
    const format = (element.type === DATE ? dateStyle : timeStyle)(element.style);
    return printing('text', (value, label, formats) => format(toDate(value, label), formats));
  }
  if (element.type !== SELECT && element.type !== PLURAL) throw new Error('it holds a tag');
  const cases = new Map(
    Object.entries(element.options).map(([key, { value }]) => [key, compileElements(value, kinds)]),
  );
  const other = cases.get('other')!;
  if (element.type === SELECT)
    return (filling, count) => {
      const { value, label } = filling.values.get(name)!;
      (cases.get(print(value, label).trim()) ?? other)(filling, count);
    };

  const unknown = [...cases.keys()].find((key) => !PLURAL_CASE.test(key));
  if (unknown !== undefined)
    throw new FanfoldError('invalid-message', `${quote(unknown)} is no plural case`, {
      hint: 'The cases are zero, one, two, few, many and other, in every language, and numbers such as =0.',
    });
  const offset = Decimal.from(element.offset);
  return (filling) => {
    const given = filling.values.get(name)!;
    const value = toDecimal(given.value, given.label);
    const count = value.subtract(offset);
    const chosen =
      cases.get(`=${value.trim().toString()}`) ??
      cases.get(pluralCategory(count, filling.formats.locale, element.pluralType));
    (chosen ?? other)(filling, count);
  };
}
