/** The interactive parts of a PDF, as the merge gives them: form fields, notes, actions and viewer preferences. */

import type { Origin } from './origin.js';

export const INPUT_TYPES = [
  'text',
  'password',
  'checkbox',
  'radio',
  'list',
  'drop-down',
  'button',
  'signature',
] as const;
export type InputType = (typeof INPUT_TYPES)[number];

export const POINTER_EVENTS = ['click', 'press', 'enter', 'leave', 'focus', 'blur'] as const;
/** Only scripts can handle these events. The same holds for the file events other than `open`. */
export const VALUE_EVENTS = ['keystroke', 'format', 'validate', 'calculate'] as const;
export const FILE_EVENTS = [
  'open',
  'close',
  'before-save',
  'after-save',
  'before-print',
  'after-print',
] as const;
export type EventName = (typeof POINTER_EVENTS | typeof VALUE_EVENTS | typeof FILE_EVENTS)[number];

export const COMMANDS = ['next-page', 'previous-page', 'first-page', 'last-page', 'print'] as const;
export const SUBMIT_FORMATS = ['html', 'fdf', 'xfdf', 'pdf'] as const;

/** Which record and rows an element was merged for. It makes the names of repeated form fields unique. */
export interface RepeatPosition {
  /** Which record of the file, from 1. */
  readonly record: number;
  /** The regions inside that record, from the outermost, with the number of the row in each. */
  readonly rows: readonly { readonly region: object; readonly number: number }[];
  /** The innermost region, which may be the one that repeats the records. */
  readonly region: object | undefined;
}

/** What an action does. */
export type Effect =
  | { readonly type: 'go-to'; readonly to: string }
  | { readonly type: 'go-to-file'; readonly file: string; readonly to: string | number }
  | { readonly type: 'uri'; readonly href: string }
  | { readonly type: 'named'; readonly name: (typeof COMMANDS)[number] }
  | { readonly type: 'submit'; readonly href: string; readonly format: (typeof SUBMIT_FORMATS)[number] }
  | { readonly type: 'reset' | 'hide' | 'show' }
  /** The script's variable at each index holds the field at the same index of the action's `inputs`. */
  | { readonly type: 'script'; readonly code: string; readonly variables: readonly string[] };

/** A merged `<action>` or `<script>`. */
export interface Action extends Origin {
  /** Undefined for a script that the whole file shares. */
  readonly on: EventName | undefined;
  readonly effect: Effect;
  /** The fields that it concerns, by the names that the template gives them. */
  readonly inputs: readonly string[];
  readonly repeat: RepeatPosition;
}

export interface Option {
  readonly value: string;
  readonly label: string;
  readonly selected: boolean;
}

/** A merged `<input>`. */
export interface Input {
  readonly type: InputType;
  readonly name: string;
  readonly repeat: RepeatPosition;
  /** The text of a text field or drop-down, the label of a button, or what a checked box stands for. */
  readonly value: string;
  readonly options: readonly Option[];
  readonly tooltip: string | undefined;
  readonly maxLength: number | undefined;
  readonly rows: number | undefined;
  readonly checked: boolean;
  readonly required: boolean;
  readonly readonly: boolean;
  readonly hidden: boolean;
  readonly prints: boolean;
  readonly multiline: boolean;
  readonly comb: boolean;
  readonly multiple: boolean;
  readonly editable: boolean;
  readonly actions: readonly Action[];
}

/** Whether an input that stands as a block takes all the available width. */
export function fillsWidth({ type, comb }: Input): boolean {
  return !comb && type !== 'checkbox' && type !== 'radio' && type !== 'button';
}

/** A merged `<note>`. */
export interface Note {
  readonly text: string;
  readonly author: string | undefined;
  readonly subject: string | undefined;
  readonly open: boolean;
  readonly prints: boolean;
}

/** The attributes of `<viewer>` by their names, parsed as the vocabulary says. */
export type Viewer = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

/** A JavaScript string that holds nothing but letters, digits, spaces and escapes, and so is inert in any place. */
export function scriptString(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${text.replace(/[^A-Za-z0-9 ]/g, escape)}"`;
}
