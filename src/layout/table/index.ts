/**
 * Lays out tables one page at a time, reading rows only as they are needed. Start at `layoutTable`: `TableGrid`
 * settles the column widths, `TablePage` chooses the headers, rows and footers of a page, and `RowStack` places
 * each row.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Cell, Repeated, Row, Table } from '../../model/nodes.js';
import type { BreakKind, Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import type { Checkpoint } from '../canvas.js';
import { formatPoints, type LayoutContext } from '../context.js';
import { fitted, NOTHING, type Fit, type Place, type Resume } from '../fit.js';
import { chooseLastPage, type Attempt } from '../last-page.js';
import { TableGrid } from './grid.js';
import { RowStack } from './rows.js';
import { columnsOf, type CellRest, type CellSlot } from './slots.js';

/**
 * A row with `repeat`, such as a group's heading, which prints again atop later pages. `skips` are the columns that
 * spanning cells covered beside it.
 */
interface SubHeader {
  readonly row: Row;
  readonly skips: readonly number[];
}

/** How far a table has come. */
interface Progress {
  readonly index: number;
  /** Set when row `index` has split. */
  readonly rests: readonly CellRest[] | undefined;
  /** The cells that span rows across the page break. */
  readonly spans: readonly CellSlot[];
  readonly subHeaders: readonly SubHeader[];
  readonly afterSubHeader: boolean;
  /** The next row's place in the cycle of stripe colours. */
  readonly stripe: number;
}

class TableResume implements Resume {
  constructor(
    private readonly table: Table,
    readonly grid: TableGrid,
    readonly progress: Progress,
  ) {}

  release(): void {
    const { index, rests = [], spans } = this.progress;
    this.table.rows.release?.(index);
    for (const rest of [...rests, ...spans.map((span) => span.rest)]) rest?.release();
  }
}

/** One attempt at a page of the table. `y` is its bottom edge, below the footers. */
interface TablePageAttempt extends Attempt {
  readonly y: number;
  readonly progress: Progress;
  readonly forced: BreakKind;
  readonly keep: boolean;
}

const START: Progress = {
  index: 0,
  rests: undefined,
  spans: [],
  subHeaders: [],
  afterSubHeader: false,
  stripe: 0,
};
const UNPLACED: TablePageAttempt = {
  placed: false,
  done: false,
  end: 0,
  y: 0,
  progress: START,
  forced: 'auto',
  keep: false,
};
const spansRows = ({ rowspan }: Cell): boolean => rowspan > 1;
const varies = ({ on }: Repeated<Row>): boolean => on === 'last' || on === 'not-last';
/** The least height of a row in points, assumed when judging whether a table is near its end. */
const LOWEST_ROW = 4;

/** The table's columns: those of its earlier pages if it continues, else newly worked out. */
export function gridOf(
  context: LayoutContext,
  table: Table,
  style: Style,
  available: number,
  resume: Resume | undefined,
): TableGrid {
  if (resume) return (resume as TableResume).grid.within(available);
  const known = context.latestGrid as { table: Table; grid: TableGrid } | undefined;
  if (known?.table === table && known.grid.style === style) return known.grid.within(available);
  const grid = TableGrid.of(context, table, style, available);
  context.latestGrid = { table, grid };
  return grid;
}

export function layoutTable(
  context: LayoutContext,
  table: Table,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const grid = gridOf(context, table, style, place.width, resume);
  const tags = context.tagger?.table(context, table, style, grid.columns.length, resume);
  const fit = layoutRows(context, table, grid, style, place, resume);
  tags?.close(fit);
  return fit;
}

function layoutRows(
  context: LayoutContext,
  table: Table,
  grid: TableGrid,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const page = new TablePage(
    context,
    table,
    grid,
    style,
    place,
    (resume as TableResume | undefined)?.progress,
  );
  const { result, last } =
    table.headers.some(varies) || table.footers.some(varies)
      ? chooseLastPage(context.canvas, {
          attempt: (isLast, above) => page.attempt(isLast, above),
          mightEnd: (fragment) => page.mightEnd(fragment),
          likelyLast:
            !resume &&
            Array.isArray(table.rows) &&
            table.rows.length * 2 * style.fontSize < place.bottom - place.y,
        })
      : { result: page.attempt(false), last: true };
  if (!result.placed) return { ...NOTHING, forced: result.forced };
  if (result.done && !last && !place.must) {
    // All its rows fit, but not with what has to follow them, and none can move on alone.
    context.canvas.rollBack(page.start);
    return NOTHING;
  }
  if (!resume && grid.width > place.width + 0.5)
    context.overflow(
      `The columns of this table are ${formatPoints(grid.width - place.width)} wider than the table.`,
      table,
    );
  return fitted(
    result.y,
    result.done && last ? undefined : new TableResume(table, grid, result.progress),
    result.forced,
    result.keep,
  );
}

