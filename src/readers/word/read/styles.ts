/** Reads Word's styles and list definitions, and resolves the formatting that holds for a paragraph or a run. */

import type { Run } from '../model.js';
import { isOn, isTrue, layered, numberOf, readProperties, type Properties } from './properties.js';
import { child, childrenNamed, valueOf, type XmlElement } from './xml.js';

/** What a style, or one part of a table style, sets. */
export interface Formatting {
  readonly paragraph: Properties;
  readonly run: Properties;
  /** The table, row and cell properties together, since their names do not clash. */
  readonly table: Properties;
}

export interface Style extends Formatting {
  readonly name: string;
  /** A table style's formatting of its first row, its bands and so on. */
  readonly parts: ReadonlyMap<string, Formatting>;
}

/** One level of a numbered or bulleted list. */
export interface ListLevel extends Formatting {
  /** Lists with the same name count together. */
  readonly list: string;
  readonly index: number;
  readonly start: number;
  /** With `%1` to `%9` for the numbers of the levels, whose formats are in `formats`. */
  readonly text: string;
  readonly formats: readonly string[];
  readonly suffix: string;
  readonly hasPicture: boolean;
  readonly alignsRight: boolean;
}

const NO_STYLE: Style = { name: '', paragraph: {}, run: {}, table: {}, parts: new Map() };
/** Set in both a paragraph style and a character style, these cancel out. */
const TOGGLES = ['b', 'i', 'caps', 'smallCaps', 'strike', 'vanish'];
const LONGEST_CHAIN = 50;

function formattingOf(element: XmlElement | undefined): Formatting {
  const read = (name: string): Properties => readProperties(child(element, name));
  return {
    paragraph: read('pPr'),
    run: read('rPr'),
    table: layered(read('tblPr'), read('trPr'), read('tcPr')),
  };
}

export function combined(layers: readonly (Formatting | undefined)[]): Formatting {
  const of = (kind: keyof Formatting): Properties => layered(...layers.map((layer) => layer?.[kind]));
  return { paragraph: of('paragraph'), run: of('run'), table: of('table') };
}

/** The styles and lists of a document, with what each inherits worked in. */
export class WordStyles {
  private readonly defaults: Formatting;
  private readonly written = new Map<string, XmlElement>();
  private readonly defaultIds = new Map<string, string>();
  private readonly resolved = new Map<string, Style>();
  private readonly levels = new Map<string, ListLevel | undefined>();

  constructor(
    styles: XmlElement | undefined,
    private readonly numbering: XmlElement | undefined,
  ) {
    const defaults = child(styles, 'docDefaults');
    this.defaults = combined(['pPrDefault', 'rPrDefault'].map((name) => formattingOf(child(defaults, name))));
    for (const style of childrenNamed(styles, 'style')) {
      const { type = 'paragraph', styleId = '', default: isDefault } = style.attributes;
      this.written.set(`${type} ${styleId}`, style);
      if (isTrue(isDefault)) this.defaultIds.set(type, styleId);
    }
  }

