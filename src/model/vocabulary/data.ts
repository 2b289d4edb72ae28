/** The elements that declare a template's data, and the settings for reading a data file. */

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

const LINES = valueType('line numbers and ranges, such as 2,7-9,40-', (text) => {
  const isValid = text.split(',').every((range) => {
    const [, first, last] = /^\s*([1-9]\d*)\s*(?:-\s*(\d+)?\s*)?$/.exec(range) ?? [];
    return Number(first) <= Number(last ?? first);
  });
  return isValid ? text : undefined;
});
const SOME_TEXT = valueType('some text', (text) => (text.trim() === '' ? undefined : text));
const ROW_RULE = oneOf('warn', 'skip', 'keep');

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
  'header-text': attribute(SOME_TEXT, 'A column name. The first row that holds it is the header.', fixed),
  'header-depth': attribute(integerFrom(1, 10), 'How many rows the column names are joined from.', fixed),
  'column-names': attribute(SOME_TEXT, 'Names for the columns, in order, separated by commas.', fixed),
  totals: attribute(ROW_RULE, 'What to do with rows that look like totals or subtotals.', fixed),
  balances: attribute(ROW_RULE, 'What to do with rows that look like opening or closing balances.', fixed),
  notes: attribute(ROW_RULE, 'What to do with rows that look like notes, units or repeated headers.', fixed),
  'skip-rows': attribute(LINES, 'The lines or rows to leave out.', fixed),
  'skip-text': attribute(
    SOME_TEXT,
    'Leaves out rows that have a cell with this text, in which * stands for anything.',
    fixed,
  ),
  'skip-last': attribute(integerFrom(0, 1000), 'How many rows to leave out at the end of the table.', fixed),
  'end-at': attribute(
    SOME_TEXT,
    'The text of a cell in the first row past the table, or blank for the first empty row.',
    fixed,
  ),
  'fill-down': attribute(
    SOME_TEXT,
    'The columns whose empty cells take the value above them, separated by commas.',
    fixed,
  ),
  'short-rows': attribute(
    oneOf('error', 'pad'),
    'Whether a CSV row with too few fields is an error or ends in empty ones.',
    fixed,
  ),
  'long-rows': attribute(
    oneOf('error', 'trim'),
    'Whether spare empty fields at the end of some CSV rows are an error or are dropped.',
    fixed,
  ),
  sheet: attribute(TEXT, 'The sheet of a workbook to read.', fixed),
  'merged-amounts': attribute(
    oneOf('once', 'repeat'),
    'Whether an amount that is merged over several rows is read in the first or in each.',
    fixed,
  ),
  formulas: attribute(
    oneOf('check', 'trust'),
    'Whether the saved results of formulas are checked, or taken as they are.',
    fixed,
  ),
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
