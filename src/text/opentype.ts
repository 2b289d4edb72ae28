/** Opens TrueType and OpenType fonts with HarfBuzz, for their names, metrics, shaping and subsets. */

import * as hb from 'harfbuzzjs';
import { BoundedCache } from '../base/cache.js';
import { FanfoldError, messageOf, type Location } from '../base/diagnostics.js';
import type { FaceMetrics, Glyph } from '../model/font.js';
import { directoriesOf, viewOf, type Directory } from './sfnt.js';
import { subsetFont, type FontProgram } from './subset.js';
import { weightWithin, type FamilyMember, type ShapingOptions, type Typeface } from './typeface.js';

const NAME = { family: 1, postScript: 6, typographicFamily: 16 };
const buffer = new hb.Buffer();
const features = new BoundedCache<string, hb.Feature>(100);

export interface FontSource {
  /** For messages. */
  readonly name: string;
  readonly location?: Location;
}

export function fontError({ name, location }: FontSource, cause: unknown): FanfoldError {
  if (cause instanceof FanfoldError) return cause;
  const reason = cause instanceof RangeError ? 'it is cut short or damaged' : messageOf(cause);
  return new FanfoldError('invalid-font', `Cannot use the font "${name}": ${reason}.`, { location, cause });
}

export function outlineFormat(directory: Directory): 'truetype' | 'cff' | undefined {
  if (directory.has('glyf')) return 'truetype';
  return directory.has('CFF ') || directory.has('CFF2') ? 'cff' : undefined;
}

/**
 * A font's names, weight, slope and characters. It needs only the tables `name`, `OS/2`, `fvar` and `cmap`, so
 * installed fonts can be listed cheaply.
 */
export class FontDescription {
  readonly face: hb.Face;
  readonly postScriptName: string;
  readonly families: readonly string[];
  readonly weights: readonly [number, number];
  readonly italic: boolean;
  /** From 1 (ultra-condensed) to 9; 5 is normal. */
  readonly widthClass: number;
  private font: hb.Font | undefined;

  constructor(blob: hb.Blob, index: number) {
    const face = (this.face = new hb.Face(blob, index));
    const names = face
      .listNames()
      .toSorted((a, b) => Number(b.language === 'en') - Number(a.language === 'en'));
    const named = (id: number): string[] =>
      names.filter(({ nameId }) => nameId === id).map(({ language }) => face.getName(id, language));
    this.postScriptName = named(NAME.postScript)[0] ?? 'Font';
    this.families = [...new Set([...named(NAME.typographicFamily), ...named(NAME.family)])];
    const axis = face.getAxisInfos().wght;
    const table = face.referenceTable('OS/2');
    const os2 = table && table.length >= 64 ? viewOf(table) : undefined;
    const weight = os2?.getUint16(4) || 400;
    this.weights = axis ? [axis.min, axis.max] : [weight, weight];
    this.widthClass = os2?.getUint16(6) ?? 5;
    this.italic = ((os2?.getUint16(62) ?? 0) & 0x201) !== 0;
  }

  static of(bytes: Uint8Array): FontDescription {
    return new FontDescription(new hb.Blob(bytes), 0);
  }

  has(codePoint: number): boolean {
    return (this.font ??= new hb.Font(this.face)).nominalGlyph(codePoint) !== undefined;
  }
}

/** One font of a TTF, OTF or TTC file. */
export class OpenTypeFont extends FontDescription implements FamilyMember {
  readonly program: FontProgram;
  readonly format: 'truetype' | 'cff';
  private readonly instances = new BoundedCache<number, Typeface>(20);

  /** `choice` picks a font of a collection, by its index from 0 or by its PostScript or family name. */
  static open(bytes: Uint8Array, source: FontSource, choice: number | string = 0): OpenTypeFont {
    try {
      const directories = directoriesOf((offset, length) => bytes.subarray(offset, offset + length));
      const blob = new hb.Blob(bytes);
      const index = typeof choice === 'number' ? choice : findByName(blob, directories.length, choice);
      const directory = directories[index];
      if (!directory) throw new Error(`it has no face number ${index + 1}`);
      return new OpenTypeFont(blob, index, { bytes, directory }, source);
    } catch (error) {
      throw fontError(source, error);
    }
  }

  private constructor(
    blob: hb.Blob,
    index: number,
    program: FontProgram,
    readonly source: FontSource,
  ) {
    super(blob, index);
    const { directory } = program;
    const format = outlineFormat(directory);
    const whole = [...directory.values()].every(
      ({ offset, length }) => offset + length <= program.bytes.length,
    );
    if (!whole || !['head', 'hhea', 'hmtx', 'maxp', 'cmap'].every((tag) => directory.has(tag)))
      throw new RangeError();
    if (!format) throw new Error('it has only bitmaps, and no outlines');
    this.format = format;
    this.program = program;
    this.open(400);
  }

