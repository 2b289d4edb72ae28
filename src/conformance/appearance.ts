/**
 * The rules of PDF/A and PDF/UA for what is drawn: embedded fonts, no missing glyphs, colour spaces and size
 * limits.
 */

import { quote, type FanfoldError } from '../base/diagnostics.js';
import type { Color } from '../model/color.js';
import { archiveName, nonconforming, standardName, type Conformance } from '../model/conformance.js';
import type { Item, PictureItem, TextItem } from '../model/items.js';
import type { Origin } from '../model/origin.js';
import type { Gradient, ImportedShape, Picture, PictureShape, Raster } from '../model/picture.js';

/** PDF/A allows 28 saved graphics states at once. A path or text takes one of them. */
const DEEPEST_GROUP = 27;
/** PDF/A allows a string 32,767 bytes, and most characters take two. */
const LONGEST_TEXT = 16_000;
const PROFILE_CLASSES = ['prtr', 'mntr', 'scnr', 'spac'];
const PROFILE_SPACES = { gray: 'GRAY', rgb: 'RGB ', cmyk: 'CMYK' } as const;
/** A font may have glyphs for these, but a PDF must not map any to them. */
const NO_CHARACTER = /[\0\ufffe]/;

const codesOf = (text: string): string =>
  Array.from(text, (one) => `U+${one.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`).join(' ');

/** Whether PDF/A accepts this ICC profile for an image, by the version, class and colour space in its header. */
function isUsable(profile: Uint8Array, space: Raster['colorSpace']): boolean {
  const word = (at: number): string => String.fromCharCode(...profile.subarray(at, at + 4));
  return profile[8]! < 5 && PROFILE_CLASSES.includes(word(12)) && word(16) === PROFILE_SPACES[space];
}

/** Checks the fonts, colours and pictures that are drawn, and the length of strings. */
export class AppearanceCheck {
  /** Pictures that had no error, and need no check when they are drawn again. */
  private readonly passed = new WeakSet<Picture<TextItem>>();
  private errorCount = 0;

  constructor(
    private readonly conformance: Conformance,
    private readonly report: (error: FanfoldError) => void,
  ) {}

  /**
   * A background or border has no origin of its own. Its error is located at the content beside it, or else at
   * `around`.
   */
  check(items: readonly Item[], around: Origin): void {
    items.forEach((item, index) => {
      if (item.kind === 'text') this.text(item, item.origin);
      else if (item.kind === 'picture') this.picture(item);
      else if (item.kind === 'layer') this.check(item.items, around);
      else if (item.kind === 'fill' && this.isForbiddenCmyk(item.color)) {
        const inside = items.slice(index).find((other) => 'origin' in other);
        this.color(item.color, inside?.origin ?? around, 'The background');
      } else if (item.kind === 'stroke' && this.isForbiddenCmyk(item.border.color)) {
        const inside = items.slice(0, index).findLast((other) => 'origin' in other);
        this.color(item.border.color, inside?.origin ?? around, 'The line');
      }
    });
  }

  /** Checks the length of text that is stored as a PDF string and not drawn, such as a title or a tooltip. */
  checkLength(text: string | undefined, origin: Origin): void {
    if (!this.conformance.archive || text === undefined || text.length <= LONGEST_TEXT) return;
    const message = `${quote(text)} has ${text.length} characters, too many for one value in ${archiveName(this.conformance)}.`;
    this.fail(message, origin, `Keep it within ${LONGEST_TEXT}.`);
  }

  private fail(message: string, origin: Origin, hint: string): void {
    this.errorCount++;
    this.report(nonconforming(message, origin, hint));
  }

