/** Converts the inline content of HTML (text, spans, links and images) to the content of a paragraph. */

import type { CssElement } from '../../base/css.js';
import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { GraphicNode, Inline } from '../../model/nodes.js';
import { inheritedInside, type HtmlConversion, type Inherited } from './conversion.js';
import type { ResolvedStyle } from './styles.js';

export function imageOf(
  { attributes }: CssElement,
  declared: Declarations,
  conversion: HtmlConversion,
): GraphicNode {
  const resource = { src: attributes.src!.trim(), merged: true };
  return {
    kind: 'graphic',
    ...conversion.styled(declared),
    graphic: { type: 'image', resource, options: { alt: attributes.alt, shrinks: true } },
  };
}

/** The text that an element shows but has no text node for, such as the value of an `<input>`. */
function ownTextOf({ name, attributes }: CssElement): string {
  if (name === 'img') return attributes.alt ?? '';
  if (name === 'wbr') return '\u200b';
  if (name !== 'input' || attributes.type === 'hidden' || attributes.type === 'password') return '';
  if (attributes.type === 'checkbox' || attributes.type === 'radio')
    return 'checked' in attributes ? '☑' : '☐';
  return attributes.value ?? '';
}

/** The content of one paragraph while it is gathered. White space collapses as in a browser. */
export class InlineRun {
  private items: Inline[] = [];
  private visible = false;
  private atSpace = true;
  /** The content array, of the paragraph or of a span, that received the latest text. */
  private tail: Inline[] | undefined;

  constructor(private readonly conversion: HtmlConversion) {}

  text(text: string, { whiteSpace }: Inherited): void {
    if (whiteSpace === 'pre' || whiteSpace === 'pre-wrap') return this.add(text);
    const spaced = text.replace(whiteSpace === 'pre-line' ? /[ \t\f]+/g : /[ \t\n\f\r]+/g, ' ');
    const rest = (this.atSpace ? spaced.replace(/^ /, '') : spaced).replace(/ ?\n ?/g, '\n');
    this.add(rest);
  }

  element(element: CssElement, resolved: ResolvedStyle, outer: Inherited): void {
    const { name, attributes, children } = element;
    const { conversion } = this;
    if (resolved.display === 'none') return;
    if (name === 'br') return this.add('\n');
    if (name === 'img' && attributes.src?.trim())
      return this.add(imageOf(element, resolved.declared, conversion));
    const inherited = inheritedInside(resolved.declared, outer);
    const [around, content] = [this.items, (this.items = [])];
    this.text(name === 'q' ? '“' : ownTextOf(element), inherited);
    for (const child of children) {
      if (typeof child === 'string') this.text(child, inherited);
      else this.element(child, conversion.resolveStyle(child), inherited);
    }
    if (name === 'q') this.add('”');
    this.items = around;
    if (content.length > 0)
      around.push(
        conversion.span(resolved.declared, content, name === 'a' ? attributes.href?.trim() : undefined),
      );
  }

  /** The paragraph's content, or undefined if it is only white space. A final line break starts no new line. */
  finish({ href }: Inherited): Inline[] | undefined {
    const { tail, items } = this;
    if (!this.visible) return undefined;
    const last = tail!.findLastIndex((item) => typeof item === 'string' || item.kind === 'graphic');
    const text = tail![last];
    if (typeof text === 'string') tail![last] = text.replace(/[ \n]$/, '');
    return href === undefined ? items : [this.conversion.span(ANONYMOUS, items, href)];
  }

  private add(item: string | GraphicNode): void {
    if (item === '') return;
    for (const id of this.conversion.takeAnchors())
      this.items.push({ ...this.conversion.span(ANONYMOUS, []), id });
    this.items.push(item);
    this.tail = this.items;
    this.visible = true;
    this.atSpace = typeof item === 'string' && /[ \n]$/.test(item);
  }
}
