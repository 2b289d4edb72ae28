/** Turns the marks of a finished page into totals, link targets, bookmarks, links and warnings. */

import type { Warning } from '../../base/diagnostics.js';
import type { Bookmark, Link } from '../../model/page.js';
import type { Mark } from '../canvas.js';
import { TITLE_LINK } from '../title-numbering.js';
import { warningOf, type DeferredLines } from './deferred-lines.js';
import type { PageFacts } from './page-facts.js';
import type { LinkTarget, RecordState } from './record-state.js';

export interface FinishedPage {
  readonly facts: PageFacts;
  /** The page's index in the order of layout, in which a table of contents comes after what it lists. */
  readonly index: number;
  /** The page belongs to a table of contents that precedes what it lists. Its bookmarks have been made already. */
  readonly frontToc: boolean;
  /** Whether this page's titles go into a record's table of contents. */
  lists(record: RecordState): boolean;
}

function recordsOf(facts: PageFacts): RecordState[] {
  const records = [];
  for (let record: RecordState | undefined = facts.record; record; record = record.outer)
    records.push(record);
  return records;
}

/**
 * Enters a finished page's totals, ids and titles into its records, reports its warnings, and returns its
 * bookmarks. Call it before the page is counted.
 */
export function recordMarks(
  marks: readonly Mark[],
  { facts, index, frontToc, lists }: FinishedPage,
  warn: (warning: Warning) => void,
): Bookmark[] {
  const bookmarks: Bookmark[] = [];
  const sums = new Map(
    marks.flatMap((mark) => (mark.kind === 'tally' ? [[mark.name, mark.pageSum] as const] : [])),
  );
  const records = marks.length === 0 ? [] : recordsOf(facts);
  const pageIn = (record: RecordState): string =>
    record === facts.record
      ? facts.number('record')
      : record.pages.spell(record.pages.last + 1, facts.locale);
  for (const record of records) {
    for (const [name, sum] of sums) record.totals.set(name, record.totals.get(name)?.add(sum) ?? sum);
  }
  for (const mark of marks) {
    if (mark.kind === 'warning') warn(warningOf(mark));
    if (mark.kind !== 'anchor' && mark.kind !== 'title') continue;
    const destination = { page: index, y: mark.y };
    const targetIn = (record: RecordState): LinkTarget => {
      const [page, own] = [pageIn(record), facts.number('record')];
      const printed = facts.printsRecordNumber && own !== page ? own : undefined;
      return { destination, page, title: mark.title, printed, repeated: false, wantedBy: undefined };
    };
    for (const record of records) {
      const earlier = mark.kind === 'anchor' ? record.anchors.get(mark.id) : undefined;
      // A list item is entered twice, with its number and as a block.
      if (earlier)
        earlier.repeated ||= earlier.destination.page !== index || earlier.destination.y !== mark.y;
      else if (mark.kind === 'anchor') record.anchors.set(mark.id, targetIn(record));
      if (mark.kind === 'title' && mark.title.listed && lists(record))
        record.titles.push({ ...targetIn(record), title: mark.title });
    }
    if (mark.kind === 'title' && mark.title.bookmark !== undefined && !frontToc) {
      bookmarks.push({
        kind: 'bookmark',
        title: mark.title.bookmark,
        level: mark.title.level,
        target: destination,
      });
    }
  }
  return bookmarks;
}

/** Warns of a reference to an id that several elements have. It goes to the first, which is seldom what was meant. */
export function checkIds({ anchors }: RecordState, warn: (warning: Warning) => void): void {
  for (const [id, { repeated, wantedBy }] of anchors) {
    if (!repeated || !wantedBy) continue;
    const [message, hint] = [
      `Several elements have the id "${id}", so this points to the first.`,
      `Give each its own, as in id="${id}-{{@number}}".`,
    ];
    warn({
      code: 'reference',
      message,
      hint,
      location: wantedBy.location,
      record: wantedBy.record?.describe(),
    });
  }
}

/** A page's links. The pieces of one link on one line become one. */
export function linksOf(marks: readonly Mark[], record: RecordState, deferred: DeferredLines): Link[] {
  const links: Link[] = [];
  let lastHref: string | undefined;
  for (const mark of marks) {
    if (mark.kind !== 'link' || mark.width <= 0) continue;
    const { x, y, width, height, href, origin, tag } = mark;
    const last = links.at(-1);
    if (
      last &&
      href === lastHref &&
      tag === last.tag &&
      Math.abs(last.y - y) < 0.01 &&
      Math.abs(last.x + last.width - x) < 0.01
    ) {
      last.width += width;
      continue;
    }
    const title = href.startsWith(TITLE_LINK)
      ? record.titles[Number(href.slice(TITLE_LINK.length))]
      : undefined;
    const target =
      title?.destination ??
      (href.startsWith('#') ? deferred.destination(href.slice(1), origin, record) : href);
    links.push({ x, y, width, height, target, tag });
    lastHref = href;
  }
  return links;
}
