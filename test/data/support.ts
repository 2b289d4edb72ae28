import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished } from 'vitest';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { camelCase } from '../../src/base/names.js';
import { settle } from '../../src/base/pending.js';
import { openData, openSession } from '../../src/data/index.js';
import { folderWith } from '../support/command.js';

export { folderWith };

export const fileWith = (name, content) => join(folderWith({ [name]: content }), name);

export function sqliteWith(sql) {
  const path = join(folderWith(), 'data.db');
  const database = new Database(path);
  database.exec(sql);
  database.close();
  return path;
}

/** A session that ends with the test. A warning that the test does not take from `warnings` fails it. */
export async function sessionOf(data, options = {}) {
  const warnings = [];
  const session = await openSession(data, {
    params: {},
    signal: undefined,
    warn: (warning) => warnings.push(warning),
    readsTwice: () => false,
    ...options,
  });
  onTestFinished(async () => {
    await session.close();
    expect(warnings).toEqual([]);
  });
  return Object.assign(session, { warnings });
}

export const sessionAt = async (source, settings = {}, options = {}) =>
  sessionOf(await openData(source, settings), options);

export const tableIn = (session, name = undefined) => settle(() => session.table(name));

export async function rowsOf(table) {
  const rows = [];
  const cursor = table.open();
  for (let batch = await cursor.read(); batch; batch = await cursor.read()) rows.push(...batch);
  return rows;
}

export async function readFile(name, content, settings = {}) {
  return rowsOf(await tableIn(await sessionAt(fileWith(name, content), settings)));
}

/** What reading a file gives: its rows as they print, or else its error, and its warnings. */
export async function outcomeOf(path, settings = {}) {
  const session = await sessionAt(path, settings);
  const outcome = { names: [], rows: [], problems: [] };
  try {
    const table = await tableIn(session);
    outcome.rows = printed(await rowsOf(table));
    outcome.names = [...table.columns.names()];
  } catch (error) {
    if (!(error instanceof FanfoldError)) throw error;
    outcome.problems.push(error);
  }
  outcome.problems.unshift(...session.warnings.splice(0));
  return outcome;
}

/** The settings that a hint names, in order, each as an option of `openData`. */
export const settingsIn = (hint) =>
  Array.from(hint.matchAll(/\(([a-z-]+)="([^"]*)" on <source>\)/g), ([, name, value]) => ({
    [camelCase(name)]: value,
  }));

export function source(name, attributes = {}) {
  return { name, settings: {}, location: { file: 'template.xml', line: 3 }, ...attributes };
}

export async function related(relation, values = [], upcoming = []) {
  return rowsOf(await settle(() => relation.rowsFor(values, () => upcoming)));
}

/** Rows with each value as it prints. */
export const printed = (rows) =>
  rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, String(value ?? '')])),
  );

export async function failureOf(work) {
  const error = await (async () => (typeof work === 'function' ? work() : work))().then(
    () => expect.unreachable('It did not fail.'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(FanfoldError);
  return error;
}

export const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const jsonLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');
