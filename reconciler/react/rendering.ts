import { Suspense, type ReactNode } from 'react';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { Lazy } from '../../src/base/pending.js';
import type { Tools } from '../data/tools.js';
import { markOwn, Thrown } from '../faults.js';
import type { Provider, Rendered } from '../tree.js';
import { checkChildren } from './built-ins.js';
import { ToolsContext } from './context.js';
import { allowDevelopmentElements, elementOf } from './elements.js';
import { hasUpdatesLeft, isComplete, watchWaits } from './fibers.js';
import { Container, reconciler } from './host.js';
import { whenStranded } from './stranded.js';

/** A template that waits this many times in a row for one record is taken to wait for ever. */
const MAX_ROUNDS = 100;

export type Body = ReactNode | ((record: never, helpers: never) => ReactNode);

/** `get` may throw a `Pending`, or what the template threw as a `Thrown`. */
export interface Rendering {
  get(): Rendered[];
}

function RegionContent({ body, tools }: { body: Body; tools: Tools }): ReactNode {
  allowDevelopmentElements();
  const content = typeof body === 'function' ? body(tools.current() as never, tools as never) : body;
  return checkChildren(content) as ReactNode;
}

markOwn(RegionContent, 'Content');

/** A React root. It renders one piece after another, each from nothing, so that no state passes between records. */
class Root {
  private readonly container = new Container('');
  private readonly fibers: object;
  private failure: Thrown | undefined;
  private showsFallback = false;
  private rounds = 0;
  private pieces = 0;

  constructor() {
    const failed = (error: unknown, { componentStack }: { componentStack?: string }): void => {
      this.failure ??= new Thrown(error, componentStack);
      this.container.onCommit?.();
    };
    // What a boundary has caught is the template's own business.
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

  show(element: ReactNode): void {
    this.rounds = 0;
    const piece = element && elementOf(Suspense, { fallback: null, children: element }, ++this.pieces & 1);
    reconciler.updateContainerSync(piece, this.fibers, null, null);
  }

  /** Undefined while a part of it waits. */
  read(): Rendered[] | undefined {
    do reconciler.flushSyncWork();
    while (reconciler.flushPassiveEffects());
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
    this.showsFallback = !isComplete(this.fibers, ToolsContext);
    return this.showsFallback || hasUpdatesLeft(this.fibers) ? undefined : this.container.read();
  }

  async finish(): Promise<Rendered[]> {
    const stopWatching = whenStranded(() => {
      this.failure = new Thrown(new Error('It waits for a promise that nothing can settle.'), undefined);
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

/** Showing a piece unmounts the one before it in the same commit, so the root is cleared only when a stretch of work ends. */
let spare: Root | undefined;
let clearing = false;

function clearSpare(): void {
  clearing = false;
  spare?.clear();
}

/** Renders `body` for the record of `tools`, inside the providers that stood above it. */
export function startRendering(body: Body, tools: Tools, providers: Provider | undefined): Rendering {
  let element = elementOf(ToolsContext, {
    value: tools,
    children: elementOf(RegionContent, { body, tools }),
  });
  for (let provider = providers; provider; provider = provider.outer)
    element = elementOf(provider.context, { value: provider.value, children: element });

  const root = (spare ??= new Root());
  if (!clearing) queueMicrotask(clearSpare);
  clearing = true;
  root.show(element);
  const rendered = root.read();
  if (rendered) return { get: () => rendered };
  spare = undefined;
  return new Lazy(() => root.finish());
}
