/**
 * Applies NEXT and SKIPIF to the region around them, or to the whole document. SKIPIF becomes the region's `where`.
 * NEXT, as on a page of labels, becomes its `batch`, with a `#with` around the content of each later record.
 */

import type { Location } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { call, marker, pathOf } from '../fields/syntax.js';
import {
  boxesIn,
  isBlankLine,
  isRegion,
  itemsIn,
  prints,
  type Block,
  type Item,
  type Marker,
  type Paragraph,
  type Row,
  type Story,
  type Value,
} from '../model.js';
import type { WordSource } from '../read/source.js';
import { valueOf } from '../read/xml.js';
import { isSilent } from './regions.js';

/** The name under which a document with no region of its own reads its table. */
const RECORDS = 'Records';

/** Collects the NEXT and SKIPIF fields of one region. */
class RegionRules {
  /** The index of the current record within one repeat of the region. */
  slot = 0;
  readonly skips: string[] = [];
  /** The fields that print the record number, which must be recomputed if one repeat takes several records. */
  readonly numbers: [Value, slot: number][] = [];
  private used = false;
  private advances = false;

  constructor(readonly name: string) {}

  next(): void {
    this.advances = this.used;
  }

  /** A NEXT counts when a field follows it, so that no record is passed over unprinted. */
  use(): void {
    if (this.advances) this.slot++;
    [this.used, this.advances] = [true, false];
  }

  /** The options to add to the region's opening marker. */
  get options(): string {
    const skip = this.skips.length > 1 ? call('or', ...this.skips) : this.skips[0];
    return `${skip ? ` where=${call('not', skip)}` : ''}${this.slot > 0 ? ` batch=${this.slot + 1}` : ''}`;
  }

  finish(): void {
    for (const [value, slot] of this.slot > 0 ? this.numbers : [])
      value.code = value.code.replace(
        '@number',
        call('add', call('mul', '@index', `${this.slot + 1}`), `${slot + 1}`),
      );
  }
}

/** The items, each followed by the items in its text boxes. */
const withBoxes = (items: readonly Item[]): Item[] =>
  items.flatMap((item) => [item, ...boxesIn([item]).flatMap(({ blocks }) => withBoxes(itemsIn(blocks)))]);

const isUnappliedRule = (item: Item): boolean => item.kind === 'rule' && item.does !== 'nothing';
const isNext = (item: Item): boolean => item.kind === 'rule' && item.does === 'next';
const readsData = ({ kind }: Item): boolean => kind === 'value' || kind === 'inline' || kind === 'marker';

/** Walks blocks in reading order, and binds the content after each NEXT to its record. */
class RecordRuleWalker {
  readonly openRegions = [new RegionRules(RECORDS)];

  constructor(
    private readonly source: WordSource,
    private readonly location: Location,
  ) {}

  private get rules(): RegionRules {
    return this.openRegions.at(-1)!;
  }

  blocks(blocks: readonly Block[]): Block[] {
    const result: Block[] = [];
    let group: Block[] = [];
    let depth = 0;
    const flush = (): void => {
      const items = withBoxes(itemsIn(group));
      const wrapped = group.every(isBlankLine) ? group : this.forSlot(group, items);
      for (const block of wrapped) result.push(block);
      group = [];
    };
    for (const block of blocks) {
      // A group that reached out of a frame would cut the frame in two.
      if (depth === 0 && this.frameOf(block) !== this.frameOf(group.at(-1))) flush();
      const items = withBoxes(itemsIn([block]));
      const hasRules = items.some(isUnappliedRule);
      const leads =
        block.kind === 'paragraph' && !items.slice(0, items.findLastIndex(isNext) + 1).some(prints);
      if (depth === 0 && hasRules && leads) {
        if (items.some(isNext)) flush();
        this.follow(items);
        if (!isSilent(block) || items.some(({ kind }) => kind === 'marker')) group.push(block);
      } else if (
        depth === 0 &&
        (hasRules ||
          block.kind === 'section' ||
          (isRegion(block) && this.rules.slot === 0) ||
          (isRegion(block) && block.role !== 'open'))
      ) {
        flush();
        result.push(this.enter(block));
      } else {
        if (block.kind === 'marker') depth = Math.max(0, depth + { open: 1, else: 0, close: -1 }[block.role]);
        if (!items.some(isNext)) this.follow(items);
        group.push(block);
      }
    }
    flush();
    return result;
  }