  open(wanted: number): Typeface {
    const weight = weightWithin(this, wanted);
    return this.instances.get(weight) ?? this.instances.set(weight, new FontInstance(this, weight));
  }
}

function findByName(blob: hb.Blob, count: number, name: string): number {
  const all = Array.from({ length: count }, (_, index) => new FontDescription(blob, index));
  const index = all.findIndex((font) => font.postScriptName === name || font.families.includes(name));
  if (index < 0)
    throw new Error(`it has no face "${name}", only ${all.map((font) => font.postScriptName).join(', ')}`);
  return index;
}

/** A font at one weight. A variable font has one of these for each weight in use. */
class FontInstance implements Typeface {
  readonly name: string;
  readonly format: 'truetype' | 'cff';
  readonly unitsPerEm: number;
  readonly glyphCount: number;
  readonly metrics: FaceMetrics;
  private readonly font: hb.Font;
  private readonly axes: Record<string, number> | undefined;

  constructor(
    private readonly file: OpenTypeFont,
    weight: number,
  ) {
    const { face } = file;
    const axes = face.getAxisInfos();
    this.font = new hb.Font(face);
    if (Object.keys(axes).length > 0) this.axes = axes.wght ? { wght: weight } : {};
    if (axes.wght) this.font.setVariations([new hb.Variation('wght', weight)]);
    this.name = axes.wght ? `${file.postScriptName}-${weight}` : file.postScriptName;
    this.format = file.format;
    this.unitsPerEm = face.upem;
    this.glyphCount = viewOf(face.referenceTable('maxp')!).getUint16(4);
    this.metrics = metricsOf(face, this.font);
  }

  has(codePoint: number): boolean {
    return this.file.has(codePoint);
  }

  glyphFor(codePoint: number): number {
    return this.font.nominalGlyph(codePoint) ?? 0;
  }

  advance(glyph: number): number {
    return this.font.glyphHAdvance(glyph);
  }

  shape(text: string, start: number, end: number, options: ShapingOptions): Glyph[] {
    buffer.reset();
    buffer.addText(text, start, end - start);
    buffer.setDirection(options.rtl ? hb.Direction.RTL : hb.Direction.LTR);
    if (options.script) buffer.setScript(options.script);
    buffer.setLanguage(options.lang);
    buffer.guessSegmentProperties();
    buffer.setClusterLevel(hb.ClusterLevel.MONOTONE_CHARACTERS);
    buffer.setFlags(hb.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
    const chosen = options.features.map(
      (name) => features.get(name) ?? features.set(name, hb.Feature.fromString(name)!),
    );
    hb.shape(this.font, buffer, chosen);

    const infos = buffer.getGlyphInfos();
    const positions = buffer.getGlyphPositions();
    const starts = [...new Set(infos.map(({ cluster }) => cluster))].sort((a, b) => a - b);
    const ends = new Map(starts.map((cluster, index) => [cluster, starts[index + 1] ?? end]));
    return infos.map(({ codepoint: id, cluster }, index) => {
      const { xAdvance: advance, xOffset: dx, yOffset: dy } = positions[index]!;
      const first = infos[index - 1]?.cluster !== cluster;
      return {
        id,
        advance,
        dx,
        dy,
        text: first ? text.slice(cluster, ends.get(cluster)) : '',
        cluster: cluster - start,
      };
    });
  }

  subset(glyphs: readonly number[]): Uint8Array {
    try {
      return subsetFont(this.file.program, glyphs, this.axes);
    } catch (error) {
      throw fontError(this.file.source, error);
    }
  }
}

function metricsOf(face: hb.Face, font: hb.Font): FaceMetrics {
  const { ascender, descender, lineGap } = font.hExtents();
  const metric = (tag: hb.MetricsTag): number => font.getMetricPositionWithFallback(tag);
  const head = viewOf(face.referenceTable('head')!);
  const box = [36, 38, 40, 42].map((offset) => head.getInt16(offset));
  const post = face.referenceTable('post');
  return {
    ascent: ascender,
    descent: -descender,
    lineGap,
    box,
    italicAngle: post && post.length >= 8 ? viewOf(post).getInt32(4) / 65536 : 0,
    capHeight: metric(hb.MetricsTag.CAP_HEIGHT),
    xHeight: metric(hb.MetricsTag.X_HEIGHT),
    underlinePosition: -metric(hb.MetricsTag.UNDERLINE_OFFSET),
    underlineThickness: metric(hb.MetricsTag.UNDERLINE_SIZE),
  };
}
