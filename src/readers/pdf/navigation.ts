/** Reads the bookmarks, destinations and name trees of an imported PDF. */

import { PdfArray, type PdfDict, type PdfObject } from '@libpdf/core';
import type { Value } from './objects.js';
import type { PdfSource } from './source.js';

/** A destination: a page, and how a viewer is to show it (ISO 32000-1, 12.3.2.2). */
export interface Destination {
  readonly page: number;
  /** Such as XYZ or Fit. */
  readonly fit: string;
  readonly numbers: readonly (number | undefined)[];
}

export interface SourceBookmark {
  readonly title: string;
  /** From 1. */
  readonly level: number;
  readonly view: Destination | undefined;
  readonly dict: PdfDict;
}

/** The entries of a name tree or number tree (7.9.6). */
export function entriesOf(source: PdfSource, tree: Value, kind: 'Names' | 'Nums'): [PdfObject, PdfObject][] {
  const entries: [PdfObject, PdfObject][] = [];
  const seen = new Set<PdfDict>();
  for (const waiting = [tree]; waiting.length > 0;) {
    const node = source.dict(waiting.pop());
    if (!node || seen.has(node)) continue;
    seen.add(node);
    const items = source.list(node.get(kind));
    for (let at = 0; at + 1 < items.length; at += 2) entries.push([items[at]!, items[at + 1]!]);
    for (const kid of source.list(node.get('Kids')).reverse()) waiting.push(kid);
  }
  return entries;
}

/** One of the catalog's trees of names, such as Dests or EmbeddedFiles. */
export function namesIn(source: PdfSource, tree: string): [string, PdfObject][] {
  return entriesOf(source, source.dict(source.catalog.get('Names'))?.get(tree), 'Names').map(
    ([name, value]) => [source.text(name) ?? '', value],
  );
}

const namedViews = new WeakMap<PdfSource, Map<string, PdfObject>>();

export function viewOf(source: PdfSource, destination: Value): Destination | undefined {
  let found = source.resolve(destination);
  if (found && !(found instanceof PdfArray)) {
    if (!namedViews.has(source)) namedViews.set(source, new Map(namesIn(source, 'Dests')));
    const name = source.text(found) ?? '';
    found = namedViews.get(source)!.get(name) ?? source.dict(source.catalog.get('Dests'))?.get(name);
  }
  const [target, fit, ...numbers] = source.list(source.dict(found)?.get('D') ?? found);
  const page = target?.type === 'number' ? target.value + 1 : source.pageNumberOf(target);
  if (page === undefined || !Number.isInteger(page) || page < 1 || page > source.pageCount) return undefined;
  return { page, fit: source.text(fit) ?? 'Fit', numbers: numbers.map((number) => source.number(number)) };
}

/** Where a link or bookmark leads within its file. Undefined if it does something else. */
export function destinationOf(source: PdfSource, dict: PdfDict): Value {
  const action = source.dict(dict.get('A'));
  return dict.get('Dest') ?? (source.text(action?.get('S')) === 'GoTo' ? action!.get('D') : undefined);
}

/** The corner of the page that a view puts at the top left, as far as it says. */
export function cornerOf({ fit, numbers }: Destination): [x: number | undefined, y: number | undefined] {
  if (fit === 'XYZ') return [numbers[0], numbers[1]];
  if (fit === 'FitR') return [numbers[0], numbers[3]];
  return [fit.endsWith('V') ? numbers[0] : undefined, fit.endsWith('H') ? numbers[0] : undefined];
}

const outlines = new WeakMap<PdfSource, SourceBookmark[]>();

/** All bookmarks of a file, in reading order. */
export function bookmarksOf(source: PdfSource): readonly SourceBookmark[] {
  if (outlines.has(source)) return outlines.get(source)!;
  const bookmarks: SourceBookmark[] = [];
  const seen = new Set<PdfDict>();
  const waiting = [{ item: source.dict(source.catalog.get('Outlines'))?.get('First'), level: 1 }];
  for (let next; (next = waiting.pop());) {
    const { level } = next;
    const dict = source.dict(next.item);
    if (!dict || seen.has(dict)) continue;
    seen.add(dict);
    const title = source.text(dict.get('Title')) ?? '';
    bookmarks.push({ title, level, view: viewOf(source, destinationOf(source, dict)), dict });
    waiting.push({ item: dict.get('Next'), level }, { item: dict.get('First'), level: level + 1 });
  }
  outlines.set(source, bookmarks);
  return bookmarks;
}

/** Whether a bookmark opens a URL or another file, or runs a script. */
export const runsAction = (source: PdfSource, { dict }: SourceBookmark): boolean =>
  dict.has('A') && destinationOf(source, dict) === undefined;

/**
 * The bookmarks into some pages. One that only groups others takes the view of the first of them.
 * With `viewsOnly`, each has a view.
 */
export function bookmarksInto(
  source: PdfSource,
  pages: ReadonlySet<number>,
  viewsOnly = false,
): SourceBookmark[] {
  const kept: SourceBookmark[] = [];
  const isWhole = !viewsOnly && pages.size === source.pageCount;
  for (const bookmark of [...bookmarksOf(source)].reverse()) {
    const child = kept.at(-1);
    const isInside = bookmark.view ? pages.has(bookmark.view.page) : isWhole;
    const heads =
      !bookmark.view &&
      child &&
      child.dict.get('Parent') &&
      source.dict(child.dict.get('Parent')) === bookmark.dict;
    if (heads && !bookmark.dict.has('A')) kept.push({ ...bookmark, view: child.view });
    else if (isInside) kept.push(bookmark);
  }
  // A bookmark whose parent is left out moves up to its nearest kept ancestor.
  const path: PdfDict[] = [];
  return kept.reverse().map((bookmark) => {
    const above = source.lineage(bookmark.dict);
    while (path.length > 0 && !above.includes(path.at(-1)!)) path.pop();
    return { ...bookmark, level: path.push(bookmark.dict) };
  });
}
