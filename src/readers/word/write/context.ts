import type { Location } from '../../../base/diagnostics.js';
import type { Sides } from '../../../model/units.js';
import { symbolFontNamed } from '../../../base/symbol-fonts.js';
import { PLAIN, type Block, type Marker, type Pair } from '../model.js';
import { isOn, type Properties } from '../read/properties.js';
import type { Source } from '../read/source.js';
import type { Formatting } from '../read/styles.js';
import { Classes } from './classes.js';
import { Fonts } from './fonts.js';
import { flowLook, inheritable, isInEffect, LEFT_OUT, runLook } from './looks.js';
import type { Attributes, Node, Tag } from './markup.js';
import { Numbering } from './numbering.js';

export interface Page {
  readonly width: number;
  readonly height: number;
  readonly margin: Sides<number>;
  readonly headerDistance: number;
}

/** Where blocks stand. */
export interface Room {
  readonly page: Page;
  readonly width: number;
  readonly part: 'body' | 'header' | 'footer';
  /** It is a cell, a text box or a frame. */
  readonly nested?: 'cell' | 'box';
  /** What the table's style gives the cell. */
  readonly table?: Formatting | undefined;
  readonly behind?: string | undefined;
  readonly ink?: string | undefined;
}

/** What the writing of one document shares. */
export class Context {
  readonly classes = new Classes();
  readonly fonts: Fonts;
  readonly numbering: Numbering;
  /** The styles of the document element, which are those of Word's usual paragraph. */
  readonly base: Attributes;
  /** The regions around what is being written. */
  readonly regions: Pair[] = [];
  readonly hyphenates: boolean;
  private readonly looks = new WeakMap<Properties, Map<string, Attributes>>();
  private readonly usualFont: string;

  /** Blocks hold blocks, so each kind reaches the others through `blocks`. */
  constructor(
    readonly source: Source,
    private readonly writeBlocks: (context: Context, blocks: readonly Block[], room: Room) => Node[],
  ) {
    const { styles, settings } = source;
    const run = styles.run({}, PLAIN);
    this.fonts = new Fonts(source);
    this.numbering = new Numbering(source.report);
    this.hyphenates = isOn(settings.autoHyphenation);
    this.usualFont = this.fonts.nameIn(run);
    this.base = { ...inheritable(this.look(run)), ...flowLook(styles.paragraph({}), this.hyphenates) };
  }

  blocks(blocks: readonly Block[], room: Room): Node[] {
    return this.writeBlocks(this, blocks, room);
  }

  /** The signs of a symbol font print in the usual one. */
  fontOf(run: Properties, text?: string): string {
    const name = this.fonts.nameIn(run, text);
    return symbolFontNamed(name) ? this.usualFont : name;
  }

  look(run: Properties, room?: Pick<Room, 'behind' | 'ink'>, text?: string): Attributes {
    const name = this.fontOf(run, text);
    if (!this.looks.has(run)) this.looks.set(run, new Map());
    const [known, key] = [this.looks.get(run)!, `${name} ${room?.behind} ${room?.ink}`];
    if (!known.has(key)) {
      const { list, standIn } = this.fonts.choose(name);
      const isHeavy = standIn && /\b(Black|Heavy|(Semi|Demi)?bold)\b/i.test(name);
      known.set(key, {
        ...runLook(run, list, room?.behind, room?.ink),
        ...(isHeavy && { 'font-weight': 'bold' }),
      });
    }
    return known.get(key)!;
  }

  warn(message: string, location: Location, hint?: string): void {
    this.source.report.warn(message, location, hint);
  }

  checkSettings(properties: Properties, location: Location): void {
    for (const [name, what] of LEFT_OUT)
      if (isInEffect(properties[name])) this.warn(`${what} is left out.`, location);
  }

  /** Within a section a group is the same as a table, and as one it restarts no counter. */
  marker({ role, code, pair, location }: Marker, aroundSections = false): Tag {
    const isRegion = pair?.open.region !== undefined;
    if (isRegion && role === 'open') this.regions.push(pair);
    if (isRegion && role === 'close') this.regions.pop();
    const word = `${aroundSections ? 'Group' : 'Table'}${role === 'open' ? 'Start' : 'End'}`;
    return { tag: `{{${isRegion && role !== 'else' ? code.replace(/^\w+/, word) : code}}}`, location };
  }
}
