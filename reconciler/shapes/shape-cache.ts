/**
 * Renders regions during the merge, record by record. What is rendered is reduced to its shape (its structure
 * without its values), and each shape is compiled on first sight and then reused.
 */

import { FanfoldError, locate, type Location } from '../../src/base/diagnostics.js';
import type { MergeContext } from '../../src/merge/context.js';
import type { Emit } from '../../src/merge/regions/lazy-sequence.js';
import type { Evaluate, Scope } from '../../src/merge/scope.js';
import { ELEMENTS } from '../../src/model/vocabulary/index.js';
import {
  flattenControls,
  type LateChildren,
  type TemplateNode,
  type WrittenNode,
} from '../../src/template/syntax.js';
import { DataReader } from '../data/reader.js';
import { RecordHelpers } from '../data/record-helpers.js';
import { inJsxTerms, templateErrorOf, type PlaceFinder } from '../errors.js';
import { startRendering, type Body, type Rendering } from '../react/index.js';
import type { Rendered, RenderedElement } from '../tree.js';
import { componentName } from '../vocabulary.js';
import { RenderingCache } from './rendering-cache.js';
import { ShapeWriter, type Filling } from './shape-writer.js';
import { ContentShape, ShapeWalk, type Slot } from './shape.js';
import type { TallyNames } from './tallies.js';

/** A cache is emptied when its shapes come to this many tokens, so that memory stays flat. */
const MAX_TOKENS = 20_000;

type Build = (nodes: readonly TemplateNode[], context: MergeContext) => Emit<unknown>;

/** What all parts of a JSX template share during one render. */
export interface Composition {
  readonly find: PlaceFinder;
  /** For the functions given as props. */
  readonly reader: DataReader;
  readonly tallies: TallyNames;
}

/** The compiled shapes of one place in the template whose content is rendered during the merge. */
export class ShapeCache<Compiled> {
  private shapes = new ContentShape<Compiled>();
  private tokens = 0;

  constructor(
    private readonly composition: Composition,
    private readonly slot: Slot,
    private readonly location: Location,
    private readonly compile: (nodes: readonly WrittenNode[]) => Compiled,
  ) {}

  /** The content's compiled shape, and a scope in which that finds its values. */
  fill(content: readonly Rendered[] | RenderedElement, scope: Scope): [Compiled, Scope] {
    if (this.tokens > MAX_TOKENS) [this.shapes, this.tokens] = [new ContentShape(), 0];
    const walk = new ShapeWalk(this.shapes);
    try {
      // A lone element gains nothing from being compiled apart from its parent.
      if (Array.isArray(content)) walk.content(content, this.slot, content.length === 1);
      else walk.item(content as RenderedElement, this.slot);
      this.tokens += walk.added;
      walk.shape.compiled ??= this.compile(
        new ShapeWriter(walk.shape.tokens(), fillingOf(this.composition, valuesOf(this))).nodes(
          this.slot,
          this.location,
        ),
      );
    } catch (error) {
      throw locate(inJsxTerms(error), this.location, scope.describe());
    }
    const inner = scope.copy({});
    inner.handle = scope.handle;
    inner.supplies = { owner: this, values: walk.values, outer: scope.supplies };
    return [walk.shape.compiled, inner];
  }
}

/** Reads a hole's value from the nearest scope that `owner` has filled. */
function valuesOf(owner: object): Filling['value'] {
  return (index) => (scope) => {
    let supplies = scope.supplies!;
    while (supplies.owner !== owner) supplies = supplies.outer!;
    return supplies.values[index];
  };
}

/**
 * Refuses headers, footers, areas and columns directly in a region: their parent needs them before any record is
 * read.
 */
