import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Typesetter } from '../layout/inline/typesetter.js';
import { Programs } from '../merge/index.js';
import { readError } from '../model/diagnostics.js';
import { decodeXml } from '../platform/decode.js';
import { compileTemplate } from '../template/compile.js';
import type { TemplateTree } from '../template/syntax.js';
import { readXml } from '../template/xml.js';
import { FontLibrary } from '../text/font-library.js';
import type { RenderOptions } from './options.js';
import { Resources } from './resources.js';

/** A compiled template. It holds nothing of any render, so it is safe to share between them. */
export class Template {
  /** @internal */
  readonly programs: Programs;
  /** The path of its `<data sample>`, if it names one. */
  readonly sample: string | undefined;
  private fonts:
    { readonly policy: readonly unknown[]; readonly typesetter: Promise<Typesetter> } | undefined;

  /** @internal */
  constructor(
    tree: TemplateTree,
    /** The folder that its paths are relative to. */
    readonly folder: string,
  ) {
    this.programs = new Programs(tree);
    this.sample = tree.sample === undefined ? undefined : resolve(folder, tree.sample);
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

export interface ParseOptions {
  /** Its name in messages. Paths in it are relative to this file, and otherwise to the working folder. */
  readonly file?: string;
}

/** Compiles the text of an XML template. */
export function parseTemplate(text: string, { file }: ParseOptions = {}): Template {
  return new Template(
    compileTemplate(readXml(text, file ?? 'template')),
    resolve(file === undefined ? '.' : dirname(file)),
  );
}

/** Reads and compiles an XML template. */
export async function loadTemplate(path: string | URL): Promise<Template> {
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  const bytes = await readFile(file).catch((error: unknown) =>
    Promise.reject(readError('the template', file, error)),
  );
  return parseTemplate(await decodeXml(bytes, file), { file });
}
