/** Decides which URLs may become links in a document. */

import { quote, type Warning } from './diagnostics.js';

const ORDINARY_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:'];

/** A web, mail or phone link as a URL in ASCII. Undefined for other kinds, which could run code or open a file. */
export function ordinaryUrl(href: string): string | undefined {
  const url = URL.canParse(href) ? new URL(href) : undefined;
  return url && ORDINARY_SCHEMES.includes(url.protocol) ? url.href : undefined;
}

/** The warning for a link that `ordinaryUrl` refuses. */
export function unsafeLink(href: string): Warning {
  const message = `${quote(href)} is not a web, mail or phone link, so its text is printed without one.`;
  return { code: 'unsafe-link', message };
}
