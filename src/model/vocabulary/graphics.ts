import { attribute, integerFrom, oneOf, TEXT, type ElementSpec } from './types.js';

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
      alt,
    },
  },
  barcode: {
    ...graphic,
    description: 'A barcode, drawn as vectors.',
    attributes: {
      type: attribute(oneOf('qrcode'), 'The symbology.', { required: true }),
      value: attribute(TEXT, 'The text to encode.', { required: true }),
      alt,
    },
  },
  chart: {
    ...graphic,
    description: 'A chart of the rows of a table.',
    attributes: {
      type: attribute(oneOf('bar', 'line', 'pie'), 'The kind of chart.', { required: true }),
      source: attribute(TEXT, 'The table to read, named as for a region.', { required: true, fixed: true }),
      label: attribute(TEXT, 'A field name, or an expression, that names each row.', { required: true }),
      value: attribute(TEXT, 'An expression, or field names separated by commas, one for each series.', {
        required: true,
      }),
      format: attribute(TEXT, 'How values are spelled: number, currency, percent or a number picture.'),
      alt,
    },
  },
  drawing: {
    ...graphic,
    holds: ['shape'],
    description: 'Shapes with SVG names, measured in points from the top left corner.',
    attributes: { alt },
  },
};

/** What a drawing holds. Their attributes reach the graphics code as text. */
export const SHAPE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {};
