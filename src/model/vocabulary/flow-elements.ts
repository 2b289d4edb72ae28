/** `<float>`, which stands beside the flow of blocks, and `<counter>`, which numbers paragraphs along it. */

import { parseLength } from '../units.js';
import { BLOCK_STYLES } from './content-elements.js';
import { attribute, integerFrom, numberFrom, oneOf, TEXT, valueType, type ElementSpec } from './types.js';

const fixed = { fixed: true };

const OFFSET = valueType('a length such as 12 or -5mm', (text) => {
  const length = parseLength(text);
  return length?.unit === 'pt' ? length.value : undefined;
});
const FROM = oneOf('here', 'page');

export const FLOW_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  float: {
    description: 'Blocks that take no room in the flow, and print on the page where the next block starts.',
    standsIn: ['block'],
    holds: ['block'],
    styled: BLOCK_STYLES.filter((group) => group !== 'flow'),
    attributes: {
      side: attribute(
        oneOf('left', 'right', 'start', 'end'),
        'The side that it stands at. The default is left.',
      ),
      x: attribute(OFFSET, 'How far it lies from that side.'),
      y: attribute(OFFSET, 'How far down it lies.'),
      'x-from': attribute(FROM, 'What x is measured from: its place in the flow (the default), or the page.'),
      'y-from': attribute(FROM, 'The same for y.'),
      wrap: attribute(
        oneOf('none', 'around', 'below'),
        'Whether later text passes through it (the default), beside it or below it. Its margin keeps text away.',
      ),
      layer: attribute(
        oneOf('background', 'foreground'),
        'Behind the body, or in front of it (the default).',
      ),
      rotate: attribute(numberFrom(-360, 360), 'Degrees clockwise about its centre.'),
    },
  },
  counter: {
    description: 'Counts one more, and prints the number. It numbers paragraphs that are no list.',
    standsIn: ['inline'],
    holds: [],
    styled: ['text', 'background', 'align'],
    attributes: {
      name: attribute(TEXT, 'Counters of one name count together.', fixed),
      level: attribute(integerFrom(1, 9), 'From 1 (the default). It restarts the levels below it.', fixed),
      format: attribute(
        valueType('text with %1, %01, %a, %A, %i or %I for each level shown, such as "%1.%a)"', (text) =>
          /%(01|[1aAiI])/.test(text) ? text : undefined,
        ),
        'Such as "%1.%a)". The last % is its own level, those before it are the levels above, and %_ leaves one out.',
        fixed,
      ),
      start: attribute(integerFrom(0, 1e9), 'The first number of its level.', fixed),
      within: attribute(
        TEXT,
        'The region in whose records it restarts. The default is the outermost group.',
        fixed,
      ),
    },
  },
};
