/**
 * The main loop of a bulk run. It reads each record and names its file; keeps that file from an earlier run,
 * renders it here or hands it to a worker; and then, in the order of the data, writes the manifest and sends the
 * mail.
 */

import { createHash } from 'node:crypto';
import { join, parse } from 'node:path';
import { FanfoldError, quote, type Warning } from '../base/diagnostics.js';
import { settle } from '../base/pending.js';
import { helpersOf, type Scope } from '../merge/index.js';
import { writeWhole } from '../platform/output-file.js';
import { orAborted } from '../render/context.js';
import { Job } from '../render/job.js';
import { Pacer } from '../render/pacer.js';
import { produce } from '../render/pipeline.js';
import { FailureCounter } from './failures.js';
import { FileNames } from './file-names.js';
import { hashOfFile } from './fingerprint.js';
import { manifestErrorOf } from './manifest.js';
import type { RecordInputs } from './record-inputs.js';
import { RecordKeys } from './record-keys.js';
import type { BulkRun } from './run.js';
import type { RenderedFile } from './workers/protocol.js';
import type { ResultSlot, TaskBatcher } from './workers/task-batcher.js';

/** The loop pauses this often, so that messages from threads and abort signals get through. */
const BUSY_MILLISECONDS = 4;
/** With this many malformed rows before the next good record, the file itself is wrong, and the run ends. */
const MAX_BAD_ROWS_IN_A_ROW = 10_000;

/** A record from when it is read until it is in the manifest. */
interface RecordTask {
  readonly scope: Scope;
  key?: string;
  /** Relative to the output folder. */
  file?: string;
  inputs?: RecordInputs | undefined;
  /** Set when the record was handed to a worker. */
  slot?: ResultSlot;
  written?: RenderedFile;
  /** Set when an earlier run's file is still right: the hash of that file. */
  kept?: string;
  failure?: { readonly error: unknown };
}

/** Takes each record to its file, on this thread or through workers, and reports the results in data order. */
export class Dispatcher {
  private readonly names: FileNames;
  private readonly keys = new RecordKeys();
  private readonly failures: FailureCounter;
  /** The keys in the `only` option that no record has had so far. */
  private readonly unmatchedKeys: Set<string>;
  private readonly tasks: RecordTask[] = [];
  private readonly badRows: { readonly error: FanfoldError; readonly scope: Scope | undefined }[] = [];
  private batcher: TaskBatcher | undefined;
  private refusalNoted = false;

  constructor(private readonly run: BulkRun) {
    const { options, summary, context, layout } = run;
    this.names = new FileNames(layout.pattern, helpersOf(context.options), layout.folder);
    run.assets.guard.setOutputs(this.names.isTaken);
    this.failures = new FailureCounter(summary, options);
    this.unmatchedKeys = new Set(options.only);
  }

  /** Processes every record. `startWorkers` is called before each one, until it has started the workers. */
  async dispatch(
    startWorkers: (scope: Scope) => Promise<TaskBatcher | undefined> | undefined,
  ): Promise<void> {
    const { context, options, warn } = this.run;
    const { signal } = options;
    const records = context.merge.records({ warn, record() {} }, (error, scope) => {
      if (this.badRows.push({ error, scope }) > MAX_BAD_ROWS_IN_A_ROW) throw this.badRows.splice(0)[0]!.error;
    });
    const pacer = new Pacer(signal, BUSY_MILLISECONDS);
    for (;;) {
      signal?.throwIfAborted();
      const next = await records.next().catch(async (error: unknown) => {
        // Finish the records that were read before the error.
        if (!signal?.aborted) await this.finishReady(0).then(() => this.reportBadRows());
        throw error;
      });
      if (this.badRows.length > 0) await this.reportBadRows();
      if (next.done) break;
      this.batcher ??= await startWorkers(next.value);
      const task: RecordTask = { scope: next.value };
      if (await this.start(task).catch((error: unknown) => (task.failure = { error }))) this.tasks.push(task);
      await this.finishReady(this.batcher?.workers.maxInFlight ?? 0);
      if (pacer.isDue) await pacer.rest();
    }
    await this.finishReady(0);
    if (!options.only) return context.merge.finish();
    if (this.unmatchedKeys.size > 0)
      throw new FanfoldError(
        'no-records',
        `No record has the key ${[...this.unmatchedKeys].map(quote).join(' or ')}.`,
      );
  }

  /** Counts the rows that failed before they became records, and lists them in the manifest. */
  private async reportBadRows(): Promise<void> {
    const { options, manifest } = this.run;
    for (const { error, scope } of this.badRows.splice(0)) {
      const task: RecordTask | undefined = scope && { scope };
      // If the row cannot be named either, its first error is the one to report.
      const chosen = task ? await this.identify(task).catch(() => true) : !options.only;
      if (!chosen) continue;
      const { key, file } = task ?? {};
      this.failures.note(error, scope, file);
      manifest.add({ type: 'record', number: undefined, key, file, error: manifestErrorOf(error) });
    }
  }

