import { BoundedCache } from '../../base/cache.js';
import type { Color } from '../../model/color.js';
import type { ImportHost } from '../../model/existing.js';
import { real } from './bytes.js';
import type { PdfFile } from './file.js';

type Category = 'XObject' | 'ExtGState' | 'Shading' | 'Pattern';

/** Small objects that a file holds once, however many pages use them. */
export class SharedObjects implements ImportHost {
  imports: ImportHost['imports'];
  conformance: ImportHost['conformance'];
  private readonly ids = new BoundedCache<string, number>(1000);

  constructor(
    readonly file: PdfFile,
    /** The dictionary of all fonts, which is written last. */
    readonly fonts: number,
  ) {}

  intern(body: string): number {
    return this.ids.get(body) ?? this.ids.set(body, this.file.object(body));
  }
}

/** The resources (ISO 32000-1, 7.8.3) of one page or form. */
export class Resources {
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

const OPERATORS: Readonly<Record<number, string>> = { 1: 'g', 3: 'rg', 4: 'k' };

/** The same few colours are set on every page. */
const operators = {
  fill: new WeakMap<Color['components'], string>(),
  stroke: new WeakMap<Color['components'], string>(),
};

/** The operator that sets a colour (8.6.8), without its opacity. */
export function colorOperator({ components }: Color, use: 'fill' | 'stroke'): string {
  let text = operators[use].get(components);
  if (text !== undefined) return text;
  const operator = OPERATORS[components.length]!;
  const values = components.map((value) => Math.round(value * 1000) / 1000);
  text = `${values.join(' ')} ${use === 'fill' ? operator : operator.toUpperCase()}\n`;
  operators[use].set(components, text);
  return text;
}
