/**
 * Maps what is on each page to the template line and the record that made it. The map is built from the origins of
 * the page's items, and from the boxes that layout reports to an `Outliner`.
 */

import { describePlace, type Location } from '../../base/diagnostics.js';
import type { Outliner } from '../../layout/context.js';
import { Scope } from '../../merge/scope.js';
import type { Item, LayerItem } from '../../model/items.js';
import type { Matrix } from '../../model/matrix.js';
import type { Origin } from '../../model/origin.js';
import type { Output, Page } from '../../model/page.js';
import type { Sides } from '../../model/units.js';
import type { PageSetupChange, PageSetupEvent } from '../../render/options.js';
import type { Box, PageMap, Pages, RecordData, Spot } from '../protocol.js';
import { fieldsOfRecord } from './fields.js';
import type { PasswordMasks } from './password-masks.js';

/**
 * Marks a box's bounds. It is an empty layer, so that layout moves it or rolls it back along with the box's content.
 */
interface OutlineItem extends LayerItem {
  readonly outlines: { kind: string; origin: Origin; width: number; height: number };
}

export const outline: Outliner = (context, node, { x, y, width, height }) => {
  const outlines = { kind: node.kind, origin: context.originOf(node), width, height };
  const item: OutlineItem = { kind: 'layer', x, y, transform: undefined, items: [], outlines };
  context.canvas.items.push(item);
};

/** The share of a font's size that lies above the baseline, and the height that a click may fall in. */
const [ASCENT, TEXT_HEIGHT] = [0.9, 1.2];

/** The matrix for the inside of a layer that stands at `x`, `y` and has the transform `inner`. */
function within([a, b, c, d, e, f]: Matrix, x: number, y: number, inner?: Matrix): Matrix {
  const [p, q, r, s, t, u] = inner ?? [1, 0, 0, 1, 0, 0];
  const [left, top] = [x + t, y + u];
  return [
    a * p + c * q,
    b * p + d * q,
    a * r + c * s,
    b * r + d * s,
    a * left + c * top + e,
    b * left + d * top + f,
  ];
}

/** The upright box around a rectangle that may be turned. */
function boxAround([a, b, c, d, e, f]: Matrix, { x, y, width, height }: Box): Box {
  const rounded = (value: number): number => Math.round(value * 100) / 100;
  return {
    x: rounded(a * x + c * y + e + Math.min(0, a * width) + Math.min(0, c * height)),
    y: rounded(b * x + d * y + f + Math.min(0, b * width) + Math.min(0, d * height)),
    width: rounded(Math.abs(a * width) + Math.abs(c * height)),
    height: rounded(Math.abs(b * width) + Math.abs(d * height)),
  };
}

/** Notes where each thing on a page came from, as the pages pass on their way to the writer. */
export class PageSourceMap {
  pageCount = 0;
  /**
   * Page maps in reading order. A gap is a place whose pages are laid out later, such as the contents. The lists
   * alternate: the pages before the first gap, that gap's pages, the pages after it, and so on.
   */
  private readonly segments: PageMap[][] = [[]];
  private readonly margins = new Map<number, Sides<number>>();
  private readonly places = new Map<string, { index: number; location: Location }>();
  private readonly records = new Map<object, { index: number; scope: Scope; parent: number | undefined }>();
  private readonly openSlots = new Map<number, { spots: Spot[]; matrix: Matrix }[]>();
  private readonly destinations = new Map<number, 'open' | 'known'>();

  noteMargins({ number, margin }: PageSetupEvent, change: PageSetupChange | undefined): void {
    const given = change?.margin;
    const sides =
      typeof given === 'number' ? { top: given, right: given, bottom: given, left: given } : given;
    this.margins.set(number, { ...margin, ...sides });
  }

  /** Maps an output of layout, and returns it without the box markers, as an ordinary render has it. */
  add(output: Output): Output {
    if (output.kind === 'page') return this.addPage(output);
    if (output.kind === 'gap') this.segments.push([], []);
    else if (output.kind === 'bookmark') this.expect(output.target);
    else if (output.kind === 'late-destination') this.destinations.set(output.slot, 'known');
    else {
      for (const { spots, matrix } of this.openSlots.get(output.slot) ?? [])
        this.walk(output.items, matrix, spots);
      this.openSlots.delete(output.slot);
    }
    return output;
  }

