/** Decides which widgets belong to the same form field, such as the radio buttons of one group. */
import type { Widget } from '../../../model/annotations.js';
import type { Input, RepeatPosition } from '../../../model/interaction.js';
import type { PdfFile } from '../file.js';
import { FieldTree } from './field-tree.js';
import { FormField } from './form-field.js';

type Rows = RepeatPosition['rows'];

const sameRows = (one: Rows, other: Rows): boolean =>
  one.length === other.length &&
  one.every((row, index) => row.number === other[index]!.number && row.region === other[index]!.region);

/** Finds or creates the field of each widget. */
export class FieldGrouper {
  readonly tree: FieldTree;
  /** By name: a radio button that is so far alone in its row. The next one shows what its group is. */
  private readonly lone = new Map<string, FormField>();

  constructor(private readonly file: PdfFile) {
    this.tree = new FieldTree(file);
  }

  fieldFor(id: number, widget: Widget): FormField {
    const { input, origin } = widget;
    if (this.lone.values().next().value?.input.repeat.record !== input.repeat.record) this.settleAll();
    let field = input.type === 'radio' ? this.groupOf(input) : this.tree.find(input, input.repeat);
    if (!field) {
      field = new FormField(this.file.reserve(), input, origin);
      if (input.type === 'radio') this.lone.set(input.name, field);
      else this.tree.add(field, input.repeat);
    }
    field.join(id, widget);
    return field;
  }

  finish(): readonly number[] {
    this.settleAll();
    return this.tree.finish();
  }

  /** The buttons of one row are a group. A button that is alone in its row joins those of the other rows. */
  private groupOf(input: Input): FormField | undefined {
    const { record, rows } = input.repeat;
    const outer = rows.slice(0, -1);
    const lone = this.lone.get(input.name);
    if (lone) {
      const before = lone.input.repeat.rows;
      this.settle(lone, sameRows(before, rows) || sameRows(before, outer) ? before : before.slice(0, -1));
    }
    return this.tree.find(input, input.repeat) ?? this.tree.find(input, { record, rows: outer });
  }

  /** Adds a lone radio button's field to the tree, named after `rows`. */
  private settle(field: FormField, rows: Rows): void {
    this.lone.delete(field.input.name);
    this.tree.add(field, { record: field.input.repeat.record, rows });
  }

  private settleAll(): void {
    for (const field of this.lone.values()) this.settle(field, field.input.repeat.rows.slice(0, -1));
  }
}
