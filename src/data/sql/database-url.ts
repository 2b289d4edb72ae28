/**
 * What the PostgreSQL and MySQL URLs have in common: parsing, checking option values, and errors that show no
 * password.
 */

import { FanfoldError, messageOf, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';

export interface UrlOption {
  readonly name: string;
  /** Still percent-encoded, since clients differ on what "+" means. Undefined where there is no "=". */
  readonly encoded: string | undefined;
  /** Whether the name may be the rest of a password that was not percent-encoded, and so must not be shown. */
  readonly mayBeSecret: boolean;
}

/** The parts of a database URL. One that is left out is empty. */
export interface DatabaseUrl {
  readonly scheme: string;
  readonly user: string;
  readonly password: string;
  readonly hosts: readonly { readonly host: string; readonly port: string }[];
  readonly database: string;
  readonly options: readonly UrlOption[];
}

/** An option's value, and where it was given, as in "sslmode in the database URL" or "PGSSLMODE". */
export interface OptionValue {
  readonly value: string;
  readonly origin: string;
}

/** Makes the errors of one database. */
export interface ErrorWrapper {
  /** Turns a driver's error into a `FanfoldError` with no password in its message, and no `cause` to hold one. */
  wrap(doing: string, cause: unknown, hint?: string): FanfoldError;
}

export type Environment = Readonly<Record<string, string | undefined>>;

const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/;
const CONNECT_SECONDS = 30;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Percent-decodes a part of a URL. A "%" that starts no escape stands for itself. */
export function decodePart(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Not done with `URL`, which refuses several hosts or none, and drops whatever follows a "#". */
export function parseUrl(text: string, passwordVariable: string): DatabaseUrl {
  const invalid = (): FanfoldError =>
    new FanfoldError('usage', 'The database URL is not valid.', {
      hint: `Write it as scheme://user:password@host:port/database, with an IPv6 address in [brackets]. Percent-encode / ? # and @ in a password, or put it in ${passwordVariable}.`,
    });
  const [, scheme, credentials, hostList = '', path = '', query = ''] =
    /^([^:]+):\/\/(?:((?:[^/?]|\?(?![\w-]+=))*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(text.trim()) ??
    [];
  // An unescaped "/" in a password makes the rest of it look like a path.
  if (scheme === undefined || path.includes('@') || /^[^=]*@/.test(query) || text.includes('%00'))
    throw invalid();
  const hosts = hostList.split(',').map((item) => {
    const [whole, bracketed, plain, port = ''] = HOST_AND_PORT.exec(item) ?? [];
    if (whole === undefined) throw invalid();
    return { host: decodePart(bracketed ?? plain!), port };
  });
  let followsPassword = false;
  const options = query
    .split('&')
    .filter(Boolean)
    .map((pair): UrlOption => {
      const [name, encoded] = splitAt('=', pair);
      const mayBeSecret = followsPassword || (credentials === undefined && query.includes('@'));
      followsPassword ||= /password$/i.test(name);
      return { name: decodePart(name), encoded, mayBeSecret };
    });
  const [user, password = ''] = splitAt(':', credentials ?? '');
  return {
    scheme,
    user: decodePart(user),
    password: decodePart(password),
    hosts,
    database: decodePart(path),
    options,
  };
}

export function splitAt(separator: string, text: string): [string, string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

/** Only a plain word is repeated in a message: anything else may hold a misplaced password. */
const isPlainWord = (text: string): boolean => /^[\w.-]{0,48}$/.test(text);

/** `hints` says, by loose name, what to write in place of the options of other tools. */
export function unknownOption(
  { name, mayBeSecret }: UrlOption,
  known: readonly string[],
  hints: Readonly<Record<string, string>>,
): FanfoldError {
  const loose = looseName(name);
  const meant = known.find((other) => looseName(other) === loose);
  const hint = Object.hasOwn(hints, loose) ? hints[loose] : meant && `Did you mean "${meant}"?`;
  const near = suggest(name, known);
  const isNear = near?.startsWith('Did') === true;
  if (!hint && (!isPlainWord(name) || (mayBeSecret && !isNear))) {
    return new FanfoldError(
      'usage',
      'The database URL has an unknown option, which may be part of a password.',
      {
        hint: 'Percent-encode & ? / and @ in a password. To see the name of the option, take the password out of the URL.',
      },
    );
  }
  return new FanfoldError('usage', `The database URL has an unknown option, "${name}".`, {
    hint:
      hint ??
      (isNear ? `${near} If not, remove it.` : 'Remove it: it is probably meant for another program.'),
  });
}

export function invalidOption({ value, origin }: OptionValue, hint: string): FanfoldError {
  const what = value === '' ? 'empty' : isPlainWord(value) ? `"${value}"` : 'what it is';
  return new FanfoldError('usage', `The value of ${origin} cannot be ${what}.`, { hint });
}

/** The option's value, which must be one of `values` if it is given. */
export function oneOf<T extends string>(
  setting: OptionValue | undefined,
  values: readonly T[],
): T | undefined {
  const found = values.find((value) => value === setting?.value);
  if (!setting || found !== undefined) return found;
  throw invalidOption(setting, `Use one of ${values.join(', ')}.`);
}

export function wholeNumber(setting: OptionValue | undefined): number | undefined {
  if (setting && !/^\s*[-+]?\d{1,10}\s*$/.test(setting.value))
    throw invalidOption(setting, 'Give a whole number.');
  return setting && Number(setting.value);
}

export function portOf(setting: OptionValue | undefined, usual: number): number {
  if (!setting?.value) return usual;
  const port = wholeNumber(setting)!;
  if (port < 1 || port > 65535) throw invalidOption(setting, 'A port is from 1 to 65535.');
  return port;
}

/** The timeout in milliseconds, where 0 is no limit. */
export function connectTimeout(seconds: OptionValue | undefined): number {
  if (seconds && !/^\s*[-+]?\d+(\.\d+)?\s*$/.test(seconds.value))
    throw invalidOption(seconds, 'Give a number of seconds, or 0 for no limit.');
  return Math.min(Math.max(0, 1000 * Number(seconds?.value ?? CONNECT_SECONDS)), LONGEST_TIMER);
}

export const hostAndPort = (host: string, port: number): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

export const reasonOf = (cause: unknown): string =>
  messageOf(cause instanceof AggregateError ? cause.errors[0] : cause).replace(/\.$/, '');

/** `label` names the database in messages, and `secrets` are masked in them. */
export function errorWrapperFor(label: string, secrets: readonly (string | undefined)[]): ErrorWrapper {
  return {
    wrap(doing, cause, hint) {
      if (cause instanceof FanfoldError) return cause;
      let reason = reasonOf(cause);
      for (const secret of secrets) if (secret) reason = reason.replaceAll(secret, '***');
      // With "&" or ";" in place of "?", the options end up in the database's name.
      const message = `${doing} ${label}: ${reason}`.replace(/((?:password|pwd)=)[^\s"']*/gi, '$1***');
      return new FanfoldError('database', `${message}.`, { hint });
    },
  };
}
