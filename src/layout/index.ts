/**
 * Layout turns the merged nodes into pages of positioned items, in one forward pass. Start at `Paginator.run`,
 * which walks the sections and has `composePage` build each page. `fit.ts` has the contract that all layout
 * functions follow, and `block.ts` hands each kind of block to its own code.
 *
 * A finished page leaves at once. A line with a late value leaves a numbered slot, whose content follows later. A
 * table of contents that precedes what it lists leaves a gap in the page order, filled when its record ends.
 *
 * Look-ahead is bounded: one page for keep rules and last-page footers, 200 rows for `auto` columns, 100 items for
 * a list's indent, 100 blocks for a box's automatic width, and 12 blocks around a table of contents.
 */

import type { Warning } from '../base/diagnostics.js';
import { Lazy, waiting } from '../base/pending.js';
import type { MergedDocument, PageSetup, RecordEdge, Section } from '../model/nodes.js';
import type { Output, Page, PageLabel } from '../model/page.js';
import { BLOCKS } from './block.js';
import { PageCanvas } from './canvas.js';
import { LayoutContext, type ImageServices, type Outliner } from './context.js';
import type { Typesetter } from './inline/typesetter.js';
import { styleOf } from './pages/columns.js';
import { surroundOf } from './pages/crop-marks.js';
import { DeferredLines } from './pages/deferred-lines.js';
import { composePage, type BodyPosition } from './pages/index.js';
import { interactionOf } from './pages/interaction.js';
import { checkIds, linksOf, recordMarks } from './pages/marks.js';
import { PageCounter } from './pages/page-counter.js';
import { PageFacts } from './pages/page-facts.js';
import { firstPageRun, type PageRun } from './pages/page-runs.js';
import { RecordState } from './pages/record-state.js';
import type { Tagger } from './tags/index.js';
import { plainText } from './title-numbering.js';

const importedPages = new Lazy(() => import('./imported-pages/index.js'));

/** What the caller of layout supplies. */
export interface LayoutServices {
  readonly typesetter: Typesetter;
  readonly images: ImageServices;
  readonly outline?: Outliner | undefined;
  readonly tagger?: Tagger | undefined;
  warn(warning: Warning): void;
  /** Called once for each page, before it is laid out. It gives the page's size and margins. */
  startPage(section: Section, number: number): PageSetup;
}

/** A promise means that layout goes on once it has settled. */
type Steps<T = void> = Generator<Output | Promise<unknown>, T, void>;

/** A table of contents that precedes what it lists. It is laid out at the end of its record, into gap number `gap`. */
interface FrontToc {
  readonly position: BodyPosition;
  readonly gap: number;
  readonly onRecto: boolean;
  /** The slot to which its bookmarks point. */
  readonly slot: number | undefined;
}

/** Turns a document's parts into pages, in one forward pass. */
export class Paginator {
  private record = new RecordState(undefined);
  private readonly documentPages = new PageCounter();
  private readonly frontTocs = new Map<RecordState, FrontToc[]>();
  private readonly deferred: DeferredLines;
  /** The number of pages laid out so far. */
  private produced = 0;
  private gaps = 0;
  /** The next page is a recto: the front of the paper. The pages of a `FrontToc` do not change this. */
  private onRecto = true;
  /** Something depends on odd and even pages, so a `FrontToc` is padded to an even number of them. */
  private sidesMatter = false;
  /** The template has chosen how some pages are numbered. */
  private labelled = false;
  /** The last section whose `page-start` has been applied. */
  private restarted: Section | undefined;
  /** The parts before this one have been dealt with. */
  private part = 0;

  constructor(
    private readonly document: MergedDocument,
    private readonly services: LayoutServices,
  ) {
    this.deferred = new DeferredLines(services.warn);
  }

  *run(): Steps {
    const { parts } = this.document;
    for (;;) {
      parts.release?.(this.part);
      const part = yield* waiting(() => parts.at(this.part));
      if (!part) break;
      if (part.kind === 'section') yield* this.layoutSection(part);
      else yield* this.crossRecordEdge(part);
      this.part++;
    }
    this.documentPages.end();
    yield* this.endRecord();
  }

  /** Passes the start or the end of a record. */
  private *crossRecordEdge({ kind, restarts, reached }: RecordEdge): Steps {
    if (restarts && kind === 'record-start') this.record = new RecordState(this.record);
    if (restarts && kind === 'record-end') yield* this.endRecord();
    reached?.();
  }

  /** Lays out the tables of contents that waited for this record, and settles its late values. */
  private *endRecord(): Steps {
    const { record } = this;
    for (const frontToc of this.frontTocs.get(record) ?? []) {
      const first = this.produced;
      yield* this.layoutPageRun(frontToc.position, frontToc);
      if (frontToc.slot !== undefined)
        yield { kind: 'late-destination', slot: frontToc.slot, destination: { page: first, y: 0 } };
      if (this.sidesMatter && (this.produced - first) % 2 === 1)
        yield this.blankPage(frontToc.position.pageRun.section, frontToc);
    }
    this.frontTocs.delete(record);
    record.end();
    checkIds(record, this.services.warn);
    this.record = record.outer ?? record;
    yield* this.flush();
  }

