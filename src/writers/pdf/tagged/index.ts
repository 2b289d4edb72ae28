/**
 * Writes tagged PDF, which tells a screen reader the structure of a document, for PDF/UA. Start at
 * `TaggedPages.paint`. Layout puts a tag item before and after each element's content, saying only whether the
 * element began earlier or goes on. This folder joins those parts, marks the content, and writes each element with
 * the page on which it ends.
 *
 * A late line is one that waits for a late value, and its slot is the place that it leaves on the page. Layout sets
 * it once with guesses, which gives its tags, and each of its pieces becomes a form XObject of its own.
 */
import { NumberList } from '../../../base/number-list.js';
import { inReadingOrder, type Item, type Rectangle, type SlotItem } from '../../../model/items.js';
import { compose, IDENTITY, type Matrix } from '../../../model/matrix.js';
import type { Link, Page } from '../../../model/page.js';
import type { Tag } from '../../../model/tags.js';
import { paintFills, paintStrokes } from '../boxes.js';
import { ByteWriter } from '../byte-writer.js';
import type { ContentPainter } from '../content.js';
import type { PdfFile } from '../file.js';
import type { ContentResources } from '../resources.js';
import { real, textString } from '../syntax.js';
import { TextObject } from '../text.js';
import { linkTexts, piecesOf } from './late-lines.js';
import { ARTIFACT, StructureTree } from './structure.js';

/**
 * A late line's first two forms hold its artifacts (decoration that is not read): one under its content, one over it.
 */
const ARTIFACT_FORMS = 2;

/** A content stream being written. `matrix` leads to the page's own space. */
interface TaggedStream {
  readonly out: ByteWriter;
  readonly resources: ContentResources;
  readonly matrix: Matrix;
  /** Paints the float that is anchored at a tag, if there is one. */
  reach(tag: Tag | undefined): void;
}

function boxOf({ x, y, width, height }: Rectangle, [a, b, c, d, e, f]: Matrix): string {
  const [left, bottom] = [a * x + c * y + e, b * x + d * y + f];
  const reach = (pick: (...values: number[]) => number): number[] => [
    left + pick(0, a * width) + pick(0, c * height),
    bottom + pick(0, b * width) + pick(0, d * height),
  ];
  return [...reach(Math.min), ...reach(Math.max)]
    .map((value) => real(Math.round(value * 100) / 100))
    .join(' ');
}

/** Paints pages as tagged PDF (ISO 32000-1, 14.8): everything is either an element's content or an artifact. */
export class TaggedPages {
  readonly structure: StructureTree;
  private readonly spareWriters: ByteWriter[] = [];
  /** By slot: the object number of its first form, and their count. Both are 0 if the line is an artifact. */
  private readonly firstForms = new NumberList();
  private readonly formCounts = new NumberList();
  /** By slot: the descriptions of links that wait for its text. */
  private readonly waiting = new Map<number, { readonly index: number; readonly id: number }[]>();
  /** For each link on this page that has no description of its own: its text, as a PDF object. */
  private readonly descriptions = new Map<Tag, string>();

  constructor(
    private readonly file: PdfFile,
    private readonly painter: ContentPainter,
  ) {
    this.structure = new StructureTree(file);
  }

  /** The layers of a page are tagged in the order of reading, and then stacked in that of painting. */
  paint(page: Page, id: number, out: ByteWriter, resources: ContentResources): void {
    const { items, surround, height } = page;
    const matrix: Matrix = [1, 0, 0, -1, surround, height + surround];
    const { layers, floats } = inReadingOrder(items);
    const painted = new Map<Item, Uint8Array>();
    const paintLayer = (layer: Item): void => {
      const own = this.spareWriters.pop() ?? new ByteWriter();
      this.paintList([layer], { out: own, resources, matrix, reach });
      painted.set(layer, own.view().slice());
      this.spareWriters.push(own.clear());
    };
    const reach = (tag: Tag | undefined): void => void (floats.has(tag) && paintLayer(floats.get(tag)!));
    this.structure.startPage(id, page.gap);
    layers.forEach(paintLayer);
    for (const item of items) out.append(painted.get(item)!);
    this.descriptions.clear();
    if (page.links.some(({ tag }) => tag?.alt === undefined)) this.describeReferences(items);
  }

  /** The entries that a link's annotation needs. */
  link({ tag }: Link, id: number): string {
    const description = tag!.alt === undefined ? this.descriptions.get(tag!) : textString(tag!.alt);
    return `/Contents ${description}${this.structure.annotate(tag!, id)}`;
  }

