import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../../scripts/vocabulary/index.js';

test('the schemas and the reference say what the vocabulary does', async () => {
  const files = Object.entries(await generatedFiles());
  const stale = files.filter(([path, text]) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n') !== text);
  expect(files).toHaveLength(3);
  expect(
    stale.map(([path]) => path),
    'Run "npm run vocabulary".',
  ).toEqual([]);
});
