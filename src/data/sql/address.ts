import { FanfoldError, messageOf } from '../../model/diagnostics.js';

export interface Address {
  readonly url: URL;
  /** The URL without its password and options. */
  readonly label: string;
  /** A driver's error as ours, with no password in it or behind it. */
  fault(doing: string, cause: unknown, hint?: string): FanfoldError;
}

export function parseAddress(text: string, passwordVariable: string): Address {
  // A socket URL may have a user and no host, which the URL parser refuses.
  const parsable = text.replace(/@\//, '@localhost/');
  const url = URL.canParse(parsable) ? new URL(parsable) : undefined;
  // An unescaped "/", "?" or "#" in a password makes the rest of it look like a path.
  if (
    !url ||
    (url.pathname + url.hash).includes('@') ||
    (url.username === '' && /^[^=]*@/.test(url.search))
  ) {
    throw new FanfoldError('usage', 'The database URL is not valid.', {
      hint: `Write it as scheme://user:password@host:port/database. Percent-encode / ? # and @ in a password, or put it in ${passwordVariable}.`,
    });
  }
  const secrets = [
    url.password,
    decodePart(url.password),
    url.searchParams.get('password'),
    process.env[passwordVariable],
  ];
  const label = `${url.protocol}//${url.username && `${url.username}@`}${url.host}${url.pathname}`;
  const fault: Address['fault'] = (doing, cause, hint) => {
    if (cause instanceof FanfoldError) return cause;
    let reason = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause).replace(/\.$/, '');
    for (const secret of secrets) if (secret) reason = reason.replaceAll(secret, '***');
    return new FanfoldError('database', `${doing} ${label}: ${reason}.`, { hint });
  };
  return { url, label, fault };
}

export function decodePart(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