  /**
   * The items of each form of a late line, with its object number. Undefined if the line is an artifact, and so one
   * form.
   */
  lateForms(slot: number, items: readonly Item[]): [number, readonly Item[]][] | undefined {
    const described = this.waiting.get(slot);
    const texts = described ? [...linkTexts(items).values()] : [];
    for (const { index, id } of described ?? []) this.file.object(textString(texts[index] ?? '?'), id);
    this.waiting.delete(slot);
    const first = this.firstForms.at(slot);
    if (first === 0) return undefined;
    const { sequence, under, over } = piecesOf(items);
    const forms = [
      under,
      over,
      ...sequence.filter((piece): piece is readonly Item[] => Array.isArray(piece)),
    ];
    const count = Math.max(ARTIFACT_FORMS, this.formCounts.at(slot));
    return Array.from({ length: count }, (_, index) => [
      first + index,
      index === count - 1 ? forms.slice(index).flat() : (forms[index] ?? []),
    ]);
  }

  private describeReferences(items: readonly Item[]): void {
    const texts = linkTexts(items, (tag, slot, index) => {
      const id = this.file.reserve();
      this.waiting.set(slot, [...(this.waiting.get(slot) ?? []), { index, id }]);
      this.descriptions.set(tag, `${id} 0 R`);
    });
    for (const [tag, text] of texts) this.descriptions.set(tag, textString(text.trim()));
  }

  private paintList(items: readonly Item[], target: TaggedStream): void {
    const { structure, painter } = this;
    const { out, resources } = target;
    let text: TextObject | undefined;
    let marked = false;
    this.paintArtifacts(paintFills, 'fill', items, target);
    for (const item of items) {
      if (item.kind === 'fill' || item.kind === 'stroke') continue;
      if (item.kind === 'text') {
        text ??= new TextObject(out, resources, painter.fonts);
        if (!marked) out.ascii(structure.mark());
        marked = true;
        text.show(item);
        continue;
      }
      if (marked) out.ascii('EMC\n');
      marked = false;
      if (item.kind === 'tag') {
        this.enterOrLeave(item.tag);
        target.reach(item.tag);
        continue;
      }
      text?.end();
      text = undefined;
      if (item.kind === 'layer') {
        const matrix = compose(
          compose(target.matrix, [1, 0, 0, 1, item.x, item.y]),
          item.transform ?? IDENTITY,
        );
        painter.inLayer(item, out, () => this.paintList(item.items, { ...target, matrix }));
      } else if (item.kind === 'slot' && !structure.inArtifact) this.paintLateLine(item, target);
      else {
        if (item.kind === 'picture') structure.locate(boxOf(item, target.matrix));
        out.ascii(structure.mark());
        painter.paint([item], out, resources);
        out.ascii('EMC\n');
      }
    }
    if (marked) out.ascii('EMC\n');
    text?.end();
    this.paintArtifacts(paintStrokes, 'stroke', items, target);
  }

  private enterOrLeave(tag: Tag | undefined): void {
    if (tag) this.structure.enter(tag);
    else this.structure.leave();
  }

  private paintArtifacts(
    paint: typeof paintFills,
    kind: Item['kind'],
    items: readonly Item[],
    { out, resources }: TaggedStream,
  ): void {
    if (!items.some((item) => item.kind === kind)) return;
    paint(items, out.ascii(ARTIFACT), resources);
    out.ascii('EMC\n');
  }

  /**
   * Each piece of a late line is a form of its own, marked where the page draws it. Marks inside a form would do
   * too, but several readers cannot follow them.
   */
  private paintLateLine(
    { x, y, slot, draft = [] }: SlotItem,
    { out, resources, matrix }: TaggedStream,
  ): void {
    const { sequence } = piecesOf(draft);
    const count = ARTIFACT_FORMS + sequence.filter(Array.isArray).length;
    const [first] = Array.from({ length: count }, () => this.file.reserve()) as [number];
    this.firstForms.set(slot, first);
    this.formCounts.set(slot, count);
    const draw = (mark: string, form: number): void => {
      out.ascii(`${mark}q 1 0 0 1 `).number(x).number(-y);
      out.ascii(`cm${resources.name('XObject', form)} Do Q EMC\n`);
    };
    draw(ARTIFACT, first);
    let next = first + ARTIFACT_FORMS;
    for (const piece of sequence) {
      if ('kind' in piece) this.enterOrLeave(piece.tag);
      else {
        if (piece[0]!.kind === 'picture')
          this.structure.locate(boxOf(piece[0]!, compose(matrix, [1, 0, 0, 1, x, y])));
        draw(this.structure.mark(), next++);
      }
    }
    draw(ARTIFACT, first + 1);
  }
}
