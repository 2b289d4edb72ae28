import { createHash } from 'node:crypto';
import { join, parse } from 'node:path';
import type { Scope } from '../merge/index.js';
import { FanfoldError, quote, type Warning } from '../base/diagnostics.js';
import { settle } from '../base/pending.js';
import { writeWhole } from '../platform/output-file.js';
import { Job } from '../render/job.js';
import { Pacer } from '../render/pacer.js';
import { produce } from '../render/pipeline.js';
import { orAborted } from '../render/reading.js';
import type { Written } from './workers/protocol.js';
import { Failures } from './failures.js';
import { FileNames } from './file-names.js';
import { hashOfFile } from './fingerprint.js';
import { Keys } from './keys.js';
import { faultOf } from './manifest.js';
import type { Run } from './run.js';
import type { Shipping, Ticket } from './shipping.js';
import type { Survey } from './survey.js';

/** Threads and signals are heard this often. */
const BUSY_MILLISECONDS = 4;
/** When this many rows fail before the next record comes, the fault is not theirs. */
const MOST_REJECTS = 10_000;

/** A record from when it is read until it is in the manifest. */
interface Task {
  readonly scope: Scope;
  key?: string;
  /** From the folder of the run. */
  file?: string;
  survey?: Survey | undefined;
  ticket?: Ticket;
  written?: Written;
  /** The hash of a file that an earlier run left. */
  kept?: string;
  failure?: { readonly error: unknown };
}

/** Takes each record to its file, here or through a crew, and books the results in the order of the data. */
export class Dispatcher {
  private readonly names: FileNames;
  private readonly keys = new Keys();
  private readonly failures: Failures;
  private readonly unmatched: Set<string>;
  private readonly tasks: Task[] = [];
  private readonly rejects: { readonly error: FanfoldError; readonly scope: Scope | undefined }[] = [];
  private shipping: Shipping | undefined;
  private refusalNoted = false;

  constructor(private readonly run: Run) {
    const { options, summary, reading, layout } = run;
    this.names = new FileNames(layout.pattern, reading.options.helpers, layout.folder);
    run.assets.guard.setOutputs(this.names.isTaken);
    this.failures = new Failures(summary, options);
    this.unmatched = new Set(options.only);
  }

  /** `hire` is asked before each record until it gives a crew. */
  async dispatch(hire: (scope: Scope) => Promise<Shipping | undefined> | undefined): Promise<void> {
    const { reading, options, warn } = this.run;
    const { signal } = options;
    const records = reading.merge.records({ warn, record() {} }, (error, scope) => {
      if (this.rejects.push({ error, scope }) > MOST_REJECTS) throw this.rejects.splice(0)[0]!.error;
    });
    const pacer = new Pacer(signal, BUSY_MILLISECONDS);
    for (;;) {
      signal?.throwIfAborted();
      const next = await records.next().catch(async (error: unknown) => {
        // Records that were read before the fault are finished.
        if (!signal?.aborted) await this.book(0).then(() => this.enterRejects());
        throw error;
      });
      if (this.rejects.length > 0) await this.enterRejects();
      if (next.done) break;
      this.shipping ??= await hire(next.value);
      const task: Task = { scope: next.value };
      if (await this.start(task).catch((error: unknown) => (task.failure = { error }))) this.tasks.push(task);
      await this.book(this.shipping?.crew.window ?? 0);
      if (pacer.isDue) await pacer.rest();
    }
    await this.book(0);
    if (!options.only) return reading.merge.finish();
    if (this.unmatched.size > 0)
      throw new FanfoldError(
        'no-records',
        `No record has the key ${[...this.unmatched].map(quote).join(' or ')}.`,
      );
  }

  private async enterRejects(): Promise<void> {
    const { options, manifest } = this.run;
    for (const { error, scope } of this.rejects.splice(0)) {
      const task: Task | undefined = scope && { scope };
      // Its own fault matters more than one in its name.
      const chosen = task ? await this.identify(task).catch(() => true) : !options.only;
      if (!chosen) continue;
      const { key, file } = task ?? {};
      this.failures.note(error, scope, file);
      manifest.add({ type: 'record', number: undefined, key, file, error: faultOf(error) });
    }
  }

