/** Paints the items of a page or form XObject: backgrounds first, then text and pictures, then borders. */
import type { Item, LayerItem } from '../../model/items.js';
import { paintFills, paintStrokes } from './boxes.js';
import type { ByteWriter } from './byte-writer.js';
import type { FontSet } from './fonts.js';
import { PictureWriter } from './pictures.js';
import type { ContentResources, SharedObjects } from './resources.js';
import { real } from './syntax.js';
import { TextObject } from './text.js';

/** Turns lists of items into content streams. PDF's y axis points up, so layout's (x, y) is written as (x, -y). */
export class ContentPainter {
  private readonly pictures: PictureWriter;

  constructor(
    shared: SharedObjects,
    readonly fonts: FontSet,
    /** The object number under which the late content of a slot will be written. */
    private readonly slotObject: (slot: number) => number,
  ) {
    this.pictures = new PictureWriter(shared, (item, out, resources) => {
      const text = new TextObject(out, resources, fonts);
      text.show(item);
      text.end();
    });
  }

  paint(items: readonly Item[], out: ByteWriter, resources: ContentResources): void {
    paintFills(items, out, resources);
    let text: TextObject | undefined;
    for (const item of items) {
      if (item.kind === 'text') {
        (text ??= new TextObject(out, resources, this.fonts)).show(item);
      } else if (item.kind !== 'fill' && item.kind !== 'stroke' && item.kind !== 'tag') {
        text?.end();
        text = undefined;
        if (item.kind === 'picture') this.pictures.place(item, out, resources);
        else if (item.kind === 'layer') this.paintLayer(item, out, resources);
        else {
          out.ascii('q 1 0 0 1 ').number(item.x).number(-item.y);
          out.ascii(`cm${resources.name('XObject', this.slotObject(item.slot))} Do Q\n`);
        }
      }
    }
    text?.end();
    paintStrokes(items, out, resources);
  }

  private paintLayer(layer: LayerItem, out: ByteWriter, resources: ContentResources): void {
    this.inLayer(layer, out, () => this.paint(layer.items, out, resources));
  }

  /** Runs `paint` in the layer's own space. */
  inLayer({ x, y, transform }: LayerItem, out: ByteWriter, paint: () => void): void {
    if (!transform && x === 0 && y === 0) return paint();
    const [a, b, c, d, e, f] = transform ?? [1, 0, 0, 1, 0, 0];
    out
      .ascii(`q ${[a, -b, -c, d].map(real).join(' ')} `)
      .number(x + e)
      .number(-y - f)
      .ascii('cm\n');
    paint();
    out.ascii('Q\n');
  }
}
