/** Decides which pages go into each file of `fanfold pdf split`, and names the files. */

import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import type { PageRange } from '../../base/page-ranges.js';
import { safeName } from '../../bulk/file-names.js';
import { bookmarksOf } from '../../readers/pdf/navigation.js';
import type { PdfSource, SourcePage } from '../../readers/pdf/source.js';

const LONGEST_TITLE = 60;

/** How to split. At most one of these is set, and with none each page gets a file. */
export interface Splitting {
  readonly every?: number | undefined;
  readonly pages?: readonly (readonly PageRange[])[] | undefined;
  /** The deepest level of the bookmarks that start a file. */
  readonly bookmarks?: number | undefined;
}

export interface SplitPart {
  readonly pages: readonly SourcePage[];
  readonly title?: string;
}

function atBookmarks(source: PdfSource, depth: number): SplitPart[] {
  const titles = new Map<number, string>();
  // A page goes into one file, which the first of its bookmarks names.
  for (const { title, level, view } of bookmarksOf(source)) {
    if (view && level <= depth && !titles.has(view.page)) titles.set(view.page, title);
  }
  if (titles.size === 0)
    throw new FanfoldError('invalid-value', `"${source.name}" has no bookmarks to split at.`, {
      hint:
        bookmarksOf(source).length > 0
          ? 'Try a deeper level, as in --bookmarks 2.'
          : 'Split it with --every or --pages.',
    });
  if (!titles.has(1)) titles.set(1, 'Start');
  const starts = [...titles.keys()].sort((one, other) => one - other);
  return starts.map((start, index) => ({
    pages: source.choose([[start, (starts[index + 1] ?? source.pageCount + 1) - 1]]),
    title: titles.get(start)!,
  }));
}

export function partsOf(source: PdfSource, { every = 1, pages, bookmarks }: Splitting): SplitPart[] {
  if (bookmarks !== undefined) return atBookmarks(source, bookmarks);
  if (pages) return pages.map((ranges) => ({ pages: source.choose(ranges) }));
  const all = source.choose(undefined);
  return Array.from({ length: Math.ceil(all.length / every) }, (_, index) => ({
    pages: all.slice(index * every, (index + 1) * every),
  }));
}

/** `part.pdf` gives `part-001.pdf` and so on. A pattern may hold {{number}}, {{pages}} and {{title}}. */
export function namesFor(parts: readonly SplitPart[], output: string): string[] {
  const pattern = output.includes('{{') ? output : `${output.replace(/\.pdf$/i, '')}-{{number}}.pdf`;
  const digits = Math.max(3, String(parts.length).length);
  const taken = new Set<string>();
  return parts.map(({ pages, title }, index) => {
    const values = new Map([
      ['number', String(index + 1).padStart(digits, '0')],
      ['pages', [...new Set([pages[0]!.number, pages.at(-1)!.number])].join('-')],
      [
        'title',
        title === undefined ? undefined : safeName([...title].slice(0, LONGEST_TITLE).join('')) || '_',
      ],
    ]);
    const name = pattern.replace(/\{\{\s*(.*?)\s*\}\}/g, (written, key: string) => {
      const value = values.get(key);
      if (value !== undefined) return value;
      throw new FanfoldError('usage', `The name of the output cannot hold ${written}.`, {
        hint: key === 'title' ? 'Titles come from --bookmarks.' : suggest(key, values.keys()),
      });
    });
    const folded = name.normalize('NFC').toLowerCase();
    if (taken.has(folded))
      throw new FanfoldError('duplicate-key', `Two files would be named ${quote(name)}.`, {
        hint: 'Add {{number}} to the name.',
      });
    taken.add(folded);
    return name;
  });
}
