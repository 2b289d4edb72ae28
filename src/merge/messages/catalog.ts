/** Finds the message for a key and a locale among the files of a folder, and reads each file when it is first needed. */

import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import { parseLocale } from '../../model/locale.js';
import { resolveRelative } from '../../template/reuse/includes.js';
import type { MessageFolder } from '../../template/syntax.js';
import type { ReadMessages } from '../scope.js';
import { parseMessageFile } from './file.js';
import type { Message } from './message.js';

type MessageFile = ReadonlyMap<string, Message>;

/**
 * The names of the files that serve a locale, the most specific first. A region implies its script, so zh-TW is
 * served by zh-Hant before zh.
 */
export function fallbacksOf(locale: string): string[] {
  const parsed = parseLocale(locale);
  if (!parsed) return [locale];
  const { baseName, language, region } = parsed;
  const { script } = parsed.maximize();
  const isUsualScript = script === new Intl.Locale(language).maximize().script;
  const withScript =
    script && (parsed.script || !isUsualScript || language === 'zh') ? [`${language}-${script}`] : [];
  const withRegion = region ? [...withScript, language].map((name) => `${name}-${region}`) : [];
  // Intl replaces old codes, such as "iw" and "tl", which the files may still be named by.
  const written = locale.split('-')[0]!.toLowerCase();
  return [...new Set([baseName, ...withRegion, ...withScript, language, written])];
}

/** The messages of one folder, for one render. Its methods may throw a `Pending`. */
export class MessageCatalog {
  private readonly files = new Map<string, Lazy<MessageFile | undefined>>();
  private readonly fallbacks = new BoundedCache<string, string[]>(100);

  constructor(
    readonly folder: MessageFolder,
    private readonly read: ReadMessages,
  ) {}

  /** The messages in the file of exactly this name. Undefined if there is no such file. */
  file(language: string): MessageFile | undefined {
    const load = async (): Promise<MessageFile | undefined> => {
      const bytes = await this.read(this.srcOf(language));
      return bytes.length === 0 ? undefined : parseMessageFile(bytes, this.pathOf(language), language);
    };
    if (!this.files.has(language)) this.files.set(language, new Lazy(load));
    return this.files.get(language)!.get();
  }

  find(key: string, locale: string): Message {
    const languages = this.fallbacks.get(locale) ?? this.fallbacks.set(locale, fallbacksOf(locale));
    for (const language of languages) {
      const message = this.file(language)?.get(key);
      if (message) return message;
    }
    throw this.missing(key, locale, languages);
  }

  /** The file's name in errors. */
  private pathOf(language: string): string {
    return resolveRelative(this.folder.template, this.srcOf(language));
  }

  /** The file's path from the template's folder. */
  srcOf(language: string): string {
    return `${(this.folder.src || '.').replace(/[\\/]$/, '')}/${language}.json`;
  }

  private missing(key: string, locale: string, languages: readonly string[]): FanfoldError {
    const present = languages.filter((language) => this.file(language));
    const general = present.at(-1);
    if (general === undefined)
      return new FanfoldError('unknown-message', `There are no messages for the locale ${locale}.`, {
        hint: `Add the file ${this.pathOf(languages.at(-1)!)}, or set another locale.`,
      });
    if (key === '')
      return new FanfoldError('unknown-message', 'The key of the message is empty.', {
        hint: 'Put a key in quotes, as in {{t "due"}}, or say what an empty field counts as: {{t (default Status "open")}}.',
      });
    const keys = present.flatMap((language) => [...this.file(language)!.keys()]);
    const nearest = suggest(key, keys);
    return new FanfoldError('unknown-message', `There is no message ${quote(key)} for ${general}.`, {
      hint: `${nearest?.startsWith('Did') ? `${nearest} If not, add` : 'Add'} it to ${this.pathOf(general)}.`,
    });
  }
}

const catalogs = new WeakMap<ReadMessages, MessageCatalog>();

/** Each render has a `read` of its own, and so sees the files as they are then. */
export function catalogFor(folder: MessageFolder, read: ReadMessages): MessageCatalog {
  if (catalogs.get(read)?.folder.src !== folder.src) catalogs.set(read, new MessageCatalog(folder, read));
  return catalogs.get(read)!;
}
