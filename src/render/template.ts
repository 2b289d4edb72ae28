/**
 * The public `Template`, and the ways to make one from XML text. src/load makes one from a file of any kind.
 */
import type { DataSession } from '../data/index.js';
import { Typesetter } from '../layout/inline/typesetter.js';
import { ProgramCache, type BindOptions, type Merge } from '../merge/index.js';
import type { FontDeclaration } from '../model/nodes.js';
import { folderOf, pathFrom } from '../platform/paths.js';
import { compileTemplate } from '../template/compile/index.js';
import { readXml } from '../template/parse/index.js';
import type { ConversionInfo } from '../template/parse/source-text.js';
import type { TemplateTree } from '../template/syntax.js';
import { FontLibrary } from '../text/index.js';
import type { RenderOptions } from './options.js';
import { ResourceLoader } from './resources.js';
import { XmlSource, type LoadOptions } from './xml-source.js';

/** @internal A JSX template. Its tree comes from running its code, anew for each render. */
export interface Composer {
  bind(session: DataSession, options: BindOptions): Promise<Merge>;
  /** The paths of the modules that it is made of. */
  files(): readonly string[];
  /** Those modules use `<Security>`, so the data may hold passwords. */
  readonly protects?: boolean;
}

/** A compiled template. It holds nothing of any render, so it is safe to share between them. */
export class Template {
  /** @internal */
  readonly programs: ProgramCache;
  /** The path of its `<data sample>`, if it names one. */
  readonly sample: string | undefined;
  private fonts:
    { readonly policy: readonly unknown[]; readonly typesetter: Promise<Typesetter> } | undefined;
  private readonly variants = new WeakMap<TemplateTree, Template>();

  /** @internal */
  constructor(
    tree: TemplateTree,
    /** @internal The folder that its paths are relative to. */
    readonly folder: string,
    /** @internal */
    readonly source?: XmlSource,
    /** @internal */
    readonly code?: { readonly composer: Composer; readonly options: LoadOptions },
  ) {
    this.programs = new ProgramCache(tree);
    this.sample = tree.sample === undefined ? undefined : pathFrom(folder, tree.sample);
  }

  /** @internal */
  static composed(composer: Composer, folder: string, options: LoadOptions, sample?: string): Template {
    const location = { file: folder };
    const empty = compileTemplate({
      kind: 'element',
      name: 'document',
      attributes: [],
      children: [],
      location,
    });
    return new Template({ ...empty, sample }, folder, undefined, { composer, options });
  }

  /** @internal The options of a render, over those that the template was loaded with. */
  optionsFor(options: RenderOptions): RenderOptions {
    if (!this.code) return this.source?.optionsFor(options) ?? options;
    const own = this.code.options;
    const { resolve = own.resolve, root = own.root, allow = own.allow } = options;
    return { ...options, resolve, root, allow };
  }

  /** @internal This template with the includes and components that a render's options lead to. */
  async completedFor(options: RenderOptions): Promise<Template> {
    const tree = await this.source?.treeFor(options);
    if (!tree || tree === this.programs.tree) return this;
    if (!this.variants.has(tree)) this.variants.set(tree, new Template(tree, this.folder));
    return this.variants.get(tree)!;
  }

  /** @internal Its fonts are loaded once for as long as the rules for loading them stay the same. */
  typesetter(
    options: RenderOptions,
    fonts: readonly FontDeclaration[] = this.programs.tree.fonts,
  ): Promise<Typesetter> {
    const rules = fonts.length === 0 ? [] : [options.resolve, options.root, options.allow?.join('\0')];
    const policy = [JSON.stringify(fonts), ...rules];
    if (this.fonts?.policy.every((rule, index) => rule === policy[index])) return this.fonts.typesetter;
    const resources = new ResourceLoader(this.folder, [], { ...options, signal: undefined });
    const read = async (src: string): Promise<Uint8Array> =>
      (await resources.load({ src, merged: false }, 'font')).bytes;
    const typesetter = FontLibrary.load(fonts, read).then((library) => new Typesetter(library));
    this.fonts = { policy, typesetter };
    typesetter.catch(() => (this.fonts = undefined));
    return typesetter;
  }
}

export interface ParseOptions extends LoadOptions {
  /** Its name in messages. Paths in it are relative to this file, and otherwise to the working folder. */
  readonly file?: string;
  /** @internal */
  readonly origin?: ConversionInfo | undefined;
}

function sourceOf(
  text: string,
  { file, origin, ...options }: ParseOptions,
): [folder: string, source: XmlSource] {
  const folder = folderOf(file);
  return [folder, new XmlSource(readXml(text, file ?? 'template', undefined, origin), folder, options)];
}

/** Compiles the text of an XML template. What it includes is read when it is first rendered. */
export function parseTemplate(text: string, options: ParseOptions = {}): Template {
  const [folder, source] = sourceOf(text, options);
  return new Template(source.compileAtOnce(), folder, source);
}

/** The same, with what it includes read at once. */
export async function parseWithIncludes(text: string, options: ParseOptions): Promise<Template> {
  const [folder, source] = sourceOf(text, options);
  return new Template(await source.compileAtLoad(), folder, source);
}
