/**
 * `fanfold check`: finds every problem of a template and its data, where a render stops at the first. Start at
 * `check`, which examines the template alone and then lays out all the data. The folder also works out which fields
 * a template reads, for `--types` and for the preview's made-up data.
 */

import type { DataInput } from '../../data/index.js';
import { folderOf } from '../../platform/paths.js';
import { conformanceCheckerOf } from '../../render/context.js';
import { Template } from '../../render/template.js';
import type { TemplateTree } from '../../template/syntax.js';
import { fieldsOf } from './fields.js';
import { Findings, type Problem } from './findings.js';
import { checkMessages } from './messages.js';
import { attempt, checkAssets, checkXml } from './template.js';
import { TrialRun, type CheckProgress, type TrialOptions } from './trial-run.js';

export interface CheckOptions extends TrialOptions {
  /** Opens the data, if there is any. `sample` is the path that the template names. */
  openData(sample: string | undefined): Promise<DataInput | undefined>;
  /** Loads a template that is not XML. Only its first error can be reported. */
  readonly load?: (() => Promise<Template>) | undefined;
}

export interface CheckReport extends CheckProgress {
  /** There are no errors, nor any warnings under `strict`. */
  readonly ok: boolean;
  /** How far the check got. `template` is a check without data, and `some-records` one that an error cut short. */
  readonly checked: 'template' | 'some-records' | 'all-records';
  /** There are more problems than are listed. */
  readonly truncated: boolean;
  readonly problems: readonly Problem[];
}

/** Finds all the problems of a template and, if none of them is an error, those of its data. */
export async function check(file: string, options: CheckOptions): Promise<CheckReport> {
  const findings = new Findings();
  const trial = new TrialRun(findings, options);
  const { load } = options;
  const tree = load ? undefined : await checkXml(file, options, findings);
  const inspected = tree && { ...tree, inspector: findings };
  const template = load
    ? await attempt(findings, load)
    : inspected && new Template(inspected, folderOf(file));
  if (template && tree) await checkAssets(template, options, findings);
  if (template && tree) await checkMessages(template, options, findings);
  const conformanceChecker = tree && (await conformanceCheckerOf(tree));
  for (const error of conformanceChecker?.templateErrors() ?? []) findings.reportError(error);

  let checked: CheckReport['checked'] = 'template';
  if (template && !findings.hasErrors) {
    await attempt(findings, async () => {
      const data = await options.openData(template.sample);
      if (data === undefined && (!tree || readsData(tree, options))) return;
      checked = 'some-records';
      await trial.run(template, data);
      checked = 'all-records';
      findings.concludeTests();
    });
  }
  const problems = findings.problems();
  const ok = options.strict ? problems.length === 0 : !findings.hasErrors;
  return { ok, checked, ...trial.progress, truncated: findings.overflowed, problems };
}

function readsData(tree: TemplateTree, options: CheckOptions): boolean {
  const { data, params } = fieldsOf(tree, options);
  return data.fields.size > 0 || params.fields.size > 0 || tree.sources.length > 0;
}
