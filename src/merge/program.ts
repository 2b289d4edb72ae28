/**
 * Compiles a whole template into closures, and finds its primary region: the one whose records the document is
 * about, such as the invoices of a run of invoices.
 */

import { FanfoldError, type Warning } from '../base/diagnostics.js';
import { looseName } from '../base/names.js';
import type { Conformance } from '../model/conformance.js';
import type { Metadata, TopLevelNode } from '../model/nodes.js';
import { isFileSetting } from '../template/compile/sections.js';
import { pathFromName } from '../template/parse/expression.js';
import {
  constantOf,
  isControl,
  type Region,
  type TemplateDataSource,
  type TemplateNode,
  type TemplateTree,
} from '../template/syntax.js';
import type { CustomHelper, MergeContext, MergeInspector, TableUse } from './context.js';
import { compileAttribute, compileText, compileValue } from './elements/attributes.js';
import { compileDocumentLocale, compileLanguage } from './elements/locale.js';
import { compileParts } from './elements/sections.js';
import { filterMismatches } from './expressions/filter-mismatches.js';
import { handlebarsHelperNamed } from './expressions/handlebars-helpers.js';
import { nameOf } from './expressions/lookup.js';
import { PathUses } from './expressions/path-uses.js';
import { labelOf, sameTable } from './expressions/paths.js';
import type { Emit, Entry } from './regions/lazy-sequence.js';
import { compileKey, type RecordSelection } from './regions/selection.js';
import type { CompiledSource, Evaluate } from './scope.js';

/** The regions that are inside no other, in order. File settings print nothing, so their regions do not count. */
export function outermostRegions(nodes: readonly TemplateNode[]): Region<TemplateNode>[] {
  return regionsOverFields(nodes).filter(({ block }) => !block);
}

/** The outermost `{{#name}}` blocks. They may be over a list, and stand in for regions where a template has none. */
export function outermostBlocks(
  nodes: readonly TemplateNode[],
  helpers: Readonly<Record<string, CustomHelper>> | undefined,
): Region<TemplateNode>[] {
  return regionsOverFields(nodes).filter(
    ({ block, children }) =>
      block?.args.length === 0 && children.length > 0 && !handlebarsHelperNamed(block.name, helpers),
  );
}

function regionsOverFields(nodes: readonly TemplateNode[]): Region<TemplateNode>[] {
  return nodes.flatMap((node) => {
    if (isFileSetting(node)) return [];
    if (node.kind === 'if') return regionsOverFields([...node.children, ...(node.otherwise ?? [])]);
    if (node.kind !== 'region') return node.kind === 'element' ? regionsOverFields(node.children) : [];
    const { form, source, value, hash } = node;
    // A partial with no context of its own reads the same record, apart from the names in its hash.
    if (hash && source.parts.length === 0 && source.depth === 0)
      return regionsOverFields(node.children).filter((inner) => !hash.has(inner.source.parts[0] ?? ''));
    return form === 'with' || value ? [] : [node];
  });
}

/** The regions in and around attachments that stand in no other region. */
function attachedRegions(nodes: readonly TemplateNode[]): Region<TemplateNode>[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'region') return isFileSetting(node) ? [node] : [];
    if (node.kind === 'if') return attachedRegions([...node.children, ...(node.otherwise ?? [])]);
    if (node.kind !== 'element') return [];
    return (isFileSetting(node) ? outermostRegions : attachedRegions)(node.children);
  });
}

/** A template compiled into closures, ready for any number of renders. */
export class Program {
  readonly parts: Emit<Entry<TopLevelNode>[]>;
  readonly metadata: Evaluate<Metadata>;
  readonly sources: readonly CompiledSource[];
  /** The region whose records the document is about, if there is one. */
  readonly primary: RecordSelection | undefined;
  /** The labels of the regions that could each be the primary one. Empty unless there are several. */
  readonly competingRegions: readonly string[];
  readonly warnings: readonly Warning[];
  /** Whether there are tables of contents for the whole document, for each record, or both. */
  readonly contents = new Set<'document' | 'record'>();
  /** The document's `time-zone`, which may come from the data. */
  readonly timeZone: Evaluate<string | undefined>;
  readonly paths: PathUses;
  private readonly uses: TableUse[] = [];

