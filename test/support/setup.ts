import { afterAll, vi } from 'vitest';

// The files of the unit tests share a process, so none may leave anything behind for the next.
afterAll(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  vi.useRealTimers();
});
