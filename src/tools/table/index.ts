/**
 * `fanfold table`: prints data as a table, with no template from the user. Start at `renderTable`, which reads the
 * data once to measure the columns, generates a template to suit them, and reads it again to render.
 */

import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { batchesOf, openSession, type DataInput, type Row, type Table } from '../../data/index.js';
import { openRenderContext, type RenderContext } from '../../render/context.js';
import { Job } from '../../render/job.js';
import type { RenderOptions } from '../../render/options.js';
import { dataGuardFor } from '../../render/overwrite-guard.js';
import { produce } from '../../render/pipeline.js';
import { parseTemplate } from '../../render/template.js';
import { FontLibrary } from '../../text/index.js';
import { chooseColumns, ColumnCollector, covers, type ColumnStats, type Measure } from './columns.js';
import { designTable, type Design, type Paper } from './design.js';
import { findList, type ListChoice } from './find-list.js';
import { flatten } from './flatten.js';
import { rowShaper, tableTemplate } from './pdf-template.js';
import { sheetShaper, sheetTemplate } from './spreadsheet-template.js';

export interface TableOptions
  extends ListChoice, Pick<RenderOptions, 'format' | 'locale' | 'params' | 'limit' | 'strict' | 'signal'> {
  /** Names or dotted paths, in the order in which to print them. */
  readonly columns?: readonly string[] | undefined;
  readonly title?: string | undefined;
  readonly paper: Paper;
}

/** Estimated widths in ems, for characters that the default font lacks. */
const [OTHER_WIDTH, IDEOGRAPH_WIDTH] = [0.65, 1];

async function defaultFontMeasure(): Promise<Measure> {
  const library = await FontLibrary.load([], () => Promise.reject(new Error('No font is declared.')));
  const style = {
    fontFamily: [],
    fontWeight: 400,
    fontStyle: 'normal',
    fontVariantNumeric: [],
    fontVariantLigatures: 'none',
    lang: 'en',
  } as const;
  const { primary } = await settle(() => library.stackFor(style));
  const inEms = (text: string): number => primary.measure(text) / primary.face.unitsPerEm;
  const characterWidth = (character: string): number => {
    const width = inEms(character);
    return width >= 0
      ? width
      : /\p{M}/u.test(character)
        ? 0
        : character >= '\u1100'
          ? IDEOGRAPH_WIDTH
          : OTHER_WIDTH;
  };
  return (text) => {
    const width = inEms(text);
    return width >= 0 ? width : [...text].reduce((total, character) => total + characterWidth(character), 0);
  };
}

async function* limited(table: Table, limit = Infinity): AsyncGenerator<readonly Row[]> {
  let left = limit;
  for await (const batch of batchesOf(table)) {
    yield batch.slice(0, left);
    if ((left -= batch.length) <= 0) return;
  }
}

async function measureColumns(
  table: Table,
  { columns: names, limit }: TableOptions,
  measure: Measure,
): Promise<ColumnStats[]> {
  const collector = new ColumnCollector(measure);
  const wanted = new BoundedCache<string, boolean>(2000);
  const others = new Set<string>();
  const isWanted = (path: string): boolean => {
    if (others.size < 1000) others.add(path);
    return (
      wanted.get(path) ??
      wanted.set(
        path,
        names!.some((name) => covers(name, path)),
      )
    );
  };
  for await (const batch of limited(table, limit)) {
    for (const line of batch.flatMap(flatten))
      collector.add(names ? new Map([...line].filter(([path]) => isWanted(path))) : line);
  }
  const columns = collector.columns(table.columns.names());
  if (columns.length === 0 && others.size === 0) {
    throw new FanfoldError('no-records', 'The data has no records, so there is nothing to print.');
  }
  return names ? chooseColumns(columns, names, others) : columns;
}

function designFor(
  columns: readonly ColumnStats[],
  paper: Paper,
  measure: Measure,
  warn: (warning: Warning) => void,
): Design {
  const design = designTable(columns, paper, measure);
  const hint = 'Choose fewer with --columns, or larger paper with --size.';
  if (!design)
    throw new FanfoldError('no-room', `No page is wide enough for ${columns.length} columns.`, { hint });
  if (design.widened) {
    const message = `${columns.length} columns do not fit the paper, so the pages are ${Math.ceil((design.width / 72) * 25.4)} mm wide.`;
    warn({ code: 'overflow', message, hint });
  }
  return design;
}

/** Renders data as a plain table, in PDF or as a spreadsheet. */
export function renderTable(data: DataInput, options: TableOptions): Job {
  const { format = 'pdf', params, signal, limit, title, paper } = options;
  return new Job(options, async function* (reporter) {
    const { warn } = reporter;
    const session = await openSession(data, {
      params: { ...params },
      signal,
      warn,
      locale: () => options.locale,
      onFile: dataGuardFor(reporter.destination),
      readsTwice: () => true,
    });
    let context: RenderContext | undefined;
    try {
      const [table, measure] = [await findList(session, options, warn), await defaultFontMeasure()];
      const columns = await measureColumns(table, options, measure);
      const isPdf = format === 'pdf';
      const { xml, fields } = isPdf
        ? tableTemplate(columns, designFor(columns, paper, measure, warn), title)
        : sheetTemplate(columns, paper, title);
      const fromLines = rowShaper(columns);
      const shape = isPdf
        ? (record: Row): Row => fromLines(flatten(record))
        : sheetShaper(columns, table.columns);
      async function* rows(): AsyncGenerator<Row> {
        for await (const batch of limited(table, limit)) for (const record of batch) yield shape(record);
      }
      reporter.generated = 'the table';
      const template = parseTemplate(xml.trim(), { file: reporter.generated });
      context = await openRenderContext(
        template,
        { ...fields, Rows: rows() },
        { format, signal },
        { warn, filePerRecord: false },
      );
      yield* produce(context, reporter);
    } finally {
      await context?.session.close();
      await session.close();
    }
  });
}
