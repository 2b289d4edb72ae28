import type { Warning } from '../../base/diagnostics.js';
import type { MergedDocument, PageSetup, RecordEdge, Section } from '../../model/nodes.js';
import type { Output, Page, PageLabel } from '../../model/page.js';
import { Lazy, waiting } from '../../base/pending.js';
import { BLOCKS } from '../block.js';
import { Canvas } from '../canvas.js';
import { Context, type Images, type Outliner } from '../context.js';
import type { Typesetter } from '../inline/typesetter.js';
import { plainText } from '../numbering.js';
import type { Tagger } from '../tags/tagger.js';
import { composePage, type Position } from './compose.js';
import { PageCounter } from './counters.js';
import { surroundOf } from './crop-marks.js';
import { interactionOf } from './interaction.js';
import { checkIds, linksOf, recordMarks } from './marks.js';
import { PageFacts } from './page-facts.js';
import { Postponed } from './postponed.js';
import { RecordState } from './record-state.js';
import { firstStretch, type Stretch } from './stretches.js';

const existingPages = new Lazy(() => import('../existing/index.js'));

export interface LayoutServices {
  readonly typesetter: Typesetter;
  readonly images: Images;
  readonly outline?: Outliner | undefined;
  readonly tagger?: Tagger | undefined;
  warn(warning: Warning): void;
  /** Called once for each page, before it is laid out. It gives the page's size and margins. */
  startPage(section: Section, number: number): PageSetup;
}

/** A promise means that layout goes on once it has settled. */
type Steps<T = void> = Generator<Output | Promise<unknown>, T, void>;

/** Contents in front, which wait for the end of their record. */
interface Front {
  readonly position: Position;
  readonly gap: number;
  readonly onFront: boolean;
  /** The slot to which its bookmarks point. */
  readonly slot: number | undefined;
}

