import { FanfoldError } from '../../base/diagnostics.js';
import type { Condition, Region } from '../../template/syntax.js';
import type { Context } from '../context.js';
import { compileExpression, compileTest, located } from '../expressions/expressions.js';
import { allAtOnce, inTurn, Producer, type Emit, type Entry } from './feed.js';
import { watchingSecurity } from './guards.js';
import { labelOf } from '../expressions/paths.js';
import type { Records } from './record-cursor.js';
import { Selection } from './records.js';
import type { Scope } from '../scope.js';
import { print } from '../expressions/values.js';

/** Regions and conditions, around any kind of content. */

/** More rows than this are merged as layout asks for them, even when they are in memory. */
const MERGED_AT_ONCE = 100;

type Control<Node> = Condition<Node> | Region<Node>;
type Tree<Leaf> = Leaf | Condition<Tree<Leaf>> | Region<Tree<Leaf>>;
type CompileLeaf<Leaf, Out> = (leaf: Leaf, context: Context) => Emit<Out>;

const NOTHING = (): void => {};

function isControl<Leaf extends { kind: string }>(node: Tree<Leaf>): node is Control<Tree<Leaf>> {
  return node.kind === 'if' || node.kind === 'region';
}

function compileCondition<Node, Out>(
  node: Condition<Node>,
  context: Context,
  compile: (nodes: readonly Node[], context: Context) => Emit<Out>,
): Emit<Out> {
  if (node.late) return node.late.compile(compile, context) as Emit<Out>;
  const test = watchingSecurity(
    node,
    located(compileTest(node.test, context, 'all'), node.location),
    context,
  );
  const inside = { ...context, unconditional: false };
  const [children, otherwise] = [
    compile(node.children, inside),
    node.otherwise ? compile(node.otherwise, inside) : NOTHING,
  ];
  return (scope, out) => (test(scope) !== node.negated ? children : otherwise)(scope, out);
}

/** Tells the job of a record of the outermost region, once however often its step is run. */
function announcing<Out>(body: Emit<Out>): Emit<Out> {
  return (scope, out) => {
    const { run } = scope;
    const fresh = run.pinned ? run.announced === 0 : scope.index === run.announced;
    body(scope, out);
    if (!fresh) return;
    run.meet(scope);
    run.announced++;
    run.listener.record('start', scope);
    run.listener.record('end', scope);
  };
}

function prepare<Node>(
  node: Region<Node>,
  context: Context,
): { selection: Selection; outermost: boolean; primary: boolean } {
  const selection = new Selection(node, context);
  const place = context.outermost.indexOf(node);
  if (place === 0) context.found.primary = selection;
  return { selection, outermost: place >= 0, primary: place === 0 };
}

/** Compiles content that is needed whole: text, and the cells of a row. `separate` adds a region's separator. */
export function compileWhole<Leaf extends { kind: string }, Out>(
  nodes: readonly Tree<Leaf>[],
  context: Context,
  compileLeaf: CompileLeaf<Leaf, Out>,
  separate?: (text: string, out: Out) => void,
): Emit<Out> {
  const compile = (list: readonly Tree<Leaf>[], inner: Context): Emit<Out> =>
    compileWhole(list, inner, compileLeaf, separate);
  const compileRegion = (node: Region<Tree<Leaf>>): Emit<Out> => {
    const { selection, outermost, primary } = prepare(node, context);
    const between = separatorOf(node, context, separate !== undefined);
    const content = compile(node.children, selection.inside);
    const body = primary ? announcing(content) : content;
    const otherwise = node.otherwise ? compile(node.otherwise, context) : NOTHING;
    return (scope, out) => {
      if (outermost && scope.run.pinned) return body(scope, out);
      const records = selection.open(scope, {
        whole: true,
        limit: outermost ? scope.run.binding.limit : undefined,
      });
      for (let record = records.peek(); record; records.advance(), record = records.peek()) {
        if (between && record.index > 0) separate!(between(scope), out);
        body(record, out);
      }
      if (records.index === 0) otherwise(scope, out);
    };
  };
  return allAtOnce(
    nodes.map((node) =>
      !isControl(node)
        ? compileLeaf(node, context)
        : node.kind === 'if'
          ? compileCondition(node, context, compile)
          : compileRegion(node),
    ),
  );
}

function separatorOf<Node>(
  node: Region<Node>,
  context: Context,
  allowed: boolean,
): ((scope: Scope) => string) | undefined {
  const separator = node.options.get('separator');
  if (!separator) return undefined;
  if (!allowed)
    throw new FanfoldError('invalid-region', 'Only a region inside one paragraph can have a separator.', {
      location: node.location,
    });
  const value = compileExpression(separator, context, 'none');
  return located((scope) => print(value(scope), labelOf(separator)), node.location);
}

class Repeater<T> extends Producer<T> {
  constructor(
    private readonly records: Records,
    private readonly body: Emit<Entry<T>[]>,
    private readonly otherwise: (out: Entry<T>[]) => void,
  ) {
    super();
  }

  next(out: Entry<T>[]): boolean {
    const { records } = this;
    const record = records.peek();
    if (record) {
      this.body(record, out);
      records.advance();
    } else if (records.index === 0) {
      this.otherwise(out);
    }
    return record !== undefined;
  }
}

/** Wraps what a region emits for each record. It is given `primary` regions to announce itself. */
export type Bracket<T> = (
  body: Emit<Entry<T>[]>,
  region: Region<unknown>,
  primary: boolean,
) => Emit<Entry<T>[]>;

/** Compiles content that can be streamed: sections, blocks and rows. */
export function compileStreamed<Leaf extends { kind: string }, T>(
  nodes: readonly Tree<Leaf>[],
  context: Context,
  compileLeaf: CompileLeaf<Leaf, Entry<T>[]>,
  bracket?: Bracket<T>,
): Emit<Entry<T>[]> {
  const compile = (list: readonly Tree<Leaf>[], inner: Context): Emit<Entry<T>[]> =>
    compileStreamed(list, inner, compileLeaf, bracket);
  const compileRegion = (node: Region<Tree<Leaf>>): Emit<Entry<T>[]> => {
    const { selection, outermost, primary } = prepare(node, context);
    separatorOf(node, context, false);
    const content = compile(node.children, selection.inside);
    const body = bracket ? bracket(content, node, primary) : primary ? announcing(content) : content;
    const otherwise = node.otherwise ? compile(node.otherwise, context) : NOTHING;
    return (scope, out) => {
      const { run } = scope;
      if (outermost && run.pinned) return body(scope, out);
      const records = selection.open(scope, { limit: outermost ? run.binding.limit : undefined });
      const repeater = new Repeater(records, body, (rest) => otherwise(scope, rest));
      const before = run.postponed;
      if (!bracket && (records.size ?? Infinity) <= MERGED_AT_ONCE) {
        while (run.postponed === before) if (!repeater.next(out)) return;
      }
      run.postponed++;
      out.push(repeater);
    };
  };
  return inTurn(
    nodes.map((node) =>
      !isControl(node)
        ? compileLeaf(node, context)
        : node.kind === 'if'
          ? compileCondition(node, context, compile)
          : compileRegion(node),
    ),
  );
}
