/** Parses HTML with parse5 into a small element tree, within limits on size and depth. */

import {
  defaultTreeAdapter,
  Parser,
  serializeOuter,
  Tokenizer,
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes as Parsed,
  type Token,
} from 'parse5';
import type { CssElement } from '../../base/css.js';
import { FanfoldError } from '../../base/diagnostics.js';

/** Below the depth at which the Markdown parser starts to drop text. */
const MAX_DEPTH = 80;
const MAX_ELEMENTS = 100_000;
const MAX_ATTRIBUTES = 200;
const NEVER_SHOWN = ['script', 'template', 'title', 'meta', 'base', 'noembed', 'datalist', 'rp'];

/** An element of a parsed value. The markup of editors is rewritten in place before it is converted. */
export interface HtmlElement extends CssElement {
  readonly attributes: Record<string, string>;
  children: HtmlNode[];
  /** For a list item: what its editor shows in place of the list's own bullet or number. */
  marker?: string;
}

export type HtmlNode = HtmlElement | string;

export interface HtmlDocument {
  readonly root: HtmlElement;
  readonly parents: Map<CssElement, CssElement>;
  /** The text of its `<style>` elements. */
  readonly css: string;
}

const tooMuch = (rule: string): FanfoldError => new FanfoldError('limit', `Rich text may ${rule}.`);

/** parse5 compares each attribute with all before it, so their number is limited while they are read. */
class BoundedTokenizer extends Tokenizer {
  protected override _leaveAttrName(): void {
    if ((this.currentToken as Token.TagToken).attrs.length >= MAX_ATTRIBUTES)
      throw tooMuch(`have ${MAX_ATTRIBUTES} attributes on one element`);
    super._leaveAttrName();
  }
}

/** Stops as soon as a limit is passed, since parsing takes time with the square of the depth. */
function parseWithinLimits(text: string): Parsed.Document {
  let [depth, elements] = [0, 0];
  const parser = new Parser<DefaultTreeAdapterMap>({
    scriptingEnabled: false,
    treeAdapter: {
      ...defaultTreeAdapter,
      createElement(...args) {
        if (++elements > MAX_ELEMENTS) throw tooMuch(`have ${MAX_ELEMENTS} elements`);
        return defaultTreeAdapter.createElement(...args);
      },
      onItemPush() {
        if (++depth > MAX_DEPTH) throw tooMuch(`nest ${MAX_DEPTH} deep`);
      },
      onItemPop: () => void depth--,
    },
  });
  parser.tokenizer = new BoundedTokenizer(parser.options, parser);
  parser.tokenizer.write(`<!doctype html>${text.replace(/^\ufeff/, '')}`, true);
  return parser.document;
}

/** An `<svg>` among the HTML is an image like any other. */
function imageOf(svg: Parsed.Element): HtmlElement {
  if (!svg.attrs.some(({ name }) => name === 'xmlns'))
    svg.attrs.push({ name: 'xmlns', value: 'http://www.w3.org/2000/svg' });
  const xml = serializeOuter(svg)
    .replaceAll('&nbsp;', '&#160;')
    .replace(/\p{Cs}/gu, '\ufffd');
  return { name: 'img', attributes: { src: `data:image/svg+xml,${encodeURIComponent(xml)}` }, children: [] };
}

/** Reads a fragment or a whole page as a browser would, without its scripts. */
export function parseHtml(text: string): HtmlDocument {
  const parents = new Map<CssElement, CssElement>();
  let css = '';
  const convert = (node: Parsed.ChildNode, depth: number): HtmlNode[] => {
    if (defaultTreeAdapter.isTextNode(node)) return [node.value];
    if (!defaultTreeAdapter.isElementNode(node) || NEVER_SHOWN.includes(node.tagName)) return [];
    // Mending tags that overlap can nest them deeper than they were written.
    if (depth > MAX_DEPTH) throw tooMuch(`nest ${MAX_DEPTH} deep`);
    if (node.tagName === 'svg') return [imageOf(node)];
    const children = node.childNodes.flatMap((child) => convert(child, depth + 1));
    if (node.tagName === 'style') {
      css += `${children.join('').replace(/<!--|-->/g, '')}\n`;
      return [];
    }
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
    const element = { name: node.tagName, attributes, children };
    for (const child of children) if (typeof child !== 'string') parents.set(child, element);
    return [element];
  };
  const [root] = parseWithinLimits(text).childNodes.flatMap((node) => convert(node, 1));
  return { root: root as HtmlElement, parents, css };
}
