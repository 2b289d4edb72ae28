/** Prepares a render: opens the data, binds the template to it, and loads the fonts and the signing key. */
import type { DateTime } from '../base/date-time.js';
import { FanfoldError, type Warning } from '../base/diagnostics.js';
import type { ConformanceChecker } from '../conformance/index.js';
import { DataSet, openSession, type DataInput, type DataSession } from '../data/index.js';
import type { PictureFactory } from '../graphics/index.js';
import type { Outliner } from '../layout/context.js';
import type { Typesetter } from '../layout/inline/typesetter.js';
import { helpersOf, Merge, type BindOptions, type MergeOptions } from '../merge/index.js';
import type { Conformance } from '../model/conformance.js';
import { mayBeEncrypted } from '../template/encryption.js';
import { constantOf, type TemplateTree } from '../template/syntax.js';
import type { Signer } from '../writers/pdf/signing/index.js';
import { formatFor } from './formats.js';
import { checkOptions, currentTime, type RenderOptions } from './options.js';
import { ResourceLoader } from './resources.js';
import { Template } from './template.js';

/** A template bound to open data, with all else that the documents made from them share. */
export interface RenderContext {
  readonly merge: Merge;
  readonly session: DataSession;
  readonly typesetter: Typesetter;
  readonly resources: ResourceLoader;
  readonly options: RenderOptions;
  readonly now: DateTime;
  /** Set for a template that claims PDF/A or PDF/UA. */
  readonly conformanceChecker: ConformanceChecker | undefined;
  readonly signer: Signer | undefined;
  /** Decoded images, which the documents share. */
  pictures?: PictureFactory;
  /** Set by the preview, to learn where each element lands on the page. */
  readonly outline?: Outliner;
  /** Set by a check, which goes on past a graphic that cannot be drawn, and past what a standard forbids. */
  onGraphicError?: (error: FanfoldError) => void;
}

export function orAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export async function conformanceCheckerOf(tree: TemplateTree): Promise<ConformanceChecker | undefined> {
  const conformance = constantOf<Conformance>(tree.document, 'conformance');
  return conformance && new (await import('../conformance/index.js')).ConformanceChecker(tree, conformance);
}

/** An error in the key is found before any data is read. */
export async function signerFor({ sign }: Pick<RenderOptions, 'sign'>): Promise<Signer | undefined> {
  const signer = sign && (await (await import('../writers/pdf/signing/index.js')).Signer.for(sign));
  signer?.checkTime(new Date(currentTime().instant));
  return signer;
}

/** What the caller means to do with the render. */
interface Purpose {
  readonly warn: (warning: Warning) => void;
  readonly filePerRecord: boolean;
  readonly usesRecords?: BindOptions['usesRecords'];
  /** This and the following are for bulk runs, whose threads and machines must all see the same data and clock. */
  readonly open?: typeof openSession;
  readonly holdsBadRows?: boolean;
  readonly onFile?: ((path: string) => void) | undefined;
  readonly now?: DateTime;
  readonly onEmail?: MergeOptions['onEmail'];
}

/** Opens the data and binds the template to it. The caller closes `session`. */
export async function openRenderContext(
  template: Template,
  data: DataInput | undefined,
  options: RenderOptions,
  {
    warn,
    filePerRecord,
    usesRecords,
    open = openSession,
    holdsBadRows,
    onFile,
    now = currentTime(),
    onEmail,
  }: Purpose,
): Promise<RenderContext> {
  if (!(template instanceof Template) || data instanceof Promise) {
    throw new FanfoldError(
      'usage',
      'render takes a template from loadTemplate, parseTemplate or fromJsx, and then the data.',
      { hint: 'loadTemplate and openData need await.' },
    );
  }
  checkOptions(options);
  options = template.optionsFor(options);
  template = await template.completedFor(options);
  const { missing = 'error', limit, signal, locale, onField, omitsInvoices } = options;
  const helpers = helpersOf(options);
  const params = { ...options.params };
  const { programs } = template;
  const format = formatFor(options.format, undefined);
  if (format !== 'pdf' && options.sign) throw new FanfoldError('usage', 'Only a PDF file can be signed.');
  const cellValues =
    format === 'xlsx' ? new (await import('../merge/cell-values.js')).CellValues() : undefined;
  signal?.throwIfAborted();

  programs.get(helpers).warnings.forEach(warn);
  const composer = template.code?.composer;
  // An error in a font is found before any data is read, where the fonts are known by then.
  const early = composer ? undefined : await template.typesetter(options);
  const signer = options.sign && (await signerFor(options));
  let merge: Merge | undefined;
  const session = await open(data, {
    params,
    signal,
    warn,
    holdsBadRows,
    onFile,
    locale: () => constantOf<string>((merge?.program ?? programs).tree.document, 'locale') ?? locale,
    isSecret: composer ? composer.protects : mayBeEncrypted(programs.tree.document.children),
    readsTwice: (name) => merge?.readsTwice(name, filePerRecord) ?? true,
  });
  try {
    const resources = new ResourceLoader(
      template.folder,
      data instanceof DataSet ? data.folders : [],
      options,
    );
    const settings = {
      readMessages: resources.readMessages,
      params,
      missing,
      limit,
      helpers,
      locale,
      onField,
      onEmail,
      now,
      cellValues,
      omitsInvoices,
      usesRecords,
    } satisfies BindOptions;
    merge = await orAborted(
      composer?.bind(session, settings) ?? Merge.bind(programs, session, settings),
      signal,
    );
    await merge.checkDataIsRead(warn);
    const fonts = early ?? (await template.typesetter(options, merge.program.tree.fonts));
    const typesetter = fonts.breakingWith(options.onLineBreaks);
    const conformanceChecker = format === 'pdf' ? await conformanceCheckerOf(merge.program.tree) : undefined;
    // What a JSX template renders is not known before it has its records.
    const [violation] = conformanceChecker && !composer ? conformanceChecker.templateErrors() : [];
    if (violation) throw violation;
    return { merge, session, typesetter, resources, options, now, conformanceChecker, signer };
  } catch (error) {
    await session.close();
    throw error;
  }
}
