import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NumberList } from '../../src/base/number-list.js';

test('it gives back every number, and 0 where there is none', () => {
  const index = fc.oneof(fc.nat(40), fc.nat(20_000));
  const value = fc.constantFrom(1, -7, 841.89, 2 ** 31, -(2 ** 31) - 1, 2 ** 40);
  const property = fc.property(fc.array(fc.tuple(index, value)), index, (entries, other) => {
    const [list, expected] = [new NumberList(), new Map(entries)];
    for (const entry of entries) list.set(...entry);
    for (const at of [...expected.keys(), other, -1]) expect(list.at(at)).toBe(expected.get(at) ?? 0);
    expect(list.length).toBe(Math.max(-1, ...expected.keys()) + 1);
  });
  fc.assert(property, { seed: 1 });
});
