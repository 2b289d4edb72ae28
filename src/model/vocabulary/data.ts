import {
  attribute,
  integerFrom,
  oneOf,
  TEXT,
  valueType,
  type AttributeSpec,
  type ElementSpec,
} from './types.js';

const fixed = { fixed: true };

const DELIMITER_NAMES = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['pipe', '|'],
]);
const DELIMITER = valueType(
  'one character, or comma, semicolon, tab or pipe',
  (text) => DELIMITER_NAMES.get(text) ?? (/^[^"\r\n]$/.test(text) ? text : undefined),
);

/** How a file is read. Each is an attribute of `<source>`, a command-line flag and an option of `openData`. */
export const READ_SETTINGS: Readonly<Record<string, AttributeSpec>> = {
  'data-format': attribute(
    oneOf('csv', 'json', 'jsonl', 'xml', 'xlsx', 'sqlite'),
    'The format of the data, where its name and content do not tell.',
    fixed,
  ),
  encoding: attribute(TEXT, 'The encoding of text without a byte-order mark, such as windows-1250.', fixed),
  delimiter: attribute(DELIMITER, 'What separates the fields of a CSV file.', fixed),
  'header-row': attribute(
    integerFrom(0, 1_000_000),
    'The line or row that holds the column names; 0 for none.',
    fixed,
  ),
  'short-rows': attribute(
    oneOf('error', 'pad'),
    'Whether a CSV row with too few fields is an error or ends in empty ones.',
    fixed,
  ),
  sheet: attribute(TEXT, 'The sheet of a workbook to read.', fixed),
  decimal: attribute(oneOf('point', 'comma'), 'The decimal mark of numbers written as text.', fixed),
  'date-order': attribute(oneOf('dmy', 'mdy', 'ymd'), 'How to read a date such as 03/04/26.', fixed),
};

export const DATA_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  data: {
    description: 'Declares the tables that the template reads, and how they relate.',
    standsIn: ['document'],
    holds: ['data'],
    styled: false,
    attributes: { sample: attribute(TEXT, 'Sample data for the template, relative to it.', fixed) },
  },
  source: {
    description: 'A named table.',
    standsIn: ['data'],
    holds: ['source'],
    styled: false,
    attributes: {
      name: attribute(TEXT, 'The name that regions and fields use.', { required: true, fixed: true }),
      from: attribute(TEXT, 'The file, table or view that it reads. Defaults to its name.', fixed),
      query: attribute(TEXT, 'SQL that gives its rows, in place of from.', fixed),
      where: attribute(TEXT, 'Comparisons joined by "and", such as OrderID = %Order.OrderID%.', fixed),
      key: attribute(TEXT, 'The fields that name a record, separated by commas.', fixed),
      ...READ_SETTINGS,
    },
  },
  computed: {
    description: 'A field worked out from the others of its row.',
    standsIn: ['source'],
    holds: [],
    styled: false,
    attributes: {
      name: attribute(TEXT, 'The name of the field.', { required: true, fixed: true }),
      value: attribute(TEXT, 'Its expression.', { required: true }),
    },
  },
};
