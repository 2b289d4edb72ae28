import type { ReactElement } from 'react';
import { openSession, type DataSession } from '../src/data/index.js';
import type { Context, TableUse } from '../src/merge/context.js';
import { Merge, planFor, Programs, type BindOptions, type Plan } from '../src/merge/index.js';
import { UNHEARD, type Scope } from '../src/merge/scope.js';
import { FanfoldError, type Location } from '../src/base/diagnostics.js';
import { settle } from '../src/base/pending.js';
import { currentTime } from '../src/render/options.js';
import type { Composer } from '../src/render/template.js';
import { compileTemplate } from '../src/template/compile.js';
import type { TemplateTree, WrittenElement } from '../src/template/syntax.js';
import { Reader } from './data/reader.js';
import { Tools, type Draft } from './data/tools.js';
import { documentIn, repeatedWhole } from './documents.js';
import { faultOf, inJsxTerms, type PlaceFinder } from './faults.js';
import { startRendering, type Rendering } from './react/rendering.js';
import { Shape, Walk } from './shapes/shape.js';
import { fillingOf, type Composition } from './shapes/sites.js';
import { TallyNames } from './shapes/tallies.js';
import { pathOf, Writer } from './shapes/writer.js';

interface Outline {
  readonly tree: TemplateTree;
  readonly draft: Draft;
}

/**
 * Makes a template's tree by rendering its element, with the regions left for later. That takes one pass, unless
 * the code outside the regions reads data or formats: those depend on what the first pass finds declared.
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
    const bind = (tree: TemplateTree, plan: Plan): Merge => {
      try {
        return Merge.of(new Programs(tree), session, options, plan, {
          uses,
          finish: () => composition.tallies.check(),
        });
      } catch (error) {
        throw inJsxTerms(error);
      }
    };
    const { tree, draft } = await this.outline(composition, session, options);
    const tables = [...draft.tables].map((name) => pathOf(name, this.location));
    const plan = await planFor(tree, session, tables);
    if (!draft.touched) return bind(tree, plan);
    if (plan.repeatFor === undefined) {
      const root = bind(tree, plan).rootScope(UNHEARD);
      const final = await this.treeFor(composition, root);
      const other = bind(final, plan).rootScope(UNHEARD);
      // The document may choose its formats by the data.
      return bind(other.formats === root.formats ? final : await this.treeFor(composition, other), plan);
    }
    const start = (scope: Scope, reader: Reader): Rendering =>
      startRendering(this.element, new Tools(scope, reader), undefined);
    return bind(repeatedWhole(tree, composition, start), plan);
  }

  /** The path of its `<Data sample>`. It throws the faults that no data could mend. */
  async sample(): Promise<string | undefined> {
    const session = await openSession(
      {},
      { params: {}, signal: undefined, warn() {}, readsTwice: () => false },
    );
    const options = { params: {}, now: currentTime(), missing: 'error' } as BindOptions;
    let touched = false;
    try {
      return (await this.outline(this.compose([]), session, options, () => (touched = true))).tree.sample;
    } catch (error) {
      // What fails for want of data is tried again when there is some.
      if (touched && error instanceof FanfoldError) return undefined;
      throw error;
    } finally {
      await session.close();
    }
  }

  private compose(uses: TableUse[]): Composition {
    const found = { contents: new Set<never>() };
    const context: Context = {
      helpers: {},
      uses,
      region: undefined,
      outermost: [],
      found,
      unconditional: false,
    };
    return { find: this.find, reader: new Reader(context, this.location), tallies: new TallyNames() };
  }

  /** A document with nothing in it, bound to the data. */
  private blank(session: DataSession, options: BindOptions, plan: Plan): Merge {
    const { location } = this;
    const tree = compileTemplate({
      kind: 'element',
      name: 'document',
      attributes: [],
      children: [],
      location,
    });
    return Merge.of(new Programs(tree), session, options, plan);
  }

  private async outline(
    composition: Composition,
    session: DataSession,
    options: BindOptions,
    onRetry?: () => void,
  ): Promise<Outline> {
    let scope = this.blank(session, options, {}).rootScope(UNHEARD);
    let draft: Draft = { rough: false, touched: false, tables: new Set() };
    try {
      return { tree: await this.treeFor(composition, scope, draft), draft };
    } catch (error) {
      if (!draft.touched) throw error;
      onRetry?.();
    }
    if (session.single) {
      const name = session.single.name ?? 'data';
      const records = this.blank(session, options, { repeatFor: name, alias: name }).records(UNHEARD);
      scope = (await records.next()).value as Scope;
    }
    draft = { rough: true, touched: true, tables: new Set() };
    return { tree: await this.treeFor(composition, scope, draft), draft };
  }

  private async treeFor(composition: Composition, scope: Scope, draft?: Draft): Promise<TemplateTree> {
    const { element, location, find } = this;
    try {
      const rendering = startRendering(element, new Tools(scope, composition.reader, draft), undefined);
      const document = documentIn(await settle(() => rendering.get()), location);
      const { shape, values } = new Walk(new Shape()).item(document, 'other');
      const filling = fillingOf(composition, (index) => () => values[index]);
      return compileTemplate(
        new Writer(shape.tokens(), filling).nodes('other', location)[0] as WrittenElement,
      );
    } catch (error) {
      throw faultOf(error, { culprit: 'The template', location, record: scope.describe(), find });
    }
  }
}
