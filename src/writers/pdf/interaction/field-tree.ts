/** Gives form fields their full dotted names, finds names that clash, and looks up the inputs that actions name. */
import { describePlace, FanfoldError, quote, suggest } from '../../../base/diagnostics.js';
import { reference, references } from '../../../base/pdf-references.js';
import type { Action, Input, RepeatPosition } from '../../../model/interaction.js';
import type { Origin } from '../../../model/origin.js';
import type { PdfFile } from '../file.js';
import { textString } from '../syntax.js';
import { fieldError, type FormField } from './form-field.js';

/**
 * Under one name, only this many of the latest rows or records are held. Older ones are written, so memory stays
 * flat.
 */
const OPEN_REPEATS = 64;

interface Step {
  readonly part: string;
  /** Set for a row or a record. */
  readonly number?: number;
}

/** One part of a dotted name, and so one node of the hierarchy of fields. */
class NameNode {
  readonly kids: number[] = [];
  /** The children that have not been written yet, by their part of the name. */
  readonly open = new Map<string, NameNode>();
  /** The open children that stand for a row or record, oldest first. */
  readonly repeats: Required<Step>[] = [];
  lastClosed = 0;
  /** For each field below the children that have been written: its name from here on. */
  readonly closed: (string | number)[] = [];
  field: FormField | undefined;
  /** At the end of a name that the template wrote: the regions whose numbers follow. */
  regions: readonly object[] | undefined;

  constructor(
    readonly id: number,
    /** Its `/T` and `/Parent`. */
    readonly entries: string,
    readonly origin: Origin,
  ) {}

  /** The full names of all the fields from here down. `name` is this node's own full name. */
  namesFrom(name: string): string[] {
    if (this.field) return [name];
    const open = [...this.open].flatMap(([part, node]) => node.namesFrom(`${name}.${part}`));
    return [...this.closed.map((rest) => `${name}.${rest}`), ...open];
  }
}

const recordSteps = (record: number): Step[] =>
  record > 1 ? [{ part: `record${record}`, number: record }] : [];
const nameSteps = (name: string): Step[] => name.split('.').map((part) => ({ part }));
const rowSteps = (rows: RepeatPosition['rows']): Step[] =>
  rows.map(({ number }) => ({ part: String(number), number }));
const spelled = (...steps: Step[]): string => steps.map(({ part }) => part).join('.');

function addWaiter<Key>(lists: Map<Key, (() => void)[]>, key: Key, waiter: () => void): void {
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
  private readonly root = new NameNode(0, '', { location: { file: '' }, record: undefined });
  /** By name: the callbacks that wait for that name to appear. */
  private readonly waiting = new Map<string, (() => void)[]>();
  /** By record: the callbacks that wait until all its fields have appeared. */
  private readonly watchers = new Map<number, (() => void)[]>();
  private ended = false;
  /** Set when it is no error that an action names an input that never appears. */
  allowsMissingInputs = false;

  constructor(private readonly file: PdfFile) {}

  /** The field that has this name already, if any. */
  find({ name }: Input, { record, rows }: Pick<RepeatPosition, 'record' | 'rows'>): FormField | undefined {
    return this.nodeAt([...recordSteps(record), ...nameSteps(name), ...rowSteps(rows)])?.field;
  }

  add(field: FormField, { record, rows }: Pick<RepeatPosition, 'record' | 'rows'>): void {
    const { input, origin } = field;
    const named = [...recordSteps(record), ...nameSteps(input.name)];
    const steps = [...named, ...rowSteps(rows)];
    const regions = rows.map(({ region }) => region);
    let node = this.root;
    const clash = (): FanfoldError =>
      fieldError(
        origin,
        `The name ${quote(spelled(...steps))} clashes with that of the input at ${describePlace(node.origin.location)}.`,
        'Give one of them another name.',
      );
    steps.forEach((step, index) => {
      const [known, isLast] = [node.open.get(step.part), index === steps.length - 1];
      if (!known && (step.number ?? Infinity) <= node.lastClosed) throw clash();
      node = known ?? this.addNode(node, step, isLast ? field.id : this.file.reserve(), origin);
      if (known && (isLast || known.field)) throw clash();
      if (index === named.length - 1) node.regions ??= regions;
    });
    node.field = field;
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
        const steps = this.ended && !this.nodeAt(own) ? nameSteps(name) : own;
        const node = this.nodeAt(steps);
        if (!node && !this.ended) return addWaiter(this.waiting, spelled(...own), proceed);
        if (!node && !this.allowsMissingInputs) this.refuse(name, action);
        const apart = repeat.rows.findIndex(({ region }, index) => region !== node?.regions?.[index]);
        const rows = repeat.rows.slice(0, apart < 0 ? undefined : apart);
        const fullName = spelled(...steps, ...rowSteps(rows));
        if (singly && node && !node.field && rows.length !== (node.regions?.length || -1)) {
          if (!whole && !this.ended) return addWaiter(this.watchers, repeat.record, () => proceed(true));
          fullNames.push(
            node.namesFrom(spelled(...steps)).filter((other) => other.startsWith(`${fullName}.`)),
          );
        } else fullNames.push([fullName]);
      }
      use(fullNames.flat());
    };
    proceed();
  }

  /** Refuses a name that an imported field or the signature has, since the two would share one value. */
  refuseClashes(isTaken: (name: string) => boolean): void {
    for (const [name, { origin }] of this.root.open) {
      if (!isTaken(name)) continue;
      const message = `The name ${quote(name)} is that of a field of an inserted PDF, or of the signature.`;
      throw fieldError(origin, message, 'Give the input another name.');
    }
  }

  /** Writes what is left, and returns the fields at the top. */
  finish(): readonly number[] {
    this.ended = true;
    for (const name of [...this.waiting.keys()]) wake(this.waiting, name);
    for (const record of [...this.watchers.keys()]) wake(this.watchers, record);
    for (const node of this.root.open.values()) this.write(node);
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

  private nodeAt(steps: readonly Step[]): NameNode | undefined {
    return steps.reduce<NameNode | undefined>((node, { part }) => node?.open.get(part), this.root);
  }

  private addNode(parent: NameNode, { part, number }: Step, id: number, origin: Origin): NameNode {
    const above = parent === this.root ? '' : `/Parent ${reference(parent.id)}`;
    const node = new NameNode(id, `/T${textString(part)}${above}`, origin);
    parent.kids.push(id);
    parent.open.set(part, node);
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
    return node;
  }

  private write({ id, entries, kids, open, field }: NameNode): void {
    for (const node of open.values()) this.write(node);
    this.file.object(`<<${entries}${field?.entries() ?? ''}/Kids${references(field?.widgets ?? kids)}>>`, id);
  }
}