/** One page of a table: headers, repeated sub-headers, rows and footers. */
class TablePage {
  readonly start: Checkpoint;
  private readonly first: boolean;
  private readonly from: Progress;

  constructor(
    private readonly context: LayoutContext,
    private readonly table: Table,
    private readonly grid: TableGrid,
    private readonly style: Style,
    private readonly place: Place,
    from: Progress | undefined,
  ) {
    this.start = context.canvas.checkpoint();

    this.first = from === undefined;
    this.from = from ?? START;
  }

  /** Whether so few rows are left that they might fit in the room of the headers and footers that a last page omits. */
  mightEnd({ progress, forced }: TablePageAttempt): boolean {
    const { headers, footers, rows } = this.table;
    const dropped = this.heightOf(
      [...headers, ...footers].filter(({ on }) => on === 'not-last'),
      false,
    );
    return (
      forced === 'auto' &&
      dropped > 0 &&
      !rows.at(Math.max(progress.index, this.from.index) + Math.ceil(dropped / LOWEST_ROW) + 8)
    );
  }

  /** Lays the page out as the table's last or not, with its rows ending above `above`. */
  attempt(last: boolean, above = Infinity): TablePageAttempt {
    let reserve = this.heightOf(this.table.footers, last);
    let stop = Infinity;
    for (;;) {
      const outcome = this.fill(
        last,
        Math.min(above, this.place.bottom - reserve),
        this.place.must && above === Infinity,
        stop,
      );
      if (
        'placed' in outcome &&
        (!outcome.placed ||
          outcome.y - outcome.end <= reserve + EPSILON ||
          outcome.y <= this.place.bottom + EPSILON)
      ) {
        if (!outcome.placed) this.context.canvas.rollBack(this.start);
        return outcome;
      }
      // Either rows that are kept together must move on, or the footer is taller in its place than it was measured.
      if ('placed' in outcome) reserve = outcome.y - outcome.end;
      else stop = outcome.stop;
      this.context.canvas.rollBack(this.start);
    }
  }

  private heightOf(parts: readonly Repeated<Row>[], last: boolean): number {
    if (parts.length === 0) return 0;
    const stack = new RowStack(this.context, this.grid, this.style, 0, 0);
    this.context.canvas.trial(() => this.addRepeated(stack, parts, last));
    return stack.y && stack.y + (this.table.spacing?.[1] ?? 0);
  }

  /** Adds those of the headers or footers that print on this page. `done` says that no body row is left. */
  private addRepeated(stack: RowStack, parts: readonly Repeated<Row>[], last: boolean, done = false): void {
    const { context, first, grid } = this;
    for (const part of parts) {
      const { on, declared, children } = part;
      if (!context.shows(on, first, last)) continue;
      const tags = context.tagger?.rows(context, this.table, part, first, last, done);
      const parent = declared.resolve(this.style, grid.width);
      for (let index = 0, row = children.at(0); row; row = children.at(++index)) {
        const request = {
          row,
          style: row.declared.resolve(parent, grid.width),
          stripe: parent.background,
          last: !children.at(index + 1),
          bottom: Infinity,
          top: true,
          must: true,
          rests: undefined,
          skips: undefined,
        };
        context.repeat(!first && on !== 'last', () => stack.add(request));
      }
      tags?.close();
    }
  }

  /** On a later page, prints again the sub-headers of the group that continues there. */
  private addSubHeaders(stack: RowStack): void {
    const { from, grid } = this;
    if (this.first) return;
    const next = from.rests ? undefined : this.table.rows.at(from.index);
    const subHeaders = next?.repeat ? subHeadersKept(from, next) : subHeadersOver(from.subHeaders, next);
    const covered = columnsOf(from.spans).join();
    let reopened = false;
    for (const { row, skips } of next || from.rests ? subHeaders : []) {
      // The spanning cells start beside a sub-header that left room for them, and otherwise below it.
      if (!reopened && subHeaders.at(-1)!.skips.join() === covered && skips.join() === covered)
        stack.open = from.spans;
      reopened ||= stack.open.length > 0;
      const request = {
        row,
        style: row.declared.resolve(this.style, grid.width),
        stripe: undefined,
        last: false,
        bottom: Infinity,
        top: true,
        must: true,
        rests: undefined,
        skips,
      };
      this.context.repeat(true, () => stack.add(request));
    }
    if (!reopened) stack.open = from.spans;
  }