/** Turns a document's parts into pages, in one forward pass. */
export class Paginator {
  private record = new RecordState(undefined);
  private readonly documentPages = new PageCounter();
  private readonly fronts = new Map<RecordState, Front[]>();
  private readonly postponed: Postponed;
  private produced = 0;
  private gaps = 0;
  /** The next page of the body is the front of a sheet. Contents in front do not change this. */
  private onFront = true;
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
    this.postponed = new Postponed(services.warn);
  }

  *run(): Steps {
    const { parts } = this.document;
    for (;;) {
      parts.release?.(this.part);
      const part = yield* waiting(() => parts.at(this.part));
      if (!part) break;
      if (part.kind === 'section') yield* this.layoutSection(part);
      else yield* this.cross(part);
      this.part++;
    }
    this.documentPages.end();
    yield* this.endRecord();
  }

  private *cross({ kind, restarts, reached }: RecordEdge): Steps {
    if (restarts && kind === 'record-start') this.record = new RecordState(this.record);
    if (restarts && kind === 'record-end') yield* this.endRecord();
    reached?.();
  }

  private *endRecord(): Steps {
    const { record } = this;
    for (const front of this.fronts.get(record) ?? []) {
      const first = this.produced;
      yield* this.layoutStretch(front.position, front);
      if (front.slot !== undefined)
        yield { kind: 'late-destination', slot: front.slot, destination: { page: first, y: 0 } };
      if (this.sidesMatter && (this.produced - first) % 2 === 1)
        yield this.blankPage(front.position.stretch.section, front);
    }
    this.fronts.delete(record);
    record.end();
    checkIds(record, this.services.warn);
    this.record = record.outer ?? record;
    yield* this.flush();
  }

  private *flush(): Steps {
    for (const step of this.postponed.ready.splice(0)) {
      for (let output = yield* waiting(step); output; output = yield* waiting(step)) yield output;
    }
  }

  private stretchOf(section: Section): Stretch {
    const stretch = firstStretch(section, this.document.contents.size > 0);
    return section.existing ? existingPages.get().withExistingPages(stretch, this.services.images) : stretch;
  }

  private *layoutSection(section: Section): Steps {
    let stretch: Stretch | undefined = yield* waiting(() => this.stretchOf(section));
    while (stretch) {
      const position: Position = { part: this.part, stretch, resume: undefined };
      if (stretch.opensSection && stretch.section.start === 'odd-page')
        yield* this.turnToFront(stretch.section);
      const inFront: boolean =
        stretch.contents !== undefined && !(yield* waiting(() => this.endsRecord(position)));
      const last: Stretch = inFront ? stretch : yield* this.layoutStretch(position, undefined);
      if (inFront) yield* this.holdPlace(position);
      stretch = yield* waiting(() => last.next());
    }
  }

  private endsRecord({ part, stretch }: Position): boolean {
    const next = stretch.next() ? stretch.section : this.document.parts.at(part + 1);
    return !next || (next.kind === 'record-end' && next.restarts);
  }

  private *holdPlace(position: Position): Steps {
    const titles = position.stretch.contents!.flatMap((block) =>
      block.kind === 'paragraph' && block.title && block.title.bookmark !== false
        ? [{ title: block.title.bookmark ?? plainText(block.content).trim(), level: block.title.level }]
        : [],
    );
    const slot = titles.length > 0 ? this.postponed.newSlot() : undefined;
    this.fronts.set(this.record, [
      ...(this.fronts.get(this.record) ?? []),
      { position, gap: this.gaps++, onFront: this.onFront, slot },
    ]);
    yield { kind: 'gap' };
    for (const title of titles) yield { kind: 'bookmark', ...title, target: slot! };
  }

  /** The continuous section after a finished stretch. The edges of records that share pages lie between. */
  private follower({ part, stretch }: Position): Position | undefined {
    if (stretch.contents || stretch.next() || stretch.section.existing?.kind === 'pages') return undefined;
    for (let index = part + 1; ; index++) {
      const next = this.document.parts.at(index);
      if (next?.kind !== 'section') {
        if (!next || next.restarts) return undefined;
        continue;
      }
      const renumbered = (next.pageStart ?? next.pageNumbering ?? next.pagePrefix) !== undefined;
      const following = next.start === 'continuous' && !renumbered ? this.stretchOf(next) : undefined;
      const { width, height } = stretch.section.setup;
      const samePaper = following?.section.setup.width === width && following.section.setup.height === height;
      return samePaper && !following.contents
        ? { part: index, stretch: following, resume: undefined }
        : undefined;
    }
  }

  /** Lays out a stretch and the continuous sections after it, and returns the last of them. */
  private *layoutStretch(start: Position, front: Front | undefined): Steps<Stretch> {
    const { record, services } = this;
    const firstPage = this.produced;
    const section = start.stretch.counter ?? new PageCounter();
    const pages = this.counterFor(start.stretch, front);
    section.style = pages.style;
    section.prefix = pages.prefix;
    const counters = { record: pages, section, document: front ? pages : this.documentPages };
    let from = start;
    let setup: PageSetup | undefined;
    for (let first = start.stretch.opensSection; ;) {
      const facts = new PageFacts(
        record,
        counters,
        front ? front.onFront === ((this.produced - firstPage) % 2 === 0) : this.onFront,
      );
      const own = from.stretch.section;
      const request = {
        from,
        first,
        setup: (setup ??= services.startPage(own, this.produced + 1)),
        follower: (at: Position) => this.follower(at),
      };
      let canvas!: Canvas;
      const composed = yield* waiting(() =>
        composePage(
          new Context(
            (canvas = new Canvas()),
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
          !start.stretch.contents &&
          (this.document.contents.has(state.outer ? 'record' : 'document') ||
            (state === record && this.document.contents.size > 0));
        const bookmarks = recordMarks(
          canvas.marks,
          { facts, index: this.produced, front: front !== undefined, lists },
          services.warn,
        );
        const label = this.count(front, section);
        if (done) yield* waiting(() => this.endCounts(reached, section, front));
        for (const mark of canvas.marks) {
          if (mark.kind === 'late' && !(yield* waiting(() => this.postponed.trySet(mark.line))))
            this.postponed.postpone(mark.line);
        }
        const links = linksOf(canvas.marks, record, this.postponed);
        const interaction = interactionOf(canvas.marks, {
          size: setup,
          record,
          postponed: this.postponed,
          settings: this.document.settings,
          warn: services.warn,
        });
        yield pageOf(
          own,
          setup,
          { items: composed.items, links, interaction, label, imported: underlay?.annotations },
          front,
        );
        if (underlay?.bookmarks) yield* underlay.bookmarks(this.produced - 1);
        yield* bookmarks;
        yield* this.flush();
        [setup, first] = [undefined, false];
      }
      if (!front) yield* this.catchUp(reached.part);
      if (done) return reached.stretch;
      reached.resume?.release();
      from = reached;
      if (composed.forced === 'odd-page' && !front) yield* this.turnToFront(own, section);
      else if (!composed.placed) yield this.blankPage(own, front, section);
    }
  }

  /** Passes the sections and record edges that a page has gone through. */
  private *catchUp(part: number): Steps {
    for (; this.part < part; this.part++) {
      const passed = this.document.parts.at(this.part)!;
      if (passed.kind !== 'section') yield* this.cross(passed);
    }
    this.document.parts.release?.(this.part);
  }

  private counterFor({ section }: Stretch, front: Front | undefined): PageCounter {
    const { record } = this;
    const { pageStart, pageNumbering, pagePrefix } = section;
    if (front) return record.frontPages;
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

  /** A count that ends with this page can print on it directly. */
  private endCounts(reached: Position, section: PageCounter, front: Front | undefined): void {
    const ends = !front && this.endsRecord(reached);
    if (!reached.stretch.counter || !reached.stretch.next()) section.end();
    if (ends) this.record.pages.end();
    if (ends && !this.record.outer) this.documentPages.end();
  }

  /** Counts a page in everything that holds it, and returns its label. */
  private count(front: Front | undefined, section: PageCounter | undefined, from = this.record): PageLabel {
    // Viewers show the numbers that the contents list.
    let listed = from;
    if (this.fronts.size > 0) while (!this.fronts.has(listed) && listed.outer) listed = listed.outer;
    const own = front ? from.frontPages : listed.pages;
    this.produced++;
    if (section) section.last++;
    if (front) own.last++;
    else {
      for (let record: RecordState | undefined = from; record; record = record.outer) {
        record.pages.last++;
        record.hasPages = true;
      }
      this.documentPages.last++;
      this.onFront = !this.onFront;
    }
    return {
      number: own.last,
      style: own.style,
      prefix: own.prefix,
      chosen: this.labelled || front !== undefined,
    };
  }

  private *turnToFront(section: Section, counter?: PageCounter): Steps {
    this.sidesMatter = true;
    if (!this.onFront) yield this.blankPage(section, undefined, counter);
  }

  /** The back of a sheet, left empty. One before a record's first page is not part of that record. */
  private blankPage(section: Section, front: Front | undefined, counter?: PageCounter): Page {
    let holder = this.record;
    while (!front && !holder.hasPages && holder.outer) holder = holder.outer;
    const setup = this.services.startPage(section, this.produced + 1);
    return pageOf(section, setup, { items: [], links: [], label: this.count(front, counter, holder) }, front);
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
  front: Front | undefined,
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
    gap: front?.gap,
  };
}