function refuseMisplaced(nodes: readonly TemplateNode[], slot: Slot): void {
  for (const node of slot === 'block' || slot === 'table' ? flattenControls(nodes) : []) {
    if (node.kind !== 'element' || node.name === 'row' || node.name === 'toc') continue;
    if (ELEMENTS[node.name]!.standsIn.includes('block')) continue;
    const hint =
      node.name === 'section'
        ? 'Use a <GroupRegion> directly in the <Document>.'
        : 'Put the region inside it, or repeat it with the helper records.';
    const message = `<${componentName(node.name)}> cannot stand directly in this region.`;
    throw new FanfoldError('invalid-structure', message, { location: node.location, hint });
  }
}

/**
 * Keeps the list of table uses from growing with each new shape. Two of each are enough to tell "once" from "more
 * often".
 */
function trimUses({ uses }: MergeContext): void {
  if (uses.length < 1000) return;
  const names = uses.map(({ path, nested }) => `${nested} ${path.parts.join('.')}`);
  const isEarly = (name: string, index: number): boolean =>
    index <= names.indexOf(name, names.indexOf(name) + 1);
  const kept = uses.filter(
    (_, index) => names.indexOf(names[index]!) === index || isEarly(names[index]!, index),
  );
  uses.splice(0, uses.length, ...kept);
}

function shapeCacheFor(
  composition: Composition,
  [late, build, outer]: [LateChildren, unknown, unknown],
  slot: Slot,
  location: Location,
): ShapeCache<Emit<unknown>> {
  // The content counts as conditional, since code may leave out any of it.
  const context = { ...(outer as MergeContext), unconditional: false };
  return new ShapeCache(composition, slot, location, (written) => {
    const nodes = late.prepare(written);
    refuseMisplaced(nodes, slot);
    trimUses(context);
    return (build as Build)(nodes, context);
  });
}

/** Gives `ShapeWriter` the code that runs during the merge: function props, series of blocks, and regions. */
export function fillingOf(composition: Composition, value: Filling['value']): Filling {
  const { find, tallies } = composition;
  return {
    tallies,
    value,
    call(work, scope, { name, location, computing }) {
      const helpers = new RecordHelpers(scope, composition.reader);
      // The function may close over outer records, so a chart that uses it must not be cached by its table alone.
      if (computing === undefined) scope.frame.escaped = true;
      try {
        const result = (work as (record: unknown, helpers: RecordHelpers) => unknown)(
          helpers.current(computing),
          helpers,
        );
        return name === 'value' || name === 'sort' || name === 'start' ? helpers.withColumn(result) : result;
      } catch (error) {
        const culprit = computing ? `The computed field ${computing}` : `The function given as ${name}`;
        throw templateErrorOf(error, { culprit, location, record: scope.describe(), find });
      }
    },
    run: (itemsIn, slot, location) =>
      function (this: LateChildren, build, context): Emit<unknown> {
        const cache = shapeCacheFor(composition, [this, build, context], slot, location);
        return (scope, out) => {
          for (const item of itemsIn(scope)) {
            const [emit, inner] = cache.fill(item, scope);
            emit(inner, out);
          }
        };
      },
    region: ({ item: itemIn, prop, running, name }, slot, location) =>
      function (this: LateChildren, build, context): Emit<unknown> {
        const cache = shapeCacheFor(composition, [this, build, context], slot, location);
        const reader = new DataReader(context as MergeContext, location, running);
        const whole = !['document', 'block', 'table', 'list'].includes(slot);
        const renderedIn: Evaluate<Rendered[]> = (scope) => {
          const item = itemIn(scope);
          const start = (): Rendering =>
            startRendering(item.props[prop] as Body, new RecordHelpers(scope, reader), item.providers);
          const known = ((item.renderings ??= {})[prop] ??= new RenderingCache()) as RenderingCache;
          try {
            return known.get(scope, whole, start);
          } catch (error) {
            throw templateErrorOf(error, {
              culprit: `The region ${name}`,
              location,
              record: scope.describe(),
              find,
            });
          }
        };
        return (scope, out) => {
          const [emit, inner] = cache.fill(renderedIn(scope), scope);
          emit(inner, out);
        };
      },
  };
}
