/** Checks the names of a document's inputs without making a PDF, for `fanfold check`. */
import type { Action } from '../../../model/interaction.js';
import type { Interaction } from '../../../model/page.js';
import { PdfFile } from '../file.js';
import { FieldGrouper } from './field-grouper.js';

/** Throws the errors that writing would: it builds the same fields, in a file whose bytes are discarded. */
export class InputNameCheck {
  private readonly file = new PdfFile();
  private readonly fields = new FieldGrouper(this.file);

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
