/** Translates the switches that format what a field prints: `\#` for numbers, `\@` for dates, and `\*`. */

import { barePicture } from '../../../base/word-number-format.js';
import type { Item } from '../model.js';
import { argumentText, switchOf } from './code.js';
import type { FieldContext, ParsedField } from './context.js';
import { call, literal } from './syntax.js';

export const FORMATS =
  /^(upper|lower|caps|firstcap|arabic(dash)?|roman|alphabetic|hex|cardtext|dollartext|ordinal|ordtext)$/i;

const OF_TEXT = /^(upper|lower|caps|firstcap)$/i;
/**
 * Matches a number format whose comma or point is a decimal mark in some languages, and groups thousands in others.
 */
const DEPENDS_ON_LANGUAGE = /0,[0#]{3}|#\.###/;

/** Word spells months and numbers in the language of the field's text. English is left to the locale of the render. */
export function languageOf(context: FieldContext, { run }: ParsedField): string | undefined {
  const language = context.source.styles.run({}, run).lang?.val ?? '';
  const isKnown =
    /^[a-z]{2,3}(-[A-Z]{2})?$/.test(language) && Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
  return isKnown ? language : undefined;
}

export function shortDate(context: FieldContext, field: ParsedField): string {
  const format = new Intl.DateTimeFormat(languageOf(context, field) ?? 'en-US', {
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
  });
  const letters: Record<string, string> = { day: 'd', month: 'M', year: 'y' };
  return format
    .formatToParts(Date.UTC(2001, 1, 3))
    .map(({ type, value }) => letters[type]?.repeat(value.length) ?? value)
    .join('');
}

/** The item that prints the expression `plain`, formatted by the field's switches. */
export function withSwitches(
  context: FieldContext,
  plain: string | undefined,
  field: ParsedField,
): Item[] | undefined {
  if (plain === undefined) return undefined;
  const { switches, run, location } = field;
  const general = switches.filter(({ name }) => name === '*').map(({ value }) => argumentText(value));
  for (const name of general)
    if (!FORMATS.test(name) && !/^(merge|char)format(inet)?$/i.test(name))
      context.warn(`The switch \\* ${name} is left out.`, field);
  const [number, date] = [argumentText(switchOf(field, '#')), argumentText(switchOf(field, '@'))];
  const as = general.filter((name) => FORMATS.test(name)).join(' ');
  const language =
    /MMM|ddd/i.test(date) || /(card|dollar)text/i.test(as) || DEPENDS_ON_LANGUAGE.test(number)
      ? languageOf(context, field)
      : undefined;
  const options = Object.entries({ number, date, as, locale: language?.startsWith('en') ? '' : language })
    .filter(([, text]) => text)
    .map(([name, text]) => `${name}=${literal(text!, location)}`);
  const counts = number !== '' || general.some((name) => FORMATS.test(name) && !OF_TEXT.test(name));
  const value = counts ? context.amountOf(plain) : plain;
  const code = options.length > 0 ? call('wordFormat', value, ...options) : plain;
  const bare = number && !date ? barePicture(number, language) : undefined;
  if (bare) context.amounts.set(code, call('wordFormat', value, `number="${bare}"`));
  return [
    {
      kind: /\bABOVE\b/.test(plain) && field.type === '=' ? 'column-sum' : 'value',
      code,
      plain,
      amount: context.amounts.get(code),
      run,
      location,
    },
  ];
}