  /** A style with all that it inherits. An unknown id gives the default style of the type. */
  style(type: 'paragraph' | 'character' | 'table', id: string | undefined): Style {
    const key = `${type} ${this.written.has(`${type} ${id}`) ? id : this.defaultIds.get(type)}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.resolve(type, this.written.get(key)));
    return this.resolved.get(key)!;
  }

  /** All that holds for a paragraph with these properties of its own, in a cell whose table style sets `table`. */
  paragraph(own: Properties, table?: Formatting): Properties {
    const style = this.style('paragraph', own.pStyle?.val).paragraph;
    const list = this.levelOf(own)?.paragraph;
    const [weaker, stronger] = own['numPr.numId'] ? [style, list] : [list, style];
    return layered(this.defaults.paragraph, table?.paragraph, weaker, stronger, own);
  }

  run(paragraph: Properties, { properties }: Run, table?: Formatting): Properties {
    const outer = this.style('paragraph', paragraph.pStyle?.val).run;
    const inner = this.style('character', properties.rStyle?.val).run;
    const cancelled = TOGGLES.filter((name) => isOn(outer[name]) && isOn(inner[name]));
    const off =
      cancelled.length === 0 ? undefined : Object.fromEntries(cancelled.map((name) => [name, { val: '0' }]));
    return layered(this.defaults.run, table?.run, outer, inner, off, properties);
  }

  /** The level of a list that a paragraph belongs to. */
  levelOf(own: Properties): ListLevel | undefined {
    const style = this.style('paragraph', own.pStyle?.val).paragraph;
    const [id, level] = ['numPr.numId', 'numPr.ilvl'].map((name) => (own[name] ?? style[name])?.val);
    if (id === undefined) return undefined;
    const key = `${id} ${level ?? own.pStyle?.val}`;
    if (!this.levels.has(key)) this.levels.set(key, this.readLevel(id, level, own.pStyle?.val));
    return this.levels.get(key);
  }

  private resolve(type: string, style: XmlElement | undefined): Style {
    if (!style) return NO_STYLE;
    const chain: XmlElement[] = [];
    let next: XmlElement | undefined = style;
    for (; next && !chain.includes(next) && chain.length < LONGEST_CHAIN;) {
      chain.unshift(next);
      next = this.written.get(`${type} ${valueOf(next, 'basedOn')}`);
    }
    const parts = new Map<string, Formatting>();
    for (const part of chain.flatMap((link) => childrenNamed(link, 'tblStylePr'))) {
      const { type: name = '' } = part.attributes;
      parts.set(name, combined([parts.get(name), formattingOf(part)]));
    }
    const name = valueOf(style, 'name') ?? style.attributes.styleId ?? '';
    return { ...combined(chain.map(formattingOf)), name, parts };
  }

  private readLevel(
    id: string,
    level: string | undefined,
    styleId: string | undefined,
  ): ListLevel | undefined {
    const list = childrenNamed(this.numbering, 'num').find(({ attributes }) => attributes.numId === id);
    const all = childrenNamed(this.numbering, 'abstractNum');
    const named = all.find(({ attributes }) => attributes.abstractNumId === valueOf(list, 'abstractNumId'));
    const link = valueOf(named, 'numStyleLink');
    const shared = (link && all.find((other) => valueOf(other, 'styleLink') === link)) || named;
    if (!list || !shared) return undefined;
    const at = (parent: XmlElement, name: string, index: number): XmlElement | undefined =>
      childrenNamed(parent, name).find(({ attributes }) => numberOf(attributes.ilvl) === index);
    const levelAt = (index: number): XmlElement | undefined =>
      child(at(list, 'lvlOverride', index), 'lvl') ?? at(shared, 'lvl', index);
    const ofStyle = childrenNamed(shared, 'lvl').find(
      (other) => styleId && valueOf(other, 'pStyle') === styleId,
    );
    const index = numberOf(level ?? ofStyle?.attributes.ilvl);
    const own = index >= 0 && index < 9 && Number.isInteger(index) ? levelAt(index) : undefined;
    if (!own) return undefined;
    const restarts = childrenNamed(list, 'lvlOverride').some((change) => child(change, 'startOverride'));
    const isLegal = isOn(child(own, 'isLgl')?.attributes);
    return {
      ...formattingOf(own),
      list: restarts ? `own ${id}` : `shared ${shared.attributes.abstractNumId}`,
      index,
      start: numberOf(valueOf(at(list, 'lvlOverride', index), 'startOverride') ?? valueOf(own, 'start')),
      text: valueOf(own, 'lvlText') ?? '',
      formats: Array.from({ length: index + 1 }, (_, above) =>
        isLegal ? 'decimal' : (valueOf(levelAt(above), 'numFmt') ?? 'decimal'),
      ),
      suffix: valueOf(own, 'suff') ?? 'tab',
      alignsRight: /^(right|end)$/.test(valueOf(own, 'lvlJc') ?? ''),
      hasPicture: child(own, 'lvlPicBulletId') !== undefined,
    };
  }
}
