/**
 * Sets up a bulk run that writes one file for each record: it loads the template, locks the output folder,
 * compares the run with the manifest of earlier ones, and opens the data, the ZIP file and the mail server.
 * `Dispatcher` then does the work.
 */

import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DateTime } from '../base/date-time.js';
import { FanfoldError, type Warning } from '../base/diagnostics.js';
import { DataSet, openSession, type DataInput } from '../data/index.js';
import { Recording } from '../data/snapshots/recording.js';
import { loadTemplate } from '../load/index.js';
import { readTemplateText } from '../load/template-text.js';
import type { Email } from '../model/nodes.js';
import { openRenderContext } from '../render/context.js';
import { Reporter } from '../render/events.js';
import { formatFor } from '../render/formats.js';
import { currentTime, type RenderOptions } from '../render/options.js';
import type { Template } from '../render/template.js';
import { RunAssets } from './assets.js';
import { Dispatcher } from './dispatcher.js';
import { readsRecord } from './file-names.js';
import { hashOfFiles, hashOfValue, keySchemeOf, VERSION } from './fingerprint.js';
import { MANIFEST_FORMAT, ManifestHistory, ManifestWriter } from './manifest.js';
import type { FilesOptions, FilesSummary } from './options.js';
import { layoutOf } from './output-layout.js';
import { loadPlugins } from './plugins.js';
import { InputTracker } from './record-inputs.js';
import { WorkFolder } from './work-folder.js';
import { threadsFor, WorkerPool, type TemplateSetup } from './workers/index.js';
import { ZipOutput } from './zip-output.js';

/** Registers what is to be undone when the run ends, however it ends. */
type Defer = (step: () => unknown) => void;

/** Runs the bulk run and then every clean-up step. The first error is the one that is thrown. */
export async function renderFiles(
  path: string | URL,
  data: DataInput | undefined,
  options: FilesOptions,
): Promise<FilesSummary> {
  if (typeof path !== 'string' && !(path instanceof URL))
    throw new FanfoldError(
      'usage',
      'renderFiles takes the path of a template, so that each thread can load it.',
    );
  const cleanUps: (() => unknown)[] = [];
  const failures: unknown[] = [];
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  const summary = await run(file, data, options, (step) => cleanUps.push(step)).catch(
    (error: unknown) => void failures.push(error),
  );
  for (const step of cleanUps.reverse())
    await (async () => step())().catch((error: unknown) => failures.push(error));
  if (failures.length === 0) return summary!;
  options.signal?.throwIfAborted();
  throw failures[0];
}

async function withPlugins(options: FilesOptions): Promise<RenderOptions> {
  const plugin = await loadPlugins(options.plugins);
  return {
    ...plugin,
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    helpers: { ...plugin.helpers, ...options.helpers },
    handlebarsHelpers: { ...plugin.handlebarsHelpers, ...options.handlebarsHelpers },
    components: { ...plugin.components, ...options.components },
  };
}

/** The template as workers get it, with the hashes by which they check their own copies of its code. */
async function templateSetupOf(
  file: string,
  { code }: Template,
  { plugins = [], flatten, bookmarks }: FilesOptions,
): Promise<TemplateSetup> {
  const text = code ? undefined : await readTemplateText(file, { flatten, bookmarks });
  return {
    file,
    xml: text?.xml,
    origin: text?.origin,
    codeHash: code && hashOfFiles(code.composer.files()),
    pluginHash: hashOfFiles(plugins),
  };
}

/** `warn` fails a strict run. `notify` is for news about the run itself, and never fails it. */
function reportersFor(
  { onWarning, strict = false }: FilesOptions,
  summary: FilesSummary,
): Record<'warn' | 'notify', (warning: Warning) => void> {
  const lenient = new Reporter(false);
  if (onWarning) lenient.add('warning', onWarning);
  const notify = (warning: Warning): void => {
    lenient.warn(warning);
    summary.warnings = lenient.summary.warnings;
  };
  return { notify, warn: strict ? new Reporter(true).warn : notify };
}

