/** Compiles `<input>`, a field of a PDF form, and `<note>`, a comment on the page. */

import { FanfoldError, quote, suggest } from '../../../base/diagnostics.js';
import {
  INPUT_TYPES,
  VALUE_EVENTS,
  type Action,
  type Input,
  type InputType,
  type Note,
  type Option,
} from '../../../model/interaction.js';
import { constantOf, type Field, type TemplateElement, type Text } from '../../../template/syntax.js';
import type { MergeContext } from '../../context.js';
import { compileWhole } from '../../regions/index.js';
import type { Emit } from '../../regions/lazy-sequence.js';
import type { Evaluate, Scope } from '../../scope.js';
import { compileAttribute } from '../attributes.js';
import { compileAction } from './actions.js';
import { checkUses, compileFlag, compilePlainText, repeatOf, withPlainBreaks } from './shared.js';

const except = (...types: InputType[]): InputType[] => INPUT_TYPES.filter((type) => !types.includes(type));
/** The types of input that each attribute applies to. */
const USES = {
  // A PDF file must not store a password (ISO 32000-1, 12.7.4.3).
  value: except('password', 'signature'),
  checked: ['checkbox', 'radio'],
  required: except('button'),
  multiline: ['text'],
  rows: ['text', 'list'],
  'max-length': ['text', 'password'],
  comb: ['text'],
  multiple: ['list'],
  editable: ['drop-down'],
};
const FLAGS = [
  'checked',
  'required',
  'readonly',
  'hidden',
  'multiline',
  'comb',
  'multiple',
  'editable',
] as const;

interface Children {
  readonly options: Option[];
  readonly actions: Action[];
}

const invalid = (message: string, hint?: string): FanfoldError =>
  new FanfoldError('invalid-value', message, { hint });

function compileOption(element: TemplateElement, context: MergeContext): Emit<Children> {
  const [labelIn, selectedIn] = [
    compilePlainText(element, context),
    compileFlag(element, 'selected', context),
  ];
  const valueIn = compileAttribute<string>(element, 'value', context);
  return (scope, { options }) => {
    const label = labelIn(scope).replaceAll('\n', ' ');
    const value = element.attributes.has('value') ? (valueIn(scope) ?? '') : label;
    options.push({ value, label: label || value, selected: selectedIn(scope) });
  };
}

function compileChildren(element: TemplateElement, type: InputType, context: MergeContext): Emit<Children> {
  return compileWhole<Text | Field | TemplateElement, Children>(element.children, context, (leaf, inner) => {
    const child = leaf as TemplateElement;
    const refuse = (what: string): never => {
      throw new FanfoldError('invalid-structure', `<input type="${type}"> has no ${what}.`, {
        location: child.location,
      });
    };
    if (child.name === 'option')
      return type === 'list' || type === 'drop-down' ? compileOption(child, inner) : refuse('options');
    const on = VALUE_EVENTS.find((event) => event === constantOf(child, 'on'));
    const answers =
      ['text', 'password', 'drop-down'].includes(type) || (type === 'list' && on === 'keystroke');
    if (on && !answers) refuse(`${on} event`);
    const actionIn = compileAction(child, inner, 'input');
    return (scope, { actions }) => {
      const action = actionIn(scope);
      if (action) actions.push(action);
    };
  });
}

/** Marks the option that `value` names, by its own value or else by its text. */
function withSelectedOption({
  type,
  name,
  value,
  options,
  editable,
  multiple,
}: Input): Pick<Input, 'options' | 'value'> {
  const values = new Set<string>();
  for (const option of options) {
    if (values.has(option.value))
      throw invalid(`Two options of ${quote(name)} have the value ${quote(option.value)}.`);
    values.add(option.value);
  }
  const matches = (text: string): boolean => text.normalize() === value.normalize();
  const named =
    options.find((option) => matches(option.value)) ?? options.find(({ label }) => matches(label));
  if (value !== '' && !named && !editable)
    throw invalid(
      `${quote(value)} is not among the options of ${quote(name)}.`,
      suggest(value, values) ?? 'Give it <option> children.',
    );
  const marked =
    value === ''
      ? options
      : options.map((option) => ({ ...option, selected: option === named || (multiple && option.selected) }));
  const selected = marked.filter((option) => option.selected);
  if (selected.length > 1 && !multiple)
    throw invalid(
      `Several options of ${quote(name)} are selected.`,
      type === 'list' ? 'Allow that with multiple="true".' : undefined,
    );
  return { options: marked, value: selected[0]?.value ?? value };
}