  private text({ font: { face }, glyphs, color }: TextItem, origin: Origin): void {
    const standard = (): string => standardName(this.conformance);
    if (face.format === 'standard') {
      const generic = face.name.startsWith('Times')
        ? 'serif'
        : face.name.startsWith('Courier') && 'monospace';
      this.fail(
        `${standard()} needs every font embedded, and ${quote(face.name)} is one that readers supply.`,
        origin,
        generic
          ? `Choose another, or give it a file: <font family="${generic}" src="…"/> serves font-family="${generic}".`
          : 'Choose another, or declare one with <font family="…" src="…"/>.',
      );
    }
    const missing = glyphs?.find(({ id, text }) => id === 0 || NO_CHARACTER.test(text));
    if (missing) {
      const text = glyphs!.find(({ cluster }) => cluster === missing.cluster)!.text;
      this.fail(
        `No font has the character ${quote(text)} (${codesOf(text)}), and ${standard()} allows no stand-in.`,
        origin,
        'Declare a font that has it with <font>.',
      );
    }
    this.color(color, origin, 'The text');
  }

  private isForbiddenCmyk({ components }: Color): boolean {
    return components.length === 4 && this.conformance.archive !== undefined;
  }

  color(color: Color, origin: Origin, what: string): void {
    if (!this.isForbiddenCmyk(color)) return;
    const inks = color.components.map((part) => `${Math.round(part * 1000) / 10}%`).join(' ');
    this.fail(
      `${what} here is cmyk(${inks}), but the colours of this ${archiveName(this.conformance)} file are sRGB.`,
      origin,
      'Write the colour as rgb(), gray(), hex or a name.',
    );
  }

  private picture({ picture, origin, alt }: PictureItem): void {
    if (this.conformance.accessible) this.checkLength(alt, origin);
    if (this.passed.has(picture)) return;
    const before = this.errorCount;
    this.shapes(picture.shapes, origin, 0);
    if (this.errorCount === before) this.passed.add(picture);
  }

  private shapes(shapes: readonly PictureShape<TextItem>[], origin: Origin, depth: number): void {
    for (const shape of shapes) {
      if (shape.kind === 'text') this.text(shape, origin);
      else if (shape.kind === 'raster') this.raster(shape.raster, origin);
      else if (shape.kind === 'imported') this.imported(shape, origin);
      else if (shape.kind === 'blocks') this.paint(shape.fill, origin);
      else if (shape.kind === 'path')
        for (const paint of [shape.fill, shape.stroke?.paint]) this.paint(paint, origin);
      else if (shape.kind !== 'group') continue;
      else if (depth === DEEPEST_GROUP && this.conformance.archive) {
        const message = `This picture has groups more than ${DEEPEST_GROUP} deep, which ${archiveName(this.conformance)} does not allow.`;
        this.fail(message, origin, 'Ungroup some of its shapes.');
      } else {
        // A group that fades or is masked starts a content stream of its own.
        this.shapes(shape.children, origin, shape.mask || (shape.opacity ?? 1) < 1 ? 0 : depth + 1);
        this.shapes(shape.mask?.shapes ?? [], origin, 0);
      }
    }
  }

  private imported(shape: ImportedShape, origin: Origin): void {
    const obstacle = shape.obstacle(this.conformance);
    if (!obstacle) return;
    const message = `${shape.name} cannot go into a ${standardName(this.conformance)} file: ${obstacle}.`;
    this.fail(message, origin, 'Export it again as PDF/A, with sRGB colours.');
  }

  private paint(paint: Color | Gradient | undefined, origin: Origin): void {
    if (!paint) return;
    for (const { color } of 'stops' in paint ? paint.stops : [{ color: paint }])
      this.color(color, origin, 'A shape');
  }

  private raster({ colorSpace, profile }: Raster, origin: Origin): void {
    if (!this.conformance.archive || (profile ? isUsable(profile, colorSpace) : colorSpace !== 'cmyk'))
      return;
    this.fail(
      `${archiveName(this.conformance)} does not allow ${profile ? 'the kind of colour profile that this image has' : 'a CMYK image without a colour profile'}.`,
      origin,
      'Convert the image to sRGB, or save it with an ICC profile of version 2 or 4.',
    );
  }
}
