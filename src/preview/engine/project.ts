/** Loads the template and the data for one call of the preview, and notes the files that they depend on. */

import { realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import { DataSet, openData, type DataInput, type OpenOptions } from '../../data/index.js';
import { loadTemplate } from '../../load/index.js';
import { isForm, readTemplateText, type TemplateText } from '../../load/template-text.js';
import { openRenderContext, type RenderContext } from '../../render/context.js';
import type { RenderOptions, ResourceQuery } from '../../render/options.js';
import { parseWithIncludes, type Template } from '../../render/template.js';
import { includeReader } from '../../render/xml-source.js';
import { WrittenTemplate } from '../../template/index.js';
import { readXml } from '../../template/parse/index.js';
import { resolveRelative } from '../../template/reuse/includes.js';
import type { Dependencies } from '../calls.js';
import { pathsOfSources } from '../data-paths.js';
import type { Drafts } from '../protocol.js';
import { makeUpFor } from './made-up/index.js';

/** What the command was given. */
export interface EngineSettings {
  readonly file: string;
  readonly sources: readonly string[] | undefined;
  readonly readSettings: OpenOptions;
  options(signal: AbortSignal): Promise<RenderOptions>;
}

const NOT_A_PATH = /^(https?|data):|^.{1000}/is;

/** The template and its data as they are now, with the editor's unsaved text in place of the files on disk. */
export class PreviewProject {
  madeUp = false;
  private readonly own: Set<string>;
  private readonly others = new Set<string>();
  private readonly isCode: boolean;
  private options: RenderOptions = {};
  private template: Template | undefined;
  private data: DataInput | undefined;

  constructor(
    private readonly settings: EngineSettings,
    private readonly drafts: Drafts,
    private readonly signal: AbortSignal,
  ) {
    this.own = new Set([settings.file]);
    this.isCode = /\.[jt]sx$/i.test(settings.file);
  }

  get dependencies(): Dependencies {
    return { own: [...this.own], others: [...this.others] };
  }

  async load(): Promise<this> {
    const { file, readSettings } = this.settings;
    const given = await this.settings.options(this.signal);
    this.options = { ...given, resolve: (query) => this.supply(query) ?? given.resolve?.(query) };
    const text = this.isCode ? undefined : await this.text();
    const loaded = text
      ? await parseWithIncludes(text.xml, { ...this.options, file, origin: text.origin })
      : await this.loadCode();
    const template = (this.template = await loaded.completedFor(this.options));
    const sample = template.sample ?? loaded.sample;
    const sources = this.settings.sources ?? (sample === undefined ? undefined : [sample]);
    if (sources) {
      for (const path of pathsOfSources(sources)) this.others.add(path).add(`${path}-wal`);
      this.data = await openData(sources, readSettings);
    } else if (isForm(file)) {
      const { sampleRecord } = await import('../../readers/pdf/form-template.js');
      [this.data, this.madeUp] = [[await sampleRecord(await readFile(file), file)], true];
    } else {
      const { data, params, invented } = await makeUpFor(template, this.options);
      [this.data, this.madeUp] = [data, invented];
      this.options = { ...this.options, params, omitsInvoices: invented };
    }
    return this;
  }

  /** Opens the data, runs `work`, and closes the data again. */
  async read<T>(warn: (warning: Warning) => void, work: (context: RenderContext) => Promise<T>): Promise<T> {
    const context = await openRenderContext(this.template!, this.data, this.options, {
      warn,
      filePerRecord: true,
    });
    try {
      return await work(context);
    } finally {
      await context.session.close();
    }
  }

  /** Every error of an XML template that failed to load, since loading reports only the first. */
  async errors(): Promise<FanfoldError[]> {
    if (this.isCode || this.template) return [];
    const { file } = this.settings;
    const errors: FanfoldError[] = [];
    const report = (error: FanfoldError): void => void errors.push(error);
    try {
      const { xml, origin } = await this.text();
      const draft = new WrittenTemplate(readXml(xml, file, report, origin), this.options.components);
      await draft.loadIncludes(includeReader(dirname(file), this.options), report);
      draft.compileWithRecovery(report, { guesses: true });
    } catch (error) {
      if (error instanceof FanfoldError) report(error);
    }
    return errors;
  }

  private async text(): Promise<TemplateText> {
    const { file } = this.settings;
    if (Object.hasOwn(this.drafts, file)) return { xml: this.drafts[file]! };
    return readTemplateText(file, this.options);
  }

  private async loadCode(): Promise<Template> {
    const { file } = this.settings;
    try {
      const template = await loadTemplate(file, this.options);
      const home = dirname(realpathSync(file));
      for (const path of template.code!.composer.files()) {
        const isOwn = path !== realpathSync(file) && !/[\\/]node_modules[\\/]/.test(path);
        if (isOwn) this.own.add(join(dirname(file), relative(home, path)));
      }
      return template;
    } catch (error) {
      // The template's imports are unknown, and one may not exist yet, so watch the folders: any file there may mend
      // it.
      const culprit = (error instanceof FanfoldError && error.location?.file) || file;
      this.own.add(culprit);
      this.others.add(dirname(file)).add(dirname(culprit));
      throw error;
    }
  }

  /** Notes a file that the template asks for, and gives its unsaved text if it has any. */
  private supply({ kind, src, merged }: ResourceQuery): Uint8Array | undefined {
    const { file } = this.settings;
    if (NOT_A_PATH.test(src)) return undefined;
    if (kind === 'include') {
      const name = resolveRelative(file, src);
      this.own.add(name);
      return Object.hasOwn(this.drafts, name) ? Buffer.from(this.drafts[name]!) : undefined;
    }
    const path = /^file:\/\/\//i.test(src) && URL.canParse(src) ? fileURLToPath(src) : src;
    const mayBeWithData = merged && !isAbsolute(path) && this.data instanceof DataSet;
    for (const home of [dirname(file), ...(mayBeWithData ? (this.data as DataSet).folders : [])])
      this.others.add(resolve(home, path));
    return undefined;
  }
}
