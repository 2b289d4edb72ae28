import { FanfoldError } from '../model/diagnostics.js';
import type { Graphic } from '../model/graphic.js';
import type { Drawn, GraphicContext } from './context.js';
import { ImageStore } from './images/store.js';

export type { Drawn, GraphicContext } from './context.js';

/** Turns graphics into pictures. One per render. */
export class Pictures {
  private readonly images = new ImageStore();

  /** Throws a Pending while a file or a library loads. */
  get(graphic: Graphic, context: GraphicContext): Drawn {
    if (graphic.type !== 'image')
      throw new FanfoldError('invalid-graphic', `A ${graphic.type} cannot be drawn.`);
    return this.images
      .get(graphic.resource, context)
      .draw((graphic.options.frame as number | undefined) ?? 1);
  }
}
