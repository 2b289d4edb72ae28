/**
 * Decompresses PDF streams within a size limit, so that a small file cannot exhaust memory. @libpdf/core has no
 * such limit, so this file also patches its `getDecodedData`.
 */

import { PdfArray, PdfName, PdfStream, type PdfObject } from '@libpdf/core';
import { deflate, inflate } from '../../platform/compression.js';

/** The most that a filter can make of one byte. */
const GROWTH: Readonly<Record<string, number>> = {
  FlateDecode: 1032,
  LZWDecode: 2731,
  RunLengthDecode: 64,
  ASCII85Decode: 4,
};
/** What each entry in a table of objects counts as, since one that is packed into a byte takes far more once it is read. */
const ENTRY_BYTES = 32;

const decode = PdfStream.prototype.getDecodedData;

const itemsOf = (value: PdfObject | undefined): (PdfObject | undefined)[] =>
  value instanceof PdfArray ? value.toArray() : [value];

function decodeFilter(filter: string, data: Uint8Array, parameters: PdfObject | undefined): Uint8Array {
  const entries = { Filter: PdfName.of(filter), ...(parameters && { DecodeParms: parameters }) };
  return decode.call(PdfStream.fromDict(entries, data));
}

/**
 * The decoded data of a stream. Throws a RangeError past `limit` bytes. Unless `lenient`, it also throws on damage,
 * which the library would pass over.
 */
export function unpacked(
  stream: PdfStream,
  limit: number,
  lenient: boolean,
  resolve = (value: PdfObject | undefined): PdfObject | undefined => value,
): Uint8Array {
  const listed = (key: string): (PdfObject | undefined)[] => itemsOf(resolve(stream.get(key))).map(resolve);
  const parameters = listed('DecodeParms');
  return listed('Filter').reduce((data, name, index) => {
    if (!(name instanceof PdfName) || data.length === 0) return data;
    const own = parameters[index]?.type === 'dict' ? parameters[index] : undefined;
    const fits = data.length * (GROWTH[name.value] ?? 1) <= limit;
    if (name.value === 'FlateDecode' && !(lenient && fits)) {
      const plain = inflate(data, limit);
      // The library undoes a predictor only as part of a filter.
      return own ? decodeFilter(name.value, deflate(plain), own) : plain;
    }
    if (!fits) throw new RangeError('it may unpack to too much');
    return decodeFilter(name.value, data, own);
  }, stream.data);
}

let current: UnpackingBudget | undefined;

// Outside `during`, the method acts as before, for any other user of the library in this process.
PdfStream.prototype.getDecodedData = function (this: PdfStream): Uint8Array {
  return current ? current.spend(this) : decode.call(this);
};

/** Limits how much the library decompresses by itself of one file: its cross-reference and object streams. */
export class UnpackingBudget {
  /** The library takes an error for damage and tries other ways, so the cause is kept here. */
  exceeded = false;
  private left: number;

  constructor(fileBytes: number) {
    this.left = 10_000_000 + 50 * fileBytes;
  }

  /** Applies the limit while `step` runs. The library parses synchronously, even where it returns a promise. */
  during<T>(step: () => T): T {
    const outer = current;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      return step();
    } finally {
      current = outer;
    }
  }

  spend(stream: PdfStream): Uint8Array {
    try {
      if (this.exceeded) throw new RangeError('it is spent');
      const data = unpacked(stream, this.left, true);
      const widths = stream.getArray('W')?.toArray();
      const entry = widths
        ?.slice(0, 3)
        .reduce((sum, one) => sum + (one.type === 'number' ? one.value : 0), 0);
      this.left -= entry === undefined ? data.length : ((data.length + 1) / Math.max(0, entry)) * ENTRY_BYTES;
      if (this.left < 0) throw new RangeError('it is spent');
      return data;
    } catch (error) {
      this.exceeded ||= error instanceof RangeError;
      throw error;
    }
  }
}