  private frameOf(block: Block | undefined): string | undefined {
    if (block?.kind !== 'paragraph') return undefined;
    return JSON.stringify(this.source.styles.paragraph(block.mark.properties).framePr);
  }

  private follow(items: readonly Item[]): void {
    for (const item of items) {
      if (item.kind !== 'rule') continue;
      if (item.does === 'next') this.rules.next();
      if (item.does === 'skip') this.rules.skips.push(item.test!);
      Object.assign(item, { does: 'nothing' });
    }
  }

  private forSlot<T>(nodes: T[], items: readonly Item[]): (T | Marker)[] {
    const { rules, location } = this;
    if (items.some(readsData)) rules.use();
    for (const item of items)
      if (item.kind === 'value' && item.plain === '@number') rules.numbers.push([item, rules.slot]);
    if (rules.slot === 0 || !items.some(prints)) return nodes;
    const path = `${pathOf(rules.name, location)}.[${rules.slot}]`;
    const [open, close] = [marker('open', `#with ${path}`, location), marker('close', '/with', location)];
    open.pair = close.pair = { open, close };
    return [open, ...nodes, close];
  }

  private enter<T extends Block | Row>(node: T): T {
    if (node.kind === 'paragraph') this.paragraph(node);
    else if (node.kind === 'table') node.rows.forEach((row) => this.enter(row));
    else if (node.kind === 'row') for (const cell of node.cells) cell.blocks = this.blocks(cell.blocks);
    else if (isRegion(node) && node.role === 'open') this.openRegions.push(new RegionRules(node.region!));
    else if (isRegion(node) && node.role === 'close' && this.openRegions.length > 1) {
      node.pair.open.code += this.rules.options;
      this.openRegions.pop()!.finish();
    }
    return node;
  }

  private paragraph(paragraph: Paragraph): void {
    const result: Item[] = [];
    let segment: Item[] = [];
    const flush = (): void => {
      const items = withBoxes(segment);
      this.follow(items);
      result.push(...this.forSlot(segment, items));
      segment = [];
    };
    for (const item of paragraph.items) {
      const holdsNext = withBoxes([item]).some(isNext);
      if (holdsNext) flush();
      if (!holdsNext || isNext(item)) segment.push(item);
      else {
        for (const box of boxesIn([item])) box.blocks = this.blocks(box.blocks);
        result.push(item);
      }
    }
    flush();
    paragraph.items = result;
  }
}

/**
 * Applies NEXT and SKIPIF to the body, and gives the markers that must stand around the whole document, if any. In
 * Word's "directory" kind of merge the records share pages, so there the markers go inside the body.
 */
export function applyRecordRules(body: Story, source: WordSource): [Marker, Marker] | undefined {
  const location = { file: source.report.file };
  const items = itemsIn(body.blocks);
  const isDirectory = valueOf(source.mailMerge, 'mainDocumentType') === 'catalog' && !items.some(isRegion);
  const walker = new RecordRuleWalker(source, location);
  if (withBoxes(items).some(isUnappliedRule)) body.blocks = walker.blocks(body.blocks);
  const rules = walker.openRegions[0]!;
  rules.finish();
  const isNamed = (name: string): boolean => looseName(name) === looseName(RECORDS);
  const isDeclared =
    source.options.sources.some(isNamed) &&
    !items.some((item) => isRegion(item) && isNamed(item.region ?? ''));
  if (rules.options === '' && !isDirectory && !isDeclared) return undefined;
  const form = isDirectory ? 'Table' : 'Group';
  const [open, close] = [
    marker('open', `${form}Start:${RECORDS}${rules.options}`, location),
    marker('close', `${form}End:${RECORDS}`, location),
  ];
  open.pair = close.pair = { open, close };
  if (!isDirectory) return [open, close];
  // A table cannot end a document, so the empty paragraph after one is no part of the entry.
  const isTail = isBlankLine(body.blocks.at(-2)) && body.blocks.at(-3)?.kind === 'table';
  body.blocks = [open, ...body.blocks.slice(0, isTail ? -2 : -1), close, body.blocks.at(-1)!];
  return undefined;
}