  /** Yields the lines and link targets that have become known. */
  private *flush(): Steps {
    for (const step of this.deferred.ready.splice(0)) {
      for (let output = yield* waiting(step); output; output = yield* waiting(step)) yield output;
    }
  }

  private firstPageRunOf(section: Section): PageRun {
    const pageRun = firstPageRun(section, this.document.contents.size > 0);
    return section.importedPdf
      ? importedPages.get().withImportedPages(pageRun, this.services.images)
      : pageRun;
  }

  private *layoutSection(section: Section): Steps {
    let pageRun: PageRun | undefined = yield* waiting(() => this.firstPageRunOf(section));
    while (pageRun) {
      const position: BodyPosition = { part: this.part, pageRun, resume: undefined };
      if (pageRun.opensSection && pageRun.section.start === 'odd-page')
        yield* this.skipToRecto(pageRun.section);
      const isFrontToc: boolean =
        pageRun.contents !== undefined && !(yield* waiting(() => this.endsRecord(position)));
      const last: PageRun = isFrontToc ? pageRun : yield* this.layoutPageRun(position, undefined);
      if (isFrontToc) yield* this.leaveTocGap(position);
      pageRun = yield* waiting(() => last.next());
    }
  }

  /** Whether nothing follows this page run in its record. */
  private endsRecord({ part, pageRun }: BodyPosition): boolean {
    const next = pageRun.next() ? pageRun.section : this.document.parts.at(part + 1);
    return !next || (next.kind === 'record-end' && next.restarts);
  }

  /** Leaves a gap for a table of contents. The bookmarks of its own headings are made now, to keep them in order. */
  private *leaveTocGap(position: BodyPosition): Steps {
    const titles = position.pageRun.contents!.flatMap((block) =>
      block.kind === 'paragraph' && block.title && block.title.bookmark !== false
        ? [{ title: block.title.bookmark ?? plainText(block.content).trim(), level: block.title.level }]
        : [],
    );
    const slot = titles.length > 0 ? this.deferred.newSlot() : undefined;
    this.frontTocs.set(this.record, [
      ...(this.frontTocs.get(this.record) ?? []),
      { position, gap: this.gaps++, onRecto: this.onRecto, slot },
    ]);
    yield { kind: 'gap' };
    for (const title of titles) yield { kind: 'bookmark', ...title, target: slot! };
  }

  /**
   * The continuous section that goes on the same page after a finished page run, if any. Starts and ends of records
   * that share pages may lie between.
   */
  private continuation({ part, pageRun }: BodyPosition): BodyPosition | undefined {
    if (pageRun.contents || pageRun.next() || pageRun.section.importedPdf?.kind === 'pages') return undefined;
    for (let index = part + 1; ; index++) {
      const next = this.document.parts.at(index);
      if (next?.kind !== 'section') {
        if (!next || next.restarts) return undefined;
        continue;
      }
      const renumbered = (next.pageStart ?? next.pageNumbering ?? next.pagePrefix) !== undefined;
      const following = next.start === 'continuous' && !renumbered ? this.firstPageRunOf(next) : undefined;
      const { width, height } = pageRun.section.setup;
      const samePaper = following?.section.setup.width === width && following.section.setup.height === height;
      return samePaper && !following.contents
        ? { part: index, pageRun: following, resume: undefined }
        : undefined;
    }
  }

  /** Lays out a page run and the continuous sections after it, and returns the last of them. */
  private *layoutPageRun(start: BodyPosition, frontToc: FrontToc | undefined): Steps<PageRun> {
    const { record, services } = this;
    const firstPage = this.produced;
    const section = start.pageRun.counter ?? new PageCounter();
    const pages = this.counterFor(start.pageRun, frontToc);
    section.style = pages.style;
    section.prefix = pages.prefix;
    const counters = { record: pages, section, document: frontToc ? pages : this.documentPages };
    let from = start;
    let setup: PageSetup | undefined;
    for (let first = start.pageRun.opensSection; ;) {
      const facts = new PageFacts(
        record,
        counters,
        frontToc ? frontToc.onRecto === ((this.produced - firstPage) % 2 === 0) : this.onRecto,
        styleOf(from.pageRun.section).locale,
      );
      const own = from.pageRun.section;
      const request = {
        from,
        first,
        setup: (setup ??= services.startPage(own, this.produced + 1)),
        continuation: (at: BodyPosition) => this.continuation(at),
      };
      let canvas!: PageCanvas;
      const composed = yield* waiting(() =>
        composePage(
          new LayoutContext(
            (canvas = new PageCanvas()),
            facts,
            services.typesetter,
            services.images,
            BLOCKS,
            services.outline,
            services.tagger,
          ),
          request,
        ),
      );
      const { reached, done, underlay } = composed;
      this.sidesMatter ||= facts.usedSides;

      if (composed.placed) {
        const lists = (state: RecordState): boolean =>
          !start.pageRun.contents &&
          (this.document.contents.has(state.outer ? 'record' : 'document') ||
            (state === record && this.document.contents.size > 0));
        const bookmarks = recordMarks(
          canvas.marks,
          { facts, index: this.produced, frontToc: frontToc !== undefined, lists },
          services.warn,
        );
        const label = this.count(frontToc, section);
        if (done) yield* waiting(() => this.endCounts(reached, section, frontToc));
        for (const mark of canvas.marks) {
          if (mark.kind === 'late' && !(yield* waiting(() => this.deferred.trySet(mark.line))))
            this.deferred.defer(mark.line);
        }
        const links = linksOf(canvas.marks, record, this.deferred);
        const interaction = interactionOf(canvas.marks, {
          size: setup,
          record,
          deferred: this.deferred,
          settings: this.document.settings,
          warn: services.warn,
        });
        yield pageOf(
          own,
          setup,
          { items: composed.items, links, interaction, label, imported: underlay?.annotations },
          frontToc,
        );
        if (underlay?.bookmarks) yield* underlay.bookmarks(this.produced - 1);
        yield* bookmarks;
        yield* this.flush();
        [setup, first] = [undefined, false];
      }
      if (!frontToc) yield* this.catchUp(reached.part);
      if (done) return reached.pageRun;
      reached.resume?.release();
      from = reached;
      if (composed.forced === 'odd-page' && !frontToc) yield* this.skipToRecto(own, section);
      else if (!composed.placed) yield this.blankPage(own, frontToc, section);
    }
  }

