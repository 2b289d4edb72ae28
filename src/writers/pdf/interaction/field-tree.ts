import { describePlace, FanfoldError, quote, suggest } from '../../../base/diagnostics.js';
import type { Action, Input, Repeat } from '../../../model/interaction.js';
import type { Origin } from '../../../model/nodes.js';
import { reference, references } from '../../../base/references.js';
import { textString } from '../bytes.js';
import type { PdfFile } from '../file.js';
import type { Field } from './fields.js';

/** Of the rows of one name, and of the records, only the latest are held. */
const OPEN_REPEATS = 64;

interface Step {
  readonly part: string;
  /** Set for a row or a record. */
  readonly number?: number;
}

/** A part of a name. */
class Branch {
  readonly kids: number[] = [];
  readonly open = new Map<string, Branch>();
  /** The numbered ones among those, oldest first. */
  readonly repeats: Required<Step>[] = [];
  lastClosed = 0;
  /** The rest of the name of each field below those that have been written. */
  readonly closed: (string | number)[] = [];
  field: Field | undefined;
  /** At the end of a name that the template wrote: the regions whose numbers follow. */
  regions: readonly object[] | undefined;

  constructor(
    readonly id: number,
    /** Its `/T` and `/Parent`. */
    readonly entries: string,
    readonly origin: Origin,
  ) {}

  /** The names of all the fields from here down, if its own is `name`. */
  namesFrom(name: string): string[] {
    if (this.field) return [name];
    const open = [...this.open].flatMap(([part, branch]) => branch.namesFrom(`${name}.${part}`));
    return [...this.closed.map((rest) => `${name}.${rest}`), ...open];
  }
}

export function fieldFault({ location, record }: Origin, message: string, hint?: string): FanfoldError {
  return new FanfoldError('invalid-structure', message, { location, record: record?.describe(), hint });
}

const recordSteps = (record: number): Step[] =>
  record > 1 ? [{ part: `record${record}`, number: record }] : [];
const nameSteps = (name: string): Step[] => name.split('.').map((part) => ({ part }));
const rowSteps = (rows: Repeat['rows']): Step[] =>
  rows.map(({ number }) => ({ part: String(number), number }));
const spelled = (...steps: Step[]): string => steps.map(({ part }) => part).join('.');

function enlist<Key>(lists: Map<Key, (() => void)[]>, key: Key, waiter: () => void): void {
  if (!lists.get(key)?.push(waiter)) lists.set(key, [waiter]);
}

function wake<Key>(lists: Map<Key, (() => void)[]>, key: Key): void {
  const waiters = lists.get(key);
  lists.delete(key);
  waiters?.forEach((waiter) => waiter());
}

/**
 * The hierarchy of fields (ISO 32000-1, 12.7.3). A name is that of the template, with `record2.` and so on before
 * it from the second record of a file, and the number of each row after it.
 */
export class FieldTree {
  private readonly root = new Branch(0, '', { location: { file: '' }, record: undefined });
  /** What waits for a name to appear, by that name. */
  private readonly waiting = new Map<string, (() => void)[]>();
  /** By record: what waits for all of its fields. */
  private readonly watchers = new Map<number, (() => void)[]>();
  private ended = false;
  /** Set when a name that never appears is no fault. */
  forgives = false;

  constructor(private readonly file: PdfFile) {}

  /** The field that has this name already, if any. */
  find({ name }: Input, { record, rows }: Pick<Repeat, 'record' | 'rows'>): Field | undefined {
    return this.branchAt([...recordSteps(record), ...nameSteps(name), ...rowSteps(rows)])?.field;
  }

  add(field: Field, { record, rows }: Pick<Repeat, 'record' | 'rows'>): void {
    const { input, origin } = field;
    const named = [...recordSteps(record), ...nameSteps(input.name)];
    const steps = [...named, ...rowSteps(rows)];
    const regions = rows.map(({ region }) => region);
    let branch = this.root;
    const clash = (): FanfoldError =>
      fieldFault(
        origin,
        `The name ${quote(spelled(...steps))} clashes with that of the input at ${describePlace(branch.origin.location)}.`,
        'Give one of them another name.',
      );
    steps.forEach((step, index) => {
      const [known, isLast] = [branch.open.get(step.part), index === steps.length - 1];
      if (!known && (step.number ?? Infinity) <= branch.lastClosed) throw clash();
      branch = known ?? this.grow(branch, step, isLast ? field.id : this.file.reserve(), origin);
      if (known && (isLast || known.field)) throw clash();
      if (index === named.length - 1) branch.regions ??= regions;
    });
    branch.field = field;
    for (let length = 1; length <= named.length; length++)
      wake(this.waiting, spelled(...named.slice(0, length)));
  }

