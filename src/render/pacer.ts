/** Work on data in memory never has to wait, so it pauses now and then to let timers, messages and signals through. */
export class Pacer {
  private rested = performance.now();

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly busyMilliseconds = 25,
  ) {}

  /** Apart from `rest`, so that a loop pays for a promise only when it does pause. */
  get isDue(): boolean {
    return performance.now() - this.rested > this.busyMilliseconds;
  }

  /** Throws if the signal has been aborted meanwhile. */
  async rest(): Promise<void> {
    await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
    this.signal?.throwIfAborted();
    this.rested = performance.now();
  }
}