  /** Moves on to `part`, past the sections and the starts and ends of records that the latest page held. */
  private *catchUp(part: number): Steps {
    for (; this.part < part; this.part++) {
      const passed = this.document.parts.at(this.part)!;
      if (passed.kind !== 'section') yield* this.crossRecordEdge(passed);
    }
    this.document.parts.release?.(this.part);
  }

  /** The record's page counter, restarted and styled as the section asks. */
  private counterFor({ section }: PageRun, frontToc: FrontToc | undefined): PageCounter {
    const { record } = this;
    const { pageStart, pageNumbering, pagePrefix } = section;
    if (frontToc) return record.frontTocPages;
    const restarts = pageStart !== undefined && this.restarted !== section;
    if (restarts) {
      record.pages.end();
      record.pages = new PageCounter(pageStart - 1);
      this.restarted = section;
    }
    record.pages.style = pageNumbering ?? '1';
    record.pages.prefix = pagePrefix ?? '';
    this.labelled ||= restarts || pageNumbering !== undefined || pagePrefix !== undefined;
    return record.pages;
  }

  /** Ends the page counts that stop at this page, so that the page can print them without deferring a line. */
  private endCounts(reached: BodyPosition, section: PageCounter, frontToc: FrontToc | undefined): void {
    const ends = !frontToc && this.endsRecord(reached);
    if (!reached.pageRun.counter || !reached.pageRun.next()) section.end();
    if (ends) this.record.pages.end();
    if (ends && !this.record.outer) this.documentPages.end();
  }

  /** Counts a page in its section, records and document, and returns the label that viewers show for it. */
  private count(
    frontToc: FrontToc | undefined,
    section: PageCounter | undefined,
    from = this.record,
  ): PageLabel {
    // Viewers show the numbers that the contents list.
    let listed = from;
    if (this.frontTocs.size > 0) while (!this.frontTocs.has(listed) && listed.outer) listed = listed.outer;
    const own = frontToc ? from.frontTocPages : listed.pages;
    this.produced++;
    if (section) section.last++;
    if (frontToc) own.last++;
    else {
      for (let record: RecordState | undefined = from; record; record = record.outer) {
        record.pages.last++;
        record.hasPages = true;
      }
      this.documentPages.last++;
      this.onRecto = !this.onRecto;
    }
    return {
      number: own.last,
      style: own.style,
      prefix: own.prefix,
      chosen: this.labelled || frontToc !== undefined,
    };
  }

  private *skipToRecto(section: Section, counter?: PageCounter): Steps {
    this.sidesMatter = true;
    if (!this.onRecto) yield this.blankPage(section, undefined, counter);
  }

  /** An empty page for the back of the paper. One before a record's first page is not part of that record. */
  private blankPage(section: Section, frontToc: FrontToc | undefined, counter?: PageCounter): Page {
    let holder = this.record;
    while (!frontToc && !holder.hasPages && holder.outer) holder = holder.outer;
    const setup = this.services.startPage(section, this.produced + 1);
    return pageOf(
      section,
      setup,
      { items: [], links: [], label: this.count(frontToc, counter, holder) },
      frontToc,
    );
  }
}

function pageOf(
  section: Section,
  { width, height }: PageSetup,
  {
    items,
    links,
    interaction,
    label,
    imported,
  }: Pick<Page, 'items' | 'links' | 'interaction' | 'label' | 'imported'>,
  frontToc: FrontToc | undefined,
): Page {
  return {
    kind: 'page',
    width,
    height,
    bleed: section.bleed,
    surround: surroundOf(section),
    items,
    links,
    interaction,
    imported,
    label,
    gap: frontToc?.gap,
  };
}
