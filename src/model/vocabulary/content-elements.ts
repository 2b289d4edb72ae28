/** The elements of running content: blocks (paragraphs, lists, boxes, tables) and the inline elements inside text. */

import { WIDTH } from './style-values.js';
import {
  attribute,
  BOOLEAN,
  COLOR,
  EXTENT,
  integerFrom,
  listOf,
  oneOf,
  POINTS,
  TEXT,
  type ElementSpec,
  type StyleGroup,
} from './types.js';

/** The styles of an element with `styled: true`. */
export const BLOCK_STYLES: readonly StyleGroup[] = [
  'text',
  'background',
  'margin',
  'padding',
  'border',
  'radius',
  'width',
  'height',
  'align',
  'fit',
  'flow',
];
const CELL_STYLES: readonly StyleGroup[] = [
  'text',
  'background',
  'padding',
  'border',
  'radius',
  'height',
  'align',
  'fit',
];
/** The styles of a block that can be numbered. */
export const NUMBERED: readonly StyleGroup[] = [...BLOCK_STYLES, 'numbering'];
const required = { required: true };

const bookmark = attribute(TEXT, 'The text of its bookmark, or "false" for none.');
const scope = attribute(
  oneOf('record', 'section', 'document'),
  'What is counted. The default is the record, if there is one.',
);
const text = { standsIn: ['block'], holds: ['inline'] } as const;
const value = { standsIn: ['inline'], holds: [], styled: ['text', 'background', 'align'] } as const;

function span(description: string, defaults: Record<string, string> = {}): ElementSpec {
  return { ...value, holds: ['inline'], description, attributes: {}, defaults };
}

function richText(language: string): ElementSpec {
  return {
    description: `Reads a value as ${language}, and prints it as blocks that flow across pages.`,
    standsIn: ['block'],
    holds: ['styles'],
    styled: true,
    attributes: { value: attribute(TEXT, `The ${language}, such as {{Notes}}.`, required) },
  };
}

export const BLOCK_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  p: { ...text, description: 'A paragraph.', styled: true, attributes: { bookmark } },
  heading: {
    ...text,
    description: 'A heading. It makes a bookmark and an entry in the contents.',
    styled: NUMBERED,
    attributes: {
      level: attribute(integerFrom(1, 6), 'From 1 (the default) to 6.', { fixed: true }),
      bookmark,
    },
    defaults: {
      'font-weight': 'bold',
      'keep-with-next': 'true',
      margin: '0.8em 0 0.3em',
      'line-height': '1.2',
    },
  },
  caption: {
    ...text,
    description: 'A caption, numbered among those with the same label.',
    styled: NUMBERED,
    attributes: {
      label: attribute(TEXT, 'The word before the number. The default is "Figure".'),
      separator: attribute(TEXT, 'What follows the number. The default is ": ".'),
    },
    defaults: { numbering: '1', margin: '4 0' },
  },
  list: {
    description: 'A list with bullets or numbers.',
    standsIn: ['block'],
    holds: ['list'],
    styled: NUMBERED,
    attributes: {
      marker: attribute(TEXT, 'The bullet of a list without numbering.'),
      start: attribute(integerFrom(0, 1e9), 'The first number.'),
    },
  },
  item: {
    description: 'An item of a list.',
    standsIn: ['list'],
    holds: ['block'],
    styled: true,
    attributes: {},
  },
  rule: {
    description: 'A horizontal line, drawn as its top border.',
    standsIn: ['block'],
    holds: [],
    styled: ['text', 'margin', 'border', 'width', 'flow'],
    attributes: {},
    defaults: { 'border-top': '0.5 solid', margin: '6 0' },
  },
  'page-break': {
    description: 'What follows starts on a new page.',
    standsIn: ['block'],
    holds: [],
    styled: false,
    attributes: {},
  },
  toc: {
    description: 'A table of contents, or a list of figures or tables.',
    standsIn: ['section', 'document'],
    holds: [],
    styled: ['text', 'margin', 'padding', 'width', 'flow'],
    attributes: {
      of: attribute(TEXT, 'A caption label such as "Figure". The default lists headings.'),
      depth: attribute(integerFrom(1, 6), 'The deepest level of heading that it lists. The default is 3.'),
      leader: attribute(TEXT, 'What is repeated up to the page number. The default is a dot.'),
    },
  },
  box: {
    description: 'Blocks, one under another or side by side.',
    standsIn: ['block'],
    holds: ['block'],
    styled: true,
    attributes: {
      layout: attribute(oneOf('block', 'row'), 'With "row", its blocks stand side by side.'),
      gap: attribute(EXTENT, 'The space between its blocks.'),
    },
  },
  table: {
    description: 'A table. Its rows are read as they are needed.',
    standsIn: ['block'],
    holds: ['table'],
    styled: ['text', 'background', 'margin', 'padding', 'border', 'radius', 'width', 'flow'],
    attributes: {
      columns: attribute(listOf(WIDTH, 'widths such as "70 * 2* auto 20%"'), 'The width of each column.'),
      stripe: attribute(
        listOf(COLOR, 'one or more colours'),
        'The background of every second row, or several that rows take in turn.',
      ),
      'border-collapse': attribute(
        oneOf('collapse', 'separate'),
        'Whether neighbouring cells share a border (the default).',
      ),
      'border-spacing': attribute(
        listOf(POINTS, 'one or two lengths'),
        'The space between columns and between rows. It makes borders separate.',
      ),
    },
  },
  column: {
    description: 'The width of a column, and styles for its cells.',
    standsIn: ['table'],
    holds: [],
    styled: [...CELL_STYLES, 'width'],
    attributes: {},
  },
  row: {
    description: 'A row of cells.',
    standsIn: ['table'],
    holds: ['row'],
    styled: [...CELL_STYLES.filter((group) => group !== 'radius'), 'flow'],
    attributes: {
      repeat: attribute(BOOLEAN, 'Makes it a sub-header, repeated on each page until the next one.'),
    },
  },
  cell: {
    description: 'A cell, with text or blocks.',
    standsIn: ['row'],
    holds: ['block'],
    styled: CELL_STYLES,
    attributes: {
      colspan: attribute(integerFrom(1, 1000), 'How many columns it covers.'),
      rowspan: attribute(integerFrom(0, 1e9), 'How many rows it covers; 0 is all that follow.'),
    },
    defaults: { padding: '2 4' },
  },
  html: richText('HTML'),
  markdown: richText('Markdown'),
};

