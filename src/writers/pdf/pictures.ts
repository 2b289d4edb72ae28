/** Places pictures on a page: scaled to their box, clipped and faded. */
import { intersection } from '../../graphics/geometry.js';
import type { PictureItem, TextItem } from '../../model/items.js';
import { compose, IDENTITY, type Matrix } from '../../model/matrix.js';
import type { Picture, PictureShape, Raster } from '../../model/picture.js';
import type { ByteWriter } from './byte-writer.js';
import { matrixOperands, roundedRectangle } from './paths.js';
import { rasterSpace, RasterWriter } from './rasters.js';
import type { ContentResources, SharedObjects } from './resources.js';
import { GROUP, ShapePainter, type TextPainter } from './shapes.js';

/** Coordinates are rounded to this fraction of a picture's size, which stays sharp at the size of a poster. */
const PRECISION = 1 / 20_000;

/** Places pictures on pages, storing each once. */
export class PictureWriter {
  private readonly rasters: RasterWriter;
  private readonly painter: ShapePainter;
  /**
   * The form XObject of each picture. Only unreachable pictures are dropped, so garbage collection cannot change the
   * output.
   */
  private readonly opaqueForms = new WeakMap<Picture<TextItem>, number>();
  private readonly fadedForms = new WeakMap<Picture<TextItem>, number>();

  constructor(shared: SharedObjects, paintText: TextPainter) {
    this.rasters = new RasterWriter(shared.file);
    this.painter = new ShapePainter(shared, this.rasters, paintText);
  }

  /** Writes a self-contained `q … Q`. */
  place(item: PictureItem, out: ByteWriter, resources: ContentResources): void {
    const { picture, opacity } = item;
    if (!(item.width > 0 && item.height > 0 && picture.width > 0 && picture.height > 0)) return;
    let [across, down] = [item.width / picture.width, item.height / picture.height];
    if (item.fit !== 'fill') across = down = (item.fit === 'cover' ? Math.max : Math.min)(across, down);
    const [width, height] = [picture.width * across, picture.height * down];
    const [x, y] = [item.x + (item.width - width) / 2, item.y + (item.height - height) / 2];

    out.ascii('q\n');
    if (item.radius > 0 || item.fit === 'cover') {
      roundedRectangle(out, intersection(item, { x, y, width, height }) ?? item, item.radius);
      out.ascii('W n\n');
    }
    if (opacity < 1) out.ascii(resources.opacity(opacity, opacity));
    const placement: Matrix = [across, 0, 0, down, x, y];
    const sole = soleRaster(picture.shapes, placement);
    const id = sole ? this.rasters.id(sole.raster) : this.form(picture, opacity < 1);
    out.ascii(`${matrixOperands(sole?.matrix ?? placement)} cm ${resources.name('XObject', id)} Do Q\n`);
  }

  /**
   * The picture's form XObject. Only a faded one is a transparency group, which would flag an opaque page as
   * transparent.
   */
  private form(picture: Picture<TextItem>, faded: boolean): number {
    const forms = faded ? this.fadedForms : this.opaqueForms;
    const precision = Math.max(picture.width, picture.height) * PRECISION;
    let id = forms.get(picture);
    if (id === undefined)
      forms.set(picture, (id = this.painter.form(picture.shapes, precision, faded ? GROUP : '')));
    return id;
  }
}

/**
 * The raster, if that is all the shapes hold. It needs no form XObject around it, and one matrix keeps its edges
 * exact.
 */
function soleRaster(
  shapes: readonly PictureShape<TextItem>[],
  outer: Matrix,
): { raster: Raster; matrix: Matrix } | undefined {
  const only = shapes.length === 1 ? shapes[0] : undefined;
  if (only?.kind === 'raster') return { raster: only.raster, matrix: compose(outer, rasterSpace(only)) };
  if (only?.kind !== 'group' || only.clip || only.mask || (only.opacity ?? 1) < 1) return undefined;
  return soleRaster(only.children, compose(outer, only.transform ?? IDENTITY));
}
