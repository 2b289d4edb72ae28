/** Finds the worst cases among the records: errors, the most pages, the longest value and the most empty fields. */

import { counted, FanfoldError, messageOf } from '../../base/diagnostics.js';
import type { Scope } from '../../merge/index.js';
import { orAborted, type RenderContext } from '../../render/context.js';
import { Reporter } from '../../render/events.js';
import type { Pacer } from '../../render/pacer.js';
import { layOut } from '../../render/pipeline.js';
import type { Drafts, ListedRecord, WorstCaseScan, WorstKind } from '../protocol.js';
import { entriesOf, shortened, valuesIn } from './fields.js';
import { PreviewProject, type EngineSettings } from './project.js';
import { choiceOf, previewPacer, recordsOf } from './records.js';

const KEPT: Readonly<Record<WorstKind, number>> = { pages: 3, longest: 3, empty: 3, problems: 50 };
const REPORT_MILLISECONDS = 250;

/** The worst records so far. Of two that are as bad, the earlier comes first. */
class Rankings {
  records = 0;
  withProblems = 0;
  private readonly worst: Record<WorstKind, { score: number; record: ListedRecord }[]> = {
    pages: [],
    longest: [],
    empty: [],
    problems: [],
  };

  offer(kind: WorstKind, score: number, record: Scope, detail: () => string): void {
    const list = this.worst[kind];
    if (score <= (list[KEPT[kind] - 1]?.score ?? 0)) return;
    list.push({ score, record: { ...choiceOf(record), detail: shortened(detail(), 200) } });
    list.sort((one, other) => other.score - one.score).splice(KEPT[kind]);
  }

  as(state: WorstCaseScan['state']): WorstCaseScan {
    const listed = (kind: WorstKind): ListedRecord[] => this.worst[kind].map(({ record }) => record);
    const worst = {
      pages: listed('pages'),
      longest: listed('longest'),
      empty: listed('empty'),
      problems: listed('problems'),
    };
    return { state, records: this.records, withProblems: this.withProblems, worst };
  }
}

async function rankLayout(
  context: RenderContext,
  record: Scope,
  rankings: Rankings,
  pacer: Pacer,
): Promise<void> {
  const reporter = new Reporter(context.options.strict ?? false);
  let problem: { message: string; score: number } | undefined;
  reporter.add('warning', ({ message }) => (problem ??= { message, score: 1 }));
  let pages = 0;
  try {
    for (const output of layOut(context, reporter, record).outputs) {
      if (output instanceof Promise) await orAborted(output, context.options.signal);
      else if (output.kind === 'page') pages++;
      if (pacer.isDue) await pacer.rest();
    }
  } catch (error) {
    if (!(error instanceof FanfoldError) || error.code === 'database') throw error;
    problem = { message: error.message, score: 2 };
  }
  rankings.offer('pages', pages, record, () => counted(pages, 'page'));
  if (!problem) return;
  const { message, score } = problem;
  rankings.withProblems++;
  rankings.offer('problems', score, record, () => message);
}

async function rankValues(record: Scope, rankings: Rankings): Promise<void> {
  const values = valuesIn(await entriesOf(record, { rows: Infinity, computed: false }));
  let longest = { name: '', value: '' };
  const empty = new Set<string>();
  for (const field of values) {
    if (field.value.length > longest.value.length) longest = field;
    if (field.value.trim() === '') empty.add(field.name);
  }
  const { length } = longest.value;
  rankings.offer('longest', length, record, () => `${counted(length, 'character')} in ${longest.name}`);
  rankings.offer('empty', empty.size, record, () => `${empty.size} empty: ${[...empty].join(', ')}`);
}

/** Lays out every record by itself, to find those most likely to break the design. */
export async function scan(
  settings: EngineSettings,
  drafts: Drafts,
  signal: AbortSignal,
  report: (progress: WorstCaseScan) => void,
): Promise<WorstCaseScan> {
  const rankings = new Rankings();
  const pacer = previewPacer(signal);
  let reported = performance.now();
  try {
    const project = await new PreviewProject(settings, drafts, signal).load();
    await project.read(
      () => undefined,
      async (context) => {
        for await (const record of recordsOf(context)) {
          await rankLayout(context, record, rankings, pacer);
          await rankValues(record, rankings);
          rankings.records++;
          if (performance.now() - reported < REPORT_MILLISECONDS) continue;
          report(rankings.as('running'));
          reported = performance.now();
        }
      },
    );
    return rankings.as('done');
  } catch (error) {
    return { ...rankings.as('failed'), message: messageOf(error) };
  }
}
