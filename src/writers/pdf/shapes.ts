/** Paints the shapes of a picture: paths, groups, clips, masks and images. "Form" here means a form XObject. */
import { BoundedCache } from '../../base/cache.js';
import { grow, rectangle, shapeBounds, type Extents } from '../../graphics/geometry.js';
import type { Color } from '../../model/color.js';
import type { Rectangle, TextItem } from '../../model/items.js';
import { compose, IDENTITY, type Matrix } from '../../model/matrix.js';
import type {
  BlocksShape,
  Gradient,
  GroupShape,
  PathShape,
  PictureShape,
  Stroke,
} from '../../model/picture.js';
import { digest } from '../../platform/digest.js';
import { ByteWriter } from './byte-writer.js';
import { colorOperator } from './colors.js';
import { gradientPattern, splitOpacity } from './gradients.js';
import { boxOperands, matrixOperands, precise, writePath } from './paths.js';
import { rasterSpace, type RasterWriter } from './rasters.js';
import { ContentResources, type SharedObjects } from './resources.js';
import { real } from './syntax.js';

/** Writes a self-contained `q BT … ET Q`. */
export type TextPainter = (item: TextItem, out: ByteWriter, resources: ContentResources) => void;

/** A content stream being written, at some depth of groups. */
interface ShapeStream {
  readonly out: ByteWriter;
  readonly resources: ContentResources;
  /** From the current space to that of the form, in which patterns are placed. */
  readonly matrix: Matrix;
  /** The smallest distance worth writing, in the space of the form. */
  readonly precision: number;
}

type Shapes = readonly PictureShape<TextItem>[];

/** The entries that make a form a transparency group (ISO 32000-1, 11.6.6), and one fit for a mask. */
export const GROUP = '/Group<</S/Transparency/I true>>';
const MASK_GROUP = '/Group<</S/Transparency/CS/DeviceGray>>';
/** A form inherits the state of its page, while a page of another file counts on the usual one (8.4.1). */
const FRESH_STATE = '0 g 0 G 1 w 0 J 0 j 10 M[]0 d 0 Tc 0 Tw 100 Tz 0 TL 0 Tr 0 Ts';
const CAPS = { butt: 0, round: 1, square: 2 } as const;
const JOINS = { miter: 0, round: 1, bevel: 2 } as const;
const DEFAULT_MITER_LIMIT = 10;

/** How far text and strokes may reach. It is generous, because a form cuts off whatever leaves its box. */
const INK: Extents<TextItem> = {
  text: ({ x, y, width, size }) => grow({ x, y: y - size, width, height: size }, size),
  stroke: ({ stroke }) =>
    stroke ? stroke.width * Math.max(1, (stroke.miterLimit ?? DEFAULT_MITER_LIMIT) / 2) : 0,
  clipped: true,
};

/** Turns shapes into operators and form XObjects. */
export class ShapePainter {
  /** By content, so that equal pictures share a form even when they were built apart. */
  private readonly forms = new BoundedCache<string, number>(2000);
  private readonly spareWriters: ByteWriter[] = [];

  constructor(
    private readonly shared: SharedObjects,
    private readonly rasters: RasterWriter,
    private readonly paintText: TextPainter,
  ) {}

  /** Writes the shapes as a form (8.10), with `extra` in its dictionary. */
  form(shapes: Shapes, precision: number, extra: string): number {
    const out = this.spareWriters.pop() ?? new ByteWriter();
    const resources = new ContentResources(this.shared);
    this.paint(shapes, { out, resources, matrix: IDENTITY, precision });
    const box = boxOperands(inkBounds(shapes, precision));
    const entries = `/Subtype/Form/BBox[${box}]${extra}/Resources${resources.dictionary()}`;
    const length = out.length;
    const key = digest(out.ascii(entries).view());
    const id =
      this.forms.get(key) ??
      this.forms.set(key, this.shared.file.stream(entries, out.view().subarray(0, length)));
    this.spareWriters.push(out.clear());
    return id;
  }

  private paint(shapes: Shapes, target: ShapeStream): void {
    const { out, resources } = target;
    for (const shape of shapes) {
      if (shape.kind === 'path') this.path(shape, target);
      else if (shape.kind === 'group') this.group(shape, target);
      else if (shape.kind === 'blocks') paintBlocks(shape, target);
      else if (shape.kind === 'text') this.paintText(shape, out, resources);
      else if (shape.kind === 'imported') {
        const name = resources.name('XObject', shape.write(this.shared));
        out.ascii(`q ${FRESH_STATE} ${shape.matrix.map(real).join(' ')} cm ${name} Do Q\n`);
      } else {
        const name = resources.name('XObject', this.rasters.id(shape.raster));
        out.ascii(`q ${matrixOperands(rasterSpace(shape))} cm ${name} Do Q\n`);
      }
    }
  }