  /** With `repeatFor`, the whole document repeats for each record of the table of that name. */
  constructor(
    readonly tree: TemplateTree & { readonly inspector?: MergeInspector },
    helpers: Readonly<Record<string, CustomHelper>>,
    repeatFor?: string,
  ) {
    const { document } = tree;
    const { location } = document;
    const source = { ...pathFromName('', location), parts: [repeatFor ?? ''] };
    this.paths = new PathUses(source);
    const whole: Region<TemplateNode> = {
      kind: 'region',
      form: 'group',
      source,
      options: new Map(),
      aliases: [],
      children: document.children,
      otherwise: undefined,
      location,
    };
    const nodes = repeatFor === undefined ? document.children : [whole];
    const regions = outermostRegions(nodes);
    const groups = regions.filter(
      (region) => outermostRegions(nodes.filter(isControl)).includes(region) && region.form === 'group',
    );
    const candidates =
      groups.length > 0 ? groups : regions.length > 0 ? regions : outermostBlocks(nodes, helpers);
    const isOutermost = (region: Region<TemplateNode>): boolean =>
      candidates.length > 0 && sameTable(region.source, candidates[0]!.source);
    const outermost = candidates.filter(isOutermost);
    const choices = new Set(
      candidates.map(({ source: table, options }) =>
        [
          labelOf(sameTable(table, outermost[0]!.source) ? outermost[0]!.source : table),
          ...['where', 'by'].flatMap((name) =>
            options.has(name) ? [`${name}=${labelOf(options.get(name)!)}`] : [],
          ),
        ].join(' '),
      ),
    );
    this.competingRegions = choices.size > 1 ? [...choices] : [];

    const context: MergeContext = {
      helpers,
      uses: this.uses,
      region: undefined,
      // An attachment that lists the records lists only those that its file is about.
      outermost: [...outermost, ...attachedRegions(nodes).filter(isOutermost)],
      found: { contents: this.contents, paths: this.paths },
      isArchival: Boolean(constantOf<Conformance>(tree.document, 'conformance')?.archive),
      unconditional: true,
      compileValue,
      compileText,
      inspector: tree.inspector,
      recovers: tree.inspector !== undefined,
    };
    this.parts = compileParts(document, nodes, context);
    this.primary = context.found.primary as RecordSelection | undefined;
    this.sources = tree.sources.map((declaration) => compileSource(declaration, context));
    const inRecord = { ...(this.primary?.inside ?? context), recovers: false };
    const [title, author, subject, keywords] = ['title', 'author', 'subject', 'keywords'].map((name) =>
      compileAttribute<string>(document, name, inRecord),
    );
    this.timeZone = compileAttribute<string>(document, 'time-zone', inRecord);
    const [localeIn, lang] = [compileDocumentLocale(document, inRecord), compileLanguage(document, inRecord)];
    const metadataIn: Evaluate<Metadata> = (scope) => ({
      title: title!(scope),
      author: author!(scope),
      subject: subject!(scope),
      keywords: keywords!(scope),
      lang: lang(scope),
    });
    this.metadata = (scope) => metadataIn(localeIn(scope));
    this.warnings = [...(tree.warnings ?? []), ...filterMismatches(this.uses)];
  }

  /**
   * Whether a table may be read more than once, under any of these names. A top-level table (`atRoot`) that is used
   * inside a region is read again for each record.
   */
  readsTwice(names: readonly string[], atRoot: boolean, more: readonly TableUse[] = []): boolean {
    const wanted = names.map(looseName);
    const through = this.tree.sources.filter(({ name, from = name }) => wanted.includes(looseName(from)));
    const all = [...wanted, ...through.map(({ name }) => looseName(name))];
    const isWanted = ({ path }: TableUse): boolean => all.includes(looseName(path.parts.at(-1) ?? ''));
    const uses = [...this.uses, ...more].filter(isWanted);
    return uses.length > 1 || through.length > 1 || (atRoot && uses.some(({ nested }) => nested));
  }
}

function compileSource(declaration: TemplateDataSource, outer: MergeContext): CompiledSource {
  const { name, key, location } = declaration;
  const context: MergeContext = {
    ...outer,
    recovers: false,
    region: { form: 'with', outer: undefined, runningTotals: [], last: false },
  };
  return {
    ...nameOf(name),
    declaration,
    computed: [...declaration.computed].map(([field, parts]) => ({
      ...nameOf(field),
      evaluate: compileValue(parts, { ...context, computing: looseName(field) }),
    })),
    key: key === undefined ? undefined : compileKey({ kind: 'literal', value: key, location }, context),
  };
}

/** The error for a render that has nothing to print. */
export function noRecords(selection: RecordSelection | undefined): FanfoldError {
  const what = selection ? `${labelOf(selection.head.source)} has no records` : 'The template gives no pages';
  return new FanfoldError('no-records', `${what}, so there is nothing to print.`, {
    location: selection?.location,
    hint: 'Check the data and any where. An {{else}} in the region prints when it is empty.',
  });
}
