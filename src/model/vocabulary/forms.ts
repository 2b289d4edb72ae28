/** The interactive elements: form fields, notes, actions, scripts and viewer preferences. */

import {
  COMMANDS,
  FILE_EVENTS,
  INPUT_TYPES,
  POINTER_EVENTS,
  SUBMIT_FORMATS,
  VALUE_EVENTS,
} from '../interaction.js';
import {
  attribute,
  BOOLEAN,
  integerFrom,
  listOf,
  oneOf,
  TEXT,
  valueType,
  type ElementSpec,
  type ValueType,
} from './types.js';

/** A boolean that also takes yes, no, on, off, x, 1 and 0, since its value often comes from the data. */
export const YES_OR_NO: ValueType<boolean> = {
  expected: 'true or false',
  words: BOOLEAN.words!,
  parse: (text) =>
    /^\s*(true|yes|y|on|x|1)\s*$/i.test(text)
      ? true
      : /^\s*(false|no|n|off|0)\s*$/i.test(text)
        ? false
        : undefined,
};

const isName = (text: string): boolean =>
  text.split('.').every((part) => /^[^\s,](?:[^,\p{Cc}]*[^\s,])?$/u.test(part));
const NAME = valueType('a name with no comma, whose dots each stand between two parts', (text) =>
  isName(text.trim()) ? text.trim() : undefined,
);
const NAMES = valueType('the names of inputs, separated by commas', (text) => {
  const names = text.split(',').map((name) => name.trim());
  return names.every(isName) ? names : undefined;
});
const VARIABLE = valueType('a JavaScript name, such as total', (text) =>
  /^[A-Za-z_$][\w$]*$/.test(text) ? text : undefined,
);
const ZOOM = valueType<string | number>('page, width, or a percentage from 10% to 6400%', (text) => {
  const percent = Number(/^\s*(\d+(?:\.\d+)?)%\s*$/.exec(text)?.[1]);
  return oneOf('page', 'width').parse(text) ?? (percent >= 10 && percent <= 6400 ? percent / 100 : undefined);
});

const fixed = { fixed: true };
const flag = (description: string): ElementSpec['attributes'][string] => attribute(YES_OR_NO, description);
const ofActions = { standsIn: ['document', 'input'], styled: false } as const;

