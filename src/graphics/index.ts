/**
 * Turns a template's graphics (images, barcodes, charts and drawings) into pictures: lists of shapes that layout
 * places and a writer paints. Start at `PictureFactory.get`, which hands each kind to its subfolder. The code for
 * each kind loads on first use.
 */
import { BoundedCache } from '../base/cache.js';
import { Lazy } from '../base/pending.js';
import type { Graphic } from '../model/graphic.js';
import { textStyleKey, type DrawnGraphic, type GraphicContext } from './context.js';
import { ImageStore } from './images/index.js';

export type { DrawnGraphic, GraphicContext } from './context.js';

const barcodes = new Lazy(() => import('./barcodes/index.js'));
const charts = new Lazy(() => import('./charts/index.js'));
const drawings = new Lazy(() => import('./svg/drawing.js'));

/** Turns graphics into pictures, and keeps the recent ones. There is one for each render. */
export class PictureFactory {
  private readonly images = new ImageStore();
  /** The last picture of each graphic, since layout asks again whenever it retries a page. */
  private readonly latest = new WeakMap<Graphic, { place: string; drawn: DrawnGraphic }>();
  /** For a barcode that is the same in every record. */
  private readonly recentBarcodes = new BoundedCache<string, DrawnGraphic>(16);

  /** Throws a Pending while a file or a library loads. */
  get(graphic: Graphic, context: GraphicContext): DrawnGraphic {
    if (graphic.type === 'image') {
      const frame = (graphic.options.frame as number | undefined) ?? 1;
      return this.images
        .get(graphic.resource, context)
        .draw(frame, context, graphic.options.password as string | undefined);
    }
    const place = `${context.width} ${context.height} ${context.available} ${textStyleKey(context)}`;
    const latest = this.latest.get(graphic);
    if (latest?.place === place) return latest.drawn;
    const drawn = this.build(graphic, context, place);
    this.latest.set(graphic, { place, drawn });
    return drawn;
  }

  private build(
    graphic: Exclude<Graphic, { type: 'image' }>,
    context: GraphicContext,
    place: string,
  ): DrawnGraphic {
    const { options } = graphic;
    if (graphic.type === 'chart') return charts.get().drawChart(graphic.data, options, context);
    if (graphic.type === 'drawing')
      return drawings.get().drawDrawing(graphic.shapes, options, context, this.images);
    const key = place + JSON.stringify(options);
    return (
      this.recentBarcodes.get(key) ??
      this.recentBarcodes.set(key, barcodes.get().drawBarcode(options, context))
    );
  }
}
