import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/index.js';
import { applyNumbering, spellNumber } from '../../src/model/numbering.js';

const of = (text) => Decimal.parse(text);

test.each([
  ['1.005', 2, '1.01'],
  ['-1.005', 2, '-1.01'],
  ['2.5', 0, '3'],
  ['-0.004', 2, '0.00'],
  ['7', 2, '7.00'],
  ['1250', -2, '1300'],
])('%s rounds to %i places as %s', (text, places, expected) => {
  expect(String(of(text).round(places))).toBe(expected);
});

test.each([
  ['1', '3', '0.33333333333333333333'],
  ['200', '3', '66.666666666666666667'],
  ['1', '30000', '0.000033333333333333333333'],
  ['10.00', '4', '2.5'],
  ['-1', '8', '-0.125'],
  ['0', '7', '0'],
  ['1e30', '3', '333333333333333333333333333333'],
])('%s / %s is %s', (left, right, expected) => {
  expect(String(of(left).divide(of(right)))).toBe(expected);
});

test.each(['', '.', '1,5', '1 000', 'NaN', '0x10', '1e9999'])('%j is not a number', (text) => {
  expect(of(text)).toBeUndefined();
});

test('sums and products agree with integer arithmetic', () => {
  const cents = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n });
  const property = fc.property(cents, cents, (a, b) => {
    const [left, right] = [of(`${a}e-2`), of(`${b}e-3`)];
    expect(left.add(right).shift(3).toString()).toBe(String(a * 10n + b));
    expect(left.multiply(right).shift(5).toString()).toBe(String(a * b));
    expect(of(left.toString()).compare(left)).toBe(0);
  });
  fc.assert(property, { seed: 1 });
});

test('counters are spelled in each style and pattern', () => {
  expect([spellNumber(1994, 'I'), spellNumber(4, 'i'), spellNumber(27, 'a'), spellNumber(26, 'A')]).toEqual([
    'MCMXCIV',
    'iv',
    'aa',
    'Z',
  ]);
  expect(applyNumbering('Chapter 1:', [4, 2])).toEqual({ full: 'Chapter 2:', bare: '2' });
  expect(applyNumbering('I.a)', [2, 3, 1]).full).toBe('II.c.a)');
  expect(applyNumbering('1.1', [2]).full).toBe('2');
});
