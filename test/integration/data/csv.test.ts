import { describe, expect, test } from 'vitest';
import { failureOf, readFile } from '../../data/support.js';

describe('limits', () => {
  test('a large field is read, and one past the limit refused', async () => {
    expect((await readFile('a.csv', `a,b\n"${'x'.repeat(3 << 20)}",1`))[0].a).toHaveLength(3 << 20);
    expect((await failureOf(readFile('a.csv', `a,b\n"${'x'.repeat(65 << 20)}",1`))).code).toBe('limit');
  });
});
