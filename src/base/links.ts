import { quote, type Warning } from './diagnostics.js';

const ORDINARY_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:'];

/** A link from the data as a URL in ASCII, unless it is of a kind that could run something or open a file. */
export function ordinaryUrl(href: string): string | undefined {
  const url = URL.canParse(href) ? new URL(href) : undefined;
  return url && ORDINARY_SCHEMES.includes(url.protocol) ? url.href : undefined;
}

export function unsafeLink(href: string): Warning {
  const message = `${quote(href)} is not a web, mail or phone link, so its text is printed without one.`;
  return { code: 'unsafe-link', message };
}
