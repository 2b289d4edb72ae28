/** `<crosstab>`, and the attributes by which it and `<chart>` filter, group and total the rows of a table. */

import { WIDTH } from './style-values.js';
import { STYLE_ATTRIBUTES } from './styles.js';
import { attribute, BOOLEAN, COLOR, listOf, oneOf, TEXT, type ElementSpec } from './types.js';

const fixed = { fixed: true };

const AGGREGATES = ['sum', 'count', 'avg', 'min', 'max'] as const;
export type Aggregate = (typeof AGGREGATES)[number];

const ORDERS = ['ascending', 'descending', 'data', 'largest', 'smallest'] as const;
export type GroupOrder = (typeof ORDERS)[number];
export const GROUP_ORDERS = listOf(oneOf(...ORDERS), `one of ${ORDERS.join(', ')}, or one for each level`);

/** For each element that reads a table: its attributes that are worked out for each row of that table. */
export const ROW_ATTRIBUTES: ReadonlyMap<string, readonly string[]> = new Map([
  ['chart', ['label', 'value', 'by', 'series-by', 'where']],
  ['crosstab', ['rows', 'columns', 'value', 'where']],
]);

export const SUMMARY_ATTRIBUTES = {
  source: attribute(TEXT, 'The table to read, named as for a region.', { required: true, fixed: true }),
  where: attribute(TEXT, 'An expression that keeps a row, such as {{gt Amount 0}}.'),
  aggregate: attribute(
    oneOf(...AGGREGATES),
    'How the values of a group are combined. Defaults to sum, or to count if there is no value.',
    fixed,
  ),
};

const stylesFor = (part: string): ReturnType<typeof attribute> =>
  attribute(TEXT, `The names of styles for ${part}.`, fixed);

export const SUMMARY_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  crosstab: {
    description: 'A table of totals, whose rows and columns come from the data.',
    standsIn: ['block'],
    holds: ['styles'],
    styled: ['text', 'background', 'margin', 'padding', 'border', 'radius', 'width', 'flow'],
    defaults: { width: '100%' },
    attributes: {
      ...SUMMARY_ATTRIBUTES,
      rows: attribute(TEXT, 'Field names or expressions, separated by commas: one for each level of rows.', {
        required: true,
      }),
      columns: attribute(TEXT, 'The same for the columns. Without it, there is one column of totals.'),
      value: attribute(TEXT, 'The field name or expression to total. Without it, rows are counted.'),
      share: attribute(
        oneOf('row', 'column', 'total'),
        'Shows each cell as a share of its row, its column or the grand total.',
        fixed,
      ),
      format: attribute(TEXT, 'How values are spelled: number, currency, percent or a picture.'),
      'row-order': attribute(GROUP_ORDERS, 'The order of the rows. Defaults to ascending.', fixed),
      'column-order': attribute(GROUP_ORDERS, 'The order of the columns. Defaults to ascending.', fixed),
      'show-total-row': attribute(BOOLEAN, 'Whether a last row totals each column. Defaults to true.', fixed),
      'show-total-column': attribute(
        BOOLEAN,
        'Whether a last column totals each row. Defaults to true.',
        fixed,
      ),
      'show-subtotals': attribute(BOOLEAN, 'Whether the outer levels have totals. Defaults to true.', fixed),
      'total-label': attribute(
        TEXT,
        'What totals are called. Defaults to Total, Average, Minimum or Maximum.',
      ),
      'rows-label': attribute(TEXT, "The heading of the first column. Defaults to the rows' field names."),
      'blank-label': attribute(TEXT, 'What an empty key is called. Defaults to "(blank)".'),
      'missing-text': attribute(TEXT, 'What a cell without a value shows. Defaults to nothing.'),
      'empty-text': attribute(TEXT, 'What it says when there are no rows. Defaults to "No data".'),
      'key-width': attribute(WIDTH, 'The width of the first column. Defaults to auto.'),
      'value-width': attribute(WIDTH, 'The width of each other column. Defaults to auto.'),
      'text-fit': attribute(
        STYLE_ATTRIBUTES['text-fit']!.type,
        'What happens to text that is too wide for its cell.',
        fixed,
      ),
      stripe: attribute(
        listOf(COLOR, 'one or more colours'),
        'The background of every second row, or several that rows take in turn.',
      ),
      'header-class': stylesFor('the headings of the columns'),
      'group-class': stylesFor('the row that opens a group of rows'),
      'key-class': stylesFor('the headings of the rows'),
      'value-class': stylesFor('the cells with values, totals among them'),
      'subtotal-class': stylesFor('subtotals'),
      'total-class': stylesFor('the row of totals'),
      'total-column-class': stylesFor('the column of totals'),
    },
  },
};
