import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, printed, related, rowsOf, sessionAt, source, tableIn } from '../data/support.js';
import { PASSWORD } from './servers.js';

export async function queryOnce(url, query) {
  return printed(await related((await sessionAt(url)).relation(source('S', { query }))));
}

/** What both servers must do with their connections. `sql` holds the statements that differ between them. */
export function serverCases(server, sql) {
  test('the password may come from the environment, and a wrong one is never shown', async () => {
    const { source: url } = await server().create('create table t (id integer)');
    const error = await failureOf(sessionAt(url.replace(encodeURIComponent(PASSWORD), 'hunter2')));
    expect(error).toMatchObject({ code: 'database', hint: expect.stringContaining(sql.passwordVariable) });
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv(sql.passwordVariable, PASSWORD);
    expect((await sessionAt(url.replace(`:${encodeURIComponent(PASSWORD)}`, ''))).tableNames).toEqual(['t']);
  });

  test('a lost connection fails the read, and gives no short table', async () => {
    const database = await server().create(sql.longTable);
    const table = await tableIn(await sessionAt(database.source), 't');
    for (const { id } of await database.write(sql.others)) await database.write(sql.kill(id));
    expect((await failureOf(rowsOf(table))).code).toBe('database');
  });

  test('an abort stops the wait, and closing ends the connection with its cursors', async () => {
    const database = await server().create(sql.longTable);
    const controller = new AbortController();
    const session = await sessionAt(database.source, {}, { signal: controller.signal });
    const table = await tableIn(session, 't');
    expect(await database.write(sql.others)).toHaveLength(1);
    const reading = rowsOf(table);
    controller.abort();
    expect((await failureOf(reading)).code).toBe('aborted');
    await session.close();
    await expect.poll(() => database.write(sql.others), { timeout: 20_000 }).toEqual([]);
  });

  test('a function cannot write either', async () => {
    const database = await server().create('create sequence counter');
    expect((await failureOf(queryOnce(database.source, sql.nextValue))).message).toMatch(/read.only/i);
  });
}
