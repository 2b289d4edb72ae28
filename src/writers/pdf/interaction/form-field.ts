/** One form field: the entries of its dictionary, and the check that its widgets agree. */
import { describePlace, FanfoldError, quote } from '../../../base/diagnostics.js';
import type { Widget } from '../../../model/annotations.js';
import { VALUE_EVENTS, type Action, type Input } from '../../../model/interaction.js';
import type { Origin } from '../../../model/origin.js';
import { textString } from '../syntax.js';
import { flags, nameObject, textEntry } from './entries.js';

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

export function fieldError({ location, record }: Origin, message: string, hint?: string): FanfoldError {
  return new FanfoldError('invalid-structure', message, { location, record: record?.describe(), hint });
}

/** Whether an action belongs to the field, and not to one of its widgets. */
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

/** The value is also the default value, so that a reset goes back to what the data gave. */
const valueEntries = (value: string): string => `/V${value}/DV${value}`;

function choiceEntries({ options, value }: Input): string {
  const listed = options.map(({ value: own, label }) =>
    own === label ? textString(own) : `[${textString(own)}${textString(label)}]`,
  );
  const indices = options.flatMap(({ selected }, index) => (selected ? [index] : []));
  const several = `[${indices.map((index) => textString(options[index]!.value)).join('')}]`;
  const chosen =
    indices.length > 1
      ? `${valueEntries(several)}/I[${indices.join(' ')}]`
      : value && valueEntries(textString(value));
  return `/Opt[${listed.join('')}]${chosen}`;
}

/** The entries that all widgets of one field must agree on. Radio buttons share only their type. */
function sharedEntriesOf(input: Input): string {
  const { type, value, maxLength, checked } = input;
  if (type === 'radio') return '/FT/Btn';
  const common = `/FT/${KINDS[type]}/Ff ${flagsOf(input)}`;
  if (type === 'checkbox') return common + valueEntries(checked ? nameObject(value) : '/Off');
  if (type === 'list' || type === 'drop-down') return common + choiceEntries(input);
  const text = type === 'text' && value ? valueEntries(textString(value.replaceAll('\n', '\r'))) : '';
  return common + text + (maxLength ? `/MaxLen ${maxLength}` : '');
}

const scriptsOf = ({ actions }: Input): string =>
  JSON.stringify(actions.filter(concernsValue).map(({ on, effect, inputs }) => [on, effect, inputs]));

/** One form field, which may have widgets in several places. */
export class FormField {
  readonly widgets: number[] = [];
  /** Further entries, set when the field's first widget is written. */
  extraEntries = '';
  private readonly sharedEntries: string;
  /** For checkboxes and radio buttons: the input behind each widget. */
  private readonly buttons: Pick<Widget, 'input' | 'origin'>[] = [];

  constructor(
    readonly id: number,
    readonly input: Input,
    readonly origin: Origin,
  ) {
    this.sharedEntries = sharedEntriesOf(input);
  }

  join(id: number, { input, origin }: Widget): void {
    if (this.widgets.push(id) > 1) this.checkAgreement(input, origin);
    if (input.type === 'checkbox' || input.type === 'radio') this.buttons.push({ input, origin });
  }

  entries(): string {
    const { input, sharedEntries, extraEntries } = this;
    const buttons = this.buttons.map((button) => button.input);
    // PDF's name objects are not text, so values outside ASCII are also listed as strings (12.7.4.2.3).
    const values = buttons.some(({ value }) => /[^ -~]/.test(value))
      ? `/Opt[${buttons.map(({ value }) => textString(value)).join('')}]`
      : '';
    const tooltip = textEntry('TU', input.tooltip ?? buttons.find((button) => button.tooltip)?.tooltip);
    if (input.type !== 'radio') return sharedEntries + values + tooltip + extraEntries;
    const checked = buttons.find((button) => button.checked);
    const all = buttons.reduce((bits, button) => bits | flagsOf(button), 0);
    const inUnison = new Set(buttons.map(({ value }) => value)).size < buttons.length;
    return `${sharedEntries}/Ff ${all | flags({ 26: inUnison })}${valueEntries(checked ? nameObject(checked.value) : '/Off')}${values}${tooltip}${extraEntries}`;
  }

  private checkAgreement(input: Input, origin: Origin): void {
    const name = quote(input.name);
    const [own, other] = [this.input.repeat.region, input.repeat.region];
    const differs =
      input.type !== this.input.type ||
      (input.type !== 'radio' && input.value !== this.input.value && input.type !== 'button') ||
      sharedEntriesOf(input) !== this.sharedEntries ||
      scriptsOf(input) !== scriptsOf(this.input);
    const apart = input.type !== 'radio' && own && other && own !== other;
    if (differs || apart)
      throw fieldError(
        origin,
        `There is already an input named ${name}, at ${describePlace(this.origin.location)}.`,
        'Give each its own name. Inputs share one only to be the same field, with the same type and value.',
      );
    if (input.type === 'signature')
      throw fieldError(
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
        throw fieldError(origin, `Two radio buttons of ${name} have the value ${quote(input.value)}.`);
      if (!same && earlier.input.checked && input.checked)
        throw fieldError(origin, `Two radio buttons of ${name} are checked.`);
    }
  }
}
