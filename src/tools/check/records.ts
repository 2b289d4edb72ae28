import type { DataInput } from '../../data/index.js';
import type { Scope } from '../../merge/index.js';
import { FanfoldError, locate } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { NameCheck } from '../../writers/pdf/interaction/check.js';
import { Reporter } from '../../render/events.js';
import { Pacer } from '../../render/pacer.js';
import { openAttacher } from '../../render/pdf-features.js';
import { layOut } from '../../render/pipeline.js';
import { declaredSecurity } from '../../render/protection.js';
import { orAborted, startReading, type Reading } from '../../render/reading.js';
import type { Template } from '../../render/template.js';
import { isFileSetting } from '../../template/sections.js';
import type { Findings } from './findings.js';
import type { CheckOptions } from './index.js';

export interface Progress {
  records: number;
  pages: number;
}

/** Lays out all the data, and throws the pages away. */
export class TrialRun {
  readonly progress: Progress = { records: 0, pages: 0 };
  private readonly reporter = new Reporter(false);
  private readonly pacer: Pacer;

  constructor(
    private readonly findings: Findings,
    private readonly options: Omit<CheckOptions, 'openData'>,
  ) {
    this.pacer = new Pacer(options.signal);
    this.reporter.add('warning', findings.warn);
  }

  /** Throws a fault that keeps it from reaching the end. */
  async run(template: Template, data: DataInput | undefined): Promise<void> {
    const { findings, options, progress } = this;
    const reading = await startReading(template, data, options, {
      warn: findings.warn,
      filePerRecord: !options.oneFile,
      onEmail() {},
    });
    const { merge } = reading;
    reading.onGraphicFault = findings.fault;
    try {
      if (options.oneFile || !recordsStandApart(reading) || !(await this.eachRecord(reading))) {
        this.reporter.add('recordEnd', () => progress.records++);
        await this.layOut(reading);
        merge.checkRecords(progress.records, progress.pages);
        if (!merge.program.primary) progress.records = 1;
      }
      await merge.finish();
    } finally {
      await reading.session.close();
    }
  }

  /** One at a time, so that whatever stops one record stops no other. False when there is none. */
  private async eachRecord(reading: Reading): Promise<boolean> {
    const { findings, progress } = this;
    try {
      for await (const record of reading.merge.records({ warn: findings.warn, record() {} })) {
        progress.records++;
        await this.layOut(reading, record).catch((error: unknown) => {
          if (!(error instanceof FanfoldError) || ['usage', 'database'].includes(error.code)) throw error;
          locate(error, undefined, record.describe());
          findings.fault(error);
        });
      }
      return true;
    } catch (error) {
      if (error instanceof FanfoldError && error.code === 'no-records') return false;
      throw error;
    }
  }

  private async layOut(reading: Reading, record?: Scope): Promise<void> {
    const { signal, onProgress, oneFile } = this.options;
    const { document, outputs } = layOut(reading, this.reporter, record);
    const before = this.progress.pages;
    let names: NameCheck | undefined;
    for (const output of outputs) {
      if (output instanceof Promise) await orAborted(output, signal);
      else if (output.kind === 'page') {
        // As the writer does, after which no record may ask for other protection.
        if (oneFile && this.progress.pages === 0) document.settings.security();
        this.progress.pages++;
        if (output.interaction) (names ??= new NameCheck()).add(output.interaction);
      }
      if (!this.pacer.isDue) continue;
      await this.pacer.rest();
      onProgress?.(this.progress);
    }
    if (this.progress.pages === before) return;
    names?.finish();
    if (document.settings.attachments.length > 0) {
      const attacher = await openAttacher(reading, document, this.reporter.warn);
      attacher.isOneFile = oneFile ?? false;
      await attacher.finish(this.findings.fault);
    }
    await settle(() => [document.metadata(), declaredSecurity(document)]).catch((error: unknown) => {
      if (!(error instanceof FanfoldError)) throw error;
      this.findings.fault(error);
    });
  }
}

/** Whether each record has pages of its own, and the document has no others. */
function recordsStandApart({ merge: { program } }: Reading): boolean {
  const { primary, tree } = program;
  if (primary?.head.form !== 'group') return false;
  const [first, ...others] = tree.document.children.filter((node) => !isFileSetting(node));
  // A template that repeats whole stands in a group that is no part of it.
  const repeatsWhole = primary.location === tree.document.location;
  return repeatsWhole || (others.length === 0 && first === (primary.head as object));
}
