import type { DataInput } from '../../data/index.js';
import { folderOf } from '../../platform/paths.js';
import type { RenderOptions } from '../../render/options.js';
import { auditorOf } from '../../render/reading.js';
import { Template } from '../../render/template.js';
import type { TemplateTree } from '../../template/syntax.js';
import { fieldsOf } from './fields.js';
import { Findings, type Problem } from './findings.js';
import { TrialRun, type Progress } from './records.js';
import { attempt, checkAssets, checkXml } from './template.js';

export interface CheckOptions extends RenderOptions {
  /** Opens the data, if there is any. `sample` is the path that the template names. */
  openData(sample: string | undefined): Promise<DataInput | undefined>;
  /** Loads a template that is not XML. Only its first fault can be reported. */
  readonly load?: (() => Promise<Template>) | undefined;
  /** The records are to go into one file, so they must agree on what a file has only one of. */
  readonly oneFile?: boolean | undefined;
  readonly onProgress?: (progress: Progress) => void;
}

export interface CheckReport extends Progress {
  /** There are no errors, nor any warnings under `strict`. */
  readonly ok: boolean;
  /** How far it got. `template` is a check without data, and `some-records` one that a fault cut short. */
  readonly checked: 'template' | 'some-records' | 'all-records';
  /** There are more problems than are listed. */
  readonly truncated: boolean;
  readonly problems: readonly Problem[];
}

/** Finds all the problems of a template and, if it has none that are errors, those of its data. */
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
  const auditor = tree && (await auditorOf(tree));
  for (const fault of auditor?.faults() ?? []) findings.fault(fault);

  let checked: CheckReport['checked'] = 'template';
  if (template && !findings.hasErrors) {
    await attempt(findings, async () => {
      const data = await options.openData(template.sample);
      if (data === undefined && (!tree || readsData(tree))) return;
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

function readsData(tree: TemplateTree): boolean {
  const { data, params } = fieldsOf(tree);
  return data.fields.size > 0 || params.fields.size > 0 || tree.sources.length > 0;
}
