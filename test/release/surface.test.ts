import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commands, exported, vocabulary } from './surface.js';

const RELEASED = new URL('surface.txt', import.meta.url);

const namesOf = (parts) => new Set(parts.flatMap(([part, names]) => names.map((name) => `${part}: ${name}`)));
const without = (some, others) => [...some].filter((name) => !others.has(name));

test('no export, option, flag, element, attribute or keyword disappears', async () => {
  const ofCommands = [];
  for await (const part of commands()) ofCommands.push(part);
  const parts = [...exported(), ...ofCommands, ...vocabulary()].filter(([, names]) => names.length > 0);
  const lines = readFileSync(RELEASED, 'utf8').match(/.+/g) ?? [];
  const released = namesOf(
    lines.map((line) => line.split(': ')).map(([part, names]) => [part, names.split(', ')]),
  );
  const present = namesOf(parts);
  expect(without(released, present), 'These have been released, and must stay').toEqual([]);
  if (process.env.FANFOLD_RECORD)
    writeFileSync(
      RELEASED,
      parts.map(([part, names]) => `${part}: ${names.toSorted().join(', ')}\n`).join(''),
    );
  else
    expect(
      without(present, released),
      'If these are meant to last, run this test with FANFOLD_RECORD=1',
    ).toEqual([]);
});
