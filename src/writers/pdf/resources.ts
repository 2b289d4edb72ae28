/** Names the objects that a content stream uses, and shares small objects between pages. */
import { BoundedCache } from '../../base/cache.js';
import type { ImportHost } from '../../model/import-host.js';
import type { PdfFile } from './file.js';
import { real } from './syntax.js';

type Category = 'XObject' | 'ExtGState' | 'Shading' | 'Pattern';

/** Small objects that a file holds once, however many pages use them. */
export class SharedObjects implements ImportHost {
  imports: ImportHost['imports'];
  conformance: ImportHost['conformance'];
  private readonly ids = new BoundedCache<string, number>(1000);

  constructor(
    readonly file: PdfFile,
    /** The object number of the dictionary of all fonts, which is written last. */
    readonly fonts: number,
  ) {}

  /** Writes an object unless an equal one was written lately, and returns its number. */
  intern(body: string): number {
    return this.ids.get(body) ?? this.ids.set(body, this.file.object(body));
  }
}

/** The resources (ISO 32000-1, 7.8.3) of one page or form. */
export class ContentResources {
  private used: Map<Category, Map<number, string>> | undefined;

  constructor(readonly shared: SharedObjects) {}

  /** The name, with its slash, under which content can use an object. */
  name(category: Category, id: number): string {
    this.used ??= new Map();
    let names = this.used.get(category);
    if (!names) this.used.set(category, (names = new Map()));
    let name = names.get(id);
    if (!name) names.set(id, (name = `/${category[0]}${names.size}`));
    return name;
  }

  /** The operator that sets the opacity of filling and stroking. */
  opacity(fill: number, stroke: number): string {
    return `${this.name('ExtGState', this.shared.intern(`<</ca ${real(fill)}/CA ${real(stroke)}>>`))} gs\n`;
  }

  dictionary(): string {
    let entries = `/Font ${this.shared.fonts} 0 R`;
    for (const [category, names] of this.used ?? []) {
      entries += `/${category}<<${Array.from(names, ([id, name]) => `${name} ${id} 0 R`).join('')}>>`;
    }
    return `<<${entries}>>`;
  }
}