  /**
   * Calls `use` with the full names of an action's inputs, as they are meant in its row, once all have appeared.
   * With `singly`, the name of a group gives way to those of its fields.
   */
  resolve(action: Action, use: (fullNames: string[]) => void, singly = false): void {
    const { inputs: names, repeat } = action;
    const fullNames: string[][] = [];
    const proceed = (whole = false): void => {
      for (const name of names.slice(fullNames.length)) {
        const own = [...recordSteps(repeat.record), ...nameSteps(name)];
        // An input that the record lacks may stand outside all records.
        const steps = this.ended && !this.branchAt(own) ? nameSteps(name) : own;
        const branch = this.branchAt(steps);
        if (!branch && !this.ended) return enlist(this.waiting, spelled(...own), proceed);
        if (!branch && !this.forgives) this.refuse(name, action);
        const apart = repeat.rows.findIndex(({ region }, index) => region !== branch?.regions?.[index]);
        const rows = repeat.rows.slice(0, apart < 0 ? undefined : apart);
        const fullName = spelled(...steps, ...rowSteps(rows));
        if (singly && branch && !branch.field && rows.length !== (branch.regions?.length || -1)) {
          if (!whole && !this.ended) return enlist(this.watchers, repeat.record, () => proceed(true));
          fullNames.push(
            branch.namesFrom(spelled(...steps)).filter((other) => other.startsWith(`${fullName}.`)),
          );
        } else fullNames.push([fullName]);
      }
      use(fullNames.flat());
    };
    proceed();
  }

  /** Fields that come from elsewhere would share their values with inputs of the same name. */
  refuseClashes(isTaken: (name: string) => boolean): void {
    for (const [name, { origin }] of this.root.open) {
      if (!isTaken(name)) continue;
      const message = `The name ${quote(name)} is that of a field of an inserted PDF, or of the signature.`;
      throw fieldFault(origin, message, 'Give the input another name.');
    }
  }

  /** Writes what is left, and returns the fields at the top. */
  finish(): readonly number[] {
    this.ended = true;
    for (const name of [...this.waiting.keys()]) wake(this.waiting, name);
    for (const record of [...this.watchers.keys()]) wake(this.watchers, record);
    for (const branch of this.root.open.values()) this.write(branch);
    return this.root.kids;
  }

  private refuse(name: string, { location, record }: Origin): never {
    const names = [...this.root.open.keys()].filter((part) => !/^record\d+$/.test(part));
    throw new FanfoldError('unknown-reference', `There is no input named ${quote(name)}.`, {
      location,
      record: record?.describe(),
      hint: suggest(name, names),
    });
  }

  private branchAt(steps: readonly Step[]): Branch | undefined {
    return steps.reduce<Branch | undefined>((branch, { part }) => branch?.open.get(part), this.root);
  }

  private grow(parent: Branch, { part, number }: Step, id: number, origin: Origin): Branch {
    const above = parent === this.root ? '' : `/Parent ${reference(parent.id)}`;
    const branch = new Branch(id, `/T${textString(part)}${above}`, origin);
    parent.kids.push(id);
    parent.open.set(part, branch);
    if (number !== undefined && parent.repeats.push({ part, number }) > OPEN_REPEATS) {
      const oldest = parent.repeats.shift()!;
      const closing = parent.open.get(oldest.part)!;
      if (parent === this.root) wake(this.watchers, oldest.number);
      this.write(closing);
      if (parent !== this.root)
        for (const rest of closing.field ? [oldest.number] : closing.namesFrom(oldest.part))
          parent.closed.push(rest);
      parent.open.delete(oldest.part);
      parent.lastClosed = Math.max(parent.lastClosed, oldest.number);
    }
    return branch;
  }

  private write({ id, entries, kids, open, field }: Branch): void {
    for (const branch of open.values()) this.write(branch);
    this.file.object(`<<${entries}${field?.entries() ?? ''}/Kids${references(field?.widgets ?? kids)}>>`, id);
  }
}
