/**
 * Regions repeat content for each record of a table, and conditions choose it. This file compiles both, around any
 * kind of content: `compileWhole` merges all records at once, and `compileStreamed` merges them as layout asks for
 * them. `RecordSelection` chooses the records, and `LazySequence` holds what is streamed.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Condition, Field, Region } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileExpression, compileTest, located } from '../expressions/index.js';
import { labelOf } from '../expressions/paths.js';
import { isZero, print } from '../expressions/values.js';
import type { Evaluate, Scope } from '../scope.js';
import { compileHelperBlock, isHelperBlock } from './block-helpers.js';
import { allAtOnce, inTurn, Producer, type Emit, type Entry } from './lazy-sequence.js';
import type { RecordCursor } from './record-cursor.js';
import { withSecurityWarning } from './security-warning.js';
import { RecordSelection } from './selection.js';

/** More rows than this are merged as layout asks for them, even when they are in memory. */
const MERGED_AT_ONCE = 100;

type Control<Node> = Condition<Node> | Region<Node>;
type Tree<Leaf> = Leaf | Condition<Tree<Leaf>> | Region<Tree<Leaf>>;
type CompileLeaf<Leaf, Out> = (leaf: Leaf, context: MergeContext) => Emit<Out>;

const NOTHING = (): void => {};

function isControl<Leaf extends { kind: string }>(node: Tree<Leaf>): node is Control<Tree<Leaf>> {
  return node.kind === 'if' || node.kind === 'region';
}

function compileTestOf({ test, includesZero }: Condition<unknown>, context: MergeContext): Evaluate<boolean> {
  const holds = compileTest(test, context, 'all');
  if (!includesZero) return holds;
  const valueIn = compileExpression(test, context, 'all');
  return (scope) => holds(scope) || isZero(valueIn(scope));
}

/** Prints text that a block helper has made, as a field would. */
function compileHelperText<Out>(
  { block, location }: Region<unknown>,
  compileField: (field: Field) => Emit<Out>,
): (text: string, scope: Scope, out: Out) => void {
  let current = '';
  const emit = compileField({ kind: 'field', expression: { ...block!, supply: () => current }, location });
  return (text, scope, out) => {
    current = text;
    emit(scope, out);
  };
}

function compileCondition<Node, Out>(
  node: Condition<Node>,
  context: MergeContext,
  compile: (nodes: readonly Node[], context: MergeContext) => Emit<Out>,
): Emit<Out> {
  if (node.late) return node.late.compile(compile, context) as Emit<Out>;
  const test = withSecurityWarning(node, located(compileTestOf(node, context), node.location), context);
  const inside = { ...context, unconditional: false };
  const [children, otherwise] = [
    compile(node.children, inside),
    node.otherwise ? compile(node.otherwise, inside) : NOTHING,
  ];
  return (scope, out) => (test(scope) !== node.negated ? children : otherwise)(scope, out);
}

/** Reports each record of the primary region to the listener, once however often its step is run. */
function reportingRecords<Out>(body: Emit<Out>): Emit<Out> {
  return (scope, out) => {
    const { run } = scope;
    const fresh = run.isForOneRecord ? run.reportedRecords === 0 : scope.index === run.reportedRecords;
    body(scope, out);
    if (!fresh) return;
    run.noteRecord(scope);
    run.reportedRecords++;
    run.listener.record('start', scope);
    run.listener.record('end', scope);
  };
}

/** Compiles a region's choice of records, and notes it in the context if it is the primary region. */
function prepare<Node>(
  node: Region<Node>,
  context: MergeContext,
): { selection: RecordSelection; outermost: boolean; primary: boolean } {
  const selection = new RecordSelection(node, context);
  const place = context.outermost.indexOf(node);
  if (place === 0) context.found.primary = selection;
  return { selection, outermost: place >= 0, primary: place === 0 };
}

/** Compiles content that is needed whole: text, and the cells of a row. `separate` adds a region's separator. */
export function compileWhole<Leaf extends { kind: string }, Out>(
  nodes: readonly Tree<Leaf>[],
  context: MergeContext,
  compileLeaf: CompileLeaf<Leaf, Out>,
  separate?: (text: string, out: Out) => void,
): Emit<Out> {
  const compile = (list: readonly Tree<Leaf>[], inner: MergeContext): Emit<Out> =>
    compileWhole(list, inner, compileLeaf, separate);
  const compileRegion = (node: Region<Tree<Leaf>>): Emit<Out> => {
    if (isHelperBlock(node, context)) {
      const addText =
        separate && compileHelperText(node, (field) => compileLeaf(field as unknown as Leaf, context));
      const piecesIn = compileHelperBlock(node, context, compile, addText);
      return (scope, out) => allAtOnce(piecesIn(scope))(scope, out);
    }
    const { selection, outermost, primary } = prepare(node, context);
    const between = separatorOf(node, context, separate !== undefined);
    const content = compile(node.children, selection.inside);
    const body = primary ? reportingRecords(content) : content;
    const otherwise = node.otherwise ? compile(node.otherwise, context) : NOTHING;
    return (scope, out) => {
      if (outermost && scope.run.isForOneRecord) return body(scope, out);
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
  context: MergeContext,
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

/** Merges a region's body for one record at a time. */
class Repeater<T> extends Producer<T> {
  constructor(
    private readonly records: RecordCursor,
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

/**
 * Wraps what a region emits for each record. For a `primary` region, it must report the records to the listener
 * itself.
 */
export type RecordWrapper<T> = (
  body: Emit<Entry<T>[]>,
  region: Region<unknown>,
  primary: boolean,
) => Emit<Entry<T>[]>;

/** Compiles content that can be streamed: sections, blocks and rows. */
export function compileStreamed<Leaf extends { kind: string }, T>(
  nodes: readonly Tree<Leaf>[],
  context: MergeContext,
  compileLeaf: CompileLeaf<Leaf, Entry<T>[]>,
  wrapRecord?: RecordWrapper<T>,
): Emit<Entry<T>[]> {
  const compile = (list: readonly Tree<Leaf>[], inner: MergeContext): Emit<Entry<T>[]> =>
    compileStreamed(list, inner, compileLeaf, wrapRecord);
  const compileRegion = (node: Region<Tree<Leaf>>): Emit<Entry<T>[]> => {
    if (isHelperBlock(node, context)) {
      const piecesIn = compileHelperBlock(node, context, compile, undefined);
      return (scope, out) => inTurn(piecesIn(scope))(scope, out);
    }
    const { selection, outermost, primary } = prepare(node, context);
    separatorOf(node, context, false);
    const content = compile(node.children, selection.inside);
    const body = wrapRecord
      ? wrapRecord(content, node, primary)
      : primary
        ? reportingRecords(content)
        : content;
    const otherwise = node.otherwise ? compile(node.otherwise, context) : NOTHING;
    return (scope, out) => {
      const { run } = scope;
      if (outermost && run.isForOneRecord) return body(scope, out);
      const records = selection.open(scope, { limit: outermost ? run.binding.limit : undefined });
      const repeater = new Repeater(records, body, (rest) => otherwise(scope, rest));
      const before = run.deferrals;
      if (!wrapRecord && (records.size ?? Infinity) <= MERGED_AT_ONCE) {
        while (run.deferrals === before) if (!repeater.next(out)) return;
      }
      run.deferrals++;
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
