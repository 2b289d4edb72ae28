/** Compiles the targets of links. A value from the data is escaped, and cannot make an unsafe link. */

import { FanfoldError, quote } from '../../base/diagnostics.js';
import { ordinaryUrl, unsafeLink } from '../../base/links.js';
import type { TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import type { Evaluate } from '../scope.js';
import { compileText } from './attributes.js';

/** A value merged into the path or query of a URL stays one piece of it. */
export function escapeInUrl(value: string, before: string): string {
  const inPathOrQuery = /^[^#]*(\/\/[^/]*\/|\?)/.test(before);
  return inPathOrQuery ? encodeURIComponent(value.replace(/\p{Cs}/gu, '\ufffd')) : value;
}

/** The target of a `<link>`: a URL in ASCII, `#id`, or undefined when the data gives none that is safe. */
export function compileHref(element: TemplateElement, context: MergeContext): Evaluate<string | undefined> {
  const { parts, constant, location } = element.attributes.get('href')!;
  const hint = 'Write a whole URL, such as https://example.com/ or mailto:help@example.com, or # and an id.';
  if (constant) {
    const href = (constant.value as string).trim();
    if (!href.startsWith('#') && !URL.canParse(href)) {
      throw new FanfoldError('invalid-attribute', `${quote(href)} is not a URL.`, { location, hint });
    }
    const target = href.startsWith('#') ? href : new URL(href).href;
    return () => target;
  }
  const textIn = compileText(parts, context, escapeInUrl);
  return (scope) => {
    const href = textIn(scope).trim();
    if (href === '' || href.startsWith('#')) return href || undefined;
    const url = ordinaryUrl(href);
    if (!url) scope.run.listener.warn({ ...unsafeLink(href), location, record: scope.describe(), hint });
    return url;
  };
}
