import { PdfArray, PdfDict, PdfRef, PdfStream, type PdfObject } from '@libpdf/core';
import type { PdfTarget } from '../../model/existing.js';
import { reference } from '../../base/references.js';
import { LEFT_BEHIND, resourcesOfForm } from './resources.js';
import type { Value } from './objects.js';
import type { PdfSource } from './source.js';
import { spellBytes, spellName, spellNumber } from './syntax.js';
import { unmarked } from './unmark.js';

/** Entries as they are to be written. One that is undefined is left out. */
export type Changes = Readonly<Record<string, string | undefined>>;

export interface Rules {
  /** The whole file is copied, so nothing is left behind. */
  readonly whole?: boolean;
  /** The new file is tagged, and must not have the marks of this one's tags. */
  readonly unmarks?: boolean | undefined;
  /** What to write for a reference, in place of a copy. */
  divert?(ref: PdfRef, found: PdfObject): string | undefined;
  change?(dict: PdfDict): Changes | undefined;
}

/** The widths of a font are long, and the same in each file of a run. */
const plainLists = new WeakMap<PdfArray, string>();

/** Writes objects of an existing file into a new one, with all that they refer to. Streams stay as they are packed. */
export class Copier {
  private readonly waiting: [PdfObject, number][] = [];

  constructor(
    private readonly source: PdfSource,
    private readonly file: PdfTarget,
    /** The new numbers of the objects that have been copied, by their old ones. */
    private readonly ids: Map<number, number>,
    private readonly rules: Rules = {},
  ) {}

  /** A value as it is written in the new file. */
  value(value: Value): string {
    return this.settled(this.spell(value));
  }

  /** The entries of a dictionary, without its brackets. */
  entries(dict: PdfDict, changes?: Changes): string {
    return this.settled(this.spellEntries(dict, changes));
  }

  /** Writes a stream anew, with other entries. */
  stream(stream: PdfStream, changes?: Changes): number {
    const id = this.file.reserve();
    this.writeStream(stream, id, changes);
    return this.settled(id);
  }

  id(ref: PdfRef): number {
    return parseInt(this.value(ref));
  }

  /** A loop and no recursion, since a chain of objects can be of any length. */
  private settled<T>(result: T): T {
    for (let next; (next = this.waiting.pop());) {
      const [found, id] = next;
      if (found instanceof PdfStream) this.writeStream(found, id);
      else this.file.object(this.spell(found), id);
    }
    return result;
  }

  private spell(value: Value): string {
    if (value instanceof PdfRef) return this.spellReference(value);
    if (value instanceof PdfDict) return `<<${this.spellEntries(value)}>>`;
    if (value instanceof PdfArray) return plainLists.get(value) ?? this.spellList(value);
    if (value?.type === 'number') return spellNumber(value.value);
    if (value?.type === 'name') return spellName(value.value);
    if (value?.type === 'string') return spellBytes(value.bytes);
    return value?.type === 'bool' ? String(value.value) : 'null';
  }

  private spellList(list: PdfArray): string {
    const items = list.toArray();
    const text = `[${items.map((item) => this.spell(item)).join(' ')}]`;
    const isPlain = (item: PdfObject): boolean =>
      item.type === 'number' || (item instanceof PdfArray && plainLists.has(item));
    if (items.every(isPlain)) plainLists.set(list, text);
    return text;
  }

  private spellReference(ref: PdfRef): string {
    const { source, ids, rules } = this;
    const known = ids.get(ref.objectNumber);
    if (known !== undefined) return reference(known);
    const found = source.resolve(ref);
    if (!(found instanceof PdfDict || found instanceof PdfArray)) return this.spell(found);
    const diverted = rules.divert?.(ref, found);
    if (diverted !== undefined) return diverted;
    if (!rules.whole && source.isStructure(found)) return 'null';
    const id = this.file.reserve();
    ids.set(ref.objectNumber, id);
    this.waiting.push([found, id]);
    return reference(id);
  }

  private spellEntries(dict: PdfDict, more?: Changes): string {
    const changes: Changes = {
      ...(this.rules.unmarks && { MCID: undefined }),
      ...this.rules.change?.(dict),
      ...more,
    };
    const entries: [string, string | undefined][] = [];
    for (const [{ value: key }, value] of dict) {
      if (!Object.hasOwn(changes, key) && (this.rules.whole || !LEFT_BEHIND.has(key)))
        entries.push([key, this.spell(value)]);
    }
    return [...entries, ...Object.entries(changes)]
      .map(([key, text]) => (text === undefined || text === 'null' ? '' : `${spellName(key)} ${text}`))
      .join('');
  }

  private writeStream(stream: PdfStream, id: number, changes?: Changes): void {
    const isForm = !this.rules.whole && stream.has('BBox') && stream.has('Resources');
    const used = isForm && { Resources: this.spell(resourcesOfForm(this.source, stream)) };
    const plain =
      this.rules.unmarks && stream.has('BBox') && unmarked(this.source.unpack(stream, 'a part of a page'));
    const unpacked = plain && { Filter: undefined, DecodeParms: undefined };
    const entries = this.spellEntries(stream, { Length: undefined, ...used, ...unpacked, ...changes });
    if (plain) return void this.file.stream(entries, plain, id);
    // Programs that know nothing of PDF look for the metadata as plain text.
    if (stream.has('Filter') || stream.getName('Type')?.value === 'Metadata')
      this.file.encodedStream(entries, stream.data, id);
    else this.file.stream(entries, stream.data, id);
  }
}
