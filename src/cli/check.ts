/** `fanfold check`: its flags, and its report as text. */

import { parse } from 'node:path';
import { Option, type Command } from 'commander';
import { counted, FanfoldError } from '../base/diagnostics.js';
import { openData } from '../data/index.js';
import { loadTemplate } from '../load/index.js';
import { helpersOf } from '../merge/index.js';
import { checkOptions, type RenderOptions } from '../render/options.js';
import type { Problem } from '../tools/check/findings.js';
import type { CheckReport } from '../tools/check/index.js';
import {
  addCommonFlags,
  addTemplateFlags,
  readSettingsOf,
  renderOptionsOf,
  type TemplateFlags,
} from './flags.js';
import { Logger } from './logger.js';
import { describeProblem, describeRecord, withoutControls } from './messages.js';
import { STATUS, type Status } from './status.js';

interface Flags extends TemplateFlags {
  readonly json?: boolean;
  readonly types?: boolean;
  readonly oneFile?: boolean;
}

const isCode = (path: string): boolean => /\.[jt]sx$/i.test(path);

export function addCheckCommand(
  program: Command,
  signal: AbortSignal,
  setStatus: (status: Status) => void,
): void {
  const command = program
    .command('check')
    .description('report every problem of a template and its data, and write no file')
    .argument('<TEMPLATE>', 'a template; without --data, its sample data is used')
    .option('--json', 'print the report as JSON on standard output')
    .option('--one-file', 'also check that all the records can go into one file')
    .addOption(
      new Option('--types', 'print a TypeScript interface for the data that it reads').conflicts([
        'json',
        'data',
        'oneFile',
      ]),
    );
  addCommonFlags(addTemplateFlags(command)).action(async (path: string, flags: Flags) => {
    const options = await renderOptionsOf(flags, signal);
    checkOptions(options);
    if (flags.types) await printTypes(path, options);
    else setStatus(await run(path, flags, options));
  });
}

async function printTypes(path: string, options: RenderOptions): Promise<void> {
  if (isCode(path))
    throw new FanfoldError('usage', '--types is for XML templates. JSX states its own types.');
  const { typesOf } = await import('../tools/check/types.js');
  const template = await (await loadTemplate(path, options)).completedFor(options);
  // Compiling throws for an unknown helper, which `typesOf` would take for one that accepts any type.
  template.programs.get(helpersOf(options));
  process.stdout.write(typesOf(template.programs.tree, parse(path).name, options));
}

async function run(path: string, flags: Flags, options: RenderOptions): Promise<Status> {
  const { check } = await import('../tools/check/index.js');
  const logger = new Logger(flags.quiet);
  try {
    const report = await check(path, {
      ...options,
      oneFile: flags.oneFile,
      load: isCode(path) ? () => loadTemplate(path, options) : undefined,
      async openData(sample) {
        const sources = flags.data ?? sample;
        return sources === undefined ? undefined : openData(sources, readSettingsOf(flags));
      },
      onProgress: (progress) => logger.progress(() => progress),
    });
    if (flags.json) process.stdout.write(`${JSON.stringify(report, undefined, 2)}\n`);
    else {
      for (const problem of report.problems) logger.write(`${describeGroup(problem, logger.color)}\n`);
      if (!flags.quiet || report.problems.length > 0) logger.write(describeOutcome(path, report));
    }
    return report.ok ? STATUS.ok : STATUS.failed;
  } finally {
    logger.write('');
  }
}

function describeGroup(problem: Problem, color: boolean): string {
  const { severity, count, examples } = problem;
  const text = describeProblem(
    severity,
    { ...problem, record: count === 1 ? examples[0]!.record : undefined },
    color,
  );
  if (count <= 1) return text;
  const differ = examples.some(({ message }) => message !== problem.message);
  const lines = examples.map(
    ({ record, message }) => `    ${describeRecord(record)}${differ ? `: ${message}` : ''}\n`,
  );
  return `${text}  in ${counted(count, 'record')}${count > examples.length ? ', such as' : ''}:\n${withoutControls(lines.join(''))}`;
}

function describeOutcome(
  path: string,
  { problems, checked, records, pages, truncated }: CheckReport,
): string {
  const [errors, warnings] = ['error', 'warning'].map(
    (kind) => problems.filter(({ severity }) => severity === kind).length,
  );
  const found =
    problems.length === 0
      ? 'no problems'
      : `${counted(errors!, 'error')} and ${counted(warnings!, 'warning')}`;
  const extent = {
    template: errors ? '. No data was checked.' : '. To check its fields too, give it --data.',
    'some-records': `. The check stopped after ${counted(records, 'record')}.`,
    'all-records': ` in ${counted(records, 'record')} on ${counted(pages, 'page')}.`,
  }[checked];
  return `${withoutControls(path)}: ${truncated ? 'more than ' : ''}${found}${extent}\n`;
}
