/**
 * The elements that set up the document and its pages: sections, headers, footers, areas, fonts, styles and e-mail.
 */

import { parseConformance } from '../conformance.js';
import { PAPER_SIZES, toSides, type Size } from '../units.js';
import { NUMBERED } from './content-elements.js';
import { FONT_WEIGHT, LANGUAGE_TAG, mapped } from './style-values.js';
import {
  attribute,
  BOOLEAN,
  integerFrom,
  LENGTH,
  listOf,
  numberFrom,
  oneOf,
  POINTS,
  TEXT,
  valueType,
  type AttributeSpec,
  type ElementSpec,
} from './types.js';

const fixed = { fixed: true };
const POINT_LIST = listOf(POINTS, 'one to four lengths, such as "20mm 15mm"');

export const PAGE_SIZE = valueType<Size>(
  `one of ${Object.keys(PAPER_SIZES).join(', ')}, or a width and a height from 3 to 14400 points, such as "100mm 50mm"`,
  (text) => {
    const [, paper, turn] = /^(\w+)(?: +(landscape|portrait))?$/.exec(text.trim().toLowerCase()) ?? [];
    const named = Object.entries(PAPER_SIZES).find(([name]) => name.toLowerCase() === paper);
    if (named && turn === 'landscape') return { width: named[1].height, height: named[1].width };
    const sides = POINT_LIST.parse(text);
    const valid = sides?.length === 2 && sides.every((side) => side >= 3 && side <= 14_400);
    return named?.[1] ?? (valid ? { width: sides[0]!, height: sides[1]! } : undefined);
  },
);

export const PAGE_MARGIN = mapped(POINT_LIST, toSides);

const STATIONERY_PAGES = valueType(
  'the page for the first sheet and that for the others, such as "1 2", "1 none" or "2"',
  (text) => {
    const [, first, following = first] =
      /^([1-9]\d*|none)(?:[\s,]+([1-9]\d*|none))?$/.exec(text.trim()) ?? [];
    return first === undefined ? undefined : [Number(first) || 0, Number(following) || 0];
  },
);

/** These set how values are formatted, on any element that takes styles. */
export const FORMAT_ATTRIBUTES: Readonly<Record<string, AttributeSpec>> = {
  locale: attribute(
    LANGUAGE_TAG,
    'How numbers and dates are written, and which messages print, such as de-DE.',
  ),
  currency: attribute(
    valueType('a three-letter code such as USD or EUR', (text) =>
      /^[a-z]{3}$/i.test(text.trim()) ? text.trim().toUpperCase() : undefined,
    ),
    'The currency that the currency helper uses.',
  ),
  'time-zone': attribute(TEXT, 'The zone in which instants are shown, such as Europe/Paris.'),
};

/** A section has these, and the document may give them for all its sections. */
export const PAGE_ATTRIBUTES: Readonly<Record<string, AttributeSpec>> = {
  size: attribute(PAGE_SIZE, 'The size of the paper. The default is A4.'),
  orientation: attribute(oneOf('portrait', 'landscape'), 'Turns the paper.'),
  margin: attribute(PAGE_MARGIN, 'The page margins. The default is 20mm.'),
  'header-distance': attribute(
    POINTS,
    'From the top edge to the header, which is otherwise centred in its margin.',
  ),
  'footer-distance': attribute(POINTS, 'From the bottom edge to the footer.'),
  'column-count': attribute(integerFrom(1, 50), 'The number of columns.'),
  'column-widths': attribute(
    listOf(numberFrom(0.01, 14_400), 'a number for each column, such as "1 2"'),
    'How the columns share the width. It also gives their number.',
  ),
  'column-gap': attribute(POINTS, 'The space between columns. The default is 18.'),
  'column-fill': attribute(
    oneOf('balance', 'auto'),
    'Whether the last columns are evened out, or filled in turn.',
  ),
  bleed: attribute(POINTS, 'How far backgrounds reach past the trimmed page.'),
  'crop-marks': attribute(BOOLEAN, 'Prints marks where the page is to be cut.'),
  'sheet-name': attribute(
    TEXT,
    'In XLSX: the name of its sheet. Sections in a row with one name share the sheet.',
  ),
  stationery: attribute(
    TEXT,
    'A PDF to print on, such as a letterhead. Without a size, the paper is that of the PDF.',
  ),
  'stationery-pages': attribute(
    STATIONERY_PAGES,
    'Its pages behind the first page and behind the others. The default is "1 2", or "1" if it has only one.',
  ),
  'stationery-password': attribute(TEXT, 'Opens the stationery, if it is locked.'),
};

const on = attribute(
  oneOf('all', 'first', 'last', 'not-first', 'not-last', 'odd', 'even', 'odd not-first', 'even not-first'),
  'The pages that it prints on.',
  fixed,
);
const headerOrFooter = {
  standsIn: ['document', 'section', 'inserted', 'table'],
  holds: ['block'],
  styled: ['text', 'background', 'margin', 'padding', 'border', 'radius', 'height', 'align'],
  attributes: { on },
} as const;