export const INLINE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  span: span('Text with styles of its own.'),
  b: span('Bold text.', { 'font-weight': 'bold' }),
  i: span('Italic text.', { 'font-style': 'italic' }),
  u: span('Underlined text.', { 'text-decoration': 'underline' }),
  s: span('Struck-out text.', { 'text-decoration': 'line-through' }),
  sub: span('A subscript.', { 'vertical-align': 'sub', 'font-size': '70%' }),
  sup: span('A superscript.', { 'vertical-align': 'super', 'font-size': '70%' }),
  link: { ...span('A link.'), attributes: { href: attribute(TEXT, 'A URL, or # and an id.', required) } },
  br: { ...value, standsIn: ['inline', 'text'], description: 'A line break.', styled: false, attributes: {} },
  tab: { ...value, description: 'Moves on to the next tab stop.', styled: false, attributes: {} },
  leader: {
    ...value,
    description: 'Fills the free width of its line.',
    attributes: {
      pattern: attribute(TEXT, 'What is repeated. The default is a dot; a space leaves it blank.'),
    },
  },
  ref: {
    ...value,
    description: 'The page, number, label or text of the element with an id, as a link to it.',
    attributes: {
      to: attribute(TEXT, 'The id.', required),
      show: attribute(
        oneOf('page', 'number', 'label', 'caption'),
        'What it prints. The default is the page.',
      ),
    },
  },
  'page-number': { ...value, description: 'The number of this page.', attributes: { scope } },
  'page-count': { ...value, description: 'The number of the last page.', attributes: { scope } },
  tally: {
    ...value,
    description: 'Adds to a total on the page where it lands, and prints nothing.',
    standsIn: ['inline', 'block', 'row'],
    styled: false,
    attributes: {
      name: attribute(TEXT, 'The name that total uses.', required),
      value: attribute(TEXT, 'The number to add.', required),
    },
  },
  total: {
    ...value,
    description: 'The sum of a tally so far, or on this page.',
    attributes: {
      of: attribute(TEXT, 'The name of the tally.', required),
      scope: attribute(oneOf('running', 'page'), 'The sum so far (the default), or on this page.'),
      format: attribute(TEXT, 'currency, number, percent or a number picture.'),
      start: attribute(TEXT, 'An opening balance.'),
    },
  },
};
