import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../support/layout.js';
import { all, row, sheetOf } from '../../../writers/spreadsheet/support.js';

test('however blocks are nested, each text gets one cell, and merged cells do not overlap', async () => {
  const { block } = fc.letrec((tie) => {
    const blocks = fc.array(tie('block'), { maxLength: 3 }).map((list) => list.join(''));
    const cell = fc
      .tuple(blocks, fc.integer({ min: 1, max: 2 }), fc.integer({ min: 1, max: 3 }))
      .map(([content, across, down]) => `<cell colspan="${across}" rowspan="${down}">${content}</cell>`);
    const rows = fc.array(
      fc.array(cell, { maxLength: 3 }).map((cells) => row(...cells)),
      { maxLength: 3 },
    );
    return {
      block: fc.oneof(
        { maxDepth: 3, depthSize: 'large' },
        fc.constantFrom(
          '<p>@</p>',
          '<p text-align="center">@</p>',
          '<p text-align="right" border="1 solid">@</p>',
        ),
        fc
          .tuple(fc.constantFrom('layout="row"', 'background="silver"', 'margin="10"'), blocks)
          .map(([style, content]) => `<box ${style}>${content}</box>`),
        blocks.map((content) => `<list><item>${content}</item></list>`),
        fc
          .tuple(fc.constantFrom('', 'border="1 solid"'), rows)
          .map(([style, list]) => `<table ${style}>${list.join('')}</table>`),
      ),
    };
  });
  const runs = Number(process.env.FANFOLD_RUNS ?? 150);
  for (const blocks of fc.sample(fc.array(block, { minLength: 1, maxLength: 3 }), {
    seed: 7,
    numRuns: runs,
  })) {
    let count = 0;
    const xml = blocks.join('').replaceAll('@', () => `t${++count}`);
    const { values, merges, tree } = await sheetOf(xml);
    const found = Object.values(values)
      .flatMap((text) => text.match(/\d+/g) ?? [])
      .map(Number);
    expect(
      found.sort((a, b) => a - b),
      xml,
    ).toEqual(range(count));
    const place = (name) => [parseInt(name.replace(/\d/g, ''), 36), Number(name.replace(/\D/g, ''))];
    for (const { children } of all(tree, 'row')) {
      const columns = children.map(({ r }) => place(r)[0]);
      expect(columns, xml).toEqual([...new Set(columns)].sort((a, b) => a - b));
    }
    const boxes = merges.map((ref) => ref.split(':').flatMap(place));
    const hidden = Object.keys(values).map(place);
    for (const [left, top, right, bottom] of boxes) {
      expect(
        boxes.filter(([l, t, r, b]) => l <= right && r >= left && t <= bottom && b >= top),
        xml,
      ).toHaveLength(1);
      expect(
        hidden.filter(
          ([x, y]) => x >= left && x <= right && y >= top && y <= bottom && (x > left || y > top),
        ),
        xml,
      ).toEqual([]);
    }
  }
});
