import { attribute, TEXT, type AttributeSpec, type ElementSpec } from './types.js';

const fixed = { fixed: true };

/** How a file is read. Each is an attribute of `<source>`, a command-line flag and an option of `openData`. */
export const READ_SETTINGS: Readonly<Record<string, AttributeSpec>> = {};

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