  /**
   * For a document that is cut short: blanks for the late values and link targets that later pages would have given.
   */
  blanksForLaterPages(): Output[] {
    const destination = { page: this.pageCount - 1, y: 0 };
    return [
      ...[...this.openSlots.keys()].map((slot): Output => ({ kind: 'late-content', slot, items: [] })),
      ...[...this.destinations]
        .filter(([, state]) => state === 'open')
        .map(([slot]): Output => ({ kind: 'late-destination', slot, destination })),
    ];
  }

  /** Gives the finished map. It reads the records' fields, so call it while the data is still open. */
  async finish(masks: PasswordMasks): Promise<Pick<Pages, 'maps' | 'places' | 'records'>> {
    const records: RecordData[] = [];
    for (const { scope, parent } of this.records.values())
      records.push({ info: scope.describe(), fields: await fieldsOfRecord(scope, masks), parent });
    const places = [...this.places.values()].map(({ location }) => location);
    return { maps: this.segments.flat(), places, records };
  }

  private expect(target: unknown): void {
    if (typeof target === 'number' && !this.destinations.has(target)) this.destinations.set(target, 'open');
  }

  private addPage(page: Page): Page {
    const { width, height, surround, gap } = page;
    const { top, right, bottom, left } = this.margins.get(++this.pageCount)!;
    const matrix: Matrix = [1, 0, 0, 1, surround, surround];
    const spots: Spot[] = [];
    this.segments.at(gap === undefined ? -1 : 2 * gap + 1)!.push({
      width: width + 2 * surround,
      height: height + 2 * surround,
      body: boxAround(matrix, {
        x: left,
        y: top,
        width: width - left - right,
        height: height - top - bottom,
      }),
      spots,
    });
    for (const { target } of page.links) this.expect(target);
    for (const target of page.interaction?.destinations.values() ?? []) this.expect(target);
    const items = this.walk(page.items, matrix, spots);
    for (const annotation of page.interaction?.annotations ?? []) {
      const label = annotation.kind === 'note' ? annotation.note.text : annotation.input.name;
      spots.push(this.spotOf('picture', label, boxAround(matrix, annotation), annotation.origin));
    }
    return { ...page, items };
  }

  private spotOf(kind: Spot['kind'], label: string, box: Box, { location, record }: Origin): Spot {
    const scope = record instanceof Scope ? record : undefined;
    return { kind, label, ...box, place: this.placeOf(location), record: this.recordOf(scope) };
  }

  private walk(items: readonly Item[], matrix: Matrix, spots: Spot[]): Item[] {
    const note = (kind: Spot['kind'], label: string, box: Box, origin: Origin): void =>
      void spots.push(this.spotOf(kind, label, boxAround(matrix, box), origin));
    return items.flatMap((item): Item | [] => {
      const { x, y } = item;
      if ('outlines' in item) {
        const { kind, origin, width, height } = (item as OutlineItem).outlines;
        note('box', kind, { x, y, width, height }, origin);
        return [];
      }
      if (item.kind === 'layer')
        return { ...item, items: this.walk(item.items, within(matrix, x, y, item.transform), spots) };
      if (item.kind === 'text') {
        const { text, size, width, origin } = item;
        note('text', text, { x, y: y - size * ASCENT, width, height: size * TEXT_HEIGHT }, origin);
      } else if (item.kind === 'picture') note('picture', item.alt ?? '', item, item.origin);
      else if (item.kind === 'slot') {
        const uses = this.openSlots.get(item.slot) ?? [];
        this.openSlots.set(item.slot, [...uses, { spots, matrix: within(matrix, x, y) }]);
      }
      return item;
    });
  }

  private placeOf(location: Location): number {
    const key = describePlace(location);
    if (!this.places.has(key)) this.places.set(key, { index: this.places.size, location });
    return this.places.get(key)!.index;
  }

  /**
   * The record's index in the map. Scopes are copied during the merge, so the key is their `memory`, which the
   * copies share.
   */
  private recordOf(scope: Scope | undefined): number | undefined {
    if (!scope || (!scope.parent && Object.keys(scope.row).length === 0)) return undefined;
    const key = scope.memory;
    if (!this.records.has(key)) {
      const parent = this.recordOf(scope.parent);
      this.records.set(key, { index: this.records.size, scope, parent });
    }
    return this.records.get(key)!.index;
  }
}
