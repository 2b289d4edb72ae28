/**
 * This folder reads data files and pipes (CSV, JSON, JSON Lines, XML and XLSX) in flat memory. Start here:
 * this file detects the format, loads its reader on first use, and offers the result as tables. CSV files
 * and sheets share grid/, which finds their header and records.
 */

import { basename } from 'node:path';
import { FanfoldError } from '../../base/diagnostics.js';
import { catalogOf, type Catalog, type CatalogEntry } from '../catalog.js';
import { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import { listTable, memoryTable, objectCatalog } from '../in-memory.js';
import { isList } from '../rows.js';
import type { OpenOptions } from '../settings.js';
import type { OnBadRow, Row, Table } from '../table.js';
import type { Batches } from '../tables/basic.js';
import { OneShotTable } from '../tables/one-shot.js';
import { rereadableTable } from '../tables/rereadable.js';
import { fileSource, saveSource, streamChunks, type ByteSource } from './bytes.js';
import { detect, stemOf, type Detected } from './formats.js';
import type { DataFile } from './text.js';

type Format = Detected['format'];

const isRowFormat = (format: Format): boolean => format === 'csv' || format === 'json' || format === 'jsonl';

async function* readRows(
  dataFile: DataFile,
  format: Format,
  columns: TableColumns,
  onBadRow: OnBadRow,
): Batches {
  const { context } = dataFile;
  const report: OnBadRow = (error) => onBadRow(context.redact(error));
  try {
    if (format === 'csv') yield* (await import('./csv.js')).csvBatches(dataFile, columns, report);
    else if (format === 'jsonl') yield* (await import('./json-lines.js')).jsonLineBatches(dataFile, report);
    else yield* (await import('./json-array.js')).jsonArrayBatches(dataFile);
  } catch (error) {
    throw context.redact(error);
  }
}

async function readDocument(dataFile: DataFile, format: Format): Promise<Row> {
  try {
    if (format === 'xml') return await (await import('./xml.js')).readXml(dataFile);
    return await (await import('./json-document.js')).readJsonDocument(dataFile);
  } catch (error) {
    throw dataFile.context.redact(error);
  }
}

/** A whole file as one table. An object is its one list if it holds nothing else, and otherwise one record. */
async function readTable(dataFile: DataFile, format: Format): Promise<Table> {
  const { context, source, settings } = dataFile;
  const columns = new TableColumns(source.file, settings);
  if (isRowFormat(format))
    return rereadableTable(context, columns, (onBadRow) => readRows(dataFile, format, columns, onBadRow));
  if (format === 'xlsx') return (await import('./xlsx/index.js')).readOneSheet(dataFile);
  if (format === 'sqlite') {
    throw new FanfoldError('usage', `"${source.file}" is a database, and cannot be one named table.`, {
      hint: 'Pass it without a name. Rename its tables with <source name="…" from="…"/>.',
    });
  }
  const document = await readDocument(dataFile, format);
  const [only, ...others] = Object.values(document);
  return isList(only) && others.length === 0
    ? listTable(context, only, columns)
    : memoryTable([document], columns);
}

export function fileEntry(context: DataContext, path: string, name: string, base: OpenOptions): CatalogEntry {
  const file = fileSource(path, context);
  return {
    name,
    aliases: [basename(path)],
    async load(own) {
      const settings = { ...base, ...own };
      const { source, format } = await detect(file, settings, false);
      return readTable({ context, source, settings }, format);
    },
  };
}

/** The formats that may hold several tables. */
async function readCatalog(dataFile: DataFile, format: Format, stem: string | undefined): Promise<Catalog> {
  const { context, source, settings } = dataFile;
  if (format === 'xlsx') return (await import('./xlsx/index.js')).workbookCatalog(dataFile, stem);
  if (format === 'sqlite') {
    if (source.path === undefined) {
      throw new FanfoldError('invalid-data', 'A SQLite database cannot be read from a pipe or a gzip file.', {
        location: { file: source.file },
        hint: 'Give the path of the plain file.',
      });
    }
    const [{ connect }, { databaseCatalog }] = await Promise.all([
      import('../sql/sqlite/index.js'),
      import('../sql/database-catalog.js'),
    ]);
    return databaseCatalog(context, await connect(context, source.path, source.file), settings);
  }
  const catalog = objectCatalog(context, await readDocument(dataFile, format), settings);
  // XML needs a root element even around a plain list of records.
  const single = format === 'xml' && catalog.entries.length === 1 && Object.keys(catalog.fields).length === 0;
  if (!single) return catalog;
  return {
    ...catalog,
    single,
    entries: [{ ...catalog.entries[0]!, aliases: stem === undefined ? [] : [stem] }],
  };
}

export async function fileCatalog(
  context: DataContext,
  path: string,
  settings: OpenOptions,
): Promise<Catalog> {
  const { source, format } = await detect(fileSource(path, context), settings, false);
  if (!isRowFormat(format)) return readCatalog({ context, source, settings }, format, stemOf(path));
  return catalogOf({ entries: [fileEntry(context, path, stemOf(path), settings)], single: true, settings });
}

/** The settings that have no bearing on how a stream is split into records. */
const NOT_OF_LAYOUT = ['decimal', 'dateOrder', 'sheet', 'mergedAmounts', 'formulas'];

/** A stream is parsed once, by the settings of whichever `<source>` comes first. */
function streamEntry(
  { context, source, settings: base }: DataFile,
  format: Format,
  name: string | undefined,
): CatalogEntry {
  const layoutOf = (all: OpenOptions): string =>
    JSON.stringify(
      Object.entries(all)
        .filter(([setting]) => !NOT_OF_LAYOUT.includes(setting))
        .sort(),
    );
  const columns = new TableColumns(source.file, base);
  let settings = base;
  let started = false;
  const table = new OneShotTable(context, columns, (onBadRow) => {
    started = true;
    const chosen =
      settings.dataFormat === 'csv' || settings.dataFormat === 'jsonl' ? settings.dataFormat : format;
    return readRows({ context, source, settings }, chosen, columns, onBadRow);
  });
  return {
    name,
    load(own) {
      if (started && layoutOf({ ...settings, ...own }) !== layoutOf(settings)) {
        throw new FanfoldError('usage', `${source.file} is already being read with other settings.`, {
          hint: 'Pass the settings of this <source> as flags too.',
        });
      }
      settings = { ...settings, ...own };
      columns.configure(own);
      return table;
    },
  };
}

export async function streamCatalog(
  context: DataContext,
  path: string,
  name: string | undefined,
  settings: OpenOptions,
): Promise<Catalog> {
  const file = path === '-' ? 'standard input' : path;
  const stream: ByteSource = { file, chunks: () => streamChunks(context, path, file) };
  const { source, format } = await detect(stream, settings, true);
  const single = (entry: CatalogEntry): Catalog => catalogOf({ entries: [entry], single: true, settings });
  if (isRowFormat(format)) return single(streamEntry({ context, source, settings }, format, name));
  const dataFile = { context, source: await saveSource(context, source), settings };
  if (name === undefined) return readCatalog(dataFile, format, undefined);
  return single({
    name,
    load: (own) => readTable({ ...dataFile, settings: { ...settings, ...own } }, format),
  });
}
