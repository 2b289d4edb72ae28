/** The flags that several subcommands share, and their conversion to the library's options. */

import { InvalidArgumentError, Option, type Command } from 'commander';
import { camelCase } from '../base/names.js';
import type { OpenOptions } from '../data/index.js';
import { READ_SETTINGS } from '../model/vocabulary/data.js';
import { LANGUAGE_TAG } from '../model/vocabulary/style-values.js';
import { integerFrom, type ValueType } from '../model/vocabulary/types.js';
import type { RenderOptions } from '../render/options.js';
import type { LoadOptions } from '../render/xml-source.js';
import { signOptionsOf, type SignFlags } from './sign-flags.js';

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Makes a flag's parser from one of the template language's value types. */
export function parsedAs<T>(type: ValueType<T>): (text: string) => T {
  return (text) => {
    const value = type.parse(text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${type.expected}.`);
    return value;
  };
}

function addParameter(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}

export interface CommonFlags {
  readonly param?: Record<string, string>;
  readonly locale?: string;
  readonly limit?: number;
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

/** The flags of every command that reads data. Add them last, since they end with a group of their own. */
export function addCommonFlags(command: Command): Command {
  command
    .option(
      '--locale <TAG>',
      'how numbers and dates are written where the template does not say',
      parsedAs(LANGUAGE_TAG),
    )
    .option(
      '--param <NAME=VALUE>',
      'a value for {{@param.NAME}}, and for :NAME in SQL (repeatable)',
      addParameter,
    )
    .option(
      '--limit <N>',
      'merge only the first N records',
      parsedAs(integerFrom(1, Number.MAX_SAFE_INTEGER)),
    )
    .option('--strict', 'treat warnings as errors')
    .option('-q, --quiet', 'print only errors and warnings');
  for (const [name, { type, description }] of Object.entries(READ_SETTINGS)) {
    const help = description.charAt(0).toLowerCase() + description.slice(1).replace(/\.$/, '');
    command.addOption(
      new Option(`--${name} <${type.words?.join('|') ?? 'VALUE'}>`, help)
        .argParser(parsedAs(type))
        .helpGroup('Reading data:'),
    );
  }
  return command;
}

export interface TemplateFlags extends CommonFlags {
  readonly data?: string[];
  readonly allow?: string[];
  readonly missing?: 'error' | 'blank';
  readonly plugin?: string[];
  readonly flatten?: boolean;
  readonly bookmarks?: true | string[];
}

export function addBookmarksFlag(command: Command): Command {
  return command.option(
    '--bookmarks <NAMES>',
    'for a Word document: the bookmarks to fill from fields, separated by commas, or all',
    (text) => (text === 'all' ? true : text.split(',').map((name) => name.trim())),
  );
}

/** The flags of every command that merges a template. */
export function addTemplateFlags(command: Command): Command {
  command
    .option(
      '-d, --data <SOURCE>',
      'a file, a folder, NAME=FILE, a database URL, or - for standard input (repeatable)',
      repeatable,
    )
    .option(
      '--allow <PATH_OR_ORIGIN>',
      'a further folder for merged paths, or an origin to fetch from (repeatable)',
      repeatable,
    )
    .addOption(
      new Option('--missing <RULE>', 'what printing a field that does not exist does').choices([
        'error',
        'blank',
      ]),
    )
    .option(
      '--plugin <FILE>',
      'a JavaScript module that exports helpers, components or hooks (repeatable)',
      repeatable,
    )
    .option('--flatten', 'for a PDF form: draw its fields into the pages, so that they cannot be edited');
  return addBookmarksFlag(command);
}

export async function renderOptionsOf(
  flags: TemplateFlags & SignFlags,
  signal: AbortSignal,
): Promise<RenderOptions & LoadOptions> {
  const { param: params, locale, limit, strict, missing, allow, plugin, flatten, bookmarks } = flags;
  // An empty `components` says that none can be added later, so an unknown element is an error at once.
  const extensions = plugin
    ? await (await import('../bulk/plugins.js')).loadPlugins(plugin)
    : { components: {} };
  return {
    ...extensions,
    params,
    locale,
    limit,
    strict,
    missing,
    allow,
    flatten,
    bookmarks,
    sign: signOptionsOf(flags),
    signal,
  };
}

export function readSettingsOf(flags: object): OpenOptions {
  const names = Object.keys(READ_SETTINGS).map(camelCase);
  return Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name)));
}
