/** The progress line of a bulk run. */

import { statSync } from 'node:fs';
import { counted } from '../base/diagnostics.js';

/** Records are counted only after this long, since a shorter run needs no estimate. */
const COUNT_AFTER_MILLISECONDS = 3000;
/** The rate is averaged over about this long. */
const RATE_SECONDS = 20;

/** Whether a source of data can be read a second time. A pipe cannot. */
export function canBeCounted(source: string): boolean {
  if (/^\w+:\/\//.test(source)) return true;
  return [source, source.slice(source.indexOf('=') + 1)].some((path) => {
    try {
      const stats = statSync(path);
      return stats.isFile() || stats.isDirectory();
    } catch {
      return false;
    }
  });
}

function describeTime(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Works out a bulk run's rate and the time left. */
export class ProgressEstimator {
  total: number | undefined;
  private readonly marks: [time: number, done: number][] = [[performance.now(), 0]];
  private readonly counting = new AbortController();
  private readonly timer: NodeJS.Timeout;

  /** `count` gives the total of records, and runs alongside a long run. If it fails, no time left is shown. */
  constructor(count?: (signal: AbortSignal) => Promise<number>) {
    const start = (): unknown =>
      count?.(this.counting.signal).then(
        (total) => (this.total = total),
        () => undefined,
      );
    this.timer = setTimeout(start, COUNT_AFTER_MILLISECONDS);
  }

  describe(done: number, failed: number, now = performance.now()): string {
    const { marks, total } = this;
    while (marks.length > 1 && now - marks[1]![0] > RATE_SECONDS * 1000) marks.shift();
    const [since, before] = marks[0]!;
    marks.push([now, done]);
    const rate = ((done - before) * 1000) / (now - since);
    return [
      total === undefined
        ? counted(done, 'record')
        : `${done.toLocaleString('en-US')} of ${counted(total, 'record')}`,
      ...(failed > 0 ? [`${failed.toLocaleString('en-US')} failed`] : []),
      `${rate.toLocaleString('en-US', { maximumFractionDigits: rate < 10 ? 1 : 0 })} a second`,
      ...(total !== undefined && rate > 0 ? [`${describeTime(Math.max(0, total - done) / rate)} left`] : []),
    ].join(', ');
  }

  stop(): void {
    clearTimeout(this.timer);
    this.counting.abort();
  }
}
