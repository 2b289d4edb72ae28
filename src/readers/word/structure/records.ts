import type { Location } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { call, marker, pathOf } from '../fields/syntax.js';
import { boxesIn, isBlankLine, isRegion, itemsIn, prints } from '../model.js';
import type { Block, Item, Marker, Paragraph, Row, Story, Value } from '../model.js';
import type { Source } from '../read/source.js';
import { valueOf } from '../read/xml.js';
import { isSilent } from './regions.js';

/** NEXT and SKIPIF, which choose the records of the region around them, or those of the whole document. */

/** The name under which a document with no region of its own reads its table. */
const RECORDS = 'Records';

class Pass {
  /** How many records lie before the current one in a repeat. */
  slot = 0;
  readonly skips: string[] = [];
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

/** Each text box is followed by what it holds. */
const withBoxes = (items: readonly Item[]): Item[] =>
  items.flatMap((item) => [item, ...boxesIn([item]).flatMap(({ blocks }) => withBoxes(itemsIn(blocks)))]);

const isPending = (item: Item): boolean => item.kind === 'rule' && item.does !== 'nothing';
const isNext = (item: Item): boolean => item.kind === 'rule' && item.does === 'next';
const readsData = ({ kind }: Item): boolean => kind === 'value' || kind === 'inline' || kind === 'marker';

class Walker {
  readonly passes = [new Pass(RECORDS)];

  constructor(
    private readonly source: Source,
    private readonly location: Location,
  ) {}

  private get pass(): Pass {
    return this.passes.at(-1)!;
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
      const hasRules = items.some(isPending);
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
          (isRegion(block) && this.pass.slot === 0) ||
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
      if (item.does === 'next') this.pass.next();
      if (item.does === 'skip') this.pass.skips.push(item.test!);
      Object.assign(item, { does: 'nothing' });
    }
  }

  private forSlot<T>(nodes: T[], items: readonly Item[]): (T | Marker)[] {
    const { pass, location } = this;
    if (items.some(readsData)) pass.use();
    for (const item of items)
      if (item.kind === 'value' && item.plain === '@number') pass.numbers.push([item, pass.slot]);
    if (pass.slot === 0 || !items.some(prints)) return nodes;
    const path = `${pathOf(pass.name, location)}.[${pass.slot}]`;
    const [open, close] = [marker('open', `#with ${path}`, location), marker('close', '/with', location)];
    open.pair = close.pair = { open, close };
    return [open, ...nodes, close];
  }

  private enter<T extends Block | Row>(node: T): T {
    if (node.kind === 'paragraph') this.paragraph(node);
    else if (node.kind === 'table') node.rows.forEach((row) => this.enter(row));
    else if (node.kind === 'row') for (const cell of node.cells) cell.blocks = this.blocks(cell.blocks);
    else if (isRegion(node) && node.role === 'open') this.passes.push(new Pass(node.region!));
    else if (isRegion(node) && node.role === 'close' && this.passes.length > 1) {
      node.pair.open.code += this.pass.options;
      this.passes.pop()!.finish();
    }
    return node;
  }

  private paragraph(paragraph: Paragraph): void {
    const result: Item[] = [];
    let stretch: Item[] = [];
    const flush = (): void => {
      const items = withBoxes(stretch);
      this.follow(items);
      result.push(...this.forSlot(stretch, items));
      stretch = [];
    };
    for (const item of paragraph.items) {
      const holdsNext = withBoxes([item]).some(isNext);
      if (holdsNext) flush();
      if (!holdsNext || isNext(item)) stretch.push(item);
      else {
        for (const box of boxesIn([item])) box.blocks = this.blocks(box.blocks);
        result.push(item);
      }
    }
    flush();
    paragraph.items = result;
  }
}

/** Gives the markers that must stand around the whole document, if any must. `isDirectory` records share pages. */
export function chooseRecords(body: Story, source: Source): [Marker, Marker] | undefined {
  const location = { file: source.report.file };
  const items = itemsIn(body.blocks);
  const isDirectory = valueOf(source.mailMerge, 'mainDocumentType') === 'catalog' && !items.some(isRegion);
  const walker = new Walker(source, location);
  if (withBoxes(items).some(isPending)) body.blocks = walker.blocks(body.blocks);
  const pass = walker.passes[0]!;
  pass.finish();
  const isNamed = (name: string): boolean => looseName(name) === looseName(RECORDS);
  const isDeclared =
    source.options.sources.some(isNamed) &&
    !items.some((item) => isRegion(item) && isNamed(item.region ?? ''));
  if (pass.options === '' && !isDirectory && !isDeclared) return undefined;
  const form = isDirectory ? 'Table' : 'Group';
  const [open, close] = [
    marker('open', `${form}Start:${RECORDS}${pass.options}`, location),
    marker('close', `${form}End:${RECORDS}`, location),
  ];
  open.pair = close.pair = { open, close };
  if (!isDirectory) return [open, close];
  // A table cannot end a document, so the empty paragraph after one is no part of the entry.
  const isTail = isBlankLine(body.blocks.at(-2)) && body.blocks.at(-3)?.kind === 'table';
  body.blocks = [open, ...body.blocks.slice(0, isTail ? -2 : -1), close, body.blocks.at(-1)!];
  return undefined;
}
