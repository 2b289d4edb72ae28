import type { Action, Interaction } from '../../../model/interaction.js';
import { PdfFile } from '../file.js';
import { Fields } from './fields.js';

/** Finds the faults among the names of a document's inputs, as writing it would. */
export class NameCheck {
  private readonly file = new PdfFile();
  private readonly fields = new Fields(this.file);

  add({ annotations, actions }: Interaction): void {
    const look = (action: Action): void => this.fields.tree.resolve(action, () => {});
    actions.forEach(look);
    for (const widget of annotations.filter((annotation) => annotation.kind === 'widget')) {
      this.fields.fieldFor(this.file.reserve(), widget);
      widget.input.actions.forEach(look);
    }
    this.file.take();
  }

  finish(): void {
    this.fields.finish();
  }
}
