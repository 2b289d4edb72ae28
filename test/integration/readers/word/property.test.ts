import fc from 'fast-check';
import { expect, test } from 'vitest';
import { p, raw, section, table, textBox } from '../../../readers/word/document.js';
import { pagesOf } from '../../../readers/word/support.js';

/** A piece of a document: its text, and the words that it prints for a record. */
const piece = (text, words) => ({ text, words });
const joined = (pieces) =>
  piece(pieces.map(({ text }) => text).join(''), (record) => pieces.flatMap(({ words }) => words(record)));
const silent = (text) => piece(text, () => []);

const plain = fc.oneof(
  fc.nat(99).map((number) => piece(`w${number} `, () => [`w${number}`])),
  fc.constant(piece('«V» ', ({ V }) => [V])),
);
const chosen = (content) =>
  fc
    .tuple(fc.nat(1), content, content)
    .map(([wanted, yes, no]) =>
      piece(`⟦IF «F» = ${wanted} "${yes.text}" "${no.text}"¦stale⟧`, (record) =>
        (record.F === wanted ? yes : no).words(record),
      ),
    );
const several = (one, maxLength = 3) => fc.array(one, { maxLength }).map(joined);
const tableOf = (rows) => raw(`</w:p>${table([250], rows).replace(/[‹›]/g, '')}<w:p>`);

/** Text with paragraph marks, breaks and nested IF fields anywhere. */
const flowing = (depth) =>
  several(
    fc.oneof(
      plain,
      plain,
      fc.constantFrom('¶', '¶', '⤓').map(silent),
      ...(depth > 0 ? [chosen(flowing(depth - 1))] : []),
    ),
  );

const repeated = (body, depth) => (record) => record[`L${depth}`].flatMap(body.words);

function blocks(depth) {
  const [open, close] = [`«TableStart:L${depth}»`, `«TableEnd:L${depth}»`];
  const edge = fc.constantFrom('', '¶');
  const kinds = [
    flowing(2).map((text) => joined([text, silent('¶')])),
    fc.constant(silent(raw(`</w:p>${p('', section())}<w:p>`))),
    fc.constant(silent(`${textBox(p(), 20, 20, { x: 0, wrap: 'Square' })}¶`)),
  ];
  if (depth === 0) return several(fc.oneof(...kinds));
  const region = fc
    .tuple(edge, blocks(depth - 1), plain, edge)
    .map(([after, inner, last, before]) =>
      piece(
        `${open}${after}${inner.text}${last.text}${before}${close}¶`,
        repeated(joined([inner, last]), depth),
      ),
    );
  const rows = fc
    .tuple(plain, chosen(several(plain)), fc.boolean())
    .map(([first, second, apart]) =>
      piece(
        tableOf(
          apart ? [[open + first.text], [second.text + close]] : [[open + first.text + second.text + close]],
        ),
        repeated(joined([first, second]), depth),
      ),
    );
  return several(fc.oneof(...kinds, region, region, rows));
}

const recordOf = (V, F, depth) => ({
  V,
  F,
  ...(depth > 0 && { [`L${depth}`]: [0, 1].map((index) => recordOf(`${V}${index}`, index, depth - 1)) }),
});

test('random regions, conditions and breaks print every word once and in order', async () => {
  await fc.assert(
    fc.asyncProperty(blocks(2), fc.nat(1), async ({ text, words }, flag) => {
      const record = recordOf('v', flag, 2);
      const { lines } = await pagesOf(p(text), record, { warnings: true });
      expect(lines.flat().join(' ').match(/\w+/g) ?? []).toEqual(words(record));
    }),
    { seed: Number(process.env.FANFOLD_SEED ?? 1), numRuns: Number(process.env.FANFOLD_RUNS ?? 150) },
  );
});
