/** The flags for signing, and their conversion to the library's options. */

import type { Command } from 'commander';
import { FanfoldError } from '../base/diagnostics.js';
import type { SignOptions } from '../model/signing.js';

export interface SignFlags {
  readonly sign?: string;
  readonly signReason?: string;
  readonly signLocation?: string;
  readonly signContact?: string;
}

export function addSignFlags(command: Command): Command {
  return command
    .optionsGroup('Signing:')
    .option(
      '--sign <KEY>',
      'sign each file with this PKCS#12 key, whose passphrase is in FANFOLD_SIGN_PASSPHRASE',
    )
    .option('--sign-reason <TEXT>', 'why it is signed')
    .option('--sign-location <TEXT>', 'where it is signed')
    .option('--sign-contact <TEXT>', 'how to reach the signer');
}

export function signOptionsOf({
  sign: key,
  signReason: reason,
  signLocation: location,
  signContact: contact,
}: SignFlags): SignOptions | undefined {
  if (key !== undefined) return { key, reason, location, contact };
  if ((reason ?? location ?? contact) === undefined) return undefined;
  throw new FanfoldError('usage', 'The details of a signature need --sign.');
}
