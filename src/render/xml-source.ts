/**
 * Keeps an XML template's source, since a render may bring components or permissions that it has to be
 * compiled again for.
 */
import { FanfoldError } from '../base/diagnostics.js';
import { decodeXml } from '../platform/decode.js';
import { compileTemplate } from '../template/compile/index.js';
import { WrittenTemplate } from '../template/index.js';
import { elementsIn, type TemplateTree, type WrittenElement, type WrittenNode } from '../template/syntax.js';
import type { RenderOptions } from './options.js';
import { ResourceLoader } from './resources.js';

/** The options that decide what a template consists of. Given when it is loaded, they serve all its renders. */
export type LoadOptions = Pick<RenderOptions, 'components' | 'resolve' | 'root' | 'allow'> & {
  /** For a PDF form: draws its fields into the pages, so that they can no longer be edited. */
  readonly flatten?: boolean;
  /** For a Word document: the bookmarks to fill from the fields of their names, or `true` for all. */
  readonly bookmarks?: boolean | readonly string[];
};

/** Errors that need not be final when a template is loaded, since a render's options may make the file readable. */
const UNREAD = ['file-not-found', 'file-unreadable', 'not-allowed'];

/** Built-in elements that came after the first release. A program may bring components of these names to a render. */
const NEWER_ELEMENTS = ['crosstab', 'messages'];

function liesInNewerElement({ location }: FanfoldError, root: WrittenElement): boolean {
  const holds = (node: WrittenNode): boolean =>
    node.location === location ||
    (node.kind === 'element' && node.attributes.some((attribute) => attribute.location === location)) ||
    ('children' in node && node.children.some(holds));
  return elementsIn([root]).some((element) => NEWER_ELEMENTS.includes(element.name) && holds(element));
}

export function includeReader(folder: string, options: LoadOptions): (src: string) => Promise<string> {
  const resources = new ResourceLoader(folder, [], { ...options, signal: undefined });
  return async (src) => decodeXml((await resources.load({ src, merged: false }, 'include')).bytes, src);
}

/** An XML template, compiled for the components and the rules for reading files that a render comes with. */
export class XmlSource {
  /** The paths of the files that it included when it was last compiled, from its folder. */
  includes: readonly string[] = [];
  private readonly hasIncludes: boolean;
  private last: { readonly policy: readonly unknown[]; readonly tree: Promise<TemplateTree> } | undefined;

  constructor(
    private readonly root: WrittenElement,
    private readonly folder: string,
    private readonly own: LoadOptions,
  ) {
    this.hasIncludes = new WrittenTemplate(root, own.components).hasIncludes;
  }

  /** The options of a render, over those that the template was loaded with. */
  optionsFor<Options extends LoadOptions>(options: Options): Options {
    const { resolve = this.own.resolve, root = this.own.root, allow = this.own.allow } = options;
    return { ...options, resolve, root, allow };
  }

  /** Compiles the template unless it has includes, which need files read. Throws the errors that no render could mend. */
  compileAtOnce(): TemplateTree {
    return this.hasIncludes
      ? this.empty()
      : this.compileEarly(new WrittenTemplate(this.root, this.own.components));
  }

  /** Compiles the template with its includes. Until a render has said where they may lie, only its own folder is read. */
  async compileAtLoad(): Promise<TemplateTree> {
    const draft = new WrittenTemplate(this.root, this.own.components);
    const { root = this.folder } = this.own;
    await draft.loadIncludes(includeReader(this.folder, { ...this.own, root }));
    this.includes = draft.includes.sources;
    try {
      return this.compileEarly(draft);
    } catch (error) {
      if (error instanceof FanfoldError && UNREAD.includes(error.code)) return this.empty();
      throw error;
    }
  }

  treeFor(options: LoadOptions): Promise<TemplateTree> {
    const policy = this.policyOf(options);
    if (this.last?.policy.every((rule, index) => rule === policy[index])) return this.last.tree;
    const draft = new WrittenTemplate(this.root, { ...this.own.components, ...options.components });
    const tree = draft.loadIncludes(includeReader(this.folder, this.optionsFor(options))).then(() => {
      this.includes = draft.includes.sources;
      return draft.compile();
    });
    this.last = { policy, tree };
    tree.catch(() => (this.last = undefined));
    return tree;
  }

  private policyOf(options: LoadOptions): unknown[] {
    const { components = this.own.components } = options;
    const { resolve, root, allow } = this.optionsFor(options);
    const mayInclude = this.hasIncludes || components !== undefined;
    return [components, ...(mayInclude ? [resolve, root, allow?.join('\0')] : [])];
  }

  /** An unknown element may be a component that comes with the render, unless the components are known already. */
  private compileEarly(draft: WrittenTemplate): TemplateTree {
    let complete = true;
    const tree = draft.compileWithRecovery((error) => {
      const mayBeComponent = error.code === 'unknown-element' || liesInNewerElement(error, this.root);
      if (!mayBeComponent || this.own.components) throw error;
      complete = false;
    });
    if (tree && complete) this.last = { policy: this.policyOf({}), tree: Promise.resolve(tree) };
    return tree ?? this.empty();
  }

  private empty(): TemplateTree {
    return compileTemplate({ ...this.root, attributes: [], children: [] });
  }
}
