/**
 * Mails each record's file to the address in its `<email>` element. Start at `Mailer`, which sends, retries and
 * writes every attempt to the manifest. A message is "in doubt" when the connection or the process ended before
 * the server answered: it may have arrived, so it is sent again only if the user asks.
 */

import { setTimeout as pause } from 'node:timers/promises';
import { FanfoldError, locate, messageOf as reasonOf, type Warning } from '../../base/diagnostics.js';
import { writeWhole } from '../../platform/output-file.js';
import { manifestErrorOf, type ManifestHistory, type ManifestWriter } from '../manifest.js';
import type { FilesOptions, FilesSummary } from '../options.js';
import type { WorkFolder } from '../work-folder.js';
import { messageOf, type MailItem, type Message } from './message.js';
import { CONNECTIONS, failureKindOf, type FailureKind, type Transport } from './transport.js';

export { openTransport } from './transport.js';

const RETRY_SECONDS = [2, 15, 60];
/** The run waits only when this many messages are being sent or waiting for a retry. */
const MAX_DELIVERIES = 200;

/** The parts of the bulk run that the mailer uses. */
interface MailerContext {
  readonly options: FilesOptions;
  readonly summary: FilesSummary;
  readonly manifest: ManifestWriter;
  readonly past: ManifestHistory;
  readonly work: WorkFolder;
  readonly lock: WorkFolder;
  readonly notify: (warning: Warning) => void;
}

interface SendFailure {
  readonly error: FanfoldError;
  readonly kind: FailureKind;
}

/** Sends each record's message at most once, by writing each attempt to disk before the server hears of it. */
export class Mailer {
  private readonly deliveries = new Set<Promise<void>>();
  /** For each SMTP connection, the end of its chain of attempts. */
  private readonly connectionQueues: Promise<unknown>[] = Array.from({ length: CONNECTIONS }, () =>
    Promise.resolve(),
  );
  private attempts = 0;
  /** The earliest time at which the rate limit allows another attempt. */
  private nextTurn = 0;
  private doubtsInARow = 0;
  private retryNoted = false;
  /** Aborted with the error that ends the run. */
  private readonly fatal = new AbortController();
  private readonly signal: AbortSignal;

  constructor(
    private readonly transport: Transport,
    private readonly run: MailerContext,
  ) {
    const { signal } = run.options;
    this.signal = AbortSignal.any([this.fatal.signal, ...(signal ? [signal] : [])]);
  }

  /** Starts sending a record's message, unless an earlier run did. Resolves when another may be started. */
  async send(item: MailItem): Promise<void> {
    const { options, summary, manifest, past, work } = this.run;
    const { dryRun, from, resend } = options.mail!;
    const { key, emails } = item;
    this.signal.throwIfAborted();
    if (!dryRun && past.sent.has(key)) {
      summary.mail.earlier++;
      if (!past.wasAttached(key, item.hash)) summary.mail.outdated++;
      return;
    }
    if (!dryRun && past.inDoubt.has(key) && !resend?.includes(key)) return;
    if (emails.length === 0) {
      summary.mail.without++;
      return manifest.add({ type: 'mail', key, state: 'none' });
    }
    let message: Message;
    try {
      message = messageOf(item, from);
    } catch (error) {
      if (!(error instanceof FanfoldError) || error.code === 'usage')
        throw locate(error, emails[0]!.location);
      return this.fail(item, error);
    }
    if (dryRun) {
      const { message: text } = await this.transport.sendMail(message);
      await writeWhole(`${item.path.replace(/\.(pdf|xlsx|csv)$/i, '')}.eml`, [text as Buffer], work.path);
      return void summary.mail.sent++;
    }
    const delivery: Promise<void> = this.deliver(item, message)
      .catch((error: unknown) => this.fatal.abort(error))
      .finally(() => this.deliveries.delete(delivery));
    this.deliveries.add(delivery);
    if (this.deliveries.size >= MAX_DELIVERIES) await Promise.race(this.deliveries);
  }

