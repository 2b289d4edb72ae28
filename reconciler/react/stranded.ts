const listeners = new Set<() => void>();

function tellAll(): void {
  for (const listener of listeners) listener();
}

/** Calls `listener` if Node runs out of work, where it would end without a word. Gives a function that takes it back. */
export function whenStranded(listener: () => void): () => void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (listeners.add(listener).size === 1) process?.on?.('beforeExit', tellAll);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) process?.off?.('beforeExit', tellAll);
  };
}
