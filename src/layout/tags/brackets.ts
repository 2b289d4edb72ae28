import type { Tag, TagItem } from '../../model/tags.js';
import type { Canvas } from '../canvas.js';

export const edge = (tag?: Tag): TagItem => ({ kind: 'tag', x: 0, y: 0, tag });

/** Elements that have started on the canvas, each inside the one before. */
export class Brackets {
  private readonly start: number;

  constructor(
    private readonly canvas: Canvas,
    private readonly tags: readonly Tag[],
    resumes = false,
  ) {
    this.start = canvas.items.length;
    for (const tag of tags) {
      tag.resumes = resumes;
      canvas.items.push(edge(tag));
    }
  }

  /** Ends them, or takes them back if nothing was placed. With a `rest`, they go on elsewhere. */
  close(fit?: { readonly placed: boolean; readonly rest: unknown }): void {
    const { items } = this.canvas;
    if (fit?.placed === false) return void (items.length = this.start);
    for (const tag of this.tags) {
      tag.continues = fit?.rest !== undefined;
      items.push(edge());
    }
  }
}
