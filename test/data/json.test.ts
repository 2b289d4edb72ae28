import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseExactJson } from '../../src/data/exact-json.js';
import { FlatLines } from '../../src/data/files/json-flat-lines.js';
import { failureOf, printed, range, readFile } from './support.js';

const NUMBERS = [
  '12.50',
  '9007199254740993',
  '0.1',
  '-7',
  '100',
  '0.00000012',
  '1.0',
  '0.12345678901234567891',
];
const RECORD = `{${NUMBERS.map((number, index) => `"n${index}": ${number}`).join()},"text":":1.50,\\"[2.0]"}`;
const MANY = range(30_000, (id) => ({ id, text: `a "]}, \\ é ${id}`, list: [{ id }] }));

test.each([
  ['a.jsonl', `${RECORD}\n`],
  ['a.json', `[${RECORD}]`],
])('numbers in %s keep their spelling and every digit', async (name, content) => {
  expect(Object.values(printed(await readFile(name, content))[0])).toEqual([...NUMBERS, ':1.50,"[2.0]']);
});

test('a number that is cut by the end of a chunk stays exact', async () => {
  const rows = await readFile('a.jsonl', `{"a":"${'x'.repeat(65_536 - 15)}","b":12.50}\n{"b":1}\n`);
  expect(String(rows[0].b)).toBe('12.50');
});

test('exact parsing accepts and refuses just what JSON.parse does', () => {
  const piece = fc.constantFrom('[', ']', ',', '"', '\\', '-', '0', '1', '.', '1.50', 'e', '2e2', ' ', '+');
  const outcome = (parse, text) => {
    try {
      return JSON.stringify(parse(text), function (key, value) {
        return this[key]?.toNumber?.() ?? value;
      });
    } catch (error) {
      return error.code === 'limit' ? undefined : 'invalid';
    }
  };
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      const text = `[1.0,${pieces.join('')}]`;
      const exact = outcome(parseExactJson, text);
      fc.pre(exact !== undefined);
      expect(exact).toBe(outcome(JSON.parse, text));
    }),
    { seed: 2, numRuns: 5000 },
  );
});

test('the shortcut for flat lines gives just what the full parser gives', () => {
  const junk = fc.string({ unit: fc.constantFrom(...'"\\\t,:}{-0.e1né', 'u00e9'), maxLength: 4 });
  const value = fc.oneof(
    junk,
    junk.map((text) => `"${text}"`),
    fc.constantFrom('12.50', '-0', '7', '-1.5', '9007199254740993', 'true', 'null', '[1]'),
  );
  const outcome = (work) => {
    try {
      return work();
    } catch {
      return 'invalid';
    }
  };
  let shortcuts = 0;
  fc.assert(
    fc.property(fc.constantFrom('a', '__proto__', 'a.(b', '"'), value, value, (name, first, second) => {
      const lines = new FlatLines();
      lines.learn({ [name]: 1, z: 1 });
      const line = `{${JSON.stringify(name)}: ${first},"z":${second} }`;
      const quick = outcome(() => lines.read(line));
      if (quick === undefined) return;
      shortcuts++;
      expect(quick).toEqual(outcome(() => parseExactJson(line)));
    }),
    { seed: 5, numRuns: 3000 },
  );
  expect(shortcuts).toBeGreaterThan(300);
});

test('__proto__ is an ordinary field', async () => {
  const [row] = await readFile('a.jsonl', '{"__proto__":1.50,"constructor":{"__proto__":{"x":1}}}\n');
  expect(JSON.stringify(row)).toBe('{"__proto__":"1.50","constructor":{"__proto__":{"x":1}}}');
});

const LONG = JSON.stringify(MANY, null, 1);
const LINES = LONG.split('\n').length;

test.each([
  ['a.json', '[\n{"a":1},\n{"a":2},\n]', 4, 'no comma after the last'],
  ['a.json', '[\n{"a":1}\n{"a":2}]', 3, 'commas between'],
  ['a.json', '[\n{"a":1},\n,{"a":2}]', 3, 'missing comma'],
  ['a.json', '[\n{"a":1},\n{"a":', 3, 'cut short'],
  ['a.json', '[{"a":1}]\n[{"a":2}]', 2, 'one array'],
  ['a.json', "{\n'a': 1}", 2, 'double quotes'],
  ['a.json', `${LONG.slice(0, -1)},NaN]`, LINES, 'NaN'],
  ['a.json', `{"a":${LONG},\n// note\n"b":1}`, LINES + 1, 'no comments'],
  ['a.json', `{"a":${LONG.slice(0, -2)}`, LINES - 1, 'cut short'],
  ['a.jsonl', '{"a":1}\n\n{"a":\n2}\n', 3, 'on one line'],
])('bad JSON %# is reported with its line and a hint', async (name, content, line, hint) => {
  const error = await failureOf(readFile(name, content));
  expect(error).toMatchObject({
    code: 'invalid-data',
    location: { line },
    hint: expect.stringContaining(hint),
  });
});

test.each(['a.json', 'a.jsonl'])('nesting past the limit in %s is refused', async (name) => {
  const nested = (depth) => `[${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}]`;
  expect(await readFile(name, nested(200))).toHaveLength(1);
  expect((await failureOf(readFile(name, nested(100_000)))).code).toBe('limit');
});
