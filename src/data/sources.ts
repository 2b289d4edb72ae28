/** Turns what the user names as data (files, folders, pipes and database URLs) into one `DataSet`. */

import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { FanfoldError, readError, suggest } from '../base/diagnostics.js';
import { catalogOf, DataSet, type Catalog } from './catalog.js';
import type { DataContext } from './context.js';
import { formatOfName, stemOf } from './files/formats.js';
import { fileCatalog, fileEntry, streamCatalog } from './files/index.js';
import { combineCatalogs } from './in-memory.js';
import type { OpenOptions } from './settings.js';

/** One source, checked but not yet opened. `folder` is where its files lie. */
interface SourceOpener {
  readonly folder?: string;
  open(context: DataContext): Promise<Catalog>;
}

const URL_SCHEME = /^([a-z][a-z\d+.:-]+):\/\//i;

function databasePart(url: string, scheme: string, settings: OpenOptions): SourceOpener {
  const kind = /^postgres(ql)?$/i.test(scheme)
    ? 'postgres'
    : /^(mysql|mariadb)$/i.test(scheme)
      ? 'mysql'
      : undefined;
  if (!kind) {
    throw new FanfoldError('usage', `Data cannot be read from a ${scheme}:// URL.`, {
      hint: 'Use a postgres:// or mysql:// URL, or a file, or pipe the data in and pass "-".',
    });
  }
  return {
    async open(context) {
      const { connect } = await (kind === 'postgres'
        ? import('./sql/postgres/index.js')
        : import('./sql/mysql/index.js'));
      const { databaseCatalog } = await import('./sql/database-catalog.js');
      return databaseCatalog(context, await connect(context, url), settings);
    },
  };
}

/** Standard input or a pipe, which one render uses up. */
function streamPart(path: string, name: string | undefined, settings: OpenOptions): SourceOpener {
  let used = false;
  return {
    async open(context) {
      if (used) {
        throw new FanfoldError(
          'invalid-data',
          `${path === '-' ? 'Standard input' : path} can be read only once.`,
          {
            hint: 'To render the same data again, save it to a file.',
          },
        );
      }
      used = true;
      return streamCatalog(context, path, name, settings);
    },
  };
}

function folderPart(folder: string, settings: OpenOptions): SourceOpener {
  return {
    folder: resolve(folder),
    async open(context) {
      const found = await readdir(folder, { withFileTypes: true }).catch((cause: unknown) => {
        throw readError('the data folder', folder, cause);
      });
      // Excel leaves "~$" lock files, and macOS "._" files, beside the real ones.
      const names = found
        .filter((item) => !item.isDirectory() && !/^(\.|~\$)/.test(item.name))
        .map(({ name }) => name);
      const files = names.filter((name) => formatOfName(name) !== undefined).sort();
      if (files.length === 0) {
        throw new FanfoldError('invalid-data', `The folder "${folder}" holds no data files.`, {
          hint: 'Their names end in .csv, .tsv, .json, .jsonl, .ndjson, .xml or .xlsx, and perhaps .gz.',
        });
      }
      const entries = files.map((file) => fileEntry(context, join(folder, file), stemOf(file), settings));
      return catalogOf({ entries, settings });
    },
  };
}

async function statData(path: string): Promise<Stats> {
  try {
    return await stat(path);
  } catch (cause) {
    const error = readError('the data', path, cause);
    const near = suggest(basename(path), await readdir(dirname(path)).catch(() => []));
    if (near?.startsWith('Did')) error.hint = near;
    throw error;
  }
}

/** `NAME=FILE`, unless a file has just that name. */
async function splitName(source: string): Promise<[name: string | undefined, path: string]> {
  const [, name, path] = /^([^=/\\]+)=(.+)$/s.exec(source) ?? [];
  if (path === undefined || (await stat(source).catch(() => undefined))) return [undefined, source];
  return [name, path];
}

async function partOf(source: string, settings: OpenOptions): Promise<SourceOpener> {
  const scheme = URL_SCHEME.exec(source)?.[1];
  if (scheme !== undefined) return databasePart(source, scheme, settings);
  const [name, path] = await splitName(source);
  if (path === '-') return streamPart(path, name, settings);
  // Neither is repeated in a message, since either may hold a password.
  if (path.includes('://') || /\b(password|pwd)\s*=/i.test(source)) {
    throw new FanfoldError(
      'usage',
      'A database is given by its URL alone, as in postgres://user@host/name.',
      {
        hint: 'Its tables keep their own names. Rename one with <source name="…" from="…"/>.',
      },
    );
  }
  const stats = await statData(path);
  if (stats.isDirectory()) {
    if (name === undefined) return folderPart(path, settings);
    throw new FanfoldError('usage', `"${path}" is a folder, and cannot be the one table "${name}".`);
  }
  if (!stats.isFile()) return streamPart(path, name, settings);
  return {
    folder: dirname(resolve(path)),
    open: async (context) =>
      name === undefined
        ? fileCatalog(context, path, settings)
        : catalogOf({ entries: [fileEntry(context, path, name, settings)], single: true, settings }),
  };
}

export async function openSources(sources: readonly string[], settings: OpenOptions): Promise<DataSet> {
  const parts: SourceOpener[] = [];
  for (const source of sources) {
    if (typeof source !== 'string' || source === '') {
      throw new FanfoldError('usage', 'A data source is a path, a database URL or "-".');
    }
    parts.push(await partOf(source, settings));
  }
  if (sources.filter((source) => /(^|=)-$/.test(source)).length > 1) {
    throw new FanfoldError('usage', 'Standard input can be only one of the data sources.');
  }
  return new DataSet([...new Set(parts.flatMap(({ folder }) => folder ?? []))], async (context) => {
    const catalogs: Catalog[] = [];
    for (const part of parts) catalogs.push(await part.open(context));
    return combineCatalogs(catalogs);
  });
}
