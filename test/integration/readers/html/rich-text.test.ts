import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layout, plainPage } from '../../../support/layout.js';

const HTML = '<html value="{{Text}}"/>';

test('no word is lost from any soup of tags', async () => {
  const tags = 'p div b a ul ol li table tr td th thead caption h2 pre blockquote br hr dl dd span sub'.split(
    ' ',
  );
  const markup = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    ...[
      '<td colspan=3>',
      '<td rowspan=2>',
      '<td rowspan=0 colspan=2>',
      '<li value=5>',
      '<a href="#x">',
      '<i id=x>',
    ],
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(markup, fc.boolean()), { maxLength: 40, size: 'max' }),
      async (pieces) => {
        const Text = pieces.map(([tag, word], index) => tag + (word ? ` w${index}x ` : '')).join('');
        const { lines } = await layout(plainPage(2000, 200, HTML), { Text }, { warnings: true });
        const words = (text) => [...new Set(text.match(/w\d+x/g))].sort();
        expect(words(lines.flat().join(' '))).toEqual(words(Text));
      },
    ),
    { seed: 5, numRuns: 400 },
  );
});
