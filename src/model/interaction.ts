import type { Color } from './color.js';
import type { Origin } from './nodes.js';
import type { Destination, Item, Rectangle } from './page.js';
import type { Border } from './style.js';
import type { Tag } from './tags.js';

/** Form fields, notes, actions and viewer preferences: what a reader does something with. */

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
/** Only scripts can answer these, and the events of a file other than `open`. */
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

/** Which repeat of the template something stands in. The names of fields are made unique with it. */
export interface Repeat {
  /** Which record of the file, from 1. */
  readonly record: number;
  /** The regions inside that record, from the outermost, with the number of the row in each. */
  readonly rows: readonly { readonly region: object; readonly number: number }[];
  /** The innermost region, be it that of the records. */
  readonly region: object | undefined;
}

export type Effect =
  | { readonly type: 'go-to'; readonly to: string }
  | { readonly type: 'go-to-file'; readonly file: string; readonly to: string | number }
  | { readonly type: 'uri'; readonly href: string }
  | { readonly type: 'named'; readonly name: (typeof COMMANDS)[number] }
  | { readonly type: 'submit'; readonly href: string; readonly format: (typeof SUBMIT_FORMATS)[number] }
  | { readonly type: 'reset' | 'hide' | 'show' }
  /** Each of `variables` is to hold the field of the same place in the action's `inputs`. */
  | { readonly type: 'script'; readonly code: string; readonly variables: readonly string[] };

export interface Action extends Origin {
  /** Undefined for a script that the whole file shares. */
  readonly on: EventName | undefined;
  readonly effect: Effect;
  /** The fields that it concerns, by the names that the template gives them. */
  readonly inputs: readonly string[];
  readonly repeat: Repeat;
}

export interface Option {
  readonly value: string;
  readonly label: string;
  readonly selected: boolean;
}

export interface Input {
  readonly type: InputType;
  readonly name: string;
  readonly repeat: Repeat;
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

/** Whether it takes all the width that there is when it stands as a block. */
export function fillsWidth({ type, comb }: Input): boolean {
  return !comb && type !== 'checkbox' && type !== 'radio' && type !== 'button';
}

export interface Note {
  readonly text: string;
  readonly author: string | undefined;
  readonly subject: string | undefined;
  readonly open: boolean;
  readonly prints: boolean;
}

/** The attributes of `<viewer>` by their names, parsed as the vocabulary says. */
export type Viewer = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

/** What a viewer needs to draw a field anew once its value has changed. */
export interface Dress {
  readonly font: 'sans' | 'serif' | 'mono';
  readonly bold: boolean;
  /** 0 has the viewer fit the text to the field. */
  readonly size: number;
  readonly color: Color;
  /** The share of the free width that lies to the left of the text. */
  readonly align: number;
  readonly background: Color | undefined;
  readonly border: Border | undefined;
  readonly underlined: boolean;
}

/** The rectangle is on the page. Items have their origin at the top left corner before any turn. */
interface Placed extends Rectangle {
  readonly origin: Origin;
  /** Quarter turns clockwise. */
  readonly turns: number;
  /** What shows whatever the value is. */
  readonly frame: readonly Item[];
  /** Set under PDF/UA. */
  tag?: Tag;
}

export interface Widget extends Placed {
  readonly kind: 'widget';
  readonly input: Input;
  readonly dress: Dress;
  /** Shows the value, or the mark of a checked box, within `clip`. */
  readonly content: readonly Item[];
  readonly clip: Rectangle;
  /** For a list: the first option that shows. */
  readonly top: number;
}

export interface PlacedNote extends Placed {
  readonly kind: 'note';
  readonly note: Note;
  readonly color: Color | undefined;
}

export type Annotation = Widget | PlacedNote;

/** What a page brings. */
export interface Interaction {
  readonly annotations: readonly Annotation[];
  /** The actions and preferences of the file that have been merged since the page before. */
  readonly actions: readonly Action[];
  readonly viewer: Viewer | undefined;
  /** Where the actions go to, by id: a known place, or the slot of a `LateDestination`. */
  readonly destinations: ReadonlyMap<string, Destination | number>;
}

/** A JavaScript string that holds nothing but letters, digits, spaces and escapes, and so is inert in any place. */
export function scriptString(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${text.replace(/[^A-Za-z0-9 ]/g, escape)}"`;
}
