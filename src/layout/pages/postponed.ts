import type { Warning } from '../../base/diagnostics.js';
import type { Origin } from '../../model/nodes.js';
import type { Destination, Item, Output } from '../../model/page.js';
import type { LateLine, Mark } from '../canvas.js';
import { isLate } from '../late.js';
import { RecordState } from './record-state.js';

/** Lines of one shape on many pages. A page costs a slot and, as a rule, its number. */
interface Group {
  readonly line: LateLine;
  readonly slots: number[];
  readonly texts: (string | number)[];
}

/** A new line is compared with this many of the latest groups. */
const RECENT = 8;

export function warningOf({ code, message, origin, hint }: Mark & { kind: 'warning' }): Warning {
  return { code, message, location: origin.location, record: origin.record?.describe(), hint };
}

/** What pages have left open: lines and links that wait for a page count or a reference. */
export class Postponed {
  private nextSlot = 0;
  private recent: Group[] = [];
  /** Each step gives one output, or none when its group is finished. It may throw a `Pending`. */
  readonly ready: (() => Output | undefined)[] = [];

  constructor(private readonly warn: (warning: Warning) => void) {}

  newSlot(): number {
    return this.nextSlot++;
  }

  /** Sets a line now if its values are known. May throw a `Pending`, and can then be called again. */
  trySet(line: LateLine): boolean {
    const values = line.values.map((value) => (isLate(value) ? (value.resolve() ?? value) : value));
    if (values.some(isLate)) return false;
    const { layer } = line;
    layer.items = this.set(line, values);
    for (const item of layer.items) {
      item.x += layer.x;
      item.y += layer.y;
    }
    layer.x = layer.y = 0;
    return true;
  }

  postpone(line: LateLine): void {
    const slot = this.newSlot();
    line.layer.items = [{ kind: 'slot', x: line.layer.x, y: line.layer.y, slot, draft: line.layer.items }];
    line.layer.x = line.layer.y = 0;
    const sameShape = ({ line: { shape } }: Group): boolean =>
      shape.length === line.shape.length && shape.every((part, index) => part === line.shape[index]);
    let group = this.recent.find(sameShape);
    if (!group) {
      group = { line, slots: [], texts: [] };
      this.recent = [group, ...this.recent.slice(0, RECENT)];
      this.watch(group);
    }
    const text = line.values.filter((value) => typeof value === 'string').join('\0');
    group.slots.push(slot);
    group.texts.push(String(Number(text)) === text ? Number(text) : text);
  }

  /** The place that an id stands for, or the slot under which it will follow. */
  destination(id: string, origin: Origin, record: RecordState): Destination | number {
    const found = record.find(id, origin);
    if (!(found instanceof RecordState)) return found.destination;
    const slot = this.newSlot();
    const check = (): void => {
      const target = record.find(id, origin);
      if (target instanceof RecordState) target.wait(check);
      else this.ready.push(once({ kind: 'late-destination', slot, destination: target.destination }));
    };
    found.wait(check);
    return slot;
  }

  private watch(group: Group): void {
    const { line, slots, texts } = group;
    const blocker = line.values.filter(isLate).find((value) => value.resolve() === undefined);
    if (blocker) return blocker.wait(() => this.watch(group));
    this.recent = this.recent.filter((other) => other !== group);
    let next = 0;
    this.ready.push(() => {
      if (next === slots.length) return undefined;
      const own = String(texts[next]).split('\0');
      const values = line.values.map((value) =>
        isLate(value) ? value.resolve() : typeof value === 'string' ? own.shift() : value,
      );
      const items = this.set(line, values);
      return { kind: 'late-content', slot: slots[next++]!, items };
    });
  }

  private set(line: LateLine, values: readonly unknown[]): Item[] {
    const { items, marks } = line.set(values);
    for (const mark of marks) if (mark.kind === 'warning') this.warn(warningOf(mark));
    return items;
  }
}

function once(output: Output): () => Output | undefined {
  const outputs = [output];
  return () => outputs.pop();
}
