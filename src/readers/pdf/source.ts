import { PDF, PdfRef, PdfStream, type PdfDict, type PdfObject } from '@libpdf/core';
import { messageOf } from '../../base/diagnostics.js';
import { choosePages, type PageRange } from '../../base/page-ranges.js';
import type { Matrix } from '../../model/picture.js';
import { deflate } from '../../platform/compression.js';
import { digest } from '../../platform/digest.js';
import { readAnnotations, type Annotation } from './annotations.js';
import { damaged, locked, swollen, unusable } from './errors.js';
import type { Bounds } from './geometry.js';
import { PdfObjects, quietly, type Value } from './objects.js';
import { readPageBoxes, type PageBoxes } from './page-boxes.js';
import { reachableFrom, usedResources } from './resources.js';
import { Allowance } from './unpacking.js';

export interface Unlocking {
  readonly password: string | undefined;
  /** How to give a password, as a sentence. */
  readonly hint: string;
}

/** An existing PDF file. The library parses each object when it is first asked for. */
export class PdfSource extends PdfObjects {
  /** Of its content, so that a file that we write holds each of its objects once. */
  readonly key: string;
  readonly size: number;
  private readonly pageRefs: readonly PdfRef[];
  private readonly pages = new Map<number, SourcePage>();
  private pageNumbers: Map<number, number> | undefined;

  private constructor(
    pdf: PDF,
    name: string,
    bytes: Uint8Array,
    repaired: boolean,
    readonly needsPassword: boolean,
    allowance: Allowance,
  ) {
    super(pdf, name, repaired, allowance);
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
}

/** For each file, the objects that have been read without finding damage. */
const verified = new WeakMap<PdfSource, Set<PdfObject>>();

/** The operators of a page as one stream: the file's own, or several of them joined and deflated. */
export type Content = PdfStream | Uint8Array;

/** A page of an existing file. Its size is that which a viewer shows: cropped, turned and in points. */
export class SourcePage implements PageBoxes {
  readonly width: number;
  readonly height: number;
  readonly rotation: number;
  readonly bounds: Bounds;
  readonly upright: Matrix;
  readonly trimmed: Bounds;
  private used: Value;
  private joined: Content | undefined;
  private read: readonly Annotation[] | undefined;

  constructor(
    readonly source: PdfSource,
    readonly number: number,
    readonly dict: PdfDict,
  ) {
    const boxes = readPageBoxes(source, dict, number);
    [this.width, this.height, this.rotation] = [boxes.width, boxes.height, boxes.rotation];
    [this.bounds, this.upright, this.trimmed] = [boxes.bounds, boxes.upright, boxes.trimmed];
  }

  /** For messages. */
  get name(): string {
    return `Page ${this.number} of "${this.source.name}"`;
  }

  /** Those that it uses. */
  get resources(): Value {
    return (this.used ??= usedResources(
      this.source,
      this.operators(),
      this.source.inherited(this.dict, 'Resources'),
    ));
  }

  get annotations(): readonly Annotation[] {
    return (this.read ??= readAnnotations(this.source, this.dict));
  }

  /** The streams of its operators, as they are written. */
  get parts(): PdfObject[] {
    const contents = this.dict.get('Contents');
    return this.source.dict(contents) ? [contents!] : this.source.list(contents);
  }

  operators(): Uint8Array {
    const { source, number } = this;
    let size = 0;
    const pieces = this.parts.map((part) => {
      const stream = source.resolve(part);
      if (!(stream instanceof PdfStream)) throw source.damage(`the content of page ${number} is missing`);
      const piece = source.unpack(stream, `the content of page ${number}`, size);
      size += piece.length;
      return piece;
    });
    // A line break after each keeps their words apart.
    const all = new Uint8Array(size + pieces.length).fill(0x0a);
    pieces.reduce((at, piece) => (all.set(piece, at), at + piece.length + 1), 0);
    return all;
  }

  /** The first call reads all that the page needs, so that damage is found before anything is written. */
  content(): Content {
    if (this.joined) return this.joined;
    const { source, parts } = this;
    const operators = this.operators();
    const seen = verified.get(source) ?? new Set();
    verified.delete(source);
    for (const dict of reachableFrom(source, this.resources, seen)) void dict;
    verified.set(source, seen);
    const only = parts.length === 1 ? (source.resolve(parts[0]) as PdfStream) : undefined;
    return (this.joined =
      only && source.filtersOf(only).join() === 'FlateDecode' ? only : deflate(operators));
  }
}