async function run(
  file: string,
  data: DataInput | undefined,
  options: FilesOptions,
  defer: Defer,
): Promise<FilesSummary> {
  const [layout, threads] = [layoutOf(options), threadsFor(options)];
  const summary: FilesSummary = {
    ...{ records: 0, pages: 0, bytes: 0, warnings: 0, failed: 0, skipped: 0, kept: 0, delegated: 0 },
    mail: { sent: 0, earlier: 0, outdated: 0, failed: 0, without: 0, inDoubt: [] },
  };
  const { warn, notify } = reportersFor(options, summary);
  const format = formatFor(options.format, options.output);
  const extended = { ...(await withPlugins(options)), format };
  const template = await loadTemplate(file, extended);
  const setup = await templateSetupOf(file, template, options);
  const assets = new RunAssets(template.folder, data instanceof DataSet ? data.folders : [], extended);

  const work = new WorkFolder(join(layout.folder, layout.workFolder));
  defer(() => work.remove());
  const lock = new WorkFolder(`${layout.manifest}.lock`);
  defer(() => lock.remove());
  // A trial run (`only` or `limit`) adds to the manifest of the full run, as a resumed one does.
  const continues = options.resume || options.only !== undefined || options.limit !== undefined;
  const past = await ManifestHistory.read(layout.manifest, continues ? assets.isCurrent : undefined);
  // The files of a continued run carry the same date as those that it keeps.
  const keepsTime = continues && past.time !== undefined && !process.env.SOURCE_DATE_EPOCH;
  const now = keepsTime ? DateTime.fromDate(new Date(past.time!)) : currentTime();

  const emails: Email[] = [];
  let recording!: Recording;
  const context = await openRenderContext(
    template,
    data,
    { ...extended, resolve: assets.resolve },
    {
      warn,
      filePerRecord: true,
      usesRecords: readsRecord(layout.pattern),
      holdsBadRows: true,
      onFile: (file) => assets.guard.addData(resolve(file)),
      now,
      open: async (input, settings) =>
        (recording = new Recording(await openSession(input, settings))).session,
      onEmail: options.mail && ((email) => emails.push(email)),
    },
  );
  defer(() => context.session.close());
  const keyedBy = keySchemeOf(context.merge.program, layout.pattern);
  const mailModule = options.mail && (await import('./mail/index.js'));
  const transport = await mailModule?.openTransport(options, past, keyedBy);
  defer(() => transport?.close());

  const time = new Date(now.instant);
  const { params, locale, missing, strict, helpers, components, onField, onPageSetup, onLineBreaks } =
    extended;
  // Top-level fields that cannot be encoded cannot be compared. The run's random id makes them count as changed.
  const fields = recording.encode(recording.fields) ?? work.run;
  // Covers what all records depend on. If it has changed, no earlier file is kept.
  const fingerprint = hashOfValue([
    [VERSION, setup.xml, setup.codeHash, setup.pluginHash, time, fields],
    [format, params, locale, missing, strict, helpers, components, onField, onPageSetup, onLineBreaks],
    ...Object.entries(extended.handlebarsHelpers ?? {}),
    ...(context.signer ? [context.signer.key.fingerprint, context.signer.details] : []),
  ]);
  const fresh = !continues || past.outdated || past.template !== fingerprint;
  const manifest = new ManifestWriter(layout.manifest, continues || past.hasMail ? past.length : 0);
  defer(() => manifest.close());
  manifest.add({
    type: 'run',
    format: MANIFEST_FORMAT,
    time: time.toISOString(),
    template: fingerprint,
    keyedBy,
    fresh,
  });
  if (fresh && options.resume && past.template !== undefined)
    notify({
      code: 'bulk',
      message:
        'The template, a file that it uses, an option or the data around the records may have changed, so every file is made again.',
    });

  const zip = layout.zip === undefined ? undefined : new ZipOutput(layout.zip, work.path, time);
  defer(() => zip?.close());
  const mailer =
    mailModule && new mailModule.Mailer(transport!, { options, summary, manifest, past, work, lock, notify });
  defer(() => mailer?.finish());
  const tracker = new InputTracker(context, recording, assets, emails);
  const history = options.resume && !fresh ? past : undefined;
  const parts = {
    options,
    summary,
    layout,
    work,
    context,
    recording,
    tracker,
    assets,
    manifest,
    history,
    zip,
    mailer,
    warn,
    notify,
  };
  const pool = new WorkerPool(parts, setup, threads);
  defer(() => pool.close());
  await new Dispatcher(parts).dispatch(pool.startIfDue);
  if (summary.records > 0) zip?.finish();
  return summary;
}
