import { describePlace, quote } from '../../../base/diagnostics.js';
import {
  VALUE_EVENTS,
  type Action,
  type Input,
  type Repeat,
  type Widget,
} from '../../../model/interaction.js';
import type { Origin } from '../../../model/nodes.js';
import { textString } from '../bytes.js';
import type { PdfFile } from '../file.js';
import { fieldFault, FieldTree } from './field-tree.js';
import { flags, nameObject, textEntry } from './syntax.js';

const KINDS = {
  text: 'Tx',
  password: 'Tx',
  checkbox: 'Btn',
  radio: 'Btn',
  button: 'Btn',
  list: 'Ch',
  'drop-down': 'Ch',
  signature: 'Sig',
};

export const concernsValue = ({ on }: Action): boolean => VALUE_EVENTS.some((event) => event === on);

/** The field flags of ISO 32000-1, tables 221, 226, 228 and 230. */
function flagsOf({ type, readonly, required, multiline, editable, multiple, comb }: Input): number {
  return flags({
    1: readonly,
    2: required,
    13: multiline,
    14: type === 'password',
    15: type === 'radio',
    16: type === 'radio',
    17: type === 'button',
    18: type === 'drop-down',
    19: editable,
    22: multiple,
    25: comb,
  });
}

/** A reset goes back to the merged value. */
const valued = (value: string): string => `/V${value}/DV${value}`;

function choiceEntries({ options, value }: Input): string {
  const listed = options.map(({ value: own, label }) =>
    own === label ? textString(own) : `[${textString(own)}${textString(label)}]`,
  );
  const indices = options.flatMap(({ selected }, index) => (selected ? [index] : []));
  const several = `[${indices.map((index) => textString(options[index]!.value)).join('')}]`;
  const chosen =
    indices.length > 1 ? `${valued(several)}/I[${indices.join(' ')}]` : value && valued(textString(value));
  return `/Opt[${listed.join('')}]${chosen}`;
}

/** What the widgets of one field must agree on. Radio buttons differ in all of it. */
function natureOf(input: Input): string {
  const { type, value, maxLength, checked } = input;
  if (type === 'radio') return '/FT/Btn';
  const common = `/FT/${KINDS[type]}/Ff ${flagsOf(input)}`;
  if (type === 'checkbox') return common + valued(checked ? nameObject(value) : '/Off');
  if (type === 'list' || type === 'drop-down') return common + choiceEntries(input);
  const text = type === 'text' && value ? valued(textString(value.replaceAll('\n', '\r'))) : '';
  return common + text + (maxLength ? `/MaxLen ${maxLength}` : '');
}

const scriptsOf = ({ actions }: Input): string =>
  JSON.stringify(actions.filter(concernsValue).map(({ on, effect, inputs }) => [on, effect, inputs]));

/** One field, which may show in several places. */
export class Field {
  readonly widgets: number[] = [];
  /** Entries that only the writer of its first widget knows. */
  more = '';
  private readonly nature: string;
  /** For checkboxes and radio buttons: that of each widget. */
  private readonly buttons: Pick<Widget, 'input' | 'origin'>[] = [];

  constructor(
    readonly id: number,
    readonly input: Input,
    readonly origin: Origin,
  ) {
    this.nature = natureOf(input);
  }

  join(id: number, { input, origin }: Widget): void {
    if (this.widgets.push(id) > 1) this.checkAgreement(input, origin);
    if (input.type === 'checkbox' || input.type === 'radio') this.buttons.push({ input, origin });
  }

  entries(): string {
    const { input, nature, more } = this;
    const buttons = this.buttons.map((button) => button.input);
    // Names are not text, so a value in another script is given beside them (12.7.4.2.3).
    const values = buttons.some(({ value }) => /[^ -~]/.test(value))
      ? `/Opt[${buttons.map(({ value }) => textString(value)).join('')}]`
      : '';
    const tooltip = textEntry('TU', input.tooltip ?? buttons.find((button) => button.tooltip)?.tooltip);
    if (input.type !== 'radio') return nature + values + tooltip + more;
    const checked = buttons.find((button) => button.checked);
    const all = buttons.reduce((bits, button) => bits | flagsOf(button), 0);
    const inUnison = new Set(buttons.map(({ value }) => value)).size < buttons.length;
    return `${nature}/Ff ${all | flags({ 26: inUnison })}${valued(checked ? nameObject(checked.value) : '/Off')}${values}${tooltip}${more}`;
  }

  private checkAgreement(input: Input, origin: Origin): void {
    const name = quote(input.name);
    const [own, other] = [this.input.repeat.region, input.repeat.region];
    const differs =
      input.type !== this.input.type ||
      (input.type !== 'radio' && input.value !== this.input.value && input.type !== 'button') ||
      natureOf(input) !== this.nature ||
      scriptsOf(input) !== scriptsOf(this.input);
    const apart = input.type !== 'radio' && own && other && own !== other;
    if (differs || apart)
      throw fieldFault(
        origin,
        `There is already an input named ${name}, at ${describePlace(this.origin.location)}.`,
        'Give each its own name. Inputs share one only to be the same field, with the same type and value.',
      );
    if (input.type === 'signature')
      throw fieldFault(
        origin,
        `The signature ${name} stands in more than one place.`,
        'In a header, footer or area, set on="last".',
      );
    if (input.type !== 'radio') return;
    for (const earlier of this.buttons) {
      const same = earlier.input.value === input.value;
      // A header prints the very same button again.
      const again =
        earlier.origin.location === origin.location &&
        earlier.input.repeat.rows.at(-1)?.number === input.repeat.rows.at(-1)?.number;
      if (same && !again)
        throw fieldFault(origin, `Two radio buttons of ${name} have the value ${quote(input.value)}.`);
      if (!same && earlier.input.checked && input.checked)
        throw fieldFault(origin, `Two radio buttons of ${name} are checked.`);
    }
  }
}

type Rows = Repeat['rows'];

const sameRows = (one: Rows, other: Rows): boolean =>
  one.length === other.length &&
  one.every((row, index) => row.number === other[index]!.number && row.region === other[index]!.region);

/** Gives each widget its field. */
export class Fields {
  readonly tree: FieldTree;
  /** By name: a radio button that is so far alone in its row. The next one shows what its group is. */
  private readonly lone = new Map<string, Field>();

  constructor(private readonly file: PdfFile) {
    this.tree = new FieldTree(file);
  }

  fieldFor(id: number, widget: Widget): Field {
    const { input, origin } = widget;
    if (this.lone.values().next().value?.input.repeat.record !== input.repeat.record) this.settleAll();
    let field = input.type === 'radio' ? this.groupOf(input) : this.tree.find(input, input.repeat);
    if (!field) {
      field = new Field(this.file.reserve(), input, origin);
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
  private groupOf(input: Input): Field | undefined {
    const { record, rows } = input.repeat;
    const outer = rows.slice(0, -1);
    const lone = this.lone.get(input.name);
    if (lone) {
      const before = lone.input.repeat.rows;
      this.settle(lone, sameRows(before, rows) || sameRows(before, outer) ? before : before.slice(0, -1));
    }
    return this.tree.find(input, input.repeat) ?? this.tree.find(input, { record, rows: outer });
  }

  private settle(field: Field, rows: Rows): void {
    this.lone.delete(field.input.name);
    this.tree.add(field, { record: field.input.repeat.record, rows });
  }

  private settleAll(): void {
    for (const field of this.lone.values()) this.settle(field, field.input.repeat.rows.slice(0, -1));
  }
}
