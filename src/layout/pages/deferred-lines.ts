/**
 * Keeps the lines and links that wait for a late value after their page has been written. The page holds a numbered
 * slot for each, and the slot's content is output once it is known.
 */

import type { Warning } from '../../base/diagnostics.js';
import type { Item } from '../../model/items.js';
import type { Origin } from '../../model/origin.js';
import type { Destination, Output } from '../../model/page.js';
import type { LateLine, Mark } from '../canvas.js';
import { isLate } from '../late-value.js';
import { RecordState } from './record-state.js';

/**
 * One line that waits on many pages, such as "Page 3 of 9". Each page adds only its slot and its known text, which
 * is usually its number.
 */
interface LineGroup {
  readonly line: LateLine;
  readonly slots: number[];
  readonly texts: (string | number)[];
}

/** A new line is compared with this many of the latest groups. */
const RECENT = 8;

export function warningOf({ code, message, origin, hint }: Mark & { kind: 'warning' }): Warning {
  return { code, message, location: origin.location, record: origin.record?.describe(), hint };
}

/** The lines and links that wait for a page count or a reference. */
export class DeferredLines {
  private nextSlot = 0;
  private recent: LineGroup[] = [];
  /**
   * What has become known, for the paginator to drain. Each function is called until it returns undefined, and may
   * throw a `Pending`.
   */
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

  /** Puts a slot in the line's place, and sets the line once its values are known. */
  defer(line: LateLine): void {
    const slot = this.newSlot();
    line.layer.items = [{ kind: 'slot', x: line.layer.x, y: line.layer.y, slot, draft: line.layer.items }];
    line.layer.x = line.layer.y = 0;
    const sameShape = ({ line: { shape } }: LineGroup): boolean =>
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

  /**
   * The position of the element with this id or, if that is still to come, the slot in which its position will
   * follow.
   */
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

  /** Waits until all of a group's late values are known, then queues its lines in `ready`. */
  private watch(group: LineGroup): void {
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
