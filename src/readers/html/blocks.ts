/**
 * Converts HTML to layout blocks: parses it, rewrites the markup of rich-text editors, and walks the block
 * elements.
 */

import type { CssElement } from '../../base/css.js';
import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { Block, Box, Paragraph, Title } from '../../model/nodes.js';
import {
  HtmlConversion,
  inheritedInside,
  type ConversionOptions,
  type ConvertChildren,
  type Inherited,
  type RichTextHost,
} from './conversion.js';
import { trimEdges } from './edge-margins.js';
import { MAY_HOLD_EDITOR_LIST, rewriteEditorLists } from './editor-lists.js';
import { imageOf, InlineRun } from './inlines.js';
import { listsOf } from './lists.js';
import { parseHtml } from './parse.js';
import type { ResolvedStyle } from './styles.js';
import { MAY_NAME_SYMBOL_FONT, replaceSymbols } from './symbols.js';
import { tableOf } from './tables.js';
import { isInline, tagOf, type Variant } from './tags.js';

/** Styles that show where a box ends. */
const VISIBLE_EDGE = /^(padding|border|background|minHeight)/;

export function blocksOfHtml(source: string, host: RichTextHost, options: ConversionOptions): Block[] {
  const document = parseHtml(source);
  const conversion = new HtmlConversion(source, document, host, options);
  if (MAY_NAME_SYMBOL_FONT.test(source)) replaceSymbols(document.root, conversion);
  if (MAY_HOLD_EDITOR_LIST.test(source)) rewriteEditorLists(document.root, document.parents);
  const blocks = new HtmlBlockReader(conversion).contents([document.root], {
    whiteSpace: 'normal',
    href: undefined,
    inItem: false,
  });
  conversion.finish();
  return blocks;
}

class HtmlBlockReader {
  private readonly blockHolders = new Map<CssElement, boolean>();

  constructor(private readonly conversion: HtmlConversion) {}

  readonly contents: ConvertChildren = (nodes, inherited) => trimEdges(this.flow(nodes, inherited));

  /** The blocks among `nodes`, with a paragraph for each run of inline content between them. */
  private flow(nodes: CssElement['children'], inherited: Inherited, parent?: CssElement): Block[] {
    const { conversion } = this;
    const blocks: Block[] = [];
    let run = new InlineRun(conversion);
    const endRun = (): void => {
      const content = run.finish(inherited);
      run = new InlineRun(conversion);
      if (content)
        blocks.push({ kind: 'paragraph', ...conversion.styled(ANONYMOUS), content, title: undefined });
    };
    for (const node of nodes) {
      if (typeof node === 'string') {
        run.text(node, inherited);
        continue;
      }
      const resolved = conversion.resolveStyle(node, this.variantOf(node, inherited, parent));
      if (resolved.display === 'none') continue;
      if (resolved.display === 'inline' && !this.holdsBlocks(node)) run.element(node, resolved, inherited);
      else {
        endRun();
        for (const block of this.blocksOf(node, resolved, inherited)) blocks.push(block);
      }
    }
    endRun();
    return blocks;
  }

  private variantOf({ name }: CssElement, { inItem }: Inherited, parent: CssElement | undefined): Variant {
    if (name === 'code' && parent?.name === 'pre') return 'codeBlock';
    if (name === 'table' && this.conversion.options.ruledTables) return 'ruledTable';
    return inItem && tagOf(name).element === 'list' ? 'nestedList' : 'plain';
  }

  /**
   * Whether an element contains block elements. If an inline one does, it becomes a box, so that they get its
   * styles.
   */
  private holdsBlocks(element: CssElement): boolean {
    let holds = this.blockHolders.get(element);
    if (holds === undefined) {
      holds = element.children.some(
        (child) => typeof child !== 'string' && (!isInline(tagOf(child.name)) || this.holdsBlocks(child)),
      );
      this.blockHolders.set(element, holds);
    }
    return holds;
  }

  private blocksOf(element: CssElement, resolved: ResolvedStyle, outer: Inherited): Block[] {
    const { conversion, contents } = this;
    const { name, attributes, children } = element;
    const { declared } = resolved;
    const tag = tagOf(name);
    if (tag.element === 'list') return listsOf(element, resolved, outer, conversion, contents);
    if (tag.element === 'table') return tableOf(element, resolved, outer, conversion, contents);
    if (name === 'img' && attributes.src?.trim()) return [imageOf(element, declared, conversion)];

    const href = name === 'a' ? attributes.href?.trim() : outer.href;
    const blocks = this.flow(children, { ...inheritedInside(declared, outer), href }, element);
    const styles = Object.keys(declared.all);
    const framed = styles.some((style) => VISIBLE_EDGE.test(style));
    const breaks = styles.some((style) => style.startsWith('break'));
    if (styles.length === 0 || (blocks.length === 0 && !framed && !breaks)) return blocks;
    const [first] = blocks;
    if (blocks.length === 1 && isLooseText(first)) {
      const [only] = first.content;
      // As a block, an image is made to fit the page.
      if (first.content.length === 1 && typeof only === 'object' && only.kind === 'graphic')
        return [this.box(declared, [only])];
      return [{ ...first, declared, title: tag.level ? titleOf(tag.level) : undefined }];
    }
    return [this.box(declared, framed ? trimEdges(blocks) : blocks)];
  }

  private box(declared: Declarations, children: readonly Block[]): Box {
    return { kind: 'box', ...this.conversion.styled(declared), layout: 'block', gap: undefined, children };
  }
}

function isLooseText(block: Block | undefined): block is Paragraph {
  return block?.kind === 'paragraph' && block.declared === ANONYMOUS;
}

function titleOf(level: number): Title {
  return { label: '', level, listed: true, separator: '\u2002', bookmark: undefined };
}
