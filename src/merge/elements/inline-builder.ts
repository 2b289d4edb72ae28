/**
 * Gathers the inline items of a paragraph. It collapses spaces across them, and drops lines whose fields are all
 * empty.
 */

import type { Inline, MergedValue } from '../../model/nodes.js';
import type { PrintedField } from '../scope.js';

const LONG_TEXT = 500;

/** The content of a paragraph while it is merged. */
export class InlineBuilder {
  items: Inline[] & { merged?: MergedValue[] } = [];
  /** Something has been printed in the paragraph. */
  visible = false;
  /** For a spreadsheet: the paragraph's first field that is not empty. */
  printed: PrintedField | undefined = undefined;
  /** A space from the template would add nothing here. */
  private atSpace = true;
  private lineVisible = false;
  private lineHasField = false;

  addText(text: string): void {
    const { items } = this;
    const last = items.length - 1;
    // One string that keeps growing would be copied again and again.
    if (last >= 0 && typeof items[last] === 'string' && !(items[last].length > LONG_TEXT && this.atSpace))
      items[last] += text;
    else items.push(text);
    this.atSpace = text.endsWith(' ') || text.endsWith('\n');
  }

  /** Adds text written in the template. `soft` text has had its white space collapsed. */
  addWritten(text: string, soft: boolean): void {
    const rest = soft && this.atSpace && text.startsWith(' ') ? text.slice(1) : text;
    if (rest === '') return;
    if (!soft || rest !== ' ') this.visible = this.lineVisible = true;
    this.addText(rest);
  }

  /** Adds the text of a field. With `kind`, its range is noted for layout. */
  addMerged(text: string, kind?: MergedValue['kind']): void {
    this.lineHasField = true;
    if (text === '') return;
    if (!this.lineVisible && text.trim() !== '') this.visible = this.lineVisible = true;
    this.addText(text);
    if (!kind) return;
    const { items } = this;
    const item = items.length - 1;
    const start = (items[item] as string).length - text.length;
    // A separator may take the place of a last space.
    (items.merged ??= []).push({ kind, item, start, end: start + text.length - (this.atSpace ? 1 : 0) });
  }

  /** Adds an item that is not text, such as an image or a page number. */
  addObject(item: Inline): void {
    this.items.push(item);
    this.visible = this.lineVisible = true;
    this.atSpace = false;
  }

  /** A line whose fields all came out empty leaves no gap. */
  addLineBreak(): void {
    if (this.lineVisible || !this.lineHasField) {
      this.addText('\n');
      this.visible = true;
    }
    this.lineVisible = this.lineHasField = false;
  }

  /** Adds the separator between two records of a region, in place of a last space. */
  addSeparator(text: string): void {
    const last = this.items.at(-1);
    if (typeof last === 'string' && this.atSpace && last.endsWith(' '))
      this.items[this.items.length - 1] = last.slice(0, -1);
    this.addText(text);
    this.atSpace = true;
  }
}
