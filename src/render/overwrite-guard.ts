import { BoundedCache } from '../base/cache.js';
import { FanfoldError, quote } from '../base/diagnostics.js';
import { identityOf } from '../platform/local-files.js';

/** A run may read any number of files, so only the latest are remembered. */
const REMEMBERED_INPUTS = 10_000;

const RULE = 'and inputs are never changed.';
const RENAME = { hint: 'Give the output another name.' };

/** The error for an output that is an input, by what the input is. */
const REFUSALS = {
  data: (output: string) =>
    new FanfoldError('not-allowed', `"${output}" is the data that is read, ${RULE}`, RENAME),
  resource: (output: string, input: string) =>
    new FanfoldError('not-allowed', `"${output}" is the input ${quote(input)}, ${RULE}`, RENAME),
  argument: (output: string) => new FanfoldError('usage', `"${output}" is an input, ${RULE}`, RENAME),
  template: (output: string) =>
    new FanfoldError('usage', `"${output}" is part of the template, and would be overwritten.`),
};

type InputKind = Exclude<keyof typeof REFUSALS, 'data'>;

/**
 * Refuses an output that is one of the files given to `addInput`. A render adds the PDF and PNG files that it loads,
 * and calls `checkOutput` last, before its temporary file is renamed. A bulk run also reads files after it has written
 * some, so it gives `setOutputs` a way to know those, and `checkInput` then refuses to read one.
 */
export class OverwriteGuard {
  /** By the identity of the file, so that links and names that differ only in case are caught too. */
  private inputs: BoundedCache<string, { kind: InputKind; name: string }> | undefined;
  /** Data files are few, and are never forgotten. */
  private readonly data = new Set<string>();
  private isOutput: ((path: string) => boolean) | undefined;

  /** `name` is tried in each of `folders`. A file that does not exist cannot be overwritten, and is ignored. */
  addInput(kind: InputKind, name: string, folders: readonly string[] = ['.']): this {
    const identity = folders.map((folder) => identityOf(name, folder)).find(Boolean);
    if (identity) (this.inputs ??= new BoundedCache(REMEMBERED_INPUTS)).set(identity, { kind, name });
    return this;
  }

  /** A table of a folder is opened only when it is first used, which may be late in a run. */
  addData(path: string): void {
    const identity = identityOf(path);
    if (!identity || this.data.has(identity)) return;
    this.checkInput(path, [path]);
    this.data.add(identity);
  }

  checkOutput(output: string): void {
    const identity = identityOf(output) ?? '';
    if (this.data.has(identity)) throw REFUSALS.data(output);
    const input = this.inputs?.get(identity);
    if (input) throw REFUSALS[input.kind](output, input.name);
  }

  /** The outputs of a bulk run are known by their paths, since a thread may not have written them yet. */
  setOutputs(isOutput: (path: string) => boolean): void {
    this.isOutput = isOutput;
  }

  /** `paths` are those that `name` may stand for. */
  checkInput(name: string, paths: readonly string[]): void {
    if (!this.isOutput || !paths.some(this.isOutput)) return;
    throw new FanfoldError('not-allowed', `${quote(name)} is an output of this run, ${RULE}`, {
      hint: 'Give the output a folder of its own.',
    });
  }
}

/** A spreadsheet can be data as well as output. Gives the check for each data file that is opened. */
export function dataGuardFor(output: string | undefined): ((file: string) => void) | undefined {
  if (output === undefined) return undefined;
  return (file) => {
    const guard = new OverwriteGuard();
    guard.addData(file);
    guard.checkOutput(output);
  };
}
