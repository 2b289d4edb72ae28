import type { Inline, MergedValue } from '../../model/nodes.js';
import type { Printed } from '../scope.js';

const LONG_TEXT = 500;

/** The content of a paragraph while it is merged. */
export class Line {
  items: Inline[] & { merged?: MergedValue[] } = [];
  /** Something has been printed in the paragraph. */
  visible = false;
  /** For a spreadsheet: its first field that is not empty. */
  printed: Printed | undefined = undefined;
  /** A space from the template would add nothing here. */
  private atSpace = true;
  private lineVisible = false;
  private lineHasField = false;

  text(text: string): void {
    const { items } = this;
    const last = items.length - 1;
    // One string that keeps growing would be copied again and again.
    if (last >= 0 && typeof items[last] === 'string' && !(items[last].length > LONG_TEXT && this.atSpace))
      items[last] += text;
    else items.push(text);
    this.atSpace = text.endsWith(' ') || text.endsWith('\n');
  }

  /** `soft` text has had its white space collapsed. */
  written(text: string, soft: boolean): void {
    const rest = soft && this.atSpace && text.startsWith(' ') ? text.slice(1) : text;
    if (rest === '') return;
    if (!soft || rest !== ' ') this.visible = this.lineVisible = true;
    this.text(rest);
  }

  merged(text: string, kind?: MergedValue['kind']): void {
    this.lineHasField = true;
    if (text === '') return;
    if (!this.lineVisible && text.trim() !== '') this.visible = this.lineVisible = true;
    this.text(text);
    if (!kind) return;
    const { items } = this;
    const item = items.length - 1;
    const start = (items[item] as string).length - text.length;
    // A separator may take the place of a last space.
    (items.merged ??= []).push({ kind, item, start, end: start + text.length - (this.atSpace ? 1 : 0) });
  }

  object(item: Inline): void {
    this.items.push(item);
    this.visible = this.lineVisible = true;
    this.atSpace = false;
  }

  /** A line whose fields all came out empty leaves no gap. */
  lineBreak(): void {
    if (this.lineVisible || !this.lineHasField) {
      this.text('\n');
      this.visible = true;
    }
    this.lineVisible = this.lineHasField = false;
  }

  separator(text: string): void {
    const last = this.items.at(-1);
    if (typeof last === 'string' && this.atSpace && last.endsWith(' '))
      this.items[this.items.length - 1] = last.slice(0, -1);
    this.text(text);
    this.atSpace = true;
  }
}
