/** `fanfold table`: its flags, and the call that prints data with no template. */

import type { Command } from 'commander';
import { FanfoldError } from '../base/diagnostics.js';
import { camelCase } from '../base/names.js';
import { openData } from '../data/index.js';
import { PAGE_SIZE } from '../model/vocabulary/page-elements.js';
import type { Format } from '../render/formats.js';
import type { Paper } from '../tools/table/design.js';
import { addCommonFlags, parsedAs, readSettingsOf, type CommonFlags } from './flags.js';
import { Logger } from './logger.js';
import { checkOutput, formatOption, writeJob } from './output.js';

interface Flags extends CommonFlags {
  readonly output: string;
  readonly format?: Format;
  readonly from?: string;
  readonly query?: string;
  readonly columns?: string;
  readonly title?: string;
  readonly size?: Paper;
}

/** The flags that have no effect on each format. Values print as they are spelled, and only a workbook parses them. */
const NOT_FOR: Readonly<Record<Format, readonly string[]>> = {
  pdf: ['locale', 'decimal', 'date-order'],
  xlsx: [],
  csv: ['locale', 'decimal', 'date-order', 'title', 'size'],
};

export function addTableCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('table')
    .description('print data as a table, with no template')
    .argument('<SOURCE>', 'a file, a folder, a database URL, or - for standard input')
    .requiredOption('-o, --output <OUT>', 'a .pdf, .xlsx or .csv file, or - for standard output')
    .addOption(formatOption())
    .option('--from <NAME>', 'the table, sheet or list to print, where there are several')
    .option('--query <SQL>', 'the rows to print from a database')
    .option('--columns <NAMES>', 'the columns to print, in order, such as id,customer.name')
    .option('--title <TEXT>', 'a heading, which the footer repeats')
    .option('--size <PAPER>', 'the paper, such as Letter or A3 (default: A4)', parsedAs(PAGE_SIZE));
  addCommonFlags(command).action((source: string, flags: Flags) => run(source, flags, signal));
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { output, from, query, title, param: params, locale, limit, strict } = flags;
  const format = checkOutput(output, flags.format);
  const idle = NOT_FOR[format].find((name) => camelCase(name) in flags);
  if (idle) throw new FanfoldError('usage', `--${idle} has no effect on a ${format.toUpperCase()} file.`);
  if (output.includes('{{'))
    throw new FanfoldError('usage', 'A table is one file, so its name takes no fields.');
  const columns = flags.columns
    ?.match(/(?:\[[^\]]*\]|[^,])+/g)
    ?.map((name) => name.trim().replace(/^\[(.*)\]$/, '$1'));
  if (flags.columns !== undefined && !columns) throw new FanfoldError('usage', '--columns names no column.');
  const paper = flags.size ?? PAGE_SIZE.parse('A4')!;
  const logger = new Logger(flags.quiet, format);
  try {
    const { renderTable } = await import('../tools/table/index.js');
    const data = await openData(source, readSettingsOf(flags));
    await writeJob(
      renderTable(data, {
        format,
        from,
        query,
        columns,
        title,
        paper,
        params,
        locale,
        limit,
        strict,
        signal,
      }),
      output,
      logger,
    );
  } finally {
    logger.write('');
  }
}
