/** Checks the mail options, opens the SMTP connections through Nodemailer, and classifies its errors. */

import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import { loadOptional } from '../../platform/optional.js';
import type { ManifestHistory } from '../manifest.js';
import type { FilesOptions } from '../options.js';
import { mailboxOf, type Message } from './message.js';

/** The number of SMTP connections, and so also the most messages that a crash can leave in doubt. */
export const CONNECTIONS = 4;

export interface Transport {
  /** In a dry run, `message` is the text that would have been sent. */
  sendMail(message: Message & { onConnected?(): void }): Promise<{ message?: unknown }>;
  close(): void;
}

/** `keyedBy` is what gives records their keys. Refuses a run that could mail someone a second time. */
export async function openTransport(
  { mail, resume }: FilesOptions,
  past: ManifestHistory,
  keyedBy: string,
): Promise<Transport> {
  const { smtp, dryRun, from, rate, resend } = mail!;
  if (from !== undefined) mailboxOf(from, 'sender');
  if (rate !== undefined && !(rate > 0))
    throw new FanfoldError('usage', 'The mail rate must be a number above 0.');
  if (dryRun && resend) throw new FanfoldError('usage', 'A dry run sends nothing, so it cannot send again.');
  const { createTransport } = await loadOptional('E-mail', 'nodemailer', () => import('nodemailer'));
  const noOutsideContent = { disableFileAccess: true, disableUrlAccess: true };
  if (dryRun)
    return createTransport({
      streamTransport: true,
      buffer: true,
      newline: 'windows',
      ...noOutsideContent,
    }) as Transport;
  if (smtp === undefined || !/^smtps?:\/\//.test(smtp) || !URL.canParse(smtp))
    throw new FanfoldError('usage', 'Mail needs a server such as smtps://user:password@host, or a dry run.');
  if (past.hasMail && !resume) {
    throw new FanfoldError('usage', 'The manifest shows that an earlier run has sent mail.', {
      hint: 'A new mailing needs a --manifest of its own. To finish the earlier one, add --resume.',
    });
  }
  if (past.hasMail && past.mailKeyedBy !== keyedBy) {
    const message = `The earlier mail is recorded by ${past.mailKeyedBy}, and the key is now ${keyedBy}.`;
    throw new FanfoldError('usage', message, { hint: 'Change it back, or everyone would be mailed again.' });
  }
  const settled = resend?.find((key) => !past.inDoubt.has(key));
  if (settled !== undefined)
    throw new FanfoldError('usage', `No message with the key "${settled}" is in doubt.`);
  // Left to itself, the pool would send a message again when its connection breaks.
  const url = new URL(smtp);
  const settings = { pool: true, maxConnections: CONNECTIONS, maxRequeues: 0, ...noOutsideContent };
  for (const [name, value] of Object.entries(settings)) url.searchParams.set(name, String(value));
  const transport = createTransport(url.href);
  // Nodemailer reads a message's text only after it has connected and logged in, so that is the sign of both.
  transport.use('stream', ({ data, message }, done) => {
    message.processFunc((text) => ((data as { onConnected?(): void }).onConnected?.(), text));
    done();
  });
  try {
    await transport.verify();
    return transport as Transport;
  } catch (cause) {
    transport.close();
    throw new FanfoldError('mail', `Cannot use the mail server ${url.host}: ${messageOf(cause)}.`, { cause });
  }
}

/**
 * Why sending failed: the server said to try `later`, `refused` the message for good, or was `unreachable`. With
 * `unknown`, the message may have arrived.
 */
export type FailureKind = 'later' | 'refused' | 'unreachable' | 'unknown';

export function failureKindOf(error: unknown, connected: boolean): FailureKind {
  const { responseCode = 0, command } = error as { responseCode?: number; command?: string };
  if (command === 'API') return 'refused';
  if (!connected || (responseCode >= 400 && command === 'CONN')) return 'unreachable';
  if (responseCode >= 400) return responseCode < 500 ? 'later' : 'refused';
  return 'unknown';
}