export const FORM_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  input: {
    description: 'A form field, which the reader of the file fills in.',
    standsIn: ['block', 'inline'],
    holds: ['input'],
    styled: true,
    attributes: {
      type: attribute(oneOf(...INPUT_TYPES), 'The kind of field. The default is text.', fixed),
      name: attribute(NAME, 'Its name in the form. Radio buttons of one group share it.', { required: true }),
      value: attribute(
        TEXT,
        'Its text or chosen option, the label of a button, or what a checked box stands for.',
      ),
      tooltip: attribute(TEXT, 'What it asks for. Viewers show it, and screen readers say it.'),
      checked: flag('Whether a checkbox or radio button starts checked.'),
      required: flag('Whether it needs a value before the form is submitted.'),
      readonly: flag('Keeps the reader from changing it.'),
      hidden: flag('Hides it until an action shows it.'),
      print: flag('Whether it is printed. The default is true.'),
      multiline: flag('Lets text have several lines.'),
      rows: attribute(integerFrom(1, 1000), 'How many lines or options it is high.'),
      'max-length': attribute(integerFrom(1, 1e6), 'The most characters that it takes.'),
      comb: flag('Gives each of max-length characters a box of its own.'),
      multiple: flag('Lets several options of a list be chosen.'),
      editable: flag('Lets a drop-down take text that is not among its options.'),
      numbered: attribute(
        BOOLEAN,
        'Whether the rows around it add their numbers to its name. The default is true.',
        fixed,
      ),
    },
  },
  option: {
    description: 'A choice in a list or drop-down. Its text is what the reader sees.',
    standsIn: ['input'],
    holds: ['text'],
    styled: false,
    attributes: {
      value: attribute(TEXT, 'What the form submits for it. The default is its text.'),
      selected: flag('Whether it starts chosen.'),
    },
  },
  note: {
    description: 'A comment, shown as an icon that opens its text.',
    standsIn: ['block', 'inline'],
    holds: ['text'],
    styled: ['text', 'background', 'margin', 'align'],
    attributes: {
      author: attribute(TEXT, 'Whom it is from.'),
      subject: attribute(TEXT, 'What it is about.'),
      open: flag('Shows its text as soon as the file opens.'),
      print: flag('Whether its icon is printed. The default is true.'),
    },
    defaults: { background: '#ffd75e', margin: '0 0.15em' },
  },
  action: {
    ...ofActions,
    description: 'Something that the viewer does when an input is used, or the file opens.',
    holds: [],
    attributes: {
      type: attribute(oneOf('go-to', 'uri', 'named', 'submit', 'reset', 'hide', 'show'), 'What it does.', {
        required: true,
        fixed: true,
      }),
      on: attribute(
        oneOf(...POINTER_EVENTS, 'open'),
        'When. The default is click, or open for the file.',
        fixed,
      ),
      to: attribute(TEXT, 'For go-to: an id, or a named destination in the other file.'),
      file: attribute(TEXT, 'For go-to: another PDF file, by its path from this one.'),
      page: attribute(integerFrom(1, 1e9), 'For go-to: a page of the other file.'),
      href: attribute(TEXT, 'For uri and submit: the URL.'),
      name: attribute(oneOf(...COMMANDS), 'For named: the command.'),
      format: attribute(
        oneOf(...SUBMIT_FORMATS),
        'For submit: what is sent. The default is html, as a web form.',
      ),
      inputs: attribute(
        NAMES,
        'For submit, reset, hide and show: which inputs. The first two default to all.',
        {
          emptyCounts: true,
        },
      ),
    },
  },
  script: {
    ...ofActions,
    description: 'JavaScript for the viewer. A merged value enters it as a quoted string.',
    holds: ['text', 'script'],
    attributes: {
      on: attribute(
        oneOf(...POINTER_EVENTS, ...VALUE_EVENTS, ...FILE_EVENTS),
        'When it runs. The default is click; in the document, it defines what other scripts use.',
        fixed,
      ),
      code: attribute(TEXT, 'The code, in place of content. JSX has to give it this way.', fixed),
    },
  },
  var: {
    description: 'A variable of a script, which holds a value as a string, or an input as a field object.',
    standsIn: ['script'],
    holds: [],
    styled: false,
    attributes: {
      name: attribute(VARIABLE, 'The name that the code uses.', { required: true, fixed: true }),
      value: attribute(TEXT, 'The text that it holds.', { emptyCounts: true }),
      input: attribute(NAME, 'The input that it holds: that of this row and record.'),
    },
  },
  viewer: {
    description: 'How viewers are asked to open and print the file.',
    standsIn: ['document'],
    holds: [],
    styled: false,
    attributes: {
      layout: attribute(
        oneOf('single-page', 'continuous', 'two-pages', 'two-columns', 'book', 'continuous-book'),
        'How pages are arranged. In a book, the first stands alone.',
      ),
      panel: attribute(oneOf('none', 'bookmarks', 'thumbnails', 'attachments'), 'The panel that is open.'),
      zoom: attribute(ZOOM, 'Fits the page or its width to the window, or sets a size such as 125%.'),
      'full-screen': attribute(BOOLEAN, 'Opens as a presentation.'),
      hide: attribute(
        listOf(oneOf('toolbar', 'menu-bar', 'controls'), 'some of toolbar, menu-bar, controls'),
        'The parts of the window to hide.',
      ),
      'fit-window': attribute(BOOLEAN, 'Sizes the window to the first page.'),
      'center-window': attribute(BOOLEAN, 'Puts the window in the middle of the screen.'),
      'show-title': attribute(BOOLEAN, "Shows the document's title, in place of the file's name."),
      binding: attribute(
        oneOf('left', 'right'),
        'The edge at which facing pages meet. Right suits Arabic and Hebrew.',
      ),
      'print-scaling': attribute(
        oneOf('auto', 'none'),
        'With none, pages print at their true size, as labels must.',
      ),
      duplex: attribute(oneOf('simplex', 'long-edge', 'short-edge'), 'Printing on one side or both.'),
      copies: attribute(integerFrom(1, 5), 'The number of copies that the print dialog starts with.'),
      'tray-by-size': attribute(BOOLEAN, 'Chooses the paper tray by the size of the page.'),
    },
  },
};
