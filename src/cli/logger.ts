/** Prints the command's errors, warnings, progress and closing line. */

import { counted, describePlace, type FanfoldError, type Warning } from '../base/diagnostics.js';
import type { Summary } from '../render/events.js';
import type { Format } from '../render/formats.js';
import { describeProblem, describeSize } from './messages.js';

/** Further warnings of one kind at one place are only counted. */
const SHOWN_PER_PLACE = 3;
const REDRAW_MILLISECONDS = 100;
const LOG_MILLISECONDS = 10_000;

type Totals = Pick<Summary, 'records' | 'pages'> & { bytes?: number };

/** Writes messages to standard error, which leaves standard output free for the document. */
export class Logger {
  private readonly terminal = process.stderr.isTTY === true;
  readonly color = this.terminal && !process.env.NO_COLOR;
  private readonly repeats = new Map<string, number>();
  private drawn = performance.now();
  private showsProgress = false;

  constructor(
    private readonly quiet = false,
    private readonly format: Format = 'pdf',
  ) {}

  readonly error = (error: FanfoldError): void => this.write(describeProblem('error', error, this.color));

  readonly warning = (warning: Warning): void => {
    const place = `${warning.location ? describePlace(warning.location) : 'the data'} (${warning.code})`;
    const count = (this.repeats.get(place) ?? 0) + 1;
    this.repeats.set(place, count);
    if (count <= SHOWN_PER_PLACE) this.write(describeProblem('warning', warning, this.color));
  };

  progress(totalsNow: () => Totals): void {
    if (this.terminal) this.status(() => describeTotals(totalsNow(), this.format));
  }

  /** Shows a progress line. A terminal has it redrawn in place, and a log gets a new line now and then. */
  status(textNow: () => string): void {
    if (
      this.quiet ||
      performance.now() - this.drawn < (this.terminal ? REDRAW_MILLISECONDS : LOG_MILLISECONDS)
    )
      return;
    this.drawn = performance.now();
    this.write(this.terminal ? textNow().slice(0, (process.stderr.columns || 80) - 1) : `${textNow()}\n`);
    this.showsProgress = this.terminal;
  }

  note(line: string): void {
    if (!this.quiet) this.write(`${line}\n`);
  }

  finish(destination: string, totals: Totals, failed = 0): void {
    for (const [place, count] of this.repeats) {
      if (count > SHOWN_PER_PLACE)
        this.write(`${counted(count - SHOWN_PER_PLACE, 'more warning')} at ${place}\n`);
    }
    this.write(this.quiet ? '' : `Wrote ${destination}: ${describeTotals(totals, this.format)}\n`);
    if (failed > 0) this.write(`${counted(failed, 'record')} failed.\n`);
  }

  /** Erases the progress line first, so `write('')` only erases it. */
  write(text: string): void {
    if (this.showsProgress || text !== '')
      process.stderr.write((this.showsProgress ? '\r\x1b[K' : '') + text);
    this.showsProgress = false;
  }
}

function describeTotals({ records, pages, bytes }: Totals, format: Format): string {
  const parts = format === 'csv' ? '' : `, ${counted(pages, format === 'pdf' ? 'page' : 'sheet')}`;
  const size = bytes === undefined ? '' : `, ${describeSize(bytes)}`;
  return `${counted(records, 'record')}${parts}${size} in ${process.uptime().toFixed(2)} s`;
}
