/**
 * Reads React's fiber tree. React has no public way to ask whether a fallback is showing, what it waits for, or
 * which providers stand above an element. Reading its internals is why React is held to one minor version.
 */

import { Suspense } from 'react';
import { Pending } from '../../src/base/pending.js';
import { provide, type Provider } from '../tree.js';
import { LEAF, type HostProps } from './host.js';

/** The fields of a fiber that are read here. */

interface Fiber {
  readonly type: unknown;
  readonly elementType: unknown;
  readonly child: Fiber | null;
  readonly sibling: Fiber | null;
  readonly memoizedProps: HostProps & { readonly value?: unknown };
  readonly memoizedState: unknown;
}

interface FiberRoot {
  readonly current: Fiber;
  readonly pendingLanes: number;
  pingCache: WeakMap<object, unknown> | null;
}

const CONTEXT = Symbol.for('react.context');

/**
 * False while any part is suspended. Also gives each region the providers above it, except those of the context
 * `skipped`.
 */
export function isComplete(root: object, skipped: unknown): boolean {
  return visit((root as FiberRoot).current, undefined, skipped);
}

function visit(first: Fiber | null, outer: Provider | undefined, skipped: unknown): boolean {
  for (let fiber = first; fiber; fiber = fiber.sibling) {
    const { type } = fiber;
    if (type === LEAF) {
      if (outer) provide(fiber.memoizedProps.item!, outer);
      continue;
    }
    if (fiber.elementType === Suspense && fiber.memoizedState !== null) return false;
    const provides = typeof type === 'object' && (type as { $$typeof?: symbol } | null)?.$$typeof === CONTEXT;
    const inner =
      provides && type !== skipped ? { context: type, value: fiber.memoizedProps.value, outer } : outer;
    if (!visit(fiber.child, inner, skipped)) return false;
  }
  return true;
}

/** The lanes of all updates but those of idle or hidden content. */
const BUSY_LANES = 2 ** 27 - 1;

/** Whether React has put off an update, as it does a transition or a deferred value. */
export function hasUpdatesLeft(root: object): boolean {
  return ((root as FiberRoot).pendingLanes & BUSY_LANES) !== 0;
}

/** Calls `onRound` whenever the template starts to wait for a promise of its own, having waited for none. */
export function watchWaits(root: object, onRound: () => void): void {
  let open = 0;
  const closed = (): void => void open--;
  (root as FiberRoot).pingCache = new (class extends WeakMap<object, unknown> {
    override set(promise: PromiseLike<unknown>, lanes: unknown): this {
      if (!(promise instanceof Pending)) {
        if (open++ === 0) onRound();
        promise.then(closed, closed);
      }
      return super.set(promise, lanes);
    }
  })();
}
