/** Loads the files that `<include>` and `{{> partial}}` name, and resolves the relative paths inside them. */

import { FanfoldError, locate, type ErrorReporter } from '../../base/diagnostics.js';
import { ELEMENTS } from '../../model/vocabulary/index.js';
import { checkAttributes } from '../compile/attributes.js';
import { readXml, readXmlContent } from '../parse/index.js';
import {
  elementsIn,
  isBlank,
  PARTIAL_BLOCK,
  type WrittenAttribute,
  type WrittenElement,
  type WrittenNode,
} from '../syntax.js';

const MAX_FILES = 1000;
/** A URL or an absolute path. */
const ROOTED = /^([a-z][a-z\d+.-]*:|[\\/])/i;
/** An image given as base64 and not as a path: long, and without the dot of an extension. */
const BASE64 = /^[\w+/=\s-]{30,}$/;
/** By element: the attributes that hold a path. */
const PATH_ATTRIBUTES: Readonly<Record<string, readonly string[]>> = {
  image: ['src', 'href'],
  font: ['src'],
  messages: ['src'],
  data: ['sample'],
};

/** Resolves `src` against the folder of `file`. Both may be paths or URLs. */
export function resolveRelative(file: string, src: string): string {
  if (/^https?:\/\//i.test(file) && URL.canParse(src, file)) return new URL(src, file).href;
  if (ROOTED.test(src)) return src;
  const steps: string[] = [];
  for (const step of [...file.split(/[\\/]/).slice(0, -1), ...src.split(/[\\/]/)]) {
    if (step === '..' && steps.length > 0 && !['..', ''].includes(steps.at(-1)!)) steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** Whether an element is an include, or a partial that is not among those that are `defined`. */
export function needsFile(
  { name, partial }: WrittenElement,
  defined: ReadonlySet<string | undefined>,
): boolean {
  return partial ? partial.name !== PARTIAL_BLOCK && !defined.has(partial.name) : name === 'include';
}

/** The files that a template includes, by their paths from its folder. */
export class IncludedFiles {
  private readonly contents = new Map<string, readonly WrittenNode[] | FanfoldError>();
  /** From the name that messages give an included file to its path from the template's folder. */
  private readonly paths = new Map<string, string>();

  constructor(private readonly file: string) {}

  /** The paths of the files that have been asked for, whether or not they could be read. */
  get sources(): string[] {
    return [...this.contents.keys()];
  }

  /**
   * Reads the files that `nodes` include, recursively. A file's error is stored, and thrown later at its `<include>`.
   * The partials in `defined` need no file.
   */
  async load(
    nodes: readonly WrittenNode[],
    read: (src: string) => Promise<string>,
    report?: ErrorReporter,
    defined: ReadonlySet<string | undefined> = new Set(),
  ): Promise<void> {
    for (const include of elementsIn(nodes).filter((element) => needsFile(element, defined))) {
      let src: string | undefined;
      try {
        src = this.sourceOf(include);
        if (this.contents.has(src)) continue;
        if (this.contents.size >= MAX_FILES)
          throw new FanfoldError('limit', `A template may include ${MAX_FILES} files.`);
        const name = resolveRelative(this.file, src);
        if (name !== this.file) this.paths.set(name, src);
        const text = await read(src);
        const content = include.partial
          ? contentOfPartial(readXmlContent(text, name, report))
          : contentOf(readXml(text, name, report));
        this.contents.set(src, content);
        await this.load(content, read, report, defined);
      } catch (error) {
        if (!(error instanceof FanfoldError)) throw error;
        if (src !== undefined) this.contents.set(src, error);
      }
    }
  }

  /** The path of an included file from the template's folder. */
  sourceOf(include: WrittenElement): string {
    if (include.partial) return resolveRelative('', `${include.partial.name}.xml`);
    const src = checkAttributes(include, ELEMENTS.include!).others.get('src')!.constant!.value as string;
    return resolveRelative(this.paths.get(include.location.file) ?? '', src.trim());
  }

  contentOf(include: WrittenElement): readonly WrittenNode[] {
    const content = this.contents.get(this.sourceOf(include))!;
    if (!(content instanceof FanfoldError)) return content;
    // A copy, since several places may include the file.
    throw locate(new FanfoldError(content.code, content.message, content), include.location);
  }

  /** The content of each file that `nodes` lead to, once. */
  reachedFrom(
    nodes: readonly WrittenNode[],
    reached = new Set<readonly WrittenNode[]>(),
  ): Set<readonly WrittenNode[]> {
    for (const include of elementsIn(nodes).filter(({ name }) => name === 'include')) {
      const content = this.contentOf(include);
      if (!reached.has(content)) this.reachedFrom(content, reached.add(content));
    }
    return reached;
  }

  /** Replaces the content of each loaded file by what `edit` makes of it. */
  change(edit: (nodes: readonly WrittenNode[]) => WrittenNode[]): void {
    for (const [src, content] of this.contents)
      if (!(content instanceof FanfoldError)) this.contents.set(src, edit(content));
  }

  /**
   * Rewrites a relative path that was written in an included file, so that it leads from the template's own folder.
   */
  rebased(element: string, attribute: WrittenAttribute): WrittenAttribute {
    const [first, ...rest] = attribute.parts;
    if (
      first?.kind !== 'text' ||
      !Object.hasOwn(PATH_ATTRIBUTES, element) ||
      !PATH_ATTRIBUTES[element]!.includes(attribute.name)
    )
      return attribute;
    const home = this.paths.get(first.location.file);
    const start = first.text.trimStart();
    if (home === undefined || start === '' || (rest.length === 0 && BASE64.test(start))) return attribute;
    return { ...attribute, parts: [{ ...first, text: resolveRelative(home, start) }, ...rest] };
  }
}

/** The file of a partial needs no root element. */
function contentOfPartial(nodes: readonly WrittenNode[]): readonly WrittenNode[] {
  const [only, ...others] = nodes.filter((node) => !isBlank(node));
  return only?.kind === 'element' && others.length === 0 ? contentOf(only) : nodes;
}

function contentOf(root: WrittenElement): readonly WrittenNode[] {
  if (root.name !== 'fragment' && root.name !== 'document') return [root];
  const [attribute] = root.attributes;
  if (!attribute) return root.children;
  throw new FanfoldError(
    'invalid-attribute',
    `Only the content of an included <${root.name}> is used, so ${attribute.name} would have no effect.`,
    { location: attribute.location, hint: 'Put it on a <section> or <box> inside.' },
  );
}
