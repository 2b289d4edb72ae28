/** The card that opens when something on a page is clicked, with its source line and its record's fields. */

import type { Field, Location, RecordData, Spot } from '../protocol.js';
import { boxElement, byId, describeRecord, element, refill } from './dom.js';
import { excerpt, placeButton, type OpenPlace } from './excerpt.js';
import { fieldRows } from './fields.js';
import { icon } from './icons.js';
import type { PageView } from './page-view.js';
import type { Viewer } from './viewer.js';

interface Hit {
  readonly pageView: PageView;
  readonly spot: Spot;
}

const loose = (text: string): string => text.toLowerCase().replace(/[_-]/g, '');

/** Whether a line of XML or code names this field. */
function names({ source = '' }: Location, { name }: Field): boolean {
  const expressions = loose(source.match(/\{.*?\}/g)?.join(' ') ?? '');
  const words: string[] = expressions.match(/(\[[^\]]*\]|[\p{L}\p{N}.])+/gu) ?? [];
  return words.some((word) => word === loose(name) || word.endsWith(`.${loose(name)}`));
}

/** Tells which line and which data made the thing that is clicked. */
export class ItemInspector {
  private readonly card = byId('inspector');
  private selected: Hit | undefined;
  private readonly marks = new Map<string, HTMLElement>();

  /** `open` takes the user to a place in the editor, and `follow` only scrolls there. */
  constructor(
    private readonly viewer: Viewer,
    private readonly open: OpenPlace,
    private readonly follow: OpenPlace,
  ) {
    viewer.root.addEventListener('click', (event) => {
      // Dragging selects text.
      if (getSelection()?.isCollapsed !== false) this.select(this.hitAt(event));
    });
    viewer.root.addEventListener('pointermove', (event) => this.mark('hovered', this.hitAt(event)));
    viewer.root.addEventListener('pointerleave', () => this.mark('hovered', undefined));
  }

  /** Moves to the next or previous text or picture. */
  step(by: 1 | -1): void {
    const hits = (this.viewer.shown?.pageViews ?? []).flatMap((pageView) =>
      pageView.map.spots.filter(({ kind }) => kind !== 'box').map((spot) => ({ pageView, spot })),
    );
    const at = hits.findIndex(({ spot }) => spot === this.selected?.spot);
    const hit = at < 0 ? hits.find(({ pageView }) => pageView.index >= this.viewer.current) : hits[at + by];
    if (!hit) return;
    this.select(hit);
    this.marks.get('selected')!.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  select(hit: Hit | undefined): void {
    this.selected = hit;
    this.mark('selected', hit);
    this.card.hidden = !hit;
    if (!hit) return;
    const { places, records } = this.viewer.shown!.pages;
    const { kind, label, place, record, width, height } = hit.spot;
    const location = places[place]!;
    const chain: RecordData[] = [];
    for (let at = record; at !== undefined; at = records[at]!.parent) chain.push(records[at]!);
    const title =
      kind === 'text'
        ? `“${label}”`
        : `${kind === 'box' ? label : 'picture'}, ${width.toFixed(1)} × ${height.toFixed(1)} pt`;
    const close = element(
      'button',
      { ariaLabel: 'Close', onclick: () => this.select(undefined) },
      icon('close'),
    );
    refill(this.card, [
      element('header', {}, element('strong', {}, title), placeButton(location, this.open), close),
      excerpt(location),
      ...this.dataOf(chain, location),
    ]);
    // The card keeps clear of what it describes.
    const { top, bottom } = this.viewer.root.getBoundingClientRect();
    this.card.classList.toggle(
      'high',
      this.marks.get('selected')!.getBoundingClientRect().top > (top + bottom) / 2,
    );
    this.follow(location);
  }

  /**
   * Lists all fields of the innermost record, with those that the source line names first. Of outer records, only
   * the named fields are listed.
   */
  private dataOf(chain: readonly RecordData[], location: Location): HTMLElement[] {
    const seen = new Set<string>();
    return chain.flatMap(({ info, fields }, depth) => {
      const named = fields.filter(
        (field) => field.kind !== 'list' && !seen.has(field.name) && names(location, field),
      );
      for (const { name } of fields) seen.add(name);
      const others =
        depth > 0 ? [] : fields.filter((field) => field.kind !== 'list' && !named.includes(field));
      const rows = fieldRows(named);
      for (const row of rows) row.classList.add('named');
      if (rows.length + others.length === 0 && !info) return [];
      const heading = `${depth > 0 ? 'in ' : ''}${info ? describeRecord(info) : 'the data'}`;
      return [element('h3', {}, heading), ...rows, ...fieldRows(others)];
    });
  }

  /** The smallest thing under the pointer. Text and pictures come before boxes. */
  private hitAt({ target, clientX, clientY }: MouseEvent): Hit | undefined {
    const pageView = this.viewer.shown?.pageViews.find(({ root }) => root.contains(target as Node));
    if (!pageView) return undefined;
    const { left, top } = pageView.root.getBoundingClientRect();
    const [across, down] = [(clientX - left) / this.viewer.scale, (clientY - top) / this.viewer.scale];
    const rank = ({ kind, width, height }: Spot): number => width * height * (kind === 'text' ? 0.01 : 1);
    const [spot] = pageView.map.spots
      .filter(
        ({ x, y, width, height }) => across >= x && across <= x + width && down >= y && down <= y + height,
      )
      .sort((one, other) => rank(one) - rank(other));
    return spot && { pageView, spot };
  }

  private mark(name: string, hit: Hit | undefined): void {
    this.marks.get(name)?.remove();
    if (hit) this.marks.set(name, hit.pageView.overlay.appendChild(boxElement(name, hit.spot)));
  }
}
