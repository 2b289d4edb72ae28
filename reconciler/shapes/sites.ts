import type { Context } from '../../src/merge/context.js';
import type { Emit } from '../../src/merge/regions/feed.js';
import type { Evaluate, Scope } from '../../src/merge/scope.js';
import { FanfoldError, locate, type Location } from '../../src/base/diagnostics.js';
import { ELEMENTS } from '../../src/model/vocabulary/index.js';
import {
  throughControls,
  type Late,
  type TemplateNode,
  type WrittenNode,
} from '../../src/template/syntax.js';
import { Reader } from '../data/reader.js';
import { Tools } from '../data/tools.js';
import { faultOf, inJsxTerms, type PlaceFinder } from '../faults.js';
import { startRendering, type Body, type Rendering } from '../react/rendering.js';
import type { Item, Rendered } from '../tree.js';
import { componentName } from '../vocabulary.js';
import { Renderings } from './renderings.js';
import { Shape, Walk, type Slot } from './shape.js';
import type { TallyNames } from './tallies.js';
import { Writer, type Filling } from './writer.js';

/** A place forgets its shapes when they come to this many tokens. */
const MAX_TOKENS = 20_000;

type Build = (nodes: readonly TemplateNode[], context: Context) => Emit<unknown>;

/** What the pieces of one reading of a template share. */
export interface Composition {
  readonly find: PlaceFinder;
  /** For the functions given as props. */
  readonly reader: Reader;
  readonly tallies: TallyNames;
}

/** A place in the template whose content is rendered while it is merged. It compiles each shape that turns up. */
export class Site<Compiled> {
  private shapes = new Shape<Compiled>();
  private tokens = 0;

  constructor(
    private readonly composition: Composition,
    private readonly slot: Slot,
    private readonly location: Location,
    private readonly compile: (nodes: readonly WrittenNode[]) => Compiled,
  ) {}

  /** The content's compiled shape, and a scope in which that finds its values. */
  fill(content: readonly Rendered[] | Item, scope: Scope): [Compiled, Scope] {
    if (this.tokens > MAX_TOKENS) [this.shapes, this.tokens] = [new Shape(), 0];
    const walk = new Walk(this.shapes);
    try {
      // A piece that is one element gains nothing from setting it apart.
      if (Array.isArray(content)) walk.content(content, this.slot, content.length === 1);
      else walk.item(content as Item, this.slot);
      this.tokens += walk.added;
      walk.shape.compiled ??= this.compile(
        new Writer(walk.shape.tokens(), fillingOf(this.composition, valuesOf(this))).nodes(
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

function valuesOf(owner: object): Filling['value'] {
  return (index) => (scope) => {
    let supplies = scope.supplies!;
    while (supplies.owner !== owner) supplies = supplies.outer!;
    return supplies.values[index];
  };
}

/** Headers, footers, areas and columns are taken out of their parent before any record is read. */
function refuseStrays(nodes: readonly TemplateNode[], slot: Slot): void {
  for (const node of slot === 'block' || slot === 'table' ? throughControls(nodes) : []) {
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

/** Only whether a table is read once or more often matters, however many shapes have read it. */
function trimUses({ uses }: Context): void {
  if (uses.length < 1000) return;
  const names = uses.map(({ path, nested }) => `${nested} ${path.parts.join('.')}`);
  const isEarly = (name: string, index: number): boolean =>
    index <= names.indexOf(name, names.indexOf(name) + 1);
  const kept = uses.filter(
    (_, index) => names.indexOf(names[index]!) === index || isEarly(names[index]!, index),
  );
  uses.splice(0, uses.length, ...kept);
}

function siteOf(
  composition: Composition,
  [late, build, outer]: [Late, unknown, unknown],
  slot: Slot,
  location: Location,
): Site<Emit<unknown>> {
  // Code may have left out any of it.
  const context = { ...(outer as Context), unconditional: false };
  return new Site(composition, slot, location, (written) => {
    const nodes = late.prepare(written);
    refuseStrays(nodes, slot);
    trimUses(context);
    return (build as Build)(nodes, context);
  });
}

export function fillingOf(composition: Composition, value: Filling['value']): Filling {
  const { find, tallies } = composition;
  return {
    tallies,
    value,
    call(work, scope, { name, location, computing }) {
      const tools = new Tools(scope, composition.reader);
      // It may close over the records around it, so a chart must not be remembered for its table alone.
      if (computing === undefined) scope.frame.escaped = true;
      try {
        const result = (work as (record: unknown, tools: Tools) => unknown)(tools.current(computing), tools);
        return name === 'value' || name === 'sort' || name === 'start' ? tools.read(result) : result;
      } catch (error) {
        const culprit = computing ? `The computed field ${computing}` : `The function given as ${name}`;
        throw faultOf(error, { culprit, location, record: scope.describe(), find });
      }
    },
    run: (itemsIn, slot, location) =>
      function (this: Late, build, context): Emit<unknown> {
        const site = siteOf(composition, [this, build, context], slot, location);
        return (scope, out) => {
          for (const item of itemsIn(scope)) {
            const [emit, inner] = site.fill(item, scope);
            emit(inner, out);
          }
        };
      },
    region: ({ item: itemIn, prop, running, name }, slot, location) =>
      function (this: Late, build, context): Emit<unknown> {
        const site = siteOf(composition, [this, build, context], slot, location);
        const reader = new Reader(context as Context, location, running);
        const whole = !['document', 'block', 'table', 'list'].includes(slot);
        const renderedIn: Evaluate<Rendered[]> = (scope) => {
          const item = itemIn(scope);
          const start = (): Rendering =>
            startRendering(item.props[prop] as Body, new Tools(scope, reader), item.providers);
          const known = ((item.renderings ??= {})[prop] ??= new Renderings()) as Renderings;
          try {
            return known.get(scope, whole, start);
          } catch (error) {
            throw faultOf(error, { culprit: `The region ${name}`, location, record: scope.describe(), find });
          }
        };
        return (scope, out) => {
          const [emit, inner] = site.fill(renderedIn(scope), scope);
          emit(inner, out);
        };
      },
  };
}
