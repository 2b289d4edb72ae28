import { FanfoldError, suggest } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { catalogOf, type Catalog, type Entry } from '../../catalog.js';
import { TableColumns } from '../../columns/table-columns.js';
import { settingPhrase } from '../../settings.js';
import type { Table } from '../../table.js';
import { replayedTable } from '../../tables/replayed.js';
import { stemOf } from '../formats.js';
import { gridBatches } from '../grid/index.js';
import type { Reading } from '../text.js';
import { hasValues, readLayout, sheetLabel, sheetRows } from './sheet.js';
import { openWorkbook, type Sheet, type Workbook } from './workbook.js';

const findSheet = (sheets: readonly Sheet[], name: string): Sheet | undefined =>
  sheets.find((sheet) => sheet.name === name) ??
  sheets.find((sheet) => looseName(sheet.name) === looseName(name));

function namedSheet({ source }: Reading, { sheets }: Workbook, name: string): Sheet {
  const sheet = findSheet(sheets, name);
  if (sheet) return sheet;
  throw new FanfoldError('unknown-table', `The workbook has no sheet "${name}".`, {
    location: { file: source.file },
    hint: suggest(
      name,
      sheets.map((each) => each.name),
    ),
  });
}

/** The sheet that is set, or else the visible ones that hold anything. Never none. */
async function sheetsInUse(reading: Reading, workbook: Workbook): Promise<readonly Sheet[]> {
  if (reading.settings.sheet !== undefined) return [namedSheet(reading, workbook, reading.settings.sheet)];
  const used: Sheet[] = [];
  for (const sheet of workbook.sheets) {
    if (!sheet.hidden && (await hasValues(reading, workbook, sheet))) used.push(sheet);
  }
  if (used.length > 0) return used;
  throw new FanfoldError('no-records', 'The workbook is empty.', { location: { file: reading.source.file } });
}

async function readSheet(reading: Reading, workbook: Workbook, sheet: Sheet): Promise<Table> {
  const { context, settings } = reading;
  const file = sheetLabel(reading, sheet);
  const columns = new TableColumns(file, settings);
  const grid = { context, file, settings, columns, delimiter: undefined };
  const layout = await readLayout(reading, workbook, sheet);
  return replayedTable(context, columns, (onBadRow) =>
    gridBatches(grid, sheetRows(reading, workbook, sheet, layout), onBadRow),
  );
}

/** A workbook that stands for one table, in a folder or under a name. */
export async function readOneSheet(reading: Reading): Promise<Table> {
  const { file } = reading.source;
  const workbook = await openWorkbook(reading);
  const sheets = await sheetsInUse(reading, workbook);
  const sheet = sheets.length === 1 ? sheets[0] : findSheet(sheets, stemOf(file));
  if (sheet) return readSheet(reading, workbook, sheet);
  throw new FanfoldError(
    'ambiguous-value',
    `The workbook has several sheets: ${sheets.map(({ name }) => name).join(', ')}.`,
    {
      location: { file },
      hint: `Choose one, as in ${settingPhrase('sheet', sheets[0]!.name)}.`,
    },
  );
}

/** Each sheet is a table. One that is alone in holding anything is the single table, and answers to `stem` too. */
export async function workbookCatalog(reading: Reading, stem: string | undefined): Promise<Catalog> {
  const { settings } = reading;
  const workbook = await openWorkbook(reading);
  const used = await sheetsInUse(reading, workbook);
  const single = used.length === 1;
  const entryOf = (sheet: Sheet, index: number): Entry => ({
    name: sheet.name,
    aliases: single && index === 0 && stem !== undefined ? [stem] : [],
    async load(own) {
      const chosen = own.sheet === undefined ? sheet : namedSheet(reading, workbook, own.sheet);
      return readSheet({ ...reading, settings: { ...settings, ...own } }, workbook, chosen);
    },
  });
  const unused = workbook.sheets.filter((sheet) => !used.includes(sheet));
  const entries = [...used, ...unused]
    .map(entryOf)
    .map((entry, index) => ({ ...entry, unlisted: index >= used.length }));
  return catalogOf({ entries, single, settings });
}
