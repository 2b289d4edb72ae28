/** Answers the `view` call: the pages, the fields and the problems for one record, or for all. */

import { locate } from '../../base/diagnostics.js';
import type { Scope } from '../../merge/index.js';
import { SILENT_LISTENER } from '../../merge/scope.js';
import type { RenderContext } from '../../render/context.js';
import { Reporter } from '../../render/events.js';
import type { Dependencies } from '../calls.js';
import type { Problem, View, ViewRequest } from '../protocol.js';
import { fieldsOfRecord } from './fields.js';
import { renderPages } from './pages.js';
import { PasswordMasks } from './password-masks.js';
import { problemOf, warningOf } from './problems.js';
import { PreviewProject, type EngineSettings } from './project.js';
import { choiceOf, findRecord } from './records.js';

const MOST_WARNINGS = 100;

type Found = { -readonly [Key in 'pages' | 'record' | 'region' | 'fields']: View[Key] };

/** Fills in `found` as it goes, so that a record which fails is still named and its fields listed. */
async function show(
  context: RenderContext,
  request: ViewRequest,
  reporter: Reporter,
  found: Found,
): Promise<void> {
  const { merge } = context;
  const hasOwnPages = merge.program.primary?.head.form === 'group';
  const wanted = request.record ?? (hasOwnPages ? { number: 1 } : 'all');
  const record = await findRecord(context, wanted === 'all' ? { number: 1 } : wanted);
  const shown: Scope | undefined = wanted === 'all' ? undefined : record;
  found.record = shown ? choiceOf(shown) : 'all';
  found.region = record?.frame.text;
  const root = merge.rootScope(SILENT_LISTENER);
  const masks = new PasswordMasks(merge);
  try {
    found.pages = await renderPages(context, reporter, shown, request.maxPages);
  } catch (error) {
    throw locate(error, undefined, shown?.describe());
  } finally {
    const outer = context.session.isDocument || !record ? await fieldsOfRecord(root, masks) : [];
    found.fields = record
      ? [...(await fieldsOfRecord(record, masks)), ...outer.filter(({ kind }) => kind !== 'list')]
      : outer;
  }
}

/** Renders what the browser asks for. An error in the template or the data is part of the answer, and is not thrown. */
export async function view(
  settings: EngineSettings,
  request: ViewRequest,
  signal: AbortSignal,
  report: (dependencies: Dependencies) => void,
): Promise<View> {
  const project = new PreviewProject(settings, request.drafts, signal);
  const found: Found = { pages: undefined, record: undefined, region: undefined, fields: undefined };
  const problems: Problem[] = [];
  try {
    await project.load();
    // Reported before rendering too, so that the files of a template that hangs are still watched.
    report(project.dependencies);
    const reporter = new Reporter((await settings.options(signal)).strict ?? false);
    reporter.add(
      'warning',
      (warning) => problems.length < MOST_WARNINGS && problems.push(warningOf(warning)),
    );
    await project.read(reporter.warn, (context) => show(context, request, reporter, found));
  } catch (error) {
    signal.throwIfAborted();
    const errors = await project.errors();
    problems.unshift(...(errors.length > 0 ? errors : [error]).map(problemOf));
  }
  const { dependencies, madeUp } = project;
  report(dependencies);
  return { ...found, problems, madeUp, files: dependencies.own };
}
