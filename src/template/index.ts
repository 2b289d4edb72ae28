/**
 * Turns the text of a template into a checked `TemplateTree` for the merge, before any data is read. `parse/` reads
 * the XML and its `{{…}}` tags, `markers/` pairs tags into regions and conditions, `reuse/` expands includes and
 * components, and `compile/` checks the result against the vocabulary. Start with the tree's types in `syntax.ts`,
 * and then at `WrittenTemplate.compile` here.
 */

import { FanfoldError, type ErrorReporter } from '../base/diagnostics.js';
import { REUSE_ELEMENTS } from '../model/vocabulary/reuse.js';
import { compileTemplate } from './compile/index.js';
import { foreignTagWarnings } from './foreign-tags/index.js';
import { regionWarnings } from './markers/widened-regions.js';
import { plainText } from './parse/parts.js';
import { Repairs } from './repair.js';
import { readComponent, type Component } from './reuse/code-components.js';
import { IncludedFiles, needsFile } from './reuse/includes.js';
import { expand, type ComponentSource } from './reuse/index.js';
import {
  elementsIn,
  PARTIAL_TAG,
  type TemplateTree,
  type WrittenElement,
  type WrittenNode,
} from './syntax.js';

/** The most errors to recover from, since each costs another pass over the template. */
const MOST_REPAIRS = 100;

/** A parsed template that is not checked yet, with the components from code and the files that it includes. */
export class WrittenTemplate {
  readonly includes: IncludedFiles;
  private readonly fromCode = new Map<string, ComponentSource>();
  /** The names of all the elements that the template and the components from code use. */
  private readonly names: ReadonlySet<string>;

  constructor(
    private root: WrittenElement,
    components: Readonly<Record<string, Component>> = {},
  ) {
    this.includes = new IncludedFiles(root.location.file);
    for (const [name, component] of Object.entries(components)) {
      if (name === 'document' || Object.hasOwn(REUSE_ELEMENTS, name))
        throw new FanfoldError('usage', `A component cannot be named "${name}".`);
      this.fromCode.set(name, readComponent(name, component));
    }
    this.names = new Set(elementsIn(this.written()).map(({ name }) => name));
  }

  get hasIncludes(): boolean {
    if (!this.names.has(PARTIAL_TAG)) return this.names.has('include');
    const defined = this.partialsInForce();
    return elementsIn(this.written()).some((element) => needsFile(element, defined));
  }

  /** Loads the included files. `read` gives the text of a file by its path from the template's folder. */
  loadIncludes(read: (src: string) => Promise<string>, report?: ErrorReporter): Promise<void> {
    return this.includes.load(this.written(), read, report, this.partialsInForce());
  }

  /** Expands and checks the template, and throws its first error. The includes must have been loaded. */
  compile(): TemplateTree {
    const reuses =
      this.fromCode.size > 0 ||
      ['include', 'component', 'slot', PARTIAL_TAG].some((name) => this.names.has(name));
    const tree = compileTemplate(reuses ? expand(this.root, this.includes, this.fromCode) : this.root);
    const found = [...regionWarnings([tree.document]), ...foreignTagWarnings(tree.document)];
    // A component repeats its warnings wherever it is used.
    const distinct = new Map(found.map((warning) => [JSON.stringify(warning), warning]));
    return { ...tree, warnings: [...(tree.warnings ?? []), ...distinct.values()] };
  }

  /**
   * Compiles the template so as to find all its errors: each is given to `report`, the part in error is removed, and
   * compiling starts again. `verify` may throw further errors. Undefined when a part cannot be removed.
   */
  compileWithRecovery(
    report: ErrorReporter,
    { guesses = false, verify }: { guesses?: boolean; verify?: (tree: TemplateTree) => void } = {},
  ): TemplateTree | undefined {
    const repairs = new Repairs(guesses);
    for (let pass = 0; pass < MOST_REPAIRS; pass++) {
      try {
        const tree = this.compile();
        verify?.(tree);
        return tree;
      } catch (error) {
        if (!(error instanceof FanfoldError)) throw error;
        if (!repairs.caused(error)) report(error);
        if (error.code === 'limit' || !this.repair(error, repairs)) return undefined;
      }
    }
    return undefined;
  }

  /** Removes the part that `error` points to, wherever it was written. False if there is none. */
  private repair(error: FanfoldError, repairs: Repairs): boolean {
    const before = repairs.count;
    const without = (nodes: readonly WrittenNode[]): WrittenNode[] => repairs.without(error, nodes);
    const [root] = without([this.root]);
    if (root?.kind !== 'element') return false;
    this.root = root;
    this.includes.change(without);
    for (const [name, source] of this.fromCode)
      this.fromCode.set(name, { ...source, body: without(source.body) });
    return repairs.count > before;
  }

  /** The partials that are defined for the whole template, and so need no file. */
  private partialsInForce(): Set<string | undefined> {
    const defined = this.root.children.map((node) => {
      if (node.kind !== 'element') return undefined;
      const name =
        node.name === 'component' && node.attributes.find((attribute) => attribute.name === 'name');
      return name ? plainText(name.parts) : node.inline;
    });
    return new Set([...defined, ...this.fromCode.keys()]);
  }

  private written(): WrittenNode[] {
    return [this.root, ...[...this.fromCode.values()].flatMap(({ body }) => body)];
  }
}
