/** Reads the tagged fields of a TIFF file, and of the EXIF data in a JPEG or PNG. */
import { ascii, imageError, slice, viewOf, type Presentation } from './bitmap.js';

/** Bytes for each value, by field type (TIFF 6.0, section 2). */
const SIZES: Readonly<Record<number, number>> = { 1: 1, 3: 2, 4: 4, 5: 8, 7: 1 };
const TAGS = { orientation: 274, xResolution: 282, yResolution: 283, resolutionUnit: 296 } as const;

/** One directory of a TIFF file. EXIF data has the same form. */
export class TagDirectory {
  readonly littleEndian: boolean;
  readonly start: number;
  private readonly view: DataView;
  private readonly entries = new Map<number, number>();
  private readonly end: number;

  /** Without `start`, the first directory. */
  constructor(
    private readonly file: Uint8Array,
    start?: number,
  ) {
    this.view = viewOf(file);
    this.littleEndian = ascii(file, 0, 2) === 'II';
    this.start = start ??= this.view.getUint32(4, this.littleEndian);
    this.end = start + 2 + 12 * this.view.getUint16(start, this.littleEndian);
    for (let at = start + 2; at < this.end; at += 12) {
      this.entries.set(this.view.getUint16(at, this.littleEndian), at);
    }
  }

  /** Where the next directory starts; 0 after the last. */
  get next(): number {
    return this.view.getUint32(this.end, this.littleEndian);
  }

  bytes(tag: number): Uint8Array | undefined {
    const field = this.field(tag);
    return field && slice(this.file, field.start, field.count * field.size);
  }

  numbers(tag: number): number[] | undefined {
    const field = this.field(tag);
    if (!field) return undefined;
    const view = viewOf(slice(this.file, field.start, field.count * field.size));
    const long = (at: number): number => view.getUint32(at, this.littleEndian);
    return Array.from({ length: field.count }, (_, index) => {
      const at = index * field.size;
      if (field.size === 1) return view.getUint8(at);
      if (field.size === 2) return view.getUint16(at, this.littleEndian);
      return field.size === 4 ? long(at) : long(at) / long(at + 4);
    });
  }

  number(tag: number): number | undefined {
    return this.numbers(tag)?.[0];
  }

  presentation(): Presentation {
    const [x, y = x] = [this.number(TAGS.xResolution), this.number(TAGS.yResolution)];
    const unit = this.number(TAGS.resolutionUnit) ?? 2;
    const orientation = this.number(TAGS.orientation);
    if (!x || !y) return { orientation };
    const perInch = unit === 3 ? 2.54 : 1;
    return unit === 1
      ? { orientation, pixelRatio: y / x }
      : { orientation, density: [x * perInch, y * perInch] };
  }

  private field(tag: number): { start: number; count: number; size: number } | undefined {
    const at = this.entries.get(tag);
    if (at === undefined) return undefined;
    const size = SIZES[this.view.getUint16(at + 2, this.littleEndian)];
    const count = this.view.getUint32(at + 4, this.littleEndian);
    if (size === undefined) return undefined;
    if (count > 2 ** 22) throw imageError(`its tag ${tag} claims ${count} values`);
    return { start: count * size > 4 ? this.view.getUint32(at + 8, this.littleEndian) : at + 8, count, size };
  }
}

/** Damaged EXIF data is common and leaves the pixels intact, so it counts as absent, as it does in viewers. */
export function readExif(exif: Uint8Array): Presentation {
  try {
    return new TagDirectory(exif).presentation();
  } catch {
    return {};
  }
}
