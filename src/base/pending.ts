/**
 * Lets synchronous code wait.
 *
 * Merge and layout are synchronous. A step that needs something not loaded yet (the next batch of rows, an image, a
 * library) throws a `Pending`, and is run again once `ready` settles. So a step must change no lasting state until it
 * can no longer throw.
 */

/** Thrown by a step that has to wait for `ready`, and that is then run again from its start. */
export class Pending {
  constructor(readonly ready: Promise<unknown>) {}
}

/** A value that loads on first use. */
export class Lazy<T> {
  private state: { value: T } | { error: unknown } | Pending | undefined;

  constructor(private readonly load: () => Promise<T>) {}

  /** The value. Throws a `Pending` while it loads, and the cause if loading failed. */
  get(): T {
    const state = (this.state ??= new Pending(
      this.load().then(
        (value) => (this.state = { value }),
        (error: unknown) => (this.state = { error }),
      ),
    ));
    if (state instanceof Pending) throw state;
    if ('error' in state) throw state.error;
    return state.value;
  }
}

/** Runs `step` until it no longer has to wait. */
export async function settle<T>(step: () => T): Promise<T> {
  for (;;) {
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      await thrown.ready;
    }
  }
}

/** Like `settle`, for use in a generator: it yields each promise that `step` waits for. */
export function* waiting<T>(step: () => T): Generator<Promise<unknown>, T, unknown> {
  for (;;) {
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      yield thrown.ready;
    }
  }
}

/** Calls `visit` for each item in order, and waits only where an item needs it. */
export function settleEach<T>(items: readonly T[], visit: (item: T, index: number) => void): Promise<void> {
  let index = 0;
  return settle(() => {
    for (; index < items.length; index++) visit(items[index]!, index);
  });
}
