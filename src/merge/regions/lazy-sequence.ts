/**
 * Lazy merging, which keeps memory flat. Compiled content emits finished nodes, and `Producer`s that stand for nodes
 * still to come. A `LazySequence` runs those as layout reads it, and frees the nodes whose page is finished.
 */

import type { Sequence, Tally } from '../../model/nodes.js';
import type { Scope } from '../scope.js';

/** Content that is merged a step at a time, when layout gets to it. */
export abstract class Producer<T> {
  /** Adds the next piece, and says whether there may be more. A call that throws a `Pending` has changed nothing. */
  abstract next(out: Entry<T>[]): boolean;
}

export type Entry<T> = T | Producer<T>;
/** Compiled content: adds what it makes of a record to `out`. */
export type Emit<Out> = (scope: Scope, out: Out) => void;

/** A list that is merged as it is read, and forgets what has been printed. */
export class LazySequence<T> implements Sequence<T> {
  private readonly items: T[] = [];
  private released = 0;
  private tallies: Map<string, Tally> | undefined;
  /** What is still to come, last first. */
  private readonly waiting: Entry<T>[];

  constructor(entries: Entry<T>[]) {
    this.waiting = entries.reverse();
  }

  at(index: number): T | undefined {
    const { items, waiting } = this;
    while (index - this.released >= items.length && waiting.length > 0) {
      const entry = waiting[waiting.length - 1]!;
      if (entry instanceof Producer) {
        const out: Entry<T>[] = [];
        if (!entry.next(out)) waiting.pop();
        for (let at = out.length - 1; at >= 0; at--) waiting.push(out[at]!);
      } else if (!this.addUp(waiting.pop() as T)) {
        this.endTallies();
        items.push(entry);
      }
    }
    if (waiting.length === 0) this.endTallies();
    return items[index - this.released];
  }

  /** Tallies with nothing between them become one, so that a million which print nothing take no room. */
  private addUp(item: T): boolean {
    const tally = item as Tally;
    if (tally.kind !== 'tally') return false;
    const earlier = (this.tallies ??= new Map<string, Tally>()).get(tally.name);
    this.tallies.set(tally.name, earlier ? { ...earlier, value: earlier.value.add(tally.value) } : tally);
    return true;
  }

  private endTallies(): void {
    if (this.tallies) this.items.push(...(this.tallies.values() as Iterable<T>));
    this.tallies = undefined;
  }

  /** Frees the items before `index`. */
  release(index: number): void {
    if (index <= this.released) return;
    this.items.splice(0, index - this.released);
    this.released = index;
  }
}

/** The rest of a list of siblings. */
class Remainder<T> extends Producer<T> {
  constructor(
    private readonly emits: readonly Emit<Entry<T>[]>[],
    private index: number,
    private readonly scope: Scope,
  ) {
    super();
  }

  next(out: Entry<T>[]): boolean {
    this.emits[this.index]!(this.scope, out);
    return ++this.index < this.emits.length;
  }
}

/** Emits siblings in order. After one that is streamed, the others wait, so that a total below a table does not hold up its first page. */
export function inTurn<T>(emits: readonly Emit<Entry<T>[]>[]): Emit<Entry<T>[]> {
  if (emits.length === 1) return emits[0]!;
  return (scope, out) => {
    const { run } = scope;
    const before = run.deferrals;
    for (let index = 0; index < emits.length; index++) {
      if (run.deferrals !== before) return void out.push(new Remainder(emits, index, scope));
      emits[index]!(scope, out);
    }
  };
}

/** Emits siblings in order, without waiting for any that is streamed. */
export function allAtOnce<Out>(emits: readonly Emit<Out>[]): Emit<Out> {
  if (emits.length === 1) return emits[0]!;
  return (scope, out) => {
    for (const emit of emits) emit(scope, out);
  };
}

/** Merges what can be merged now. */
export function collect<T>(emit: Emit<Entry<T>[]>, scope: Scope): Sequence<T> {
  const before = scope.run.deferrals;
  const out: Entry<T>[] = [];
  emit(scope, out);
  return scope.run.deferrals === before ? (out as T[]) : new LazySequence(out);
}

/** Merges nothing until the sequence is read. */
export function collectLater<T>(emit: Emit<Entry<T>[]>, scope: Scope): Sequence<T> {
  return new LazySequence([new Remainder([emit], 0, scope)]);
}

/** Runs each of `emits` only when the output of the one before has been read. */
export function collectInTurn<T>(emits: readonly Emit<Entry<T>[]>[], scope: Scope): Sequence<T> {
  return new LazySequence([new Remainder(emits, 0, scope)]);
}
