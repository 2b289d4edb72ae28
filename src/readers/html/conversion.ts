/** The state that all steps of converting one HTML value share. */

import { CssRules, type CssElement } from '../../base/css.js';
import { FanfoldError, quote, type Warning } from '../../base/diagnostics.js';
import { ordinaryUrl, unsafeLink } from '../../base/links.js';
import type { Declarations } from '../../model/cascade.js';
import type { Block, Inline, Span, Styled } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { InheritedStyle } from '../../model/style.js';
import type { StylesInForce } from '../../template/syntax.js';
import { presentationalHintsOf, type CssDeclaration } from './css-properties.js';
import type { HtmlDocument } from './parse.js';
import { resolveStyle, type ResolvedStyle } from './styles.js';
import { EMBEDDED, PLAIN_SPAN, STYLED_BY_NAME, tagOf, type Variant } from './tags.js';

/** The template element that holds the rich text. */
export interface RichTextHost extends Origin {
  readonly styleSheet: StylesInForce;
  warn(warning: Warning): void;
}

export interface ConversionOptions {
  /** What has been left out so far, each as a phrase. */
  readonly unsupported: Set<string>;
  /** Tables get rules and the full width, since their source has no way to ask for them. */
  readonly ruledTables: boolean;
}

/** What content inherits from the HTML elements around it. */
export interface Inherited {
  readonly whiteSpace: InheritedStyle['whiteSpace'];
  /** Set inside a link that holds blocks. */
  readonly href: string | undefined;
  readonly inItem: boolean;
}

/** Converts child nodes to blocks, without the default margins at their top and bottom. */
export type ConvertChildren = (nodes: CssElement['children'], inherited: Inherited) => Block[];

const MOST_RULE_CHECKS = 5_000_000;
const NAMED_IN_WARNING = 6;

/** What the children of an element with these styles inherit. */
export const inheritedInside = ({ all }: Declarations, outer: Inherited): Inherited =>
  all.whiteSpace ? { ...outer, whiteSpace: all.whiteSpace } : outer;

export const textOf = (node: CssElement | string): string =>
  typeof node === 'string' ? node : node.children.map(textOf).join('');

/** The id that Markdown's readers give a heading: "Terms & fees" is `terms--fees`. */
const slugOf = (heading: CssElement): string =>
  textOf(heading)
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\d _-]/gu, '')
    .replaceAll(' ', '-');

function targetOf(href: string): string {
  try {
    return decodeURIComponent(href.slice(1));
  } catch {
    return href.slice(1);
  }
}

/** Resolves the styles and links of one HTML value, and collects what had to be left out for a warning. */
export class HtmlConversion {
  private readonly rules: CssRules;
  /** The ids that `#` links point to, and whose elements have not been met yet. */
  private readonly targets = new Set<string>();
  /** The ids that have been given an anchor in the output. */
  private readonly placed = new Set<string>();
  private readonly innerLinks: { span: { href: string | undefined }; name: string }[] = [];
  private readonly unsafe: string[] = [];
  private waitingAnchors: string[] = [];
  private prefix: string | undefined;

  constructor(
    private readonly source: string,
    readonly document: HtmlDocument,
    private readonly host: RichTextHost,
    readonly options: ConversionOptions,
  ) {
    const { css, parents } = document;
    this.rules = new CssRules(css, parents, (what) => options.unsupported.add(what), MOST_RULE_CHECKS);
    for (const { name, attributes } of parents.keys())
      if (name === 'a' && attributes.href?.startsWith('#')) this.targets.add(targetOf(attributes.href));
  }

  /** An element's CSS declarations, weakest first. For a cell, `table` is its table. */
  cssOf(element: CssElement, table?: CssElement): CssDeclaration[] {
    try {
      const declared = this.rules
        .declarationsFor(element)
        .map(([name, value]): CssDeclaration => [name, value]);
      return [...presentationalHintsOf(element, table), ...declared];
    } catch (cause) {
      if (!(cause instanceof FanfoldError)) throw cause;
      throw new FanfoldError('limit', `The rich text cannot be styled: ${cause.message}.`);
    }
  }

  /** Resolves an element's style. Call it once per element, in document order, since it also notes link targets. */
  resolveStyle(element: CssElement, variant: Variant = 'plain', css = this.cssOf(element)): ResolvedStyle {
    const { name, attributes } = element;
    const { unsupported } = this.options;
    const href = attributes.href?.trim() ?? '';
    const tag = name === 'a' && !href.startsWith('#') && !ordinaryUrl(href) ? PLAIN_SPAN : tagOf(name);
    const named = STYLED_BY_NAME.includes(name) && variant !== 'codeBlock' ? [name] : [];
    const classes = [...named, ...(attributes.class?.match(/\S+/g) ?? [])];
    const resolved = resolveStyle({ tag, variant, classes, css }, this.host.styleSheet);
    if (resolved.display === 'none') return resolved;
    for (const what of resolved.unsupported) unsupported.add(what);
    if (EMBEDDED.includes(name)) unsupported.add(`the element <${name}>`);
    if (name === 'link' && attributes.rel === 'stylesheet') unsupported.add('a linked style sheet');
    const slug = tag.level && this.targets.size > 0 ? slugOf(element) : undefined;
    const anchor = attributes.id ?? (name === 'a' ? attributes.name : slug);
    if (anchor !== undefined && this.targets.delete(anchor)) this.waitingAnchors.push(anchor);
    return resolved;
  }

  styled(declared: Declarations): Styled {
    return { location: this.host.location, record: this.host.record, declared, id: undefined };
  }

  span(declared: Declarations, content: readonly Inline[], href?: string): Span {
    const span = { kind: 'span' as const, ...this.styled(declared), content, href };
    if (!href) return { ...span, href: undefined };
    if (href.startsWith('#')) this.innerLinks.push({ span, name: targetOf(href) });
    else if (!(span.href = ordinaryUrl(href))) this.unsafe.push(href);
    return span;
  }

  /** The ids that links point to, of the elements that have started since the last text. */
  takeAnchors(): string[] {
    const names = this.waitingAnchors;
    if (names.length === 0) return names;
    this.waitingAnchors = [];
    for (const name of names) this.placed.add(name);
    return names.map((name) => this.idOf(name));
  }

  /** Resolves the `#` links, and gives one warning for unsafe links and one for all that was left out. */
  finish(): void {
    const { unsupported } = this.options;
    const { location, record, warn } = this.host;
    for (const { span, name } of this.innerLinks) {
      span.href = this.placed.has(name) ? `#${this.idOf(name)}` : undefined;
      if (!span.href && name !== '') unsupported.add(`the link to ${quote(`#${name}`)}, which leads nowhere`);
    }
    if (this.unsafe.length > 0)
      warn({ ...unsafeLink(this.unsafe[0]!), location, record: record?.describe() });
    if (unsupported.size === 0) return;
    const more = unsupported.size - NAMED_IN_WARNING;
    const list =
      [...unsupported].slice(0, NAMED_IN_WARNING).join(', ') + (more > 0 ? ` and ${more} more` : '');
    const message = `The rich text is printed without ${list}.`;
    warn({ code: 'unsupported', message, location, record: record?.describe() });
  }

  /** The ids of a value are kept apart from the template's and from other values' by a hash of its text. */
  private idOf(name: string): string {
    if (this.prefix === undefined) {
      let hash = 0x811c9dc5;
      for (let at = 0; at < this.source.length; at++)
        hash = Math.imul(hash ^ this.source.charCodeAt(at), 0x01000193);
      this.prefix = (hash >>> 0).toString(36);
    }
    return `${this.prefix}:${name}`;
  }
}
