/**
 * An imported PDF file and its pages. @libpdf/core parses and decrypts the file; our own writer writes the output.
 */

import { PDF, PdfRef, PdfStream, type PdfDict, type PdfObject } from '@libpdf/core';
import { messageOf } from '../../base/diagnostics.js';
import { choosePages, type PageRange } from '../../base/page-ranges.js';
import type { Matrix } from '../../model/matrix.js';
import { deflate } from '../../platform/compression.js';
import { digest } from '../../platform/digest.js';
import { readAnnotations, type Annotation } from './annotations.js';
import { damaged, locked, unpacksTooLarge, unusable } from './errors.js';
import type { Bounds } from './geometry.js';
import { PdfObjects, quietly, type Value } from './objects.js';
import { readPageBoxes, type PageBoxes } from './page-boxes.js';
import { reachableFrom, usedResources } from './resources.js';
import { UnpackingBudget } from './unpacking.js';

export interface PasswordOptions {
  readonly password: string | undefined;
  /** How to give a password, as a sentence. */
  readonly hint: string;
}

/** An imported PDF: opens the file, unlocking or repairing it if need be, and gives out its pages. */
export class PdfSource extends PdfObjects {
  /** A digest of the file's bytes, by which an output file knows that it has copied from this file before. */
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
    budget: UnpackingBudget,
  ) {
    super(pdf, name, repaired, budget);
    this.key = digest(bytes);
    this.size = bytes.length;
    this.pageRefs = pdf.context.pages.getPages();
  }

  static async open(
    bytes: Uint8Array,
    name: string,
    { password, hint }: PasswordOptions,
  ): Promise<PdfSource> {
    const textOf = (part: Uint8Array): string => new TextDecoder('latin1').decode(part);
    const start = textOf(bytes.subarray(0, 1024)).indexOf('%PDF-');
    if (start < 0) throw unusable(name, bytes.length === 0 ? 'it is empty' : 'it is not a PDF file');
    let budget!: UnpackingBudget;
    const load = async (lenient: boolean, credentials?: string): Promise<PDF | { error: unknown }> => {
      const own = new UnpackingBudget(bytes.length);
      const result = await own
        .during(() => quietly(() => PDF.load(bytes.subarray(start), { lenient, credentials })))
        .catch((error: unknown) => ({ error }));
      if (own.exceeded) throw unpacksTooLarge(name);
      budget = own;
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
    const source = new PdfSource(pdf, name, bytes, isRepaired, needsPassword && !isRepaired, budget);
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

  /** The page with this number, counted from 1. */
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

/** A page of an imported PDF. Its content, resources and annotations are read on first use. */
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

  /** The resources that the page really uses. */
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

  /** The page's content streams, or the references to them. */
  get parts(): PdfObject[] {
    const contents = this.dict.get('Contents');
    return this.source.dict(contents) ? [contents!] : this.source.list(contents);
  }

  /** The page's content streams, decompressed and joined. */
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
    // A line break after each stream keeps its last token apart from the next one's first.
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
