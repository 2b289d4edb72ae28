/** Encodes rows and values as text with nothing lost, for temporary files and for workers. */

import { DateTime, type DateKind } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { Duration } from '../../base/duration.js';
import { MAX_NESTING } from '../limits.js';
import { isRecord, rowMaker, setField } from '../rows.js';
import type { Row } from '../table.js';

/** Records with more different sets of fields than this carry their own field names. */
const MAX_FIELD_SETS = 1000;

/** The field names that several records share, which are then not written with each. */
interface FieldSet {
  readonly names: readonly string[];
  readonly make: (values: readonly unknown[]) => Row;
}

/** Thrown by a portable codec for a value that cannot leave its thread, such as a generator. */
export class UnportableValueError extends Error {}

/**
 * Turns values into one line of JSON and back, exactly. Whatever JSON lacks becomes an array that ends in
 * a tag: a letter, or for a record the number of its set of field names.
 */
export class ValueCodec {
  private readonly fieldSets: FieldSet[] = [];
  private readonly fieldSetNumbers = new Map<string, number>();
  private lastFieldSet = -1;
  /** What cannot be written, such as a generator inside a row, stays in memory. */
  private readonly kept: unknown[] = [];
  private readonly ancestors: object[] = [];

  /**
   * What a `portable` codec writes, any other codec can read. Otherwise only this instance can, since it holds the
   * field names.
   */
  constructor(private readonly portable = false) {}

  encode(value: unknown): string {
    this.ancestors.length = 0;
    return JSON.stringify(this.pack(value));
  }

  decode<T>(text: string): T {
    return this.unpack(JSON.parse(text)) as T;
  }

  /** Rows that were encoded one by one and joined by commas. */
  decodeRows(joined: string): Row[] {
    return (JSON.parse(`[${joined}]`) as unknown[]).map((packed) => this.unpack(packed) as Row);
  }

  private pack(value: unknown): unknown {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number') return Number.isFinite(value) ? value : [String(value), 'n'];
    if (typeof value === 'bigint') return [String(value), 'i'];
    if (value === undefined) return ['u'];
    if (value instanceof Duration) return [String(value.units), value.scale, value.spelling, 'D'];
    if (value instanceof Decimal) return [String(value.units), value.scale, 'd'];
    if (value instanceof DateTime) return [value.clock, value.kind, value.offset, value.spelling, 't'];
    if (value instanceof Date) return [String(value.getTime()), 'T'];
    if (value instanceof Uint8Array) return [Buffer.from(value).toString('base64'), 'b'];
    const { ancestors } = this;
    const plain = Array.isArray(value) || (isRecord(value) && (ancestors.length === 0 || isPlain(value)));
    if (!plain || ancestors.includes(value) || ancestors.length > MAX_NESTING) {
      if (this.portable) throw new UnportableValueError();
      return [this.kept.push(value) - 1, 'k'];
    }
    if (this.portable && !Array.isArray(value)) return this.packAsObject(value as Row);
    ancestors.push(value);
    const packed = (Array.isArray(value) ? value : Object.values(value)).map((item) => this.pack(item));
    ancestors.pop();
    if (Array.isArray(value)) packed.push('l');
    else this.addFieldSet(Object.keys(value), packed);
    return packed;
  }

  private packAsObject(row: Row): Row {
    this.ancestors.push(row);
    // Most records hold only what JSON has, and need no copy.
    let packed = isPlain(row) ? row : { ...row };
    for (const name in packed) {
      const value = packed[name];
      const field = typeof value === 'string' ? value : this.pack(value);
      if (field !== value) setField((packed = packed === row ? { ...row } : packed), name, field);
    }
    this.ancestors.pop();
    return packed;
  }

  private unpackObject(row: Record<string, unknown>): Row {
    for (const name in row) if (typeof row[name] === 'object') setField(row, name, this.unpack(row[name]));
    return row;
  }

  private addFieldSet(names: readonly string[], packed: unknown[]): void {
    const last = this.fieldSets[this.lastFieldSet]?.names;
    if (last?.length !== names.length || names.some((name, index) => name !== last[index])) {
      const signature = JSON.stringify(names);
      if (!this.fieldSetNumbers.has(signature)) {
        if (this.fieldSets.length >= MAX_FIELD_SETS) return void packed.push(names, 'o');
        this.fieldSetNumbers.set(signature, this.fieldSets.push({ names, make: rowMaker(names, null) }) - 1);
      }
      this.lastFieldSet = this.fieldSetNumbers.get(signature)!;
    }
    packed.push(this.lastFieldSet);
  }

  private unpack(packed: unknown): unknown {
    if (typeof packed !== 'object' || packed === null) return packed;
    if (!Array.isArray(packed)) return this.unpackObject(packed as Record<string, unknown>);
    const tag: unknown = packed.pop();
    if (typeof tag === 'number') return this.fieldSets[tag]!.make(this.unpackEach(packed));
    const [first, second, third, fourth] = packed as unknown[];
    switch (tag) {
      case 'l':
        return this.unpackEach(packed);
      case 'o':
        return rowMaker(packed.pop() as string[], null)(this.unpackEach(packed));
      case 'd':
        return new Decimal(BigInt(first as string), second as number);
      case 'D':
        return new Duration(new Decimal(BigInt(first as string), second as number), third as string);
      case 't':
        return new DateTime(
          first as number,
          second as DateKind,
          (third as number | null) ?? undefined,
          (fourth as string | null) ?? undefined,
        );
      case 'n':
        return Number(first);
      case 'i':
        return BigInt(first as string);
      case 'T':
        return new Date(Number(first));
      case 'b':
        return Buffer.from(first as string, 'base64');
      case 'k':
        return this.kept[first as number];
      default:
        return undefined;
    }
  }

  private unpackEach(items: unknown[]): unknown[] {
    for (let index = 0; index < items.length; index++) {
      if (typeof items[index] === 'object') items[index] = this.unpack(items[index]);
    }
    return items;
  }
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
