/** Turns Word's hyperlinks and bookmark names into the `href` and `id` attributes of a template. */

import { quote, type Location } from '../../../base/diagnostics.js';
import { ordinaryUrl } from '../../../base/links.js';
import type { WordSource } from '../read/source.js';
import { inAttribute } from './syntax.js';

/** The id for a bookmark. Word ignores the case of bookmark names. */
export const idOf = (bookmark: string): string => bookmark.toLowerCase().replace(/[^\p{L}\d_.-]/gu, '_');

/** The `href` for an address and a bookmark. A link to a file is not kept. */
export function linkTo(
  source: WordSource,
  address: string,
  bookmark: string | undefined,
  location: Location,
): string | undefined {
  if (address === '' || address.startsWith('#')) {
    const name = bookmark ?? address.slice(1);
    source.targets.add(name.toLowerCase());
    return name ? `#${idOf(name)}` : undefined;
  }
  const url = ordinaryUrl(address.replace(/^www\./i, 'http://$&') + (bookmark ? `#${bookmark}` : ''));
  if (url) return inAttribute(url);
  source.report.warn(
    `The link to ${quote(address)} prints as plain text.`,
    location,
    'Only links to web pages, e-mail addresses and telephone numbers are kept.',
  );
  return undefined;
}
