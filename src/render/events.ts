/** The events of a job, and the counts of what it has produced. */
import { BoundedCache } from '../base/cache.js';
import { describePlace, FanfoldError, type Warning } from '../base/diagnostics.js';
import type { Row } from '../data/table.js';

export interface RecordEvent {
  /** From 1. */
  readonly number: number;
  readonly key: string | undefined;
  readonly record: Row;
}

export interface PageEvent {
  /** From 1, in the order in which pages are laid out. */
  readonly number: number;
}

export interface JobEvents {
  recordStart: RecordEvent;
  recordEnd: RecordEvent;
  pageStart: PageEvent;
  pageEnd: PageEvent;
  warning: Warning;
}

export interface Summary {
  records: number;
  pages: number;
  bytes: number;
  warnings: number;
}

/** With nobody listening, this many warnings go to the process, so that none is lost in silence. */
const UNHEARD_WARNINGS = 5;

type Listeners = { [Name in keyof JobEvents]?: ((event: JobEvents[Name]) => void)[] };

/** Counts what a job has produced, and passes its events and warnings to the listeners. */
export class Reporter {
  readonly summary: Summary = { records: 0, pages: 0, bytes: 0, warnings: 0 };
  /** The path of the output file, if the job writes one. */
  destination: string | undefined;
  /** The name of a generated template, as `fanfold table` makes. Warnings leave out places in it, which no user has seen. */
  generated: string | undefined;
  private readonly listeners: Listeners = {};
  private readonly given = new BoundedCache<string, true>(1000);

  constructor(private readonly strict: boolean) {}

  add<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): void {
    this.listeners[name] = [...(this.listeners[name] ?? []), listener] as Listeners[Name];
  }

  remove<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): void {
    this.listeners[name] = this.listeners[name]?.filter((other) => other !== listener) as Listeners[Name];
  }

  /** The event is made only if someone listens. */
  emit<Name extends keyof JobEvents>(name: Name, make: () => JobEvents[Name]): void {
    const listeners = this.listeners[name];
    if (!listeners?.length) return;
    const event = make();
    for (const listener of listeners) listener(event);
  }

  readonly warn = (given: Warning): void => {
    const isGenerated = this.generated !== undefined && given.location?.file === this.generated;
    const warning = isGenerated ? { ...given, location: undefined } : given;
    if (this.strict) throw new FanfoldError('strict', warning.message, warning);
    const place = warning.location ? `${describePlace(warning.location)}: ` : '';
    // A header warns again on each page, and a step may be run twice.
    const key = place + warning.message + JSON.stringify(warning.record);
    if (this.given.get(key)) return;
    this.given.set(key, true);
    this.summary.warnings++;
    this.emit('warning', () => warning);
    if (!this.listeners.warning?.length && this.summary.warnings <= UNHEARD_WARNINGS) {
      globalThis.process?.emitWarning(place + warning.message, 'FanfoldWarning');
    }
  };
}
