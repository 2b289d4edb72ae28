/** The `<attachment>` element, which embeds a file in the PDF. */

import { attribute, oneOf, TEXT, valueType, type ElementSpec } from './types.js';

export const ATTACHMENT_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  attachment: {
    description: 'A file inside the PDF, from src, from value, or from the text that it holds.',
    standsIn: ['block', 'document'],
    holds: ['inline'],
    styled: false,
    attributes: {
      src: attribute(
        TEXT,
        'A path, URL or data URL, or bytes from the data. Nothing is attached if it is empty.',
      ),
      value: attribute(TEXT, 'The content, as it is.'),
      name: attribute(TEXT, 'The name of the file. The default is that of src.'),
      description: attribute(TEXT, 'What viewers say about it.'),
      type: attribute(
        valueType('a media type such as text/csv', (type) => /^[\w.+-]+\/[\w.+-]+$/.exec(type.trim())?.[0]),
        'The default follows from the name.',
      ),
      relationship: attribute(
        oneOf('unspecified', 'source', 'data', 'alternative', 'supplement'),
        'What it is to the pages.',
      ),
    },
  },
};
