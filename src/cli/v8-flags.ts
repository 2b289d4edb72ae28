/** V8 flags for the command's process. The library leaves its host's flags alone. */

import { setFlagsFromString } from 'node:v8';

/** Shortens start-up and keeps the heap small. */
export function tuneRuntime(): void {
  // By default HarfBuzz is optimised after its first few calls, which takes longer than a whole invoice does.
  setFlagsFromString('--wasm-tiering-budget=1000000000');
  // Little stays alive from page to page, so collecting sooner costs little and keeps the process small.
  setFlagsFromString('--heap-growing-percent=40');
  // Rows live until their page is finished, which would otherwise make V8 allocate them in the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Cuts V8's background work, which competes with the worker threads once every core renders. */
export function tuneForThreads(): void {
  setFlagsFromString('--no-parallel-scavenge --no-parallel-compaction --no-parallel-pointer-update');
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
}
