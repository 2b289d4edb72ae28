/** The flags of `fanfold render` for bulk runs and mail, and the rules for combining them. */

import type { Command } from 'commander';
import { FanfoldError } from '../base/diagnostics.js';
import { camelCase } from '../base/names.js';
import { integerFrom, numberFrom } from '../model/vocabulary/types.js';
import type { Format } from '../render/formats.js';
import { parsedAs, repeatable, type TemplateFlags } from './flags.js';
import type { SignFlags } from './sign-flags.js';

/** All the flags of `fanfold render`. */
export interface RenderFlags extends TemplateFlags, SignFlags {
  readonly output: string;
  readonly format?: Format;
  readonly dpi?: number;
  readonly workers?: number;
  readonly resume?: boolean;
  readonly only?: string[];
  readonly manifest?: string;
  readonly queue?: string;
  readonly volumePages?: number;
  readonly smtp?: string;
  readonly mailDryRun?: boolean;
  readonly mailFrom?: string;
  readonly mailRate?: number;
  readonly resend?: string[];
}

const NEED_MAIL = ['mail-from', 'mail-rate', 'resend'];
const NEED_PATTERN = ['resume', 'only', 'manifest', 'queue', 'smtp', 'mail-dry-run', ...NEED_MAIL];

export function addBulkFlags(command: Command): Command {
  return command
    .optionsGroup('Bulk runs:')
    .option(
      '--workers <N>',
      'threads for a pattern (default: as many as pay off)',
      parsedAs(integerFrom(1, 256)),
    )
    .option('--resume', 'do only what is missing, failed or changed')
    .option('--only <KEY>', 'render only the record with this key (repeatable)', repeatable)
    .option('--manifest <FILE>', 'where the run is recorded (default: in the output folder)')
    .option('--queue <REDIS_URL>', 'have the workers of this queue render')
    .option(
      '--volume-pages <N>',
      'split one PDF between records into files of at most N pages',
      parsedAs(integerFrom(1, 1e9)),
    )
    .option('--smtp <URL>', "send each record's <email> through this server")
    .option('--mail-dry-run', 'send nothing, and write each message as an .eml file')
    .option('--mail-from <ADDRESS>', "the sender, in place of the template's")
    .option('--mail-rate <N>', 'send at most N messages a second', parsedAs(numberFrom(0.001, 1e6)))
    .option('--resend <KEY>', 'with --resume, send this message in doubt again (repeatable)', repeatable);
}

/** Refuses a flag that would have no effect. `isPattern` says that the output's name holds fields. */
export function checkBulkFlags(flags: RenderFlags, isPattern: boolean): void {
  const given = (names: string[]): string | undefined => names.find((name) => camelCase(name) in flags);
  const refuse = (message: string, hint?: string): never => {
    throw new FanfoldError('usage', message, { hint });
  };
  const forPattern = given(NEED_PATTERN) ?? ((flags.workers ?? 1) > 1 ? 'workers' : undefined);
  if (forPattern && !isPattern)
    refuse(`--${forPattern} needs a file for each record.`, "Name the output like 'out/{{OrderID}}.pdf'.");
  if (isPattern && flags.volumePages !== undefined)
    refuse('Volumes are numbered after one file name, such as print.pdf.');
  if (given(NEED_MAIL) && !given(['smtp', 'mail-dry-run'])) refuse(`--${given(NEED_MAIL)} needs --smtp.`);
  if (flags.resend && !flags.resume) refuse('--resend needs --resume.');
}