  private group(
    { children, transform, clip, mask, opacity = 1 }: GroupShape<TextItem>,
    outer: ShapeStream,
  ): void {
    if (clip?.segments.length === 0) return;
    const target = transform ? { ...outer, matrix: compose(outer.matrix, transform) } : outer;
    const { out, resources } = target;
    out.ascii(transform ? `q ${matrixOperands(transform)} cm\n` : 'q\n');
    if (clip) {
      writePath(out, clip.segments, decimalsFor(target));
      out.ascii(clip.evenOdd ? 'W* n\n' : 'W n\n');
    }
    if (mask) this.setMask(mask.shapes, mask.by, target);
    if (opacity < 1) out.ascii(resources.opacity(opacity, opacity));
    if (mask || opacity < 1) {
      out.ascii(`${resources.name('XObject', this.form(children, localPrecision(target), GROUP))} Do\n`);
    } else this.paint(children, target);
    out.ascii('Q\n');
  }

  /** A soft mask (11.6.5.2), in force until the next Q. */
  private setMask(shapes: Shapes, by: 'luminance' | 'alpha', target: ShapeStream): void {
    const form = this.form(shapes, localPrecision(target), MASK_GROUP);
    const state = this.shared.intern(
      `<</SMask<</S/${by === 'alpha' ? 'Alpha' : 'Luminosity'}/G ${form} 0 R>>>>`,
    );
    target.out.ascii(`${target.resources.name('ExtGState', state)} gs\n`);
  }

  /** Fill and stroke are painted apart: painted as one, a translucent stroke would erase the fill below it. */
  private path({ segments, evenOdd, fill, stroke }: PathShape, target: ShapeStream): void {
    if (segments.length === 0) return;
    if (fill) this.layer(fill, (paint) => ({ kind: 'path', segments, evenOdd, fill: paint }), target);
    if (stroke)
      this.layer(stroke.paint, (paint) => ({ kind: 'path', segments, stroke: { ...stroke, paint } }), target);
  }

  /** `painted` gives the path with only its fill, or only its stroke, in some paint. */
  private layer(
    paint: Color | Gradient,
    painted: (paint: Color | Gradient) => PathShape,
    target: ShapeStream,
  ): void {
    const shape = painted(paint);
    const parts = 'stops' in paint ? splitOpacity(paint) : undefined;
    if (parts) {
      // A shading has no opacity of its own, so a second one masks it.
      const { x, y, width, height } = inkBounds([shape], localPrecision(target));
      const shapes = [
        { kind: 'path', segments: rectangle(x, y, width, height), fill: parts.opacity } as const,
      ];
      return this.group(
        { kind: 'group', mask: { by: 'luminance', shapes }, children: [painted(parts.colors)] },
        target,
      );
    }
    const { out, resources } = target;
    const { stroke } = shape;
    const { alpha } = 'stops' in paint ? paint.stops[0]!.color : paint;
    out.ascii('q ');
    if (alpha < 1) out.ascii(resources.opacity(alpha, alpha));
    if ('stops' in paint) {
      const pattern = gradientPattern(this.shared, paint, compose(target.matrix, paint.transform));
      const name = resources.name('Pattern', pattern);
      out.ascii(stroke ? `/Pattern CS ${name} SCN\n` : `/Pattern cs ${name} scn\n`);
    } else out.ascii(colorOperator(paint, stroke ? 'stroke' : 'fill'));
    if (stroke) out.ascii(lineStyle(stroke));
    writePath(out, shape.segments, decimalsFor(target));
    out.ascii(stroke ? 'S Q\n' : shape.evenOdd ? 'f* Q\n' : 'f Q\n');
  }
}

function paintBlocks({ blocks, fill }: BlocksShape, { out, resources }: ShapeStream): void {
  out.ascii('q ');
  if (fill.alpha < 1) out.ascii(resources.opacity(fill.alpha, fill.alpha));
  out.ascii(colorOperator(fill, 'fill')).ascii('1 0 0 -1 0 0 cm\n');
  for (let at = 0; at < blocks.length; at += 4) {
    out
      .number(blocks[at]!)
      .number(blocks[at + 1]!)
      .number(blocks[at + 2]!)
      .number(blocks[at + 3]!)
      .ascii('re\n');
  }
  out.ascii('f Q\n');
}

/** All of it is stated, because a form inherits the line style of the page. */
function lineStyle({
  width,
  cap = 'butt',
  join = 'miter',
  miterLimit,
  dash = [],
  dashOffset = 0,
}: Stroke): string {
  const limit = join === 'miter' ? `${precise(miterLimit ?? DEFAULT_MITER_LIMIT)} M ` : '';
  // Poppler swaps dashes and gaps when a list of odd length has an offset.
  const pairs = dash.length % 2 === 0 ? dash : [...dash, ...dash];
  const dashes = `[${pairs.map(precise).join(' ')}]${precise(dashOffset)} d`;
  return `${precise(width)} w ${CAPS[cap]} J ${JOINS[join]} j ${limit}${dashes}\n`;
}

/** The bounding box of what the shapes paint, with a margin for anti-aliasing. */
function inkBounds(shapes: Shapes, precision: number): Rectangle {
  return grow(shapeBounds(shapes, INK) ?? { x: 0, y: 0, width: 0, height: 0 }, 500 * precision);
}

function localPrecision({ matrix: [a, b, c, d], precision }: ShapeStream): number {
  return precision / (Math.max(Math.hypot(a, b), Math.hypot(c, d)) || 1);
}

function decimalsFor(target: ShapeStream): number {
  return Math.min(12, Math.ceil(-Math.log10(localPrecision(target))) || 0);
}
