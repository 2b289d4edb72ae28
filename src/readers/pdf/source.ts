import { PDF, PdfArray, PdfDict, PdfRef, PdfStream, type PdfObject } from '@libpdf/core';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';
import { choosePages, type PageRange } from '../../base/page-ranges.js';
import { digest } from '../../platform/digest.js';
import { SourcePage } from './page.js';
import { resourcesOfForm } from './resources.js';
import { Allowance, unpacked } from './unpacking.js';

/** What the content of one page may unpack to. */
const MAX_UNPACKED_BYTES = 200_000_000;
/** How far up the parents of a page or field are followed. */
const MAX_ANCESTORS = 100;
/** These lead to the rest of a file, and so are never followed from a page. */
const STRUCTURE = new Set(['Catalog', 'Pages', 'Page', 'StructTreeRoot', 'StructElem']);
/** These entries are of no use outside their file, and some are large. */
export const LEFT_BEHIND = new Set(['StructParent', 'StructParents', 'PieceInfo', 'Metadata']);

export type Value = PdfObject | undefined;

export interface Unlocking {
  readonly password: string | undefined;
  /** How to give a password, as a sentence. */
  readonly hint: string;
}

/** An existing PDF file. The library parses each object when it is first asked for. */
export class PdfSource {
  readonly catalog: PdfDict;
  /** Of its content, so that a file that we write holds each of its objects once. */
  readonly key: string;
  readonly size: number;
  private readonly pageRefs: readonly PdfRef[];
  private readonly pages = new Map<number, SourcePage>();
  private pageNumbers: Map<number, number> | undefined;

  private constructor(
    readonly pdf: PDF,
    readonly name: string,
    bytes: Uint8Array,
    /** Its table of objects was broken, and has been made anew from what is there. */
    readonly repaired: boolean,
    readonly needsPassword: boolean,
    private readonly allowance: Allowance,
  ) {
    this.catalog = pdf.getCatalog();
    this.key = digest(bytes);
    this.size = bytes.length;
    this.pageRefs = pdf.context.pages.getPages();
  }

  static async open(bytes: Uint8Array, name: string, { password, hint }: Unlocking): Promise<PdfSource> {
    const textOf = (part: Uint8Array): string => new TextDecoder('latin1').decode(part);
    const start = textOf(bytes.subarray(0, 1024)).indexOf('%PDF-');
    if (start < 0) throw unusable(name, bytes.length === 0 ? 'it is empty' : 'it is not a PDF file');
    let allowance!: Allowance;
    const load = async (lenient: boolean, credentials?: string): Promise<PDF | { error: unknown }> => {
      const own = new Allowance(bytes.length);
      const result = await own
        .during(() => quietly(() => PDF.load(bytes.subarray(start), { lenient, credentials })))
        .catch((error: unknown) => ({ error }));
      if (own.exceeded) throw swollen(name);
      allowance = own;
      return result;
    };
    const opens = (result: unknown): result is PDF => result instanceof PDF && result.isAuthenticated;

    let pdf = await load(false);
    const needsPassword = !opens(pdf);
    if (password !== undefined && (!opens(pdf) || pdf.isEncrypted)) {
      // A file that needs no password opens whatever is given, as one of several inputs may.
      const unlocked = await load(false, password.normalize('NFKC'));
      if (opens(unlocked)) pdf = unlocked;
    }
    const isRepaired = !opens(pdf);
    if (!opens(pdf)) {
      const text = textOf(bytes);
      const isWhole = text.slice(-2048).includes('%%EOF');
      if (!isWhole) throw damaged(name, 'its end is missing');
      if (/\/Encrypt[\s<]/.test(text)) throw locked(name, text, password, hint);
      pdf = await load(true);
      if (!(pdf instanceof PDF)) throw damaged(name, messageOf(pdf.error), pdf.error);
    }
    const source = new PdfSource(pdf, name, bytes, isRepaired, needsPassword && !isRepaired, allowance);
    const stated = source.number(source.dict(source.catalog.get('Pages'))?.get('Count')) ?? 0;
    if (source.pageCount < stated)
      throw damaged(name, `only ${source.pageCount} of its ${stated} pages can be found`);
    if (source.pageCount === 0) throw unusable(name, 'it has no pages');
    return source;
  }

  get pageCount(): number {
    return this.pageRefs.length;
  }

  get trailer(): PdfDict {
    return this.pdf.context.info.trailer;
  }

  /** From 1. */
  page(number: number): SourcePage {
    let page = this.pages.get(number);
    if (page) return page;
    const [valid] = choosePages([[number, number]], this.pageCount, this.name);
    this.pages.set(number, (page = new SourcePage(this, valid!, this.dict(this.pageRefs[number - 1])!)));
    return page;
  }

