import { PdfDict, PdfStream, type PdfObject } from '@libpdf/core';
import type { Matrix } from '../../model/picture.js';
import { deflate } from '../../platform/compression.js';
import { readAnnotations, type Annotation } from './annotations.js';
import { boundsFrom, moveBounds, overlap, rightAngle, upright, type Bounds } from './geometry.js';
import { usedResources } from './resources.js';
import type { PdfSource, Value } from './source.js';

const LETTER: Bounds = [0, 0, 612, 792];
const verified = new WeakMap<PdfSource, Set<PdfObject>>();

/** The operators of a page as one stream: the file's own, or several of them joined and deflated. */
export type Content = PdfStream | Uint8Array;

/** A page of an existing file. Its size is that which a viewer shows: cropped, turned and in points. */
export class SourcePage {
  readonly width: number;
  readonly height: number;
  readonly rotation: number;
  /** What shows of it, in its own coordinates. */
  readonly bounds: Bounds;
  /** From its own coordinates to the upright page. */
  readonly upright: Matrix;
  /** What is left of the upright page once it has been cut. */
  readonly trimmed: Bounds;
  private used: Value;
  private joined: Content | undefined;
  private read: readonly Annotation[] | undefined;

  constructor(
    readonly source: PdfSource,
    readonly number: number,
    readonly dict: PdfDict,
  ) {
    const box = (key: string): Bounds | undefined => boundsFrom(source.numbers(source.inherited(dict, key)));
    const media = box('MediaBox') ?? LETTER;
    const unit = source.number(dict.get('UserUnit')) || 1;
    this.bounds = overlap(media, box('CropBox')) ?? media;
    this.rotation = rightAngle(source.number(source.inherited(dict, 'Rotate')));
    this.upright = upright(this.bounds, this.rotation, Math.abs(unit));
    const [, bottom, right] = moveBounds(this.bounds, this.upright);
    [this.width, this.height] = [right, -bottom];
    if (!(this.width > 0 && this.height > 0)) throw source.damage(`page ${number} has no size`);
    this.trimmed = moveBounds(overlap(this.bounds, box('TrimBox')) ?? this.bounds, this.upright);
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
    return (this.read ??= readAnnotations(this));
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
    for (const dict of source.reach(this.resources, seen)) void dict;
    verified.set(source, seen);
    const only = parts.length === 1 ? (source.resolve(parts[0]) as PdfStream) : undefined;
    return (this.joined =
      only && source.filtersOf(only).join() === 'FlateDecode' ? only : deflate(operators));
  }
}