  /** Keeps, delegates or renders a record's file. Returns false if the `only` option leaves the record out. */
  private async start(task: RecordTask): Promise<boolean> {
    const { tracker, history, layout, options } = this.run;
    const { scope } = task;
    if (!(await this.identify(task))) return false;
    const file = task.file!;
    const hashOnDisk = history && hashOfFile(join(layout.folder, file));
    const delegates = this.batcher?.wantsMore;
    const inputs = (task.inputs = hashOnDisk || delegates ? await tracker.collect(scope) : undefined);
    if (inputs) this.run.assets.guard.checkOutput(join(layout.folder, file));
    if (hashOnDisk && inputs?.input && history.hasFile(file, inputs.input, hashOnDisk))
      task.kept = hashOnDisk;
    else if (delegates && inputs?.snapshot)
      task.slot = this.batcher!.add({ ...inputs.snapshot, file }, inputs.assets);
    else {
      await this.renderHere(task);
      if (options.queue !== undefined)
        this.noteRefusal('Its data is too large to send, or cannot be read twice.');
    }
    return true;
  }

  /** Sets the task's key and file name. Returns false if the `only` option leaves the record out. */
  private async identify(task: RecordTask): Promise<boolean> {
    const { scope } = task;
    const { only, mail, output } = this.run.options;
    try {
      const { key } = scope.frame;
      if (key) task.key = await settle(() => this.keys.claim(scope));
      task.file = await settle(() => this.names.nameFor(scope));
      if (!key && mail && /@(number|index)\b/.test(output)) {
        throw new FanfoldError(
          'usage',
          'A position cannot tell who has been mailed, since it shifts with the data.',
          {
            hint: 'Give the region a key, as in key="CustomerID".',
          },
        );
      }
      task.key ??= task.file;
    } catch (error) {
      if (!only || this.isChosen(task, only)) throw error;
      return false;
    }
    return !only || this.isChosen(task, only);
  }

  /** A record without a key of its own can also be chosen by its file's path, or its name without the extension. */
  private isChosen({ key, file }: RecordTask, only: readonly string[]): boolean {
    const byName =
      file !== undefined && key === file ? [join(this.run.layout.folder, file), parse(file).name] : [];
    const matches = only.filter((wanted) => wanted === key || byName.includes(wanted));
    matches.forEach((match) => this.unmatchedKeys.delete(match));
    return matches.length > 0;
  }

  private async renderHere(task: RecordTask): Promise<void> {
    const { context, tracker, layout, work, zip, assets } = this.run;
    const warnings: Warning[] = [];
    const job = new Job(context.options, (reporter) => produce(context, reporter, task.scope));
    job.on('warning', (warning) => warnings.push(warning));
    const digest = createHash('sha256');
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const chunk of job) yield (digest.update(chunk), chunk);
      assets.guard.checkOutput(join(layout.folder, task.file!));
    }
    let content: Uint8Array | undefined;
    task.inputs = await tracker.collectDuring(task.scope, async () => {
      if (zip) digest.update((content = await job.toBytes()));
      else await writeWhole(join(layout.folder, task.file!), hashed(), work.path);
    });
    const { pages, bytes } = job.summary;
    task.written = { pages, bytes, hash: digest.digest('hex'), warnings, content };
  }

  /** Reports and mails finished tasks in order, and waits for workers until at most `allowed` tasks are left. */
  private async finishReady(allowed: number): Promise<void> {
    const { tasks, run } = this;
    for (let task = tasks[0]; task; tasks.shift(), task = tasks[0]) {
      const { slot } = task;
      if (slot && !slot.outcome) {
        if (tasks.length <= allowed) return;
        if (!slot.arrived || allowed === 0) this.batcher!.flush();
        await orAborted(slot.arrived!, run.options.signal);
      }
      if (slot) await this.receive(task, slot);
      this.writeEntry(task);
      const hash = task.kept ?? task.written?.hash;
      if (run.mailer && hash && !task.failure) {
        const path = join(run.layout.folder, task.file!);
        const record = task.scope.describe();
        await run.mailer.send({ key: task.key!, path, hash, record, emails: task.inputs!.emails });
      }
      run.options.onProgress?.(run.summary);
    }
  }

  /** Takes a worker's result. A record that the worker refused is rendered on this thread instead. */
  private async receive(task: RecordTask, { outcome }: ResultSlot): Promise<void> {
    if (!('refused' in outcome!)) {
      task.written = outcome!;
      return void this.run.summary.delegated++;
    }
    await this.renderHere(task).catch((error: unknown) => (task.failure = { error }));
    if (!task.failure && this.run.options.queue !== undefined) this.noteRefusal(outcome.refused);
  }

  private noteRefusal(reason: string): void {
    if (this.refusalNoted) return;
    this.refusalNoted = true;
    this.run.notify({ code: 'bulk', message: `A record was rendered here, and not by a worker. ${reason}` });
  }

  /** Adds a finished task to the manifest, the summary and the ZIP file. */
  private writeEntry({ scope, key, file, written, kept, failure, inputs }: RecordTask): void {
    const { summary, manifest, assets, zip, notify } = this.run;
    const entry = { type: 'record', number: scope.index + 1, key, file } as const;
    for (const asset of assets.unlisted.splice(0)) manifest.add(asset);
    if (kept) return void summary.kept++;
    if (failure) {
      const error = this.failures.note(failure.error, scope, file);
      return manifest.add(
        error ? { ...entry, error: manifestErrorOf(error) } : { ...entry, file: undefined, pages: 0 },
      );
    }
    const { pages, bytes, hash, warnings, content } = written!;
    zip?.add(file!, content!);
    warnings.forEach(notify);
    manifest.add({ ...entry, pages, bytes, hash, input: inputs!.input });
    summary.records++;
    summary.pages += pages;
    summary.bytes += bytes;
  }
}
