import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Typesetter } from '../layout/inline/typesetter.js';
import { Programs } from '../merge/index.js';
import { readError } from '../model/diagnostics.js';
import { decodeXml } from '../platform/decode.js';
import type { TemplateTree } from '../template/syntax.js';
import { readXml } from '../template/xml.js';
import { FontLibrary } from '../text/font-library.js';
import type { RenderOptions } from './options.js';
import { Resources } from './resources.js';
import { XmlSource, type LoadOptions } from './xml-source.js';

/** A compiled template. It holds nothing of any render, so it is safe to share between them. */
export class Template {
  /** @internal */
  readonly programs: Programs;
  /** The path of its `<data sample>`, if it names one. */
  readonly sample: string | undefined;
  private fonts:
    { readonly policy: readonly unknown[]; readonly typesetter: Promise<Typesetter> } | undefined;
  private readonly variants = new WeakMap<TemplateTree, Template>();

  /** @internal */
  constructor(
    tree: TemplateTree,
    /** The folder that its paths are relative to. */
    readonly folder: string,
    /** @internal */
    readonly source?: XmlSource,
  ) {
    this.programs = new Programs(tree);
    this.sample = tree.sample === undefined ? undefined : resolve(folder, tree.sample);
  }

  /** @internal This template with the includes and components that a render's options lead to. */
  async completedFor(options: RenderOptions): Promise<Template> {
    const tree = await this.source?.treeFor(options);
    if (!tree || tree === this.programs.tree) return this;
    if (!this.variants.has(tree)) this.variants.set(tree, new Template(tree, this.folder));
    return this.variants.get(tree)!;
  }

  /** @internal Its fonts are loaded once for as long as the rules for loading them stay the same. */
  typesetter(options: RenderOptions): Promise<Typesetter> {
    const { fonts } = this.programs.tree;
    const policy = fonts.length === 0 ? [] : [options.resolve, options.root, options.allow?.join('\0')];
    if (this.fonts?.policy.every((rule, index) => rule === policy[index])) return this.fonts.typesetter;
    const resources = new Resources(this.folder, [], { ...options, signal: undefined });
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
}

function sourceOf(text: string, { file, ...options }: ParseOptions): [folder: string, source: XmlSource] {
  const folder = resolve(file === undefined ? '.' : dirname(file));
  return [folder, new XmlSource(readXml(text, file ?? 'template'), folder, options)];
}

/** Compiles the text of an XML template. What it includes is read when it is first rendered. */
export function parseTemplate(text: string, options: ParseOptions = {}): Template {
  const [folder, source] = sourceOf(text, options);
  return new Template(source.compileAtOnce(), folder, source);
}

/** Reads and compiles an XML template. */
export async function loadTemplate(path: string | URL, options: LoadOptions = {}): Promise<Template> {
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  const bytes = await readFile(file).catch((error: unknown) =>
    Promise.reject(readError('the template', file, error)),
  );
  const [folder, source] = sourceOf(await decodeXml(bytes, file), { ...options, file });
  return new Template(await source.compileAtLoad(), folder, source);
}