  /** Waits for the messages under way. After an abort, no further one starts. */
  async finish(): Promise<void> {
    const { summary, past } = this.run;
    await Promise.all(this.deliveries);
    summary.mail.inDoubt = [...past.inDoubt].map(([key, to]) => ({ key, to }));
    this.fatal.signal.throwIfAborted();
  }

  private async deliver(item: MailItem, message: Message): Promise<void> {
    const { signal } = this;
    const delays = [...(this.run.options.mail!.retrySeconds ?? RETRY_SECONDS)];
    for (;;) {
      const connection = this.attempts++ % CONNECTIONS;
      const attempt = this.connectionQueues[connection]!.then(() => this.attempt(item, message));
      this.connectionQueues[connection] = attempt.catch(() => undefined);
      const failure = await attempt;
      if (!failure) return;
      const { error, kind } = failure;
      const delay = delays.shift();
      if (kind === 'refused' || delay === undefined) {
        if (kind === 'unreachable') throw error;
        return this.report(item, error);
      }
      if (!this.retryNoted)
        this.run.notify({ code: 'bulk', message: error.message, hint: 'Such messages are tried again.' });
      this.retryNoted = true;
      await pause(delay * 1000, undefined, { signal });
    }
  }

  /** Sends once. Returns a failure only if it is certain that the server did not accept the message. */
  private async attempt({ key, hash }: MailItem, message: Message): Promise<SendFailure | undefined> {
    const { options, summary, manifest, past } = this.run;
    const { rate = Infinity } = options.mail!;
    const turn = Math.max(performance.now(), this.nextTurn);
    this.nextTurn = turn + 1000 / rate;
    if (turn > performance.now()) await pause(turn - performance.now(), undefined, { signal: this.signal });
    this.signal.throwIfAborted();
    const entry = { type: 'mail', key, to: message.to.address } as const;
    if (!this.run.lock.isOwned) throw new FanfoldError('output', 'Another run has taken over the manifest.');
    manifest.commit({ ...entry, hash, state: 'sending' });
    past.inDoubt.set(key, entry.to);
    let connected = false;
    const failure = await this.transport.sendMail({ ...message, onConnected: () => (connected = true) }).then(
      () => undefined,
      (cause: unknown): SendFailure => ({
        error: new FanfoldError('mail', `The message to ${entry.to} was not sent: ${reasonOf(cause)}`, {
          cause,
        }),
        kind: failureKindOf(cause, connected),
      }),
    );
    if (failure?.kind === 'unknown') {
      if (++this.doubtsInARow >= CONNECTIONS)
        this.fatal.abort(
          new FanfoldError('mail', `The mail server keeps breaking off: ${reasonOf(failure.error.cause)}`, {
            hint: 'Go on with --resume, which also lists the messages in doubt.',
          }),
        );
      return undefined;
    }
    this.doubtsInARow = 0;
    manifest.commit(
      failure
        ? { ...entry, state: 'failed', error: manifestErrorOf(failure.error) }
        : { ...entry, state: 'sent' },
    );
    past.inDoubt.delete(key);
    if (!failure) summary.mail.sent++;
    options.onProgress?.(summary);
    return failure;
  }

  private fail(item: MailItem, error: FanfoldError): void {
    const { key, emails } = item;
    this.report(item, error);
    // A "failed" entry would hide that an earlier attempt is still in doubt.
    if (!this.run.past.inDoubt.has(key))
      this.run.manifest.add({
        type: 'mail',
        key,
        to: emails[0]!.to,
        state: 'failed',
        error: manifestErrorOf(error),
      });
  }

  private report({ key, record, emails }: MailItem, error: FanfoldError): void {
    locate(error, error.code === 'mail' ? undefined : emails[0]!.location, record && { key, ...record });
    this.run.summary.mail.failed++;
    this.run.options.onFailure?.(error);
  }
}
