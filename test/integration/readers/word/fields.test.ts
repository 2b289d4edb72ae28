import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { p } from '../../../readers/word/document.js';
import { linesOf } from '../../../readers/word/support.js';

vi.stubEnv('SOURCE_DATE_EPOCH', '1772629500');

test('any text without a tag prints as it is, beside fields and in conditions', async () => {
  const text = fc
    .string({ unit: fc.constantFrom(...'{{{}\\\\<>&"\'~[]/#!a'), maxLength: 8 })
    .filter((s) => !/\\\{\{|\{\{.*\}\}/.test(s));
  await fc.assert(
    fc.asyncProperty(text, text, text, async (before, inside, after) => {
      const body = `${before}«A»⟦IF «A» <> "" "${inside.replace(/[\\"]/g, '\\$&')}"⟧${after}`;
      expect(await linesOf(p(body), [{ A: '{{x}}' }])).toEqual([`${before}{{x}}${inside}${after}`]);
    }),
    { seed: 1, numRuns: 150 },
  );
});
