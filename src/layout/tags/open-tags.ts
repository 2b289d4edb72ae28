/** Puts the start and end of structure elements on the canvas, around their content. */

import type { Tag, TagItem } from '../../model/tags.js';
import type { PageCanvas } from '../canvas.js';

/** An item that starts `tag` or, without one, ends the innermost open element. */
export const tagItem = (tag?: Tag): TagItem => ({ kind: 'tag', x: 0, y: 0, tag });

/** Structure elements that have started on the canvas and await their end, each inside the one before. */
export class OpenTags {
  private readonly start: number;

  constructor(
    private readonly canvas: PageCanvas,
    private readonly tags: readonly Tag[],
    resumes = false,
  ) {
    this.start = canvas.items.length;
    for (const tag of tags) {
      tag.resumes = resumes;
      canvas.items.push(tagItem(tag));
    }
  }

  /** Ends them, or takes them back if nothing was placed. With a `rest`, they go on elsewhere. */
  close(fit?: { readonly placed: boolean; readonly rest: unknown }): void {
    const { items } = this.canvas;
    if (fit?.placed === false) return void (items.length = this.start);
    for (const tag of this.tags) {
      tag.continues = fit?.rest !== undefined;
      items.push(tagItem());
    }
  }
}
