import type { Declarations } from '../../model/cascade.js';
import { CssRules, type CssElement } from '../../base/css.js';
import { FanfoldError, quote, type Warning } from '../../base/diagnostics.js';
import { ordinaryUrl, unsafeLink } from '../../base/links.js';
import type { Block, Inline, Origin, Span, Styled } from '../../model/nodes.js';
import type { InheritedStyle } from '../../model/style.js';
import type { StylesInForce } from '../../template/syntax.js';
import { lookOf, type Look } from './looks.js';
import type { HtmlDocument } from './parse.js';
import { hintsOf, type Pair } from './properties.js';
import { EMBEDDED, PLAIN_SPAN, STYLED_BY_NAME, tagOf, type Variant } from './tags.js';

/** The element that holds the rich text. */
export interface Surroundings extends Origin {
  readonly sheet: StylesInForce;
  warn(warning: Warning): void;
}

export interface ConversionOptions {
  /** What has been left out so far, each as a phrase. */
  readonly unsupported: Set<string>;
  /** Tables get rules and the full width, since their source has no way to ask for them. */
  readonly ruledTables: boolean;
}

/** What the elements around some content hand down to it. */
export interface Inherited {
  readonly whiteSpace: InheritedStyle['whiteSpace'];
  /** Set inside a link that holds blocks. */
  readonly href: string | undefined;
  readonly inItem: boolean;
}

/** The blocks of some nodes, without the usual margins at their top and bottom. */
export type Contents = (nodes: CssElement['children'], inherited: Inherited) => Block[];

const MOST_RULE_CHECKS = 5_000_000;
const NAMED_IN_WARNING = 6;

export const inside = ({ all }: Declarations, outer: Inherited): Inherited =>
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

/** The state of turning one value into nodes: its styles, its links, and what it had to leave out. */
export class Conversion {
  private readonly rules: CssRules;
  private readonly targets = new Set<string>();
  private readonly placed = new Set<string>();
  private readonly innerLinks: { span: { href: string | undefined }; name: string }[] = [];
  private readonly unsafe: string[] = [];
  private waitingAnchors: string[] = [];
  private prefix: string | undefined;

  constructor(
    private readonly source: string,
    readonly document: HtmlDocument,
    private readonly around: Surroundings,
    readonly options: ConversionOptions,
  ) {
    const { css, parents } = document;
    this.rules = new CssRules(css, parents, (what) => options.unsupported.add(what), MOST_RULE_CHECKS);
    for (const { name, attributes } of parents.keys())
      if (name === 'a' && attributes.href?.startsWith('#')) this.targets.add(targetOf(attributes.href));
  }

  cssOf(element: CssElement, table?: CssElement): Pair[] {
    try {
      const declared = this.rules.declarationsFor(element).map(([name, value]): Pair => [name, value]);
      return [...hintsOf(element, table), ...declared];
    } catch (cause) {
      if (!(cause instanceof FanfoldError)) throw cause;
      throw new FanfoldError('limit', `The rich text cannot be styled: ${cause.message}.`);
    }
  }

  /** Call it once for an element, when its turn comes. */
  lookOf(element: CssElement, variant: Variant = 'plain', css = this.cssOf(element)): Look {
    const { name, attributes } = element;
    const { unsupported } = this.options;
    const href = attributes.href?.trim() ?? '';
    const tag = name === 'a' && !href.startsWith('#') && !ordinaryUrl(href) ? PLAIN_SPAN : tagOf(name);
    const named = STYLED_BY_NAME.includes(name) && variant !== 'codeBlock' ? [name] : [];
    const classes = [...named, ...(attributes.class?.match(/\S+/g) ?? [])];
    const look = lookOf({ tag, variant, classes, css }, this.around.sheet);
    if (look.display === 'none') return look;
    for (const what of look.unsupported) unsupported.add(what);
    if (EMBEDDED.includes(name)) unsupported.add(`the element <${name}>`);
    if (name === 'link' && attributes.rel === 'stylesheet') unsupported.add('a linked style sheet');
    const slug = tag.level && this.targets.size > 0 ? slugOf(element) : undefined;
    const anchor = attributes.id ?? (name === 'a' ? attributes.name : slug);
    if (anchor !== undefined && this.targets.delete(anchor)) this.waitingAnchors.push(anchor);
    return look;
  }

  styled(declared: Declarations): Styled {
    return { location: this.around.location, record: this.around.record, declared, id: undefined };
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

  /** Settles the links within the value, and gives one warning for each kind of fault. */
  finish(): void {
    const { unsupported } = this.options;
    const { location, record, warn } = this.around;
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
