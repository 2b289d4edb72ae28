/** The elements that insert the pages of an imported PDF and fill its form. */

import { PAGE_RANGES_EXPECTED, parsePageRanges } from '../../base/page-ranges.js';
import { PAGE_ELEMENTS, PAGE_MARGIN, PAGE_SIZE } from './page-elements.js';
import { attribute, BOOLEAN, oneOf, TEXT, valueType, type ElementSpec } from './types.js';

const numbering = Object.entries(PAGE_ELEMENTS.section!.attributes).filter(([name]) =>
  name.startsWith('page-'),
);

export const IMPORTED_PDF_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  'pdf-pages': {
    description:
      'Pages of an existing PDF, between sections. Its own headers, footers and areas print over them.',
    standsIn: ['document'],
    holds: ['inserted'],
    styled: ['text'],
    attributes: {
      src: attribute(
        TEXT,
        'A path, URL, data URL or a field that holds bytes. An empty value inserts nothing.',
        { required: true },
      ),
      pages: attribute(
        valueType(PAGE_RANGES_EXPECTED, parsePageRanges),
        'Which pages, in which order. The default is all.',
      ),
      password: attribute(TEXT, 'Opens the file, if it is locked.'),
      size: attribute(PAGE_SIZE, 'The paper to scale the pages to. By default, each keeps its own.'),
      margin: attribute(
        PAGE_MARGIN,
        'The margins in which its headers and footers stand. The default is 20mm.',
      ),
      flatten: attribute(
        BOOLEAN,
        'Draws the fields of a form into the pages, so that they can no longer be edited.',
      ),
      bookmark: attribute(
        TEXT,
        'The text of a bookmark above those of the file, or "false" for none at all.',
      ),
      start: attribute(oneOf('page', 'odd-page'), 'On a new page, or on the front of a sheet.', {
        fixed: true,
      }),
      ...Object.fromEntries(numbering),
    },
  },
  fill: {
    description: 'Gives a value to a field of the form that the inserted pages belong to.',
    standsIn: ['inserted'],
    holds: [],
    styled: false,
    attributes: {
      name: attribute(TEXT, 'The name of the field, as "fanfold pdf info" lists it.', { required: true }),
      value: attribute(
        TEXT,
        'Its text, its option, or yes or no. An empty value clears it. The default is the field of that name, if the data has one.',
        { emptyCounts: true },
      ),
    },
  },
};
