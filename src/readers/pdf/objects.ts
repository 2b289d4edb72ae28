/** Reads the objects of an imported PDF by type, following references. An object of the wrong type counts as absent. */

import { PdfArray, PdfDict, PdfRef, PdfStream, type PDF, type PdfObject } from '@libpdf/core';
import { FanfoldError } from '../../base/diagnostics.js';
import { damaged, unpacksTooLarge } from './errors.js';
import { unpacked, type UnpackingBudget } from './unpacking.js';

/** What the content of one page may unpack to. */
const MAX_UNPACKED_BYTES = 200_000_000;
/** How far up the parents of a page or field are followed. */
const MAX_ANCESTORS = 100;
/** Objects of these types lead to the rest of a file, and so are never followed from a page. */
const STRUCTURE = new Set(['Catalog', 'Pages', 'Page', 'StructTreeRoot', 'StructElem']);
export type Value = PdfObject | undefined;

/** The objects of one file. @libpdf/core parses each when it is first asked for. */
export class PdfObjects {
  readonly catalog: PdfDict;

  constructor(
    readonly pdf: PDF,
    /** The file's name in messages. */
    readonly name: string,
    /** The cross-reference table was broken, and has been rebuilt from the objects that were found. */
    readonly repaired: boolean,
    private readonly budget: UnpackingBudget,
  ) {
    this.catalog = pdf.getCatalog();
  }

  resolve(value: Value): Value {
    if (!(value instanceof PdfRef)) return value?.type === 'null' ? undefined : value;
    let found: PdfObject | null;
    try {
      const find = (): PdfObject | null => this.pdf.context.resolve(value);
      found = this.budget.during(this.pdf.isEncrypted ? () => quietly(find) : find);
    } catch (cause) {
      if (this.budget.exceeded) throw unpacksTooLarge(this.name);
      throw this.damage(`object ${value.objectNumber} cannot be read`, cause);
    }
    if (!found && this.budget.exceeded) throw unpacksTooLarge(this.name);
    // In a sound file, a reference to nothing is allowed, and means nothing.
    if (!found && this.repaired) throw this.damage(`object ${value.objectNumber} is missing`);
    return !found || found.type === 'null' || found.type === 'ref' ? undefined : found;
  }

  dict(value: Value): PdfDict | undefined {
    const found = this.resolve(value);
    return found instanceof PdfDict ? found : undefined;
  }

  /** The items of an array, which may still be references. */
  list(value: Value): PdfObject[] {
    const found = this.resolve(value);
    return found instanceof PdfArray ? found.toArray() : [];
  }

  number(value: Value): number | undefined {
    const found = this.resolve(value);
    return found?.type === 'number' ? found.value : undefined;
  }

  numbers(value: Value): number[] | undefined {
    const numbers = this.list(value).map((item) => this.number(item));
    return numbers.length === 0 || numbers.includes(undefined) ? undefined : (numbers as number[]);
  }

  /** The text of a string, a name or a stream. */
  text(value: Value): string | undefined {
    const found = this.resolve(value);
    if (found instanceof PdfStream) {
      const bytes = this.unpack(found, 'a text');
      return new TextDecoder(bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
    }
    return found?.type === 'string' ? found.asString() : found?.type === 'name' ? found.value : undefined;
  }

  isTrue(value: Value): boolean {
    const found = this.resolve(value);
    return found?.type === 'bool' && found.value;
  }

  /** A page or field, and then its parents. */
  lineage(dict: PdfDict): PdfDict[] {
    const line = [dict];
    for (let next; (next = this.dict(line.at(-1)!.get('Parent'))); line.push(next))
      if (line.length > MAX_ANCESTORS) throw this.damage('a page or field is its own parent');
    return line;
  }

  inherited(dict: PdfDict, key: string): Value {
    return this.lineage(dict)
      .find((one) => this.resolve(one.get(key)))
      ?.get(key);
  }

  isStructure(found: Value): boolean {
    return found instanceof PdfDict && STRUCTURE.has(found.getName('Type')?.value ?? '');
  }

  filtersOf(stream: PdfDict): string[] {
    const filter = this.resolve(stream.get('Filter'));
    return (filter instanceof PdfArray ? filter.toArray() : [filter]).flatMap(
      (name) => this.text(name) ?? [],
    );
  }

  /**
   * Decompresses a stream. `what` names it in errors, and `earlier` bytes of the same content count toward the
   * limit.
   */
  unpack(stream: PdfStream, what: string, earlier = 0): Uint8Array {
    try {
      const data = unpacked(stream, MAX_UNPACKED_BYTES - earlier, false, (value) => this.resolve(value));
      if (earlier > 0 && earlier + data.length > MAX_UNPACKED_BYTES) throw new RangeError('it is too long');
      return data;
    } catch (cause) {
      if (cause instanceof RangeError)
        throw new FanfoldError(
          'limit',
          `Cannot use the PDF "${this.name}": ${what} may unpack to over 200 MB.`,
        );
      throw this.damage(`${what} cannot be unpacked`, cause);
    }
  }

  damage(what: string, cause?: unknown): FanfoldError {
    return damaged(this.name, what, cause);
  }
}

/**
 * Runs `step` with `console.warn` off. @libpdf/core prints a stack for each string that it cannot decrypt, such as
 * a signature, which is never encrypted.
 */
export function quietly<T>(step: () => T): T {
  const { warn } = console;
  console.warn = () => undefined;
  try {
    return step();
  } finally {
    console.warn = warn;
  }
}
