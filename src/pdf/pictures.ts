import { IDENTITY, intersection } from '../graphics/geometry.js';
import type { PictureItem, TextItem } from '../model/page.js';
import type { Picture, Shape } from '../model/picture.js';
import type { ByteWriter } from './bytes.js';
import { matrixOperands, roundedRectangle } from './paths.js';
import type { Resources, SharedObjects } from './resources.js';
import { GROUP, ShapePainter, type TextPainter } from './shapes.js';

export type { TextPainter } from './shapes.js';

/** Coordinates are kept to this part of a picture's size, which stays sharp at the size of a poster. */
const GRAIN = 1 / 20_000;

/** Places pictures on pages, storing each once. */
export class PictureWriter {
  private readonly painter: ShapePainter;
  /** An entry can be collected only once nothing can ask for it, so the bytes never depend on that. */
  private readonly opaqueForms = new WeakMap<Picture<TextItem>, number>();
  private readonly fadedForms = new WeakMap<Picture<TextItem>, number>();

  constructor(shared: SharedObjects, paintText: TextPainter) {
    this.painter = new ShapePainter(shared, paintText);
  }

  /** Writes a self-contained `q … Q`. */
  place(item: PictureItem, out: ByteWriter, resources: Resources): void {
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
    out.ascii(`${matrixOperands([across, 0, 0, down, x, y])} cm\n`);
    const grain = Math.max(picture.width, picture.height) * GRAIN;
    if (isOneRaster(picture.shapes))
      this.painter.paint(picture.shapes, { out, resources, matrix: IDENTITY, grain });
    else out.ascii(`${resources.name('XObject', this.form(picture, grain, opacity < 1))} Do\n`);
    out.ascii('Q\n');
  }

  /** Only a transparency group fades as a whole, but it would flag an opaque page as transparent too. */
  private form(picture: Picture<TextItem>, grain: number, faded: boolean): number {
    const forms = faded ? this.fadedForms : this.opaqueForms;
    let id = forms.get(picture);
    if (id === undefined)
      forms.set(picture, (id = this.painter.form(picture.shapes, grain, faded ? GROUP : '')));
    return id;
  }
}

/** A raster is an XObject already, and needs no form around it. */
function isOneRaster(shapes: readonly Shape<TextItem>[]): boolean {
  const only = shapes.length === 1 ? shapes[0] : undefined;
  return only?.kind === 'raster' || (only?.kind === 'group' && !only.mask && isOneRaster(only.children));
}
