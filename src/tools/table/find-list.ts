/** Chooses which table, query or list of a data source to print. */

import { FanfoldError, suggest, type Warning } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import {
  batchesOf,
  isRecord,
  ITEM_FIELD,
  setField,
  type DataSession,
  type Row,
  type Table,
} from '../../data/index.js';

export interface ListChoice {
  readonly query?: string | undefined;
  /** A table's name, or the path of a list in a document, such as `data.items`. */
  readonly from?: string | undefined;
}

function readSource(session: DataSession, { query, from }: ListChoice): Promise<Table> {
  const location = { file: query === undefined ? '--from' : '--query' };
  const relation = session.relation({
    name: from ?? 'the query',
    from,
    query,
    where: undefined,
    settings: {},
    location,
  });
  if (relation.references.length > 0) {
    throw new FanfoldError(
      'usage',
      `The query refers to %${relation.references[0]!.join('.')}%, but has no parent record.`,
      {
        hint: 'Write :NAME, and give its value with --param.',
      },
    );
  }
  return settle(() => relation.rowsFor([], () => []));
}

/** Every list of a JSON or XML document that lies inside no other, by its path. */
async function listsIn(session: DataSession): Promise<Map<string, Table>> {
  const lists = new Map<string, Table>();
  for (const name of session.tableNames) lists.set(name, await settle(() => session.table(name)));
  async function search(record: Row, columns: Table['columns'], prefix: string): Promise<void> {
    for (const [name, value] of Object.entries(record)) {
      if (isRecord(value)) await search(value, columns.nested(name), `${prefix}${name}.`);
      else {
        const table = await settle(() => session.tableOf(value, name, columns));
        if (table) lists.set(prefix + name, table);
      }
    }
  }
  await search(session.fields, session.fieldColumns, '');
  return lists;
}

async function itemsOf(table: Table): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batchesOf(table)) rows.push(...batch);
  return rows;
}

/** The longest list of records. A document that has none is one record. */
async function chooseList(session: DataSession, warn: (warning: Warning) => void): Promise<Table> {
  const all = await listsIn(session);
  // XML offers a wrapped list twice: as `Orders.Order`, and as `Order`.
  const twinOf = (name: string): Table | undefined => all.get(name.replace(/[^.]+\.([^.]+)$/, '$1'));
  const lists = [...all].filter(
    ([name, { rows }]) => !name.includes('.') || !twinOf(name) || twinOf(name)!.rows !== rows,
  );
  const lengthOf = ({ rows }: Table): number => rows?.length ?? Number.MAX_SAFE_INTEGER;
  const ofRecords = lists.filter(([, { columns }]) => columns.names().some((name) => name !== ITEM_FIELD));
  const [longest, ...others] = ofRecords.sort(([, left], [, right]) => lengthOf(right) - lengthOf(left));
  if (longest && others.length > 0) {
    const message = `The data has several lists. This is "${longest[0]}", the longest.`;
    warn({
      code: 'data',
      message,
      hint: `For another, pass --from with ${others.map(([name]) => name).join(', ')}.`,
    });
  }
  const isAlone =
    lists.length === 1 && (Object.keys(session.fields).length === 0 || lengthOf(lists[0]![1]) === 0);
  const chosen = longest ?? (isAlone ? lists[0] : undefined);
  if (chosen) return chosen[1];
  const record = { ...session.fields };
  for (const name of session.tableNames) setField(record, name, await itemsOf(all.get(name)!));
  return session.tableOf(record, '', session.fieldColumns)!;
}

export async function findList(
  session: DataSession,
  choice: ListChoice,
  warn: (warning: Warning) => void,
): Promise<Table> {
  const { query, from } = choice;
  if (query !== undefined && from !== undefined)
    throw new FanfoldError('usage', 'Pass --from or --query, not both.');
  if (from !== undefined && session.isDocument) {
    const lists = await listsIn(session);
    const table = lists.get(from);
    if (table) return table;
    throw new FanfoldError('unknown-table', `The data has no list "${from}".`, {
      hint: suggest(from, lists.keys()),
    });
  }
  if (query !== undefined || from !== undefined) return readSource(session, choice);
  if (session.single) return settle(() => session.table(undefined));
  if (session.isDocument) return chooseList(session, warn);
  const [name, other] = session.tableNames;
  if (name === undefined) throw new FanfoldError('no-records', 'The data has no tables.');
  if (other === undefined) return settle(() => session.table(name));
  throw new FanfoldError('usage', `The data has ${session.tableNames.length} tables.`, {
    hint: `Choose one with --from: ${session.tableNames.slice(0, 30).join(', ')}.`,
  });
}
