/** Turns Word's numbered lists into `<counter>` elements. */

import type { Location } from '../../../base/diagnostics.js';
import { inAttribute } from '../fields/syntax.js';
import type { MarkerPair } from '../model.js';
import { clamp } from '../read/properties.js';
import type { ListLevel } from '../read/styles.js';
import type { ConversionReport } from '../report.js';
import type { Attributes } from './markup.js';

const STYLES = new Map(
  Object.entries({
    decimal: '1',
    decimalZero: '01',
    lowerLetter: 'a',
    upperLetter: 'A',
    lowerRoman: 'i',
    upperRoman: 'I',
    none: '_',
  }),
);

export const numberStyleOf = (format: string | undefined): string | undefined => STYLES.get(format ?? '');

interface Use {
  readonly attributes: Attributes;
  readonly level: number;
  readonly regions: readonly MarkerPair[];
}

/** Gives each list a counter, which goes on across other paragraphs and through the repeats of a region. */
export class ListCounters {
  private readonly names = new Map<string, string>();
  private readonly uses = new Map<string, Use[]>();

  constructor(private readonly report: ConversionReport) {}

  /** The attributes of the counter for a paragraph of this level. Undefined if it shows no number. */
  counterFor({ list, index, start, text, formats }: ListLevel, location: Location): Attributes | undefined {
    let shown: number | undefined;
    const pattern = text.replace(/%([1-9])/g, (_, digit: string) => {
      const level = Math.min(Number(digit) - 1, index);
      const style = numberStyleOf(formats[level]);
      if (!style) this.report.warn(`A list in the format "${formats[level]}" is numbered 1, 2, 3.`, location);
      const skipped = '%_'.repeat(Math.max(0, level - (shown ?? level) - 1));
      shown = level;
      return `${skipped}%${style ?? 1}`;
    });
    if (shown === undefined || !/%(01|[1aAiI])/.test(pattern)) return undefined;
    if (!this.names.has(list)) this.names.set(list, `list${this.names.size + 1}`);
    return {
      name: this.names.get(list)!,
      ...(index > 0 && { level: String(index + 1) }),
      format: inAttribute(pattern + '%_'.repeat(index - shown)),
      ...(start !== 1 && { start: String(Math.round(clamp(0, start, 1e9))) }),
    };
  }

  note(attributes: Attributes, regions: readonly MarkerPair[]): void {
    const uses = this.uses.get(attributes.name!) ?? [];
    uses.push({ attributes, level: Number(attributes.level ?? 1), regions: [...regions] });
    this.uses.set(attributes.name!, uses);
  }

  /**
   * Sets where each counter restarts. A list inside a region restarts with each record, unless each record is one
   * of its items.
   */
  finish(aroundSections: ReadonlySet<MarkerPair>): void {
    for (const uses of this.uses.values()) {
      const shared = uses[0]!.regions.filter((pair) => uses.every(({ regions }) => regions.includes(pair)));
      const top = uses.reduce((least, { level }) => Math.min(least, level), Infinity);
      const isRepeated = uses.filter(({ level }) => level === top).length === 1;
      const home = shared.at(isRepeated && !aroundSections.has(shared.at(-1)!) ? -2 : -1);
      if (!home || (aroundSections.has(home) && home === shared[0])) continue;
      for (const { attributes } of uses)
        attributes.within = inAttribute(home.open.region!.split('.').at(-1)!);
    }
  }
}
