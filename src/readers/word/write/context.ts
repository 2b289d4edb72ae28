/** The state that is shared while one Word document is written as a template. */

import type { Location } from '../../../base/diagnostics.js';
import { symbolFontNamed } from '../../../base/symbol-fonts.js';
import type { Sides } from '../../../model/units.js';
import { PLAIN, type Block, type Marker, type MarkerPair } from '../model.js';
import { isOn, type Properties } from '../read/properties.js';
import type { WordSource } from '../read/source.js';
import type { Formatting } from '../read/styles.js';
import { FontChooser } from './fonts.js';
import type { Attributes, MarkupNode, MarkupTag } from './markup.js';
import { NamedStyles } from './named-styles.js';
import { ListCounters } from './numbering.js';
import {
  inheritable,
  isInEffect,
  lineAttributes,
  runAttributes,
  UNSUPPORTED_SETTINGS,
} from './style-attributes.js';

export interface Page {
  readonly width: number;
  readonly height: number;
  readonly margin: Sides<number>;
  readonly headerDistance: number;
}

/** The area that blocks are written into. */
export interface BlockArea {
  readonly page: Page;
  readonly width: number;
  readonly part: 'body' | 'header' | 'footer';
  /** Set inside a table cell, or inside a text box or frame. */
  readonly nested?: 'cell' | 'box';
  /** What the table's style gives the cell. */
  readonly table?: Formatting | undefined;
  /** The colour that the text lies on. */
  readonly behind?: string | undefined;
  /** The colour of text that has none of its own. */
  readonly ink?: string | undefined;
}

/** Holds the named styles, fonts, list counters and open regions of the template being written. */
export class MarkupContext {
  readonly classes = new NamedStyles();
  readonly fonts: FontChooser;
  readonly numbering: ListCounters;
  /** The styles of `<document>`, which are those of Word's default paragraph. */
  readonly base: Attributes;
  /** The regions around what is being written. */
  readonly regions: MarkerPair[] = [];
  readonly hyphenates: boolean;
  private readonly textStyles = new WeakMap<Properties, Map<string, Attributes>>();
  private readonly defaultFont: string;

  /** `writeBlocks` is passed in so that tables and text boxes can write their content without an import cycle. */
  constructor(
    readonly source: WordSource,
    private readonly writeBlocks: (
      context: MarkupContext,
      blocks: readonly Block[],
      area: BlockArea,
    ) => MarkupNode[],
  ) {
    const { styles, settings } = source;
    const run = styles.run({}, PLAIN);
    this.fonts = new FontChooser(source);
    this.numbering = new ListCounters(source.report);
    this.hyphenates = isOn(settings.autoHyphenation);
    this.defaultFont = this.fonts.nameIn(run);
    this.base = {
      ...inheritable(this.textStyle(run)),
      ...lineAttributes(styles.paragraph({}), this.hyphenates),
    };
  }

  blocks(blocks: readonly Block[], area: BlockArea): MarkupNode[] {
    return this.writeBlocks(this, blocks, area);
  }

  /** The font that a run prints in. Text in a symbol font becomes Unicode symbols in the default font. */
  fontOf(run: Properties, text?: string): string {
    const name = this.fonts.nameIn(run, text);
    return symbolFontNamed(name) ? this.defaultFont : name;
  }

  textStyle(run: Properties, area?: Pick<BlockArea, 'behind' | 'ink'>, text?: string): Attributes {
    const name = this.fontOf(run, text);
    if (!this.textStyles.has(run)) this.textStyles.set(run, new Map());
    const [known, key] = [this.textStyles.get(run)!, `${name} ${area?.behind} ${area?.ink}`];
    if (!known.has(key)) {
      const { list, substitute } = this.fonts.choose(name);
      const isHeavy = substitute && /\b(Black|Heavy|(Semi|Demi)?bold)\b/i.test(name);
      known.set(key, {
        ...runAttributes(run, list, area?.behind, area?.ink),
        ...(isHeavy && { 'font-weight': 'bold' }),
      });
    }
    return known.get(key)!;
  }

  warn(message: string, location: Location, hint?: string): void {
    this.source.report.warn(message, location, hint);
  }

  /** Warns of each setting among `properties` that we cannot print. */
  checkSettings(properties: Properties, location: Location): void {
    for (const [name, what] of UNSUPPORTED_SETTINGS)
      if (isInEffect(properties[name])) this.warn(`${what} is left out.`, location);
  }

  /**
   * The tag for a marker. A region is written as a group around sections, and as a table region within one, where
   * the two act alike except that a group would restart counters.
   */
  marker({ role, code, pair, location }: Marker, aroundSections = false): MarkupTag {
    const isRegion = pair?.open.region !== undefined;
    if (isRegion && role === 'open') this.regions.push(pair);
    if (isRegion && role === 'close') this.regions.pop();
    const word = `${aroundSections ? 'Group' : 'Table'}${role === 'open' ? 'Start' : 'End'}`;
    return { tag: `{{${isRegion && role !== 'else' ? code.replace(/^\w+/, word) : code}}}`, location };
  }
}
