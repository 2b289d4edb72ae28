/** Keeps the variables that SET and ASK fields define. */

import type { Location } from '../../../base/diagnostics.js';
import type { Item } from '../model.js';
import type { ConversionReport } from '../report.js';

const CONSTANT = /^(-?[\d.]+|"([^"\\]|\\.)*"|(\(default )?@param\.\S+( "([^"\\]|\\.)*"\))?)$/s;
const TOTALS = 'For a total, type {{sum "Lines" "Amount"}} or {{running "Amount"}}.';

/**
 * The variables by name, whatever its case. Word keeps a value from one record to the next. We keep an expression
 * and evaluate it where it is read, so this warns wherever the two could differ.
 */
export class FieldVariables {
  private readonly values = new Map<string, { code: string; region: Item | undefined }>();
  /** For each name, the regions in which it has been read. Undefined stands for the whole document. */
  private readonly reads = new Map<string, Set<Item | undefined>>();
  /** The markers of the regions around what is being read. */
  private readonly regions: Item[] = [];
  /**
   * False for headers and footers, which see the record of a region around their section even after it has closed.
   */
  isInBody = true;

  constructor(private readonly report: ConversionReport) {}

  /** Call it for each item in order, to track which regions are open. */
  trackRegions(item: Item): void {
    if (item.kind !== 'marker' || item.region === undefined) return;
    if (item.role === 'open') this.regions.push(item);
    else this.regions.pop();
  }

  peek(name: string): string | undefined {
    return this.values.get(name.toLowerCase())?.code;
  }

  read(name: string, location: Location): string | undefined {
    const key = name.toLowerCase();
    const value = this.values.get(key);
    const reads = this.reads.get(key) ?? new Set();
    this.reads.set(key, reads);
    // What was set in the same repeat is not carried over from the one before.
    if (!value) reads.add(undefined);
    for (const region of this.regions.slice(value?.region ? this.regions.indexOf(value.region) + 1 : 0))
      reads.add(region);
    if (value && value.region !== this.regions.at(-1) && this.isInBody && !CONSTANT.test(value.code))
      this.report.warn(
        `${name} is set outside this region, or inside another, and is worked out anew from the fields that are seen here.`,
        location,
        `For a field of the outer record, type {{../Name}}. ${TOTALS}`,
      );
    return value?.code;
  }

  write(name: string, code: string, location: Location): void {
    const [key, region] = [name.toLowerCase(), this.regions.at(-1)];
    if (this.reads.get(key)?.has(region))
      this.report.warn(
        `${name} is read before this sets it, and no value is carried over from one record to the next.`,
        location,
        `Put the field that sets it first. ${TOTALS}`,
      );
    this.values.set(key, { code, region });
  }
}