export const PAGE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  document: {
    description: 'The root. It holds sections, or blocks directly.',
    standsIn: [],
    holds: ['document', 'block'],
    styled: ['text', 'background'],
    attributes: {
      title: attribute(TEXT, 'The title that PDF viewers show.'),
      author: attribute(TEXT, 'The author in the properties of the file.'),
      subject: attribute(TEXT, 'The subject in the properties of the file.'),
      keywords: attribute(TEXT, 'The keywords in the properties of the file.'),
      conformance: attribute(
        valueType('pdf/a-2b, pdf/a-3b or pdf/ua-1, or one of the first two and pdf/ua-1', parseConformance),
        'The standards that the file meets: PDF/A for archives, PDF/UA for accessibility.',
        fixed,
      ),
      ...PAGE_ATTRIBUTES,
    },
  },
  font: {
    description: 'Adds a font file to a family.',
    standsIn: ['document'],
    holds: [],
    styled: false,
    attributes: {
      family: attribute(TEXT, 'The name that font-family uses.', { required: true, fixed: true }),
      src: attribute(TEXT, 'A TTF, OTF, TTC, WOFF or WOFF2 file.', { required: true, fixed: true }),
      weight: attribute(FONT_WEIGHT, 'The weight that it serves. The default is what the file says.', fixed),
      style: attribute(
        oneOf('normal', 'italic', 'oblique'),
        'The style that it serves. The default is what the file says.',
        fixed,
      ),
      face: attribute(TEXT, 'Which font of a collection: a name, or a position from 1.', fixed),
    },
  },
  messages: {
    description: 'The translations that the helper t prints.',
    standsIn: ['document'],
    holds: [],
    styled: false,
    attributes: {
      src: attribute(TEXT, 'A folder with a file for each language, such as en.json and de-CH.json.', {
        required: true,
        fixed: true,
      }),
    },
  },
  style: {
    description: 'Styles for use inside its parent: by name through class, or for every element of a kind.',
    standsIn: ['document', 'section', 'inserted', 'block', 'table', 'row', 'list', 'styles'],
    holds: [],
    styled: NUMBERED,
    attributes: {
      name: attribute(TEXT, 'The name that class uses.', fixed),
      for: attribute(TEXT, 'The elements that it applies to, such as "cell" or "p, item".', fixed),
      level: attribute(integerFrom(1, 6), 'With for="heading" or for="toc": only that level.', fixed),
    },
  },
  section: {
    description: 'A run of pages with one setup.',
    standsIn: ['document'],
    holds: ['section', 'block'],
    styled: ['text', 'background'],
    attributes: {
      ...PAGE_ATTRIBUTES,
      start: attribute(
        oneOf('page', 'odd-page', 'continuous'),
        'On a new page, on the front of a sheet, or where the last section ended.',
        fixed,
      ),
      'page-numbering': attribute(oneOf('1', 'a', 'A', 'i', 'I'), 'How its page numbers are written.'),
      'page-start': attribute(
        integerFrom(0, 1e9),
        'Restarts the page number, and the count, at this number.',
      ),
      'page-prefix': attribute(TEXT, 'Text before its page numbers, such as "A-".'),
    },
  },
  header: {
    ...headerOrFooter,
    description: 'Blocks at the top of the pages of a section, or rows repeated above those of a table.',
  },
  footer: {
    ...headerOrFooter,
    description: 'Blocks at the foot of the pages of a section, or rows repeated below those of a table.',
  },
  email: {
    description:
      "The message that takes a record's file to its recipient. Its blocks are sent as plain text.",
    standsIn: ['document', 'section', 'inserted'],
    holds: ['block'],
    styled: false,
    attributes: {
      to: attribute(TEXT, 'One address, as a@example.com or Name <a@example.com>.', { required: true }),
      subject: attribute(TEXT, 'The subject line.', { required: true }),
      from: attribute(TEXT, 'The sender, unless the run names one.'),
      'reply-to': attribute(TEXT, 'The address for replies.'),
    },
  },
  area: {
    description: 'Blocks at a fixed place on the page.',
    standsIn: ['document', 'section', 'inserted'],
    holds: ['block'],
    styled: ['text', 'background', 'padding', 'border', 'radius', 'width', 'height', 'align', 'fit'],
    attributes: {
      side: attribute(
        oneOf('left', 'right', 'start', 'end'),
        'The edge of the page that x is measured from. The default is left.',
      ),
      x: attribute(LENGTH, 'From that edge of the page.'),
      y: attribute(LENGTH, 'From the top edge of the page.'),
      rotate: attribute(numberFrom(-360, 360), 'Degrees clockwise about its centre.'),
      layer: attribute(
        oneOf('background', 'foreground'),
        'Behind the body, or in front of it (the default).',
      ),
      on,
    },
  },
};
