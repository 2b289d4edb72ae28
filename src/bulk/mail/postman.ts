import { setTimeout as pause } from 'node:timers/promises';
import { FanfoldError, locate, messageOf as reasonOf, type Warning } from '../../base/diagnostics.js';
import { writeWhole } from '../../platform/output-file.js';
import { faultOf, type History, type Manifest } from '../manifest.js';
import type { FilesOptions, FilesSummary } from '../options.js';
import type { WorkFolder } from '../work-folder.js';
import { messageOf, type Letter, type Message } from './message.js';
import { CONNECTIONS, verdictOn, type Transport, type Verdict } from './transport.js';

export { openTransport } from './transport.js';

const RETRY_SECONDS = [2, 15, 60];
/** Messages that wait for another attempt hold up the rest only beyond this number. */
const MAX_OPEN = 200;

interface Round {
  readonly options: FilesOptions;
  readonly summary: FilesSummary;
  readonly manifest: Manifest;
  readonly past: History;
  readonly work: WorkFolder;
  readonly lock: WorkFolder;
  readonly notify: (warning: Warning) => void;
}

interface Failure {
  readonly error: FanfoldError;
  readonly verdict: Verdict;
}

/** Sends each record's message at most once. The manifest knows of an attempt before the server does. */
export class Postman {
  private readonly open = new Set<Promise<void>>();
  private readonly lines: Promise<unknown>[] = Array.from({ length: CONNECTIONS }, () => Promise.resolve());
  private attempts = 0;
  private nextTurn = 0;
  private doubtsInARow = 0;
  private retryNoted = false;
  /** Aborted with the fault that ends the run. */
  private readonly broken = new AbortController();
  private readonly signal: AbortSignal;

  constructor(
    private readonly transport: Transport,
    private readonly round: Round,
  ) {
    const { signal } = round.options;
    this.signal = AbortSignal.any([this.broken.signal, ...(signal ? [signal] : [])]);
  }

  /** Returns when there is room for the next. */
  async post(letter: Letter): Promise<void> {
    const { options, summary, manifest, past, work } = this.round;
    const { dryRun, from, resend } = options.mail!;
    const { key, emails } = letter;
    this.signal.throwIfAborted();
    if (!dryRun && past.sent.has(key)) {
      summary.mail.earlier++;
      if (!past.wasAttached(key, letter.hash)) summary.mail.outdated++;
      return;
    }
    if (!dryRun && past.inDoubt.has(key) && !resend?.includes(key)) return;
    if (emails.length === 0) {
      summary.mail.without++;
      return manifest.add({ type: 'mail', key, state: 'none' });
    }
    let message: Message;
    try {
      message = messageOf(letter, from);
    } catch (error) {
      if (!(error instanceof FanfoldError) || error.code === 'usage')
        throw locate(error, emails[0]!.location);
      return this.fail(letter, error);
    }
    if (dryRun) {
      const { message: text } = await this.transport.sendMail(message);
      await writeWhole(`${letter.path.replace(/\.(pdf|xlsx|csv)$/i, '')}.eml`, [text as Buffer], work.path);
      return void summary.mail.sent++;
    }
    const delivery: Promise<void> = this.deliver(letter, message)
      .catch((error: unknown) => this.broken.abort(error))
      .finally(() => this.open.delete(delivery));
    this.open.add(delivery);
    if (this.open.size >= MAX_OPEN) await Promise.race(this.open);
  }

  /** Waits for the messages under way. After an abort, no further one starts. */
  async finish(): Promise<void> {
    const { summary, past } = this.round;
    await Promise.all(this.open);
    summary.mail.inDoubt = [...past.inDoubt].map(([key, to]) => ({ key, to }));
    this.broken.signal.throwIfAborted();
  }

  private async deliver(letter: Letter, message: Message): Promise<void> {
    const { signal } = this;
    const delays = [...(this.round.options.mail!.retrySeconds ?? RETRY_SECONDS)];
    for (;;) {
      const line = this.attempts++ % CONNECTIONS;
      const attempt = this.lines[line]!.then(() => this.attempt(letter, message));
      this.lines[line] = attempt.catch(() => undefined);
      const failure = await attempt;
      if (!failure) return;
      const { error, verdict } = failure;
      const delay = delays.shift();
      if (verdict === 'refused' || delay === undefined) {
        if (verdict === 'unreachable') throw error;
        return this.report(letter, error);
      }
      if (!this.retryNoted)
        this.round.notify({ code: 'bulk', message: error.message, hint: 'Such messages are tried again.' });
      this.retryNoted = true;
      await pause(delay * 1000, undefined, { signal });
    }
  }

  /** Gives the failure, if it is certain that the message was not taken. */
  private async attempt({ key, hash }: Letter, message: Message): Promise<Failure | undefined> {
    const { options, summary, manifest, past } = this.round;
    const { rate = Infinity } = options.mail!;
    const turn = Math.max(performance.now(), this.nextTurn);
    this.nextTurn = turn + 1000 / rate;
    if (turn > performance.now()) await pause(turn - performance.now(), undefined, { signal: this.signal });
    this.signal.throwIfAborted();
    const entry = { type: 'mail', key, to: message.to.address } as const;
    if (!this.round.lock.isOwned)
      throw new FanfoldError('output', 'Another run has taken over the manifest.');
    manifest.commit({ ...entry, hash, state: 'sending' });
    past.inDoubt.set(key, entry.to);
    let connected = false;
    const failure = await this.transport.sendMail({ ...message, onConnected: () => (connected = true) }).then(
      () => undefined,
      (cause: unknown): Failure => ({
        error: new FanfoldError('mail', `The message to ${entry.to} was not sent: ${reasonOf(cause)}`, {
          cause,
        }),
        verdict: verdictOn(cause, connected),
      }),
    );
    if (failure?.verdict === 'unknown') {
      if (++this.doubtsInARow >= CONNECTIONS)
        this.broken.abort(
          new FanfoldError('mail', `The mail server keeps breaking off: ${reasonOf(failure.error.cause)}`, {
            hint: 'Go on with --resume, which also lists the messages in doubt.',
          }),
        );
      return undefined;
    }
    this.doubtsInARow = 0;
    manifest.commit(
      failure ? { ...entry, state: 'failed', error: faultOf(failure.error) } : { ...entry, state: 'sent' },
    );
    past.inDoubt.delete(key);
    if (!failure) summary.mail.sent++;
    options.onProgress?.(summary);
    return failure;
  }

  private fail(letter: Letter, error: FanfoldError): void {
    const { key, emails } = letter;
    this.report(letter, error);
    // This says nothing of an earlier attempt that is in doubt.
    if (!this.round.past.inDoubt.has(key))
      this.round.manifest.add({
        type: 'mail',
        key,
        to: emails[0]!.to,
        state: 'failed',
        error: faultOf(error),
      });
  }

  private report({ key, record, emails }: Letter, error: FanfoldError): void {
    locate(error, error.code === 'mail' ? undefined : emails[0]!.location, record && { key, ...record });
    this.round.summary.mail.failed++;
    this.round.options.onFailure?.(error);
  }
}
