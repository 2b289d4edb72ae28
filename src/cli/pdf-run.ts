/** The work of the `fanfold pdf` subcommands: checks their flags, opens the inputs and writes the outputs. */

import { extname, parse } from 'node:path';
import { counted, FanfoldError } from '../base/diagnostics.js';
import type { PageRange } from '../base/page-ranges.js';
import { passwordOf } from '../model/passwords.js';
import { PERMISSIONS, type Cipher, type Permission } from '../model/security.js';
import { writeWhole } from '../platform/output-file.js';
import { lossesOfDrawing, repairOf } from '../readers/pdf/losses.js';
import type { PdfSource, SourcePage } from '../readers/pdf/source.js';
import { OverwriteGuard } from '../render/overwrite-guard.js';
import { Pacer } from '../render/pacer.js';
import { assemble, type Piece } from '../tools/pdf/assemble.js';
import { informationOf } from '../tools/pdf/info.js';
import { openPdf, parseInput, requireRight } from '../tools/pdf/input.js';
import type { Properties } from '../tools/pdf/metadata.js';
import type { PdfTask } from '../tools/pdf/output.js';
import { rewrite } from '../tools/pdf/rewrite.js';
import { namesFor, partsOf, type Splitting } from '../tools/pdf/split.js';
import type { Stamp } from '../tools/pdf/stamp-options.js';
import { stamperFor } from '../tools/pdf/stamp.js';
import { Logger } from './logger.js';
import { describeProblem, describeSize } from './messages.js';
import { writeToStandardOutput } from './output.js';
import { describeInformation } from './pdf-info.js';

interface Flags extends Properties {
  readonly output: string;
  readonly password?: string;
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

interface EncryptFlags extends Flags {
  readonly userPassword?: string;
  readonly ownerPassword?: string;
  readonly allow?: readonly Permission[];
  readonly encryption?: Cipher;
}

type StampFlags = Flags & Omit<Stamp, 'pdf'> & { readonly pdf?: string; readonly pages?: PageRange[] };

function usage(message: string, hint?: string): never {
  throw new FanfoldError('usage', message, { hint });
}

/** One command's inputs, outputs and messages. */
class PdfCommandRun implements PdfTask {
  readonly logger: Logger;
  private readonly inputs = new Map<string, PdfSource>();
  private readonly guard = new OverwriteGuard();
  private readonly warned = new Set<string>();

  constructor(
    readonly properties: Flags,
    private readonly signal: AbortSignal,
  ) {
    this.logger = new Logger(properties.quiet);
  }

  readonly warn = (message: string): void => {
    if (this.properties.strict) throw new FanfoldError('strict', message);
    if (!this.warned.has(message))
      this.logger.write(describeProblem('warning', { message }, this.logger.color));
    this.warned.add(message);
  };

  async open(path: string): Promise<PdfSource> {
    if (!this.inputs.has(path)) this.inputs.set(path, await openPdf(path, this.properties.password));
    this.guard.addInput('argument', path);
    return this.inputs.get(path)!;
  }

  check(output: string): void {
    if (output === '-' && process.stdout.isTTY)
      usage('A PDF cannot be written to a terminal.', 'Name a file with -o, or pipe the output.');
    if (!/^(\.pdf)?$/i.test(extname(output)))
      usage(`The name of the output must end with .pdf, not "${extname(output)}".`);
    this.guard.checkOutput(output);
  }

