/** Builds the e-mail for one record from its `<email>` element and its file, and checks the addresses. */

import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { FanfoldError, quote, readError, type RecordInfo } from '../../base/diagnostics.js';
import { mediaTypeOf } from '../../model/attachment.js';
import type { Email } from '../../model/nodes.js';

const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const ADDRESS = new RegExp(`^${ATOM}(\\.${ATOM})*@[\\p{L}\\p{M}\\p{N}-]+(\\.[\\p{L}\\p{M}\\p{N}-]+)*$`, 'u');

/** A record's file, and what its template says about mailing it. */
export interface MailItem {
  readonly key: string;
  readonly path: string;
  readonly hash: string;
  readonly record: RecordInfo | undefined;
  readonly emails: readonly Email[];
}

interface Mailbox {
  readonly name: string;
  readonly address: string;
}

/** A message in the form that Nodemailer takes. */
export interface Message {
  readonly to: Mailbox;
  readonly from: Mailbox;
  readonly replyTo: Mailbox | undefined;
  readonly subject: string;
  readonly text: string;
  readonly attachments: { filename: string; content: Buffer; contentType: string }[];
}

/** Parses exactly one address, with or without a name. `role` names it in the error. */
export function mailboxOf(text: string, role: string): Mailbox {
  const [, name = '', address = text.trim()] = /^([^<>@\p{Cc}]*)<([^<>]*)> *$/u.exec(text) ?? [];
  if (address.length <= 254 && ADDRESS.test(address))
    return { name: name.trim().replace(/^"(.*)"$/, '$1'), address };
  throw new FanfoldError('invalid-value', `The ${role} ${quote(text)} is not one e-mail address.`, {
    hint: 'Write a@example.com, or Name <a@example.com>.',
  });
}

/** `sender` overrides the template's. Throws if the file has changed since it was rendered. */
export function messageOf({ path, hash: expected, emails }: MailItem, sender: string | undefined): Message {
  const email = emails[0]!;
  if (emails.some((other) => other !== email && JSON.stringify(other) !== JSON.stringify(email))) {
    throw new FanfoldError(
      'invalid-structure',
      'This record has two different e-mails, and can be sent only once.',
      {
        hint: 'Put one <email> into the outermost region, and none into the regions inside it.',
      },
    );
  }
  const from = sender ?? email.from;
  if (from === undefined)
    throw new FanfoldError('usage', 'The e-mail has no sender.', {
      hint: 'Give <email> a from, or pass --mail-from.',
    });
  let content: Buffer;
  try {
    content = readFileSync(path);
  } catch (cause) {
    throw readError('the attachment', path, cause);
  }
  if (hash('sha256', content) !== expected)
    throw new FanfoldError('invalid-value', `"${path}" is no longer the document of this record.`);
  return {
    to: mailboxOf(email.to, 'recipient'),
    from: mailboxOf(from, 'sender'),
    replyTo: email.replyTo ? mailboxOf(email.replyTo, 'address for replies') : undefined,
    subject: email.subject.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim(),
    text: `${email.text}\n`,
    attachments: [
      {
        filename: basename(path),
        content,
        contentType: /\.(xlsx|csv)$/i.test(path) ? mediaTypeOf(path) : 'application/pdf',
      },
    ],
  };
}
