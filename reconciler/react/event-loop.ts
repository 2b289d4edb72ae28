/** Detects that Node has run out of work, as it does when a template waits for a promise that never settles. */

const listeners = new Set<() => void>();

function tellAll(): void {
  for (const listener of listeners) listener();
}

/**
 * Calls `listener` when Node is about to exit silently for lack of work. Returns a function that removes the
 * listener.
 */
export function onEventLoopEmpty(listener: () => void): () => void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (listeners.add(listener).size === 1) process?.on?.('beforeExit', tellAll);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) process?.off?.('beforeExit', tellAll);
  };
}
