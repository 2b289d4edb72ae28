/**
 * This folder reads Excel workbooks. Start here: this file chooses the sheets and offers each as a table.
 * Shared strings and number formats are held in memory, and rows are streamed.
 */

import { FanfoldError, suggest } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { catalogOf, type Catalog, type CatalogEntry } from '../../catalog.js';
import { TableColumns } from '../../columns/index.js';
import { settingPhrase } from '../../settings.js';
import type { Table } from '../../table.js';
import { rereadableTable } from '../../tables/rereadable.js';
import { stemOf } from '../formats.js';
import { gridBatches } from '../grid/index.js';
import type { DataFile } from '../text.js';
import { hasValues, readLayout, sheetLabel, sheetRows } from './sheet.js';
import { openWorkbook, type Sheet, type Workbook } from './workbook.js';

const findSheet = (sheets: readonly Sheet[], name: string): Sheet | undefined =>
  sheets.find((sheet) => sheet.name === name) ??
  sheets.find((sheet) => looseName(sheet.name) === looseName(name));

function namedSheet({ source }: DataFile, { sheets }: Workbook, name: string): Sheet {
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
async function sheetsInUse(dataFile: DataFile, workbook: Workbook): Promise<readonly Sheet[]> {
  if (dataFile.settings.sheet !== undefined) return [namedSheet(dataFile, workbook, dataFile.settings.sheet)];
  const used: Sheet[] = [];
  for (const sheet of workbook.sheets) {
    if (!sheet.hidden && (await hasValues(dataFile, workbook, sheet))) used.push(sheet);
  }
  if (used.length > 0) return used;
  throw new FanfoldError('no-records', 'The workbook is empty.', {
    location: { file: dataFile.source.file },
  });
}

async function readSheet(dataFile: DataFile, workbook: Workbook, sheet: Sheet): Promise<Table> {
  const { context, settings } = dataFile;
  const file = sheetLabel(dataFile, sheet);
  const columns = new TableColumns(file, settings);
  const grid = { context, file, settings, columns, delimiter: undefined };
  const layout = await readLayout(dataFile, workbook, sheet);
  return rereadableTable(context, columns, (onBadRow) =>
    gridBatches(grid, sheetRows(dataFile, workbook, sheet, layout), onBadRow),
  );
}

/** A workbook that stands for one table, in a folder or under a name. */
export async function readOneSheet(dataFile: DataFile): Promise<Table> {
  const { file } = dataFile.source;
  const workbook = await openWorkbook(dataFile);
  const sheets = await sheetsInUse(dataFile, workbook);
  const sheet = sheets.length === 1 ? sheets[0] : findSheet(sheets, stemOf(file));
  if (sheet) return readSheet(dataFile, workbook, sheet);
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
export async function workbookCatalog(dataFile: DataFile, stem: string | undefined): Promise<Catalog> {
  const { settings } = dataFile;
  const workbook = await openWorkbook(dataFile);
  const used = await sheetsInUse(dataFile, workbook);
  const single = used.length === 1;
  const entryOf = (sheet: Sheet, index: number): CatalogEntry => ({
    name: sheet.name,
    aliases: single && index === 0 && stem !== undefined ? [stem] : [],
    async load(own) {
      const chosen = own.sheet === undefined ? sheet : namedSheet(dataFile, workbook, own.sheet);
      return readSheet({ ...dataFile, settings: { ...settings, ...own } }, workbook, chosen);
    },
  });
  const unused = workbook.sheets.filter((sheet) => !used.includes(sheet));
  const entries = [...used, ...unused]
    .map(entryOf)
    .map((entry, index) => ({ ...entry, unlisted: index >= used.length }));
  return catalogOf({ entries, single, settings });
}