  /** False for a record that is not among the chosen. */
  private async start(task: Task): Promise<boolean> {
    const { surveyor, history, layout, options } = this.run;
    const { scope } = task;
    if (!(await this.identify(task))) return false;
    const file = task.file!;
    const present = history && hashOfFile(join(layout.folder, file));
    const ships = this.shipping?.wantsMore;
    const survey = (task.survey = present || ships ? await surveyor.ahead(scope) : undefined);
    if (survey) this.run.assets.guard.checkOutput(join(layout.folder, file));
    if (present && survey?.input && history.hasFile(file, survey.input, present)) task.kept = present;
    else if (ships && survey?.parcel)
      task.ticket = this.shipping!.add({ ...survey.parcel, file }, survey.assets);
    else {
      await this.renderHere(task);
      if (options.queue !== undefined)
        this.noteRefusal('Its data is too large to send, or cannot be read twice.');
    }
    return true;
  }

  private async identify(task: Task): Promise<boolean> {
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

  private isChosen({ key, file }: Task, only: readonly string[]): boolean {
    const byName =
      file !== undefined && key === file ? [join(this.run.layout.folder, file), parse(file).name] : [];
    const matches = only.filter((wanted) => wanted === key || byName.includes(wanted));
    matches.forEach((match) => this.unmatched.delete(match));
    return matches.length > 0;
  }

  private async renderHere(task: Task): Promise<void> {
    const { reading, surveyor, layout, work, zip, assets } = this.run;
    const warnings: Warning[] = [];
    const job = new Job(reading.options, (reporter) => produce(reading, reporter, task.scope));
    job.on('warning', (warning) => warnings.push(warning));
    const digest = createHash('sha256');
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const chunk of job) yield (digest.update(chunk), chunk);
      assets.guard.checkOutput(join(layout.folder, task.file!));
    }
    let content: Uint8Array | undefined;
    task.survey = await surveyor.during(task.scope, async () => {
      if (zip) digest.update((content = await job.toBytes()));
      else await writeWhole(join(layout.folder, task.file!), hashed(), work.path);
    });
    const { pages, bytes } = job.summary;
    task.written = { pages, bytes, hash: digest.digest('hex'), warnings, content };
  }

  /** Books the tasks that are ready, and waits for others until no more than `allowed` are left. */
  private async book(allowed: number): Promise<void> {
    const { tasks, run } = this;
    for (let task = tasks[0]; task; tasks.shift(), task = tasks[0]) {
      const { ticket } = task;
      if (ticket && !ticket.outcome) {
        if (tasks.length <= allowed) return;
        if (!ticket.arrived || allowed === 0) this.shipping!.flush();
        await orAborted(ticket.arrived!, run.options.signal);
      }
      if (ticket) await this.receive(task, ticket);
      this.enter(task);
      const hash = task.kept ?? task.written?.hash;
      if (run.postman && hash && !task.failure) {
        const path = join(run.layout.folder, task.file!);
        const record = task.scope.describe();
        await run.postman.post({ key: task.key!, path, hash, record, emails: task.survey!.emails });
      }
      run.options.onProgress?.(run.summary);
    }
  }

  private async receive(task: Task, { outcome }: Ticket): Promise<void> {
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

  private enter({ scope, key, file, written, kept, failure, survey }: Task): void {
    const { summary, manifest, assets, zip, notify } = this.run;
    const entry = { type: 'record', number: scope.index + 1, key, file } as const;
    for (const asset of assets.unlisted.splice(0)) manifest.add(asset);
    if (kept) return void summary.kept++;
    if (failure) {
      const error = this.failures.note(failure.error, scope, file);
      return manifest.add(
        error ? { ...entry, error: faultOf(error) } : { ...entry, file: undefined, pages: 0 },
      );
    }
    const { pages, bytes, hash, warnings, content } = written!;
    zip?.add(file!, content!);
    warnings.forEach(notify);
    manifest.add({ ...entry, pages, bytes, hash, input: survey!.input });
    summary.records++;
    summary.pages += pages;
    summary.bytes += bytes;
  }
}
