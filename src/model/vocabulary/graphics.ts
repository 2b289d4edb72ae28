/** The elements that print as pictures: images, barcodes, charts and drawings. */

import { GROUP_ORDERS, SUMMARY_ATTRIBUTES } from './summaries.js';
import {
  attribute,
  BOOLEAN,
  COLOR,
  integerFrom,
  listOf,
  numberFrom,
  oneOf,
  POINTS,
  TEXT,
  valueType,
  type ElementSpec,
} from './types.js';

const BARCODE_TYPES = [
  'qrcode',
  'datamatrix',
  'pdf417',
  'aztec',
  'code128',
  'gs1-128',
  'code39',
  'itf',
  'ean13',
  'ean8',
  'upca',
] as const;
export type BarcodeType = (typeof BARCODE_TYPES)[number];

const POSITIVE_POINTS = valueType(
  'a length above 0, such as 0.33mm',
  (text) => POINTS.parse(text) || undefined,
);

const alt = attribute(TEXT, 'What it shows, for readers who cannot see it.');
const graphic = { standsIn: ['block', 'inline'], holds: [], styled: true } as const;

export const GRAPHIC_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  image: {
    ...graphic,
    description: 'A picture from a file, a URL or the data.',
    attributes: {
      src: attribute(TEXT, 'A path, URL, data URL, base64 text or a field that holds bytes.', {
        required: true,
      }),
      fit: attribute(
        oneOf('contain', 'cover', 'fill'),
        'How it fills a box whose width and height are both set.',
      ),
      frame: attribute(integerFrom(1, 10_000), 'Which frame or page of the file to show, from 1.'),
      password: attribute(TEXT, 'Opens the file, if it is a locked PDF.'),
      alt,
    },
  },
  barcode: {
    ...graphic,
    description: 'A barcode, drawn as vectors.',
    attributes: {
      type: attribute(oneOf(...BARCODE_TYPES), 'The symbology.', { required: true }),
      value: attribute(TEXT, 'The text to encode.', { required: true }),
      'module-size': attribute(
        POSITIVE_POINTS,
        'The width of the narrowest bar or square, in place of width.',
      ),
      'quiet-zone': attribute(
        integerFrom(0, 100),
        "The blank margin in modules. Defaults to its standard's.",
      ),
      'show-text': attribute(BOOLEAN, 'Whether a linear barcode prints its value below. Defaults to true.'),
      'error-correction': attribute(oneOf('L', 'M', 'Q', 'H'), 'The level of a QR code. Defaults to M.'),
      alt,
    },
  },
  chart: {
    ...graphic,
    description: 'A chart of the rows of a table.',
    attributes: {
      type: attribute(oneOf('bar', 'line', 'pie'), 'The kind of chart.', { required: true }),
      ...SUMMARY_ATTRIBUTES,
      label: attribute(TEXT, 'A field name, or an expression, that names each row. Required without by.'),
      value: attribute(
        TEXT,
        'An expression, or field names separated by commas, one for each series. Required without by.',
      ),
      by: attribute(
        TEXT,
        'Field names or expressions. The rows that share them make one bar, point or slice.',
      ),
      'series-by': attribute(TEXT, 'With by: the field names or expressions whose keys make the series.'),
      order: attribute(GROUP_ORDERS, 'The order of the groups. Defaults to ascending.', { fixed: true }),
      'series-order': attribute(GROUP_ORDERS, 'The order of the series. Defaults to ascending.', {
        fixed: true,
      }),
      'blank-label': attribute(TEXT, 'What an empty key is called. Defaults to "(blank)".'),
      format: attribute(TEXT, 'How values are spelled: number, currency, percent or a number picture.'),
      colors: attribute(listOf(COLOR, 'a list of colours'), 'The colours of the series, or of the slices.'),
      'series-names': attribute(TEXT, 'The names for the legend, separated by commas.'),
      'show-legend': attribute(BOOLEAN, 'Defaults to true for a pie and for several series.'),
      'show-values': attribute(BOOLEAN, 'Whether each value is printed. Defaults to true for a pie only.'),
      'label-step': attribute(
        integerFrom(1, 100_000),
        'Label every so many rows. Defaults to as many as fit.',
      ),
      stacked: attribute(BOOLEAN, 'Whether the bars of several series stand on each other.'),
      horizontal: attribute(BOOLEAN, 'Whether bars lie on their side, which suits long labels.'),
      'from-zero': attribute(BOOLEAN, 'Whether the axis of a line chart includes zero. Defaults to true.'),
      hole: attribute(numberFrom(0, 0.9), 'The hole in a pie, as a part of its radius.'),
      'empty-text': attribute(TEXT, 'What it says when there are no values. Defaults to "No data".'),
      alt,
    },
  },
  drawing: {
    ...graphic,
    holds: ['shape'],
    description: 'Shapes with SVG names, measured in points from the top left corner.',
    attributes: {
      viewBox: attribute(TEXT, 'The x, y, width and height of the area that is scaled to fit, as in SVG.'),
      alt,
    },
  },
};
