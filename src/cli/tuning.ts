import { setFlagsFromString } from 'node:v8';

/** Settings of V8 that suit this command's work. The library leaves its host's settings alone. */
export function tuneRuntime(): void {
  // By default HarfBuzz is optimised after its first few calls, which takes longer than a whole invoice does.
  setFlagsFromString('--wasm-tiering-budget=1000000000');
  // Little stays alive from page to page, so collecting sooner costs little and keeps the process small.
  setFlagsFromString('--heap-growing-percent=40');
  // Rows that live until their page is finished would otherwise be taken for lasting, and made in the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Once every core renders, what V8 does on the side is no longer free. */
export function tuneForThreads(): void {
  setFlagsFromString('--no-parallel-scavenge --no-parallel-compaction --no-parallel-pointer-update');
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
}