  choose(ranges: readonly PageRange[] | undefined): SourcePage[] {
    return choosePages(ranges, this.pageCount, this.name).map((number) => this.page(number));
  }

  /** The number of the page that a value refers to, if it refers to one. */
  pageNumberOf(value: Value): number | undefined {
    this.pageNumbers ??= new Map(this.pageRefs.map(({ objectNumber }, index) => [objectNumber, index + 1]));
    return value instanceof PdfRef ? this.pageNumbers.get(value.objectNumber) : undefined;
  }

  resolve(value: Value): Value {
    if (!(value instanceof PdfRef)) return value?.type === 'null' ? undefined : value;
    let found: PdfObject | null;
    try {
      const find = (): PdfObject | null => this.pdf.context.resolve(value);
      found = this.allowance.during(this.pdf.isEncrypted ? () => quietly(find) : find);
    } catch (cause) {
      if (this.allowance.exceeded) throw swollen(this.name);
      throw this.damage(`object ${value.objectNumber} cannot be read`, cause);
    }
    if (!found && this.allowance.exceeded) throw swollen(this.name);
    // In a sound file, a reference to nothing is allowed, and means nothing.
    if (!found && this.repaired) throw this.damage(`object ${value.objectNumber} is missing`);
    return !found || found.type === 'null' || found.type === 'ref' ? undefined : found;
  }

  dict(value: Value): PdfDict | undefined {
    const found = this.resolve(value);
    return found instanceof PdfDict ? found : undefined;
  }

  /** Its items are as they are written, and may be references. */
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

  /** Of a string, a name or a stream of text. */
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

  /** Every dictionary and stream that can be reached from a part of a page. */
  *reach(start: Value, seen = new Set<PdfObject>()): Generator<PdfDict> {
    for (const waiting = [start]; waiting.length > 0;) {
      const found = this.resolve(waiting.pop());
      if (!(found instanceof PdfDict || found instanceof PdfArray)) continue;
      if (seen.has(found) || this.isStructure(found)) continue;
      seen.add(found);
      if (found instanceof PdfArray) for (const item of found) waiting.push(item);
      else {
        for (const [{ value: key }, value] of found) {
          if (key === 'Resources' && found instanceof PdfStream) waiting.push(resourcesOfForm(this, found));
          else if (!LEFT_BEHIND.has(key)) waiting.push(value);
        }
        yield found;
      }
    }
  }

  filtersOf(stream: PdfDict): string[] {
    const filter = this.resolve(stream.get('Filter'));
    return (filter instanceof PdfArray ? filter.toArray() : [filter]).flatMap(
      (name) => this.text(name) ?? [],
    );
  }

  /** `earlier` is the size of the parts of `what` that have been unpacked already. */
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

/** The library prints a stack for each string that it cannot decrypt, such as a signature, which never is encrypted. */
function quietly<T>(step: () => T): T {
  const { warn } = console;
  console.warn = () => undefined;
  try {
    return step();
  } finally {
    console.warn = warn;
  }
}

function unusable(name: string, reason: string, hint?: string, cause?: unknown): FanfoldError {
  return new FanfoldError('invalid-pdf', `Cannot use the PDF "${name}": ${reason}.`, { hint, cause });
}

function swollen(name: string): FanfoldError {
  const message = `Cannot use the PDF "${name}": its tables of objects unpack to far more than a file of its size needs.`;
  return new FanfoldError('limit', message, { hint: 'Get a new copy, or export it again.' });
}

function damaged(name: string, what: string, cause?: unknown): FanfoldError {
  const detail = what.replace(/[^ -~]/g, '?').slice(0, 120);
  return unusable(name, `it is damaged (${detail})`, 'Get a new copy, or export it again.', cause);
}

function locked(name: string, text: string, password: string | undefined, hint: string): FanfoldError {
  if (!/\/Filter\s*\/Standard/.test(text))
    return unusable(name, 'it is locked with a certificate or a plug-in', 'Get a copy that is not.');
  // The library turns every password into UTF-8, which only AES-256 expects.
  if (/[^ -~]/.test(password ?? '') && !text.includes('/AESV3'))
    return unusable(
      name,
      'with its older cipher, only a password in ASCII can be used',
      'Unlock it with another program first.',
    );
  const reason = password === undefined ? 'it is locked with a password' : 'the password does not open it';
  return new FanfoldError('locked-pdf', `Cannot use the PDF "${name}": ${reason}.`, { hint });
}
