import type { Scope } from '../../merge/index.js';
import { UNHEARD } from '../../merge/scope.js';
import { locate } from '../../base/diagnostics.js';
import { Reporter } from '../../render/events.js';
import type { Reading } from '../../render/reading.js';
import type { Dependencies } from '../calls.js';
import type { Problem, View, ViewRequest } from '../protocol.js';
import { fieldsOfRecord } from './fields.js';
import { renderPages } from './pages.js';
import { problemOf, warningOf } from './problems.js';
import { Project, type Settings } from './project.js';
import { choiceOf, findRecord } from './records.js';
import { Secrets } from './secrets.js';

const MOST_WARNINGS = 100;

type Found = { -readonly [Key in 'pages' | 'record' | 'region' | 'fields']: View[Key] };

/** Fills in `found` as it goes, so that a record which fails is still named and its fields listed. */
async function show(reading: Reading, request: ViewRequest, reporter: Reporter, found: Found): Promise<void> {
  const { merge } = reading;
  const hasOwnPages = merge.program.primary?.head.form === 'group';
  const wanted = request.record ?? (hasOwnPages ? { number: 1 } : 'all');
  const record = await findRecord(reading, wanted === 'all' ? { number: 1 } : wanted);
  const shown: Scope | undefined = wanted === 'all' ? undefined : record;
  found.record = shown ? choiceOf(shown) : 'all';
  found.region = record?.frame.text;
  const root = merge.rootScope(UNHEARD);
  const secrets = new Secrets(merge);
  try {
    found.pages = await renderPages(reading, reporter, shown, request.maxPages);
  } catch (error) {
    throw locate(error, undefined, shown?.describe());
  } finally {
    const outer = reading.session.isDocument || !record ? await fieldsOfRecord(root, secrets) : [];
    found.fields = record
      ? [...(await fieldsOfRecord(record, secrets)), ...outer.filter(({ kind }) => kind !== 'list')]
      : outer;
  }
}

/** Renders what the page asks for. A fault of the template or the data is part of the answer. */
export async function view(
  settings: Settings,
  request: ViewRequest,
  signal: AbortSignal,
  report: (dependencies: Dependencies) => void,
): Promise<View> {
  const project = new Project(settings, request.drafts, signal);
  const found: Found = { pages: undefined, record: undefined, region: undefined, fields: undefined };
  const problems: Problem[] = [];
  try {
    await project.load();
    // Told early too, since a template that never ends must still be watched.
    report(project.dependencies);
    const reporter = new Reporter((await settings.options(signal)).strict ?? false);
    reporter.add(
      'warning',
      (warning) => problems.length < MOST_WARNINGS && problems.push(warningOf(warning)),
    );
    await project.read(reporter.warn, (reading) => show(reading, request, reporter, found));
  } catch (error) {
    signal.throwIfAborted();
    const faults = await project.faults();
    problems.unshift(...(faults.length > 0 ? faults : [error]).map(problemOf));
  }
  const { dependencies, madeUp } = project;
  report(dependencies);
  return { ...found, problems, madeUp, files: dependencies.own };
}