  /**
   * Places the headers, the rows before index `stop` that fit, and the footers. If the page would end between rows
   * that are kept together, it returns an earlier `stop` to try instead.
   */
  private fill(
    last: boolean,
    bottom: number,
    must: boolean,
    stop: number,
  ): TablePageAttempt | { stop: number } {
    const { context, table, grid, place, from } = this;
    const { rows, stripes } = table;
    const stack = new RowStack(context, grid, this.style, place.x, place.y);
    this.addRepeated(stack, table.headers, last);
    this.addSubHeaders(stack);
    const repeats = stack.y > place.y || bottom < place.bottom;
    if (repeats && stack.y + (rows.at(from.index) ? this.style.fontSize : 0) > bottom + EPSILON) {
      // What ends the table may still find room on a page without rows.
      if (!must || (last && rows.at(from.index))) return UNPLACED;
      throw this.noRoom(stack.y - place.y + place.bottom - bottom);
    }

    let { index, rests, subHeaders, afterSubHeader, stripe } = from;
    let forced: BreakKind = 'auto';
    /** The last row before which the page may end. */
    let allowed = index;
    let keep = false;
    let row = rows.at(index);
    for (; row && index < stop; row = rows.at(++index)) {
      const style = row.declared.resolve(this.style, grid.width);
      const leads = index === from.index;
      const wanted: BreakKind = style.breakBefore === 'auto' || rests ? forced : style.breakBefore;
      if (context.needsBreak(wanted, { top: leads && place.top, bottom })) {
        forced = wanted;
        break;
      }
      if (!keep) allowed = index;
      const skips = row.repeat ? columnsOf(stack.open) : undefined;
      const ends = (stack.open.length > 0 || row.cells.some(spansRows)) && !rows.at(index + 1);
      const fit = stack.add({
        row,
        style,
        stripe: row.repeat ? undefined : stripes?.[stripe % stripes.length],
        last: ends,
        bottom,
        top: place.top && leads,
        must: must && leads,
        rests,
        skips: undefined,
      });
      forced = fit?.forced ?? 'auto';
      if (!fit && keep && (allowed > from.index || !must))
        return allowed > from.index ? { stop: allowed } : UNPLACED;
      if (fit && !skips) subHeaders = subHeadersOver(subHeaders, row);
      if (!fit || (rests = fit.rests)) break;
      if (skips) subHeaders = [...subHeadersKept({ subHeaders, afterSubHeader }, row), { row, skips }];
      afterSubHeader = row.repeat;
      stripe = row.repeat ? 0 : stripe + 1;
      keep = style.keepWithNext || row.repeat;
      if (style.breakAfter !== 'auto') forced = style.breakAfter;
    }
    if (row && index === from.index && rests === from.rests) return { ...UNPLACED, forced };

    const spans = stack.cutSpans();
    const end = stack.y;
    this.addRepeated(stack, table.footers, last, !row);
    stack.finish();
    const progress = { index, rests, spans, subHeaders, afterSubHeader, stripe };
    return {
      placed: true,
      done: !row,
      end,
      y: stack.y,
      progress,
      forced,
      keep: !row && keep && !afterSubHeader,
    };
  }

  private noRoom(taken: number): FanfoldError {
    const { table, place, context } = this;
    const part = table.headers[0] ?? table.footers[0] ?? this.from.subHeaders[0]?.row ?? table;
    const message = `The repeated header and footer rows of this table take ${formatPoints(taken)}, which leaves no room for a row in the ${formatPoints(place.bottom - place.y)} of the page.`;
    return new FanfoldError('no-room', message, {
      location: part.location,
      record: context.originOf(table).record?.describe(),
      hint: 'Make them lower, or show them with on="first".',
    });
  }
}

/** Those of the sub-headers that head the group to which row `next` belongs. */
function subHeadersOver(subHeaders: readonly SubHeader[], next: Row | undefined): readonly SubHeader[] {
  return next && subHeaders.length > 0
    ? subHeaders.filter(({ row }) => row.heads?.(next) ?? true)
    : subHeaders;
}

/**
 * The sub-headers that still apply when the sub-header `next` comes. Those that follow each other directly are
 * nested levels.
 */
function subHeadersKept(
  { subHeaders, afterSubHeader }: Pick<Progress, 'subHeaders' | 'afterSubHeader'>,
  next: Row,
): readonly SubHeader[] {
  const level = subHeaders.findIndex(({ row }) => row.location === next.location);
  return subHeadersOver(level >= 0 ? subHeaders.slice(0, level) : afterSubHeader ? subHeaders : [], next);
}
