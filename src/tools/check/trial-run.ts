/** The part of a check that needs data: a trial layout of every record, with no file written. */

import { FanfoldError, locate } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import type { DataInput } from '../../data/index.js';
import type { Scope } from '../../merge/index.js';
import { openRenderContext, orAborted, type RenderContext } from '../../render/context.js';
import { declaredSecurity } from '../../render/encryption.js';
import { Reporter } from '../../render/events.js';
import type { RenderOptions } from '../../render/options.js';
import { Pacer } from '../../render/pacer.js';
import { openAttachmentEmbedder } from '../../render/pdf-features.js';
import { layOut } from '../../render/pipeline.js';
import type { Template } from '../../render/template.js';
import { isFileSetting } from '../../template/compile/sections.js';
import { InputNameCheck } from '../../writers/pdf/interaction/name-check.js';
import type { Findings } from './findings.js';

export interface CheckProgress {
  records: number;
  pages: number;
}

export interface TrialOptions extends RenderOptions {
  /** The records are to go into one file, so they must agree on what a file has only one of. */
  readonly oneFile?: boolean | undefined;
  readonly onProgress?: (progress: CheckProgress) => void;
}

/** Lays out all the data, and throws the pages away. */
export class TrialRun {
  readonly progress: CheckProgress = { records: 0, pages: 0 };
  private readonly reporter = new Reporter(false);
  private readonly pacer: Pacer;

  constructor(
    private readonly findings: Findings,
    private readonly options: TrialOptions,
  ) {
    this.pacer = new Pacer(options.signal);
    this.reporter.add('warning', findings.warn);
  }

  /** Adds what it finds to the findings. Throws only an error that keeps it from reading all the data. */
  async run(template: Template, data: DataInput | undefined): Promise<void> {
    const { findings, options, progress } = this;
    const context = await openRenderContext(template, data, options, {
      warn: findings.warn,
      filePerRecord: !options.oneFile,
      onEmail() {},
    });
    const { merge } = context;
    context.onGraphicError = findings.reportError;
    try {
      if (options.oneFile || !recordsStandApart(context) || !(await this.eachRecord(context))) {
        this.reporter.add('recordEnd', () => progress.records++);
        await this.layOut(context);
        merge.checkRecords(progress.records, progress.pages);
        if (!merge.program.primary) progress.records = 1;
      }
      await merge.finish();
    } finally {
      await context.session.close();
    }
  }

  /** Lays out each record alone, so that an error in one stops no other. False when there are no records. */
  private async eachRecord(context: RenderContext): Promise<boolean> {
    const { findings, progress } = this;
    try {
      for await (const record of context.merge.records({ warn: findings.warn, record() {} })) {
        progress.records++;
        await this.layOut(context, record).catch((error: unknown) => {
          if (!(error instanceof FanfoldError) || ['usage', 'database'].includes(error.code)) throw error;
          locate(error, undefined, record.describe());
          findings.reportError(error);
        });
      }
      return true;
    } catch (error) {
      if (error instanceof FanfoldError && error.code === 'no-records') return false;
      throw error;
    }
  }

  private async layOut(context: RenderContext, record?: Scope): Promise<void> {
    const { signal, onProgress, oneFile } = this.options;
    const { document, outputs } = layOut(context, this.reporter, record);
    const before = this.progress.pages;
    let names: InputNameCheck | undefined;
    for (const output of outputs) {
      if (output instanceof Promise) await orAborted(output, signal);
      else if (output.kind === 'page') {
        // The PDF writer fixes the encryption at the first page. Doing the same here catches later records that ask
        // for another.
        if (oneFile && this.progress.pages === 0) document.settings.security();
        this.progress.pages++;
        if (output.interaction) (names ??= new InputNameCheck()).add(output.interaction);
      }
      if (!this.pacer.isDue) continue;
      await this.pacer.rest();
      onProgress?.(this.progress);
    }
    if (this.progress.pages === before) return;
    names?.finish();
    if (document.settings.attachments.length > 0) {
      const embedder = await openAttachmentEmbedder(context, document, this.reporter.warn);
      embedder.isOneFile = oneFile ?? false;
      await embedder.finish(this.findings.reportError);
    }
    await settle(() => [document.metadata(), declaredSecurity(document)]).catch((error: unknown) => {
      if (!(error instanceof FanfoldError)) throw error;
      this.findings.reportError(error);
    });
  }
}

/** Whether each record has pages of its own, and the document has no others. */
function recordsStandApart({ merge: { program } }: RenderContext): boolean {
  const { primary, tree } = program;
  if (primary?.head.form !== 'group') return false;
  const [first, ...others] = tree.document.children.filter((node) => !isFileSetting(node));
  // A template that repeats whole is wrapped in an implicit group, which has the document's own location.
  const repeatsWhole = primary.location === tree.document.location;
  return repeatsWhole || (others.length === 0 && first === (primary.head as object));
}