  async write(chunks: Iterable<Uint8Array>, pages: number, output = this.properties.output): Promise<void> {
    const { signal } = this;
    this.check(output);
    let bytes = 0;
    async function* paced(): AsyncGenerator<Uint8Array> {
      const pacer = new Pacer(signal);
      for (const chunk of chunks) {
        if (pacer.isDue) await pacer.rest();
        signal.throwIfAborted();
        bytes += chunk.length;
        yield chunk;
      }
    }
    await (output === '-' ? writeToStandardOutput(paced()) : writeWhole(output, paced()));
    this.logger.note(
      `Wrote ${output === '-' ? 'standard output' : output}: ${counted(pages, 'page')}, ${describeSize(bytes)}`,
    );
  }
}

/** The page that `--pdf` names, with warnings about what drawing it as a stamp loses. */
async function stampPage(text: string, run: PdfCommandRun): Promise<SourcePage> {
  const { path, ranges = [[1, 1]] } = parseInput(text);
  const [page, ...others] = (await run.open(path)).choose(ranges);
  if (others.length > 0) usage('A stamp is one page.', `Name it as in ${path}:2.`);
  lossesOfDrawing(page!, ({ field, type }) => type === 'Link' || Boolean(field?.values.length)).forEach(
    run.warn,
  );
  return page!;
}

export const COMMANDS = {
  async merge(
    inputs: string[],
    flags: Flags & { bookmarkFiles?: boolean },
    run: PdfCommandRun,
  ): Promise<void> {
    const pieces: Piece[] = [];
    for (const { path, ranges } of inputs.map(parseInput)) {
      const source = await run.open(path);
      requireRight(source, 'assemble');
      pieces.push({
        pages: source.choose(ranges),
        bookmark: flags.bookmarkFiles ? parse(path).name : undefined,
      });
    }
    await run.write(assemble(pieces, run), pieces.flatMap(({ pages }) => pages).length);
  },

  async split(path: string, flags: Flags & Splitting, run: PdfCommandRun): Promise<void> {
    if (flags.output === '-') usage('Several files cannot go to standard output.');
    const source = await run.open(path);
    requireRight(source, 'assemble');
    const parts = partsOf(source, flags);
    const names = namesFor(parts, flags.output);
    for (const name of names) run.check(name);
    for (const [index, part] of parts.entries())
      await run.write(assemble([part], run), part.pages.length, names[index]);
  },

  async stamp(path: string, flags: StampFlags, run: PdfCommandRun): Promise<void> {
    if (!flags.text?.trim() && flags.pdf === undefined) usage('A stamp needs --text or --pdf.');
    if (flags.rotate !== undefined && (flags.position ?? 'center') !== 'center')
      usage('--rotate is for text in the centre.');
    const source = await run.open(path);
    requireRight(source, 'modify');
    const stamp = { ...flags, pdf: flags.pdf === undefined ? undefined : await stampPage(flags.pdf, run) };
    const stamper = await stamperFor(stamp, source.choose(flags.pages), run);
    await run.write(rewrite(source, { stamper }, run), source.pageCount);
  },

  async encrypt(path: string, flags: EncryptFlags, run: PdfCommandRun): Promise<void> {
    const {
      userPassword,
      ownerPassword,
      allow: allowed = PERMISSIONS,
      encryption: cipher = 'aes-256',
    } = flags;
    const isLimited = PERMISSIONS.some((permission) => !allowed.includes(permission));
    if (userPassword === undefined && !isLimited)
      usage(
        'This would protect nothing.',
        'Give a password in the environment variable FANFOLD_USER_PASSWORD, or limits such as --allow print.',
      );
    const [user, owner] = Object.entries({ user: userPassword, owner: ownerPassword }).map(([name, text]) =>
      text?.trim() === ''
        ? usage(`The ${name} password is empty.`)
        : text === undefined
          ? undefined
          : passwordOf(text, cipher, `${name} password`),
    );
    if (user && userPassword === ownerPassword && isLimited)
      usage(
        'The user password is also the owner password, so whoever opens the file would be free of its limits.',
      );
    const source = await run.open(path);
    requireRight(source, 'everything');
    const security = { cipher, user, owner, allowed, location: { file: path }, record: undefined };
    await run.write(rewrite(source, { security }, run), source.pageCount);
  },

  async decrypt(path: string, _: Flags, run: PdfCommandRun): Promise<void> {
    const source = await run.open(path);
    requireRight(source, 'everything');
    if (!source.pdf.isEncrypted) run.warn(`"${path}" is not encrypted.`);
    await run.write(rewrite(source, { security: 'none' }, run), source.pageCount);
  },

  async info(path: string, flags: Partial<Flags> & { json?: boolean }, run: PdfCommandRun): Promise<void> {
    const sets = [flags.title, flags.author, flags.subject, flags.keywords].some(
      (text) => text !== undefined,
    );
    if (sets && flags.output === undefined)
      usage('Inputs are never changed, so the new properties need a new file.', 'Name it with -o.');
    if (!sets && flags.output !== undefined) usage('-o needs a property to set, such as --title.');
    const source = await run.open(path);
    if (sets) {
      requireRight(source, 'modify');
      return run.write(rewrite(source, {}, run), source.pageCount);
    }
    repairOf(source).forEach(run.warn);
    const information = informationOf(source);
    const text = flags.json
      ? `${JSON.stringify(information, undefined, 2)}\n`
      : describeInformation(information);
    await writeToStandardOutput([new TextEncoder().encode(text)]);
  },
};

export function run(
  name: keyof typeof COMMANDS,
  input: unknown,
  flags: unknown,
  signal: AbortSignal,
): Promise<void> {
  // The parser has given each command the arguments that it declares.
  return COMMANDS[name](input as never, flags as never, new PdfCommandRun(flags as Flags, signal));
}
