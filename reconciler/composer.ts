/** Turns a JSX template and its data into a merge, by rendering all that lies outside the regions. */

import type { ReactElement } from 'react';
import { FanfoldError, type Location } from '../src/base/diagnostics.js';
import { settle } from '../src/base/pending.js';
import { openSession, type DataSession } from '../src/data/index.js';
import type { MergeContext, TableUse } from '../src/merge/context.js';
import { Merge, ProgramCache, type BindOptions, type SingleTablePlan } from '../src/merge/index.js';
import { planFor } from '../src/merge/plan.js';
import { SILENT_LISTENER, type Scope } from '../src/merge/scope.js';
import { currentTime } from '../src/render/options.js';
import type { Composer } from '../src/render/template.js';
import { compileTemplate } from '../src/template/compile/index.js';
import type { TemplateTree, WrittenElement } from '../src/template/syntax.js';
import { DataReader } from './data/reader.js';
import { RecordHelpers, type FirstPass } from './data/record-helpers.js';
import { inJsxTerms, templateErrorOf, type PlaceFinder } from './errors.js';
import { startRendering, type Rendering } from './react/index.js';
import { fillingOf, type Composition } from './shapes/shape-cache.js';
import { pathOf, ShapeWriter } from './shapes/shape-writer.js';
import { ContentShape, ShapeWalk } from './shapes/shape.js';
import { TallyNames } from './shapes/tallies.js';
import { documentIn, mayReadRecord, repeatedWhole } from './whole-document.js';

/** The tree from a first pass over the template, and what that pass asked for. */
interface FirstTree {
  readonly tree: TemplateTree;
  readonly firstPass: FirstPass;
}

/**
 * Makes a template's tree by rendering its element, with the regions left for later. One pass is enough unless code
 * outside the regions reads data or formats values: both depend on the sources and the locale that the first pass
 * finds declared, so the template is then rendered again.
 */
export class JsxComposer implements Composer {
  constructor(
    private readonly element: ReactElement,
    private readonly location: Location,
    private readonly find: PlaceFinder,
    readonly files: () => readonly string[] = () => [],
    readonly protects = false,
  ) {}

  async bind(session: DataSession, options: BindOptions): Promise<Merge> {
    const uses: TableUse[] = [];
    const composition = this.compose(uses);
    const bind = (tree: TemplateTree, plan: SingleTablePlan): Merge => {
      try {
        return Merge.of(new ProgramCache(tree), session, options, plan, {
          uses,
          finish: () => composition.tallies.check(),
        });
      } catch (error) {
        throw inJsxTerms(error);
      }
    };
    const { tree, firstPass } = await this.firstTree(composition, session, options);
    const tables = [...firstPass.tables].map((name) => pathOf(name, this.location));
    const record = Boolean(firstPass.usedRecord || options.usesRecords);
    const plan = await planFor(tree, session, { tables, record });
    if (!firstPass.usedData) return bind(tree, plan);
    if (plan.repeatFor === undefined) {
      const root = bind(tree, plan).rootScope(SILENT_LISTENER);
      const final = await this.treeFor(composition, root);
      const other = bind(final, plan).rootScope(SILENT_LISTENER);
      // The document may take its locale, currency or time zone from the data, which needs one more pass.
      return bind(other.formats === root.formats ? final : await this.treeFor(composition, other), plan);
    }
    const start = (scope: Scope, reader: DataReader): Rendering =>
      startRendering(this.element, new RecordHelpers(scope, reader), undefined);
    return bind(repeatedWhole(tree, composition, start), plan);
  }

  /** The path in the template's `<Data sample>`. Throws only those errors that no data could mend. */
  async sample(): Promise<string | undefined> {
    const session = await openSession(
      {},
      { params: {}, signal: undefined, warn() {}, readsTwice: () => false },
    );
    const options = { params: {}, now: currentTime(), missing: 'error' } as BindOptions;
    let usedData = false;
    try {
      return (await this.firstTree(this.compose([]), session, options, () => (usedData = true))).tree.sample;
    } catch (error) {
      // A template that failed for lack of data is rendered again when there is some.
      if (usedData && error instanceof FanfoldError) return undefined;
      throw error;
    } finally {
      await session.close();
    }
  }

  private compose(uses: TableUse[]): Composition {
    const found = { contents: new Set<never>() };
    const context: MergeContext = {
      helpers: {},
      uses,
      region: undefined,
      outermost: [],
      found,
      unconditional: false,
    };
    return { find: this.find, reader: new DataReader(context, this.location), tallies: new TallyNames() };
  }

  /** An empty document bound to the data. It supplies a scope to render in before the real tree exists. */
  private blank(session: DataSession, options: BindOptions, plan: SingleTablePlan): Merge {
    const { location } = this;
    const tree = compileTemplate({
      kind: 'element',
      name: 'document',
      attributes: [],
      children: [],
      location,
    });
    return Merge.of(new ProgramCache(tree), session, options, plan);
  }

  /** Renders with placeholders for the data. If the template fails on those, renders again with real data. */
  private async firstTree(
    composition: Composition,
    session: DataSession,
    options: BindOptions,
    onRetry?: () => void,
  ): Promise<FirstTree> {
    let scope = this.blank(session, options, {}).rootScope(SILENT_LISTENER);
    let firstPass: FirstPass = { lenient: false, usedData: false, tables: new Set() };
    try {
      return { tree: await this.treeFor(composition, scope, firstPass), firstPass };
    } catch (error) {
      if (!firstPass.usedData) throw error;
      onRetry?.();
    }
    if (session.single) {
      const name = session.single.name ?? 'data';
      const records = this.blank(session, options, { repeatFor: name, alias: name }).records(SILENT_LISTENER);
      scope = (await records.next()).value as Scope;
    }
    firstPass = { lenient: true, usedData: true, tables: new Set() };
    return { tree: await this.treeFor(composition, scope, firstPass), firstPass };
  }

  private async treeFor(
    composition: Composition,
    scope: Scope,
    firstPass?: FirstPass,
  ): Promise<TemplateTree> {
    const { element, location, find } = this;
    try {
      const rendering = startRendering(
        element,
        new RecordHelpers(scope, composition.reader, firstPass),
        undefined,
      );
      const document = documentIn(await settle(() => rendering.get()), location);
      if (firstPass && mayReadRecord(document)) firstPass.usedRecord = true;
      const { shape, values } = new ShapeWalk(new ContentShape()).item(document, 'other');
      const filling = fillingOf(composition, (index) => () => values[index]);
      return compileTemplate(
        new ShapeWriter(shape.tokens(), filling).nodes('other', location)[0] as WrittenElement,
      );
    } catch (error) {
      throw templateErrorOf(error, { culprit: 'The template', location, record: scope.describe(), find });
    }
  }
}
