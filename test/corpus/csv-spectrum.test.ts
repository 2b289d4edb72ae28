import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rowsOf, sessionAt, tableIn } from '../data/support.js';
import { corpusPath } from '../support/corpus.js';

test.each(readdirSync(corpusPath('csv-spectrum/csvs')))('%s reads as its expected JSON', async (name) => {
  const expected = readFileSync(corpusPath('csv-spectrum/json', name.replace('.csv', '.json')), 'utf8');
  const session = await sessionAt(corpusPath('csv-spectrum/csvs', name));
  expect(await rowsOf(await tableIn(session))).toEqual(JSON.parse(expected));
});