/** Checks an input's value against its type, and fills in what the type implies. */
function completed(input: Input): Input {
  const { type, name, value, maxLength, comb, multiline } = input;
  if (type === 'list' || type === 'drop-down') return { ...input, ...withSelectedOption(input) };
  if (type === 'checkbox' || type === 'radio') {
    if (type === 'radio' && value === '')
      throw invalid(`A radio button of ${quote(name)} has no value.`, 'Give each its own.');
    if (value === 'Off')
      throw invalid('"Off" is what a box that is not checked stands for, so it cannot be its value.');
    return { ...input, value: value || 'Yes' };
  }
  if (comb && (maxLength === undefined || multiline))
    throw invalid('comb needs max-length, and a single line.');
  const length = [...value].length;
  if (length > (maxLength ?? Infinity))
    throw invalid(
      `The value ${quote(value)} has ${length} characters, but ${quote(name)} takes ${maxLength}.`,
    );
  return input;
}

export function compileInput(element: TemplateElement, context: MergeContext): Evaluate<Input> {
  const { location, attributes } = element;
  const type = constantOf<InputType>(element, 'type') ?? 'text';
  checkUses(element, type, USES);
  const [nameIn, valueIn, tooltipIn] = ['name', 'value', 'tooltip'].map((key) =>
    compileAttribute<string>(element, key, context),
  );
  const [maxLengthIn, rowsIn] = ['max-length', 'rows'].map((key) =>
    compileAttribute<number>(element, key, context),
  );
  const flags = FLAGS.map((key) => [key, compileFlag(element, key, context)] as const);
  const printsIn = compileFlag(element, 'print', context, true);
  const numbered = constantOf<boolean>(element, 'numbered') ?? true;
  const emitChildren = compileChildren(element, type, context);
  const onOneLine = (value: string, name: string, scope: Scope): string => {
    if (!value.includes('\n')) return value;
    const message = `The input ${quote(name)} has one line, so the line breaks in its value become spaces.`;
    const hint = type === 'text' ? 'To keep them, set multiline="true".' : undefined;
    scope.run.listener.warn({ code: 'data', message, hint, location, record: scope.describe() });
    return value.replaceAll('\n', ' ');
  };

  return (scope) => {
    const name = nameIn!(scope);
    if (name === undefined) throw invalid('The name of this input is empty.');
    const children: Children = { options: [], actions: [] };
    emitChildren(scope, children);
    const set = Object.fromEntries(flags.map(([key, flagIn]) => [key, flagIn(scope)])) as Record<
      (typeof FLAGS)[number],
      boolean
    >;
    const rows = rowsIn!(scope);
    if (type === 'text' && !attributes.has('multiline')) set.multiline = (rows ?? 1) > 1;
    const text = withPlainBreaks(valueIn!(scope) ?? '');
    const repeat = repeatOf(scope);
    return completed({
      ...set,
      ...children,
      type,
      name,
      repeat: numbered ? repeat : { record: repeat.record, rows: [], region: undefined },
      value: set.multiline ? text : onOneLine(text, name, scope),
      tooltip: tooltipIn!(scope),
      maxLength: maxLengthIn!(scope),
      rows,
      prints: printsIn(scope),
    });
  };
}

/** A note with no text prints nothing, as an empty field does. */
export function compileNote(element: TemplateElement, context: MergeContext): Evaluate<Note | undefined> {
  const textIn = compilePlainText(element, context);
  const [authorIn, subjectIn] = ['author', 'subject'].map((name) =>
    compileAttribute<string>(element, name, context),
  );
  const [openIn, printsIn] = [
    compileFlag(element, 'open', context),
    compileFlag(element, 'print', context, true),
  ];
  return (scope) => {
    const text = textIn(scope);
    if (text === '') return undefined;
    return {
      text,
      author: authorIn!(scope),
      subject: subjectIn!(scope),
      open: openIn(scope),
      prints: printsIn(scope),
    };
  };
}
