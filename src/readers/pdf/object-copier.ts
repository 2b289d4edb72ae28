/** Copies objects from an imported PDF into the file that we write, under new numbers. Streams stay compressed. */

import { PdfArray, PdfDict, PdfRef, PdfStream, type PdfObject } from '@libpdf/core';
import { reference } from '../../base/pdf-references.js';
import type { PdfTarget } from '../../model/import-host.js';
import type { Value } from './objects.js';
import { resourcesOfForm, UNCOPIED_KEYS } from './resources.js';
import type { PdfSource } from './source.js';
import { serializeBytes, serializeName, serializeNumber } from './syntax.js';
import { withoutTagMarks } from './tag-marks.js';

/** Dictionary entries to set in a copy, in PDF syntax. An undefined one is removed. */
export type EntryChanges = Readonly<Record<string, string | undefined>>;

export interface CopyRules {
  /** The whole file is copied, so nothing is left behind. */
  readonly whole?: boolean;
  /** The new file is tagged, so content must lose the marks that refer to the imported file's tags. */
  readonly unmarks?: boolean | undefined;
  /** What to write for a reference, in place of a copy. */
  divert?(ref: PdfRef, found: PdfObject): string | undefined;
  change?(dict: PdfDict): EntryChanges | undefined;
}

/** Caches the text of arrays of numbers. A font's widths are long, and the same in each file of a bulk run. */
const plainLists = new WeakMap<PdfArray, string>();

/** Copies objects of one imported file, with all the objects that they refer to. */
export class ObjectCopier {
  private readonly waiting: [PdfObject, number][] = [];

  constructor(
    private readonly source: PdfSource,
    private readonly file: PdfTarget,
    /** The new numbers of the objects that have been copied, by their old ones. */
    private readonly ids: Map<number, number>,
    private readonly rules: CopyRules = {},
  ) {}

  /** A value as it is written in the new file. */
  value(value: Value): string {
    return this.flushed(this.serialize(value));
  }

  /** The entries of a dictionary, without its brackets. */
  entries(dict: PdfDict, changes?: EntryChanges): string {
    return this.flushed(this.serializeEntries(dict, changes));
  }

  /** Writes a stream anew, with other entries. */
  stream(stream: PdfStream, changes?: EntryChanges): number {
    const id = this.file.reserve();
    this.writeStream(stream, id, changes);
    return this.flushed(id);
  }

  /** Copies an object, and gives its number in the new file. */
  id(ref: PdfRef): number {
    return parseInt(this.value(ref));
  }

  /**
   * Writes the objects that have been referred to but not yet copied, and returns `result`. It does not recurse,
   * since a chain of references can be of any length.
   */
  private flushed<T>(result: T): T {
    for (let next; (next = this.waiting.pop());) {
      const [found, id] = next;
      if (found instanceof PdfStream) this.writeStream(found, id);
      else this.file.object(this.serialize(found), id);
    }
    return result;
  }

  private serialize(value: Value): string {
    if (value instanceof PdfRef) return this.serializeReference(value);
    if (value instanceof PdfDict) return `<<${this.serializeEntries(value)}>>`;
    if (value instanceof PdfArray) return plainLists.get(value) ?? this.serializeList(value);
    if (value?.type === 'number') return serializeNumber(value.value);
    if (value?.type === 'name') return serializeName(value.value);
    if (value?.type === 'string') return serializeBytes(value.bytes);
    return value?.type === 'bool' ? String(value.value) : 'null';
  }

  private serializeList(list: PdfArray): string {
    const items = list.toArray();
    const text = `[${items.map((item) => this.serialize(item)).join(' ')}]`;
    const isPlain = (item: PdfObject): boolean =>
      item.type === 'number' || (item instanceof PdfArray && plainLists.has(item));
    if (items.every(isPlain)) plainLists.set(list, text);
    return text;
  }

  private serializeReference(ref: PdfRef): string {
    const { source, ids, rules } = this;
    const known = ids.get(ref.objectNumber);
    if (known !== undefined) return reference(known);
    const found = source.resolve(ref);
    if (!(found instanceof PdfDict || found instanceof PdfArray)) return this.serialize(found);
    const diverted = rules.divert?.(ref, found);
    if (diverted !== undefined) return diverted;
    if (!rules.whole && source.isStructure(found)) return 'null';
    const id = this.file.reserve();
    ids.set(ref.objectNumber, id);
    this.waiting.push([found, id]);
    return reference(id);
  }

  private serializeEntries(dict: PdfDict, more?: EntryChanges): string {
    const changes: EntryChanges = {
      ...(this.rules.unmarks && { MCID: undefined }),
      ...this.rules.change?.(dict),
      ...more,
    };
    const entries: [string, string | undefined][] = [];
    for (const [{ value: key }, value] of dict) {
      if (!Object.hasOwn(changes, key) && (this.rules.whole || !UNCOPIED_KEYS.has(key)))
        entries.push([key, this.serialize(value)]);
    }
    return [...entries, ...Object.entries(changes)]
      .map(([key, text]) => (text === undefined || text === 'null' ? '' : `${serializeName(key)} ${text}`))
      .join('');
  }

  private writeStream(stream: PdfStream, id: number, changes?: EntryChanges): void {
    const isForm = !this.rules.whole && stream.has('BBox') && stream.has('Resources');
    const used = isForm && { Resources: this.serialize(resourcesOfForm(this.source, stream)) };
    const plain =
      this.rules.unmarks &&
      stream.has('BBox') &&
      withoutTagMarks(this.source.unpack(stream, 'a part of a page'));
    const unpacked = plain && { Filter: undefined, DecodeParms: undefined };
    const entries = this.serializeEntries(stream, { Length: undefined, ...used, ...unpacked, ...changes });
    if (plain) return void this.file.stream(entries, plain, id);
    // Programs that know nothing of PDF look for the metadata as plain text.
    if (stream.has('Filter') || stream.getName('Type')?.value === 'Metadata')
      this.file.encodedStream(entries, stream.data, id);
    else this.file.stream(entries, stream.data, id);
  }
}
