/**
 * Runs React as a custom renderer, for one piece of a template and one record at a time. Start at `startRendering`,
 * which gives the built-in elements and text that the piece comes to. Only `fibers.ts` and `elements.ts` depend on
 * React's internals.
 */

import { Suspense, type ReactNode } from 'react';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { Lazy } from '../../src/base/pending.js';
import type { RecordHelpers } from '../data/record-helpers.js';
import { ComponentFailure, markOwn } from '../errors.js';
import type { Provider, Rendered } from '../tree.js';
import { checkChildren } from './built-ins.js';
import { HelpersContext } from './context.js';
import { allowDevelopmentElements, elementOf } from './elements.js';
import { onEventLoopEmpty } from './event-loop.js';
import { hasUpdatesLeft, isComplete, watchWaits } from './fibers.js';
import { HostContainer, reconciler } from './host.js';

/** A template that waits this many times in a row for one record is taken to wait for ever. */
const MAX_ROUNDS = 100;

export type Body = ReactNode | ((record: never, helpers: never) => ReactNode);

/**
 * A render that may be unfinished. `get` throws a `Pending` until it is done, and a `ComponentFailure` if the
 * template threw.
 */
export interface Rendering {
  get(): Rendered[];
}

function RegionContent({ body, helpers }: { body: Body; helpers: RecordHelpers }): ReactNode {
  allowDevelopmentElements();
  const content = typeof body === 'function' ? body(helpers.current() as never, helpers as never) : body;
  return checkChildren(content) as ReactNode;
}

markOwn(RegionContent, 'Content');

/** A React root. It renders one piece after another, each from nothing, so that no state passes between records. */
class ReactRoot {
  private readonly container = new HostContainer('');
  private readonly fibers: object;
  private failure: ComponentFailure | undefined;
  private showsFallback = false;
  private rounds = 0;
  private pieces = 0;

  constructor() {
    const failed = (error: unknown, { componentStack }: { componentStack?: string }): void => {
      this.failure ??= new ComponentFailure(error, componentStack);
      this.container.onCommit?.();
    };
    // Errors that the template's own error boundaries catch are not reported.
    const handled = (): void => {};
    const settings = [null, false, null, '', failed, handled, handled, handled];
    this.fibers = reconciler.createContainer(this.container, 1, ...settings);
    watchWaits(this.fibers, () => {
      if (++this.rounds <= MAX_ROUNDS) return;
      const hint = 'Make the promise above a <Suspense> or keep it in a cache, and read it below with use().';
      const message = 'A component waits for a new promise each time it renders, so it never finishes.';
      failed(new FanfoldError('component-failed', message, { hint }), {});
    });
  }

  /** Starts to render `element`. The key alternates, so that React mounts it afresh. */
  show(element: ReactNode): void {
    this.rounds = 0;
    const piece = element && elementOf(Suspense, { fallback: null, children: element }, ++this.pieces & 1);
    reconciler.updateContainerSync(piece, this.fibers, null, null);
  }

  /** What has been rendered, or undefined while any part is suspended. */
  read(): Rendered[] | undefined {
    do reconciler.flushSyncWork();
    while (reconciler.flushPassiveEffects());
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
    this.showsFallback = !isComplete(this.fibers, HelpersContext);
    return this.showsFallback || hasUpdatesLeft(this.fibers) ? undefined : this.container.read();
  }

  async finish(): Promise<Rendered[]> {
    const stopWatching = onEventLoopEmpty(() => {
      this.failure = new ComponentFailure(
        new Error('It waits for a promise that nothing can settle.'),
        undefined,
      );
      this.container.onCommit?.();
    });
    try {
      for (;;) {
        const rendered = this.read();
        if (rendered) return rendered;
        await new Promise<void>((resume) => {
          this.container.onCommit = resume;
          // An update that changes nothing ends without a commit.
          if (!this.showsFallback) setTimeout(resume);
        });
      }
    } finally {
      stopWatching();
      this.clear();
    }
  }

  /** Lets effects clean up. What they throw comes too late to matter to the document. */
  clear(): void {
    this.show(null);
    reconciler.flushSyncWork();
    this.failure = undefined;
  }
}

/**
 * The root that the next render reuses. Each render unmounts the one before, so the root is cleared only once a
 * series of synchronous renders ends.
 */
let spare: ReactRoot | undefined;
let clearing = false;

function clearSpare(): void {
  clearing = false;
  spare?.clear();
}

/** Renders `body` for the record of `helpers`, inside the context providers that stood above its region. */
export function startRendering(
  body: Body,
  helpers: RecordHelpers,
  providers: Provider | undefined,
): Rendering {
  let element = elementOf(HelpersContext, {
    value: helpers,
    children: elementOf(RegionContent, { body, helpers }),
  });
  for (let provider = providers; provider; provider = provider.outer)
    element = elementOf(provider.context, { value: provider.value, children: element });

  const root = (spare ??= new ReactRoot());
  if (!clearing) queueMicrotask(clearSpare);
  clearing = true;
  root.show(element);
  const rendered = root.read();
  if (rendered) return { get: () => rendered };
  spare = undefined;
  return new Lazy(() => root.finish());
}
