/** Finds the placeholders that are not Word fields: `{{…}}` typed as text, and bookmarks that are to be filled. */

import { FanfoldError, quote, suggest, type Location } from '../../../base/diagnostics.js';
import { PLAIN, prints, textOf, type Item, type Run, type Text } from '../model.js';
import type { WordSource } from '../read/source.js';
import { markerIn, pathOf } from './syntax.js';

const TAG = /\\\{\{|\{\{(?!\{)([^\n]{1,2000}?)\}\}/g;

function tagItem(written: string, run: Run, location: Location): Item {
  // Word curls quotes as they are typed.
  const code = written
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[\u00a0\t]/g, ' ')
    .replace(/^~|~$/g, '')
    .trim();
  const named =
    location.column === undefined
      ? location
      : Object.assign(location, {
          place: `${location.place?.replace(/, field .*/, '')}, field {{${code.slice(0, 40)}}}`,
        });
  if (code.startsWith('!')) return { kind: 'rule', does: 'nothing', location };
  const isCall = code.startsWith('"') || /\s/.test(code.replace(/\[[^\]]*\]|"[^"]*"/g, ''));
  return markerIn(code, named) ?? { kind: 'value', code: isCall ? `(${code})` : code, run, location: named };
}

/**
 * Word cuts text into runs anywhere, so tags are looked for across runs. A tag takes the formatting of its first
 * letter.
 */
function splitTags(texts: readonly Text[], fallback: Location): Item[] {
  const whole = textOf(texts);
  const between = (from: number, to: number): Text[] => {
    let start = 0;
    return texts.flatMap((item) => {
      const offset = Math.max(0, from - start);
      const text = item.text.slice(offset, Math.max(0, to - start));
      start += item.text.length;
      return text
        ? [{ ...item, text, placeOf: (index: number) => item.placeOf?.(offset + index) ?? fallback }]
        : [];
    });
  };
  const items: Item[] = [];
  let done = 0;
  for (const { 0: tag, 1: code, index } of whole.matchAll(TAG)) {
    items.push(...between(done, index));
    done = code === undefined ? index + 1 : index + tag.length;
    if (code === undefined) continue;
    const place = between(index, index + 1)[0]!.placeOf!(0);
    items.push(tagItem(code, between(index + 2, index + 3)[0]!.run, place));
  }
  return [...items, ...between(done, whole.length)];
}

export function withTypedTags(items: readonly Item[], file: string): Item[] {
  const result: Item[] = [];
  let adjacent: Item[] = [];
  const flush = (): void => {
    const texts = adjacent.filter((item) => item.kind === 'text');
    const found = textOf(texts).includes('{{')
      ? [...adjacent.filter((item) => item.kind !== 'text'), ...splitTags(texts, { file })]
      : adjacent;
    for (const item of found) result.push(item);
    adjacent = [];
  };
  for (const item of items) {
    if (item.kind === 'text' || item.kind.startsWith('bookmark')) adjacent.push(item);
    else {
      flush();
      result.push(item);
    }
  }
  flush();
  return result;
}

/** Whether a bookmark is to be filled with data. "All bookmarks" leaves out Word's own and the targets of links. */
function isToBeFilled({ options: { bookmarks }, targets }: WordSource, name: string): boolean {
  const key = name.toLowerCase();
  if (bookmarks === true) return !/^(_|ole_link)/.test(key) && !targets.has(key);
  return Array.isArray(bookmarks) && bookmarks.some((wanted: string) => wanted.toLowerCase() === key);
}

/** Puts a field in the place of the text of each bookmark that is to be filled. */
export function withBookmarksFilled(source: WordSource, items: readonly Item[]): Item[] {
  const result: Item[] = [];
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    result.push(item);
    if (item.kind !== 'bookmark' || !isToBeFilled(source, item.name)) continue;
    const { name } = item;
    const end = items.findIndex(
      (other, at) => at > index && other.kind === 'bookmark-end' && other.name === name,
    );
    const held = end < 0 ? [] : items.slice(index + 1, end);
    const model = [...held, ...items.slice(0, index).reverse()].find(
      (other) => prints(other) || other.kind === 'mark',
    );
    const run = model && 'run' in model && model.kind !== 'mark' ? model.run : PLAIN;
    const location = { ...item.location, place: `${item.location.place ?? 'the body'}, bookmark ${name}` };
    result.push({ kind: 'value', code: pathOf(name, location), run, location });
    result.push(...held.filter(({ kind }) => kind === 'mark').slice(-1));
    index = Math.max(index, end);
  }
  return result;
}

/** The bookmark that a field of a form fills, which Word puts inside the field. */
export function filledBookmarkIn(source: WordSource, items: readonly Item[]): string | undefined {
  const found = items.find((item) => item.kind === 'bookmark' && isToBeFilled(source, item.name));
  return found?.kind === 'bookmark' ? found.name : undefined;
}

export function checkBookmarks({ options: { bookmarks, file }, bookmarks: known }: WordSource): void {
  const missing =
    Array.isArray(bookmarks) && bookmarks.find((name: string) => !known.has(name.toLowerCase()));
  if (!missing) return;
  const names = [...known.keys()].filter((name) => !name.startsWith('_'));
  throw new FanfoldError('unknown-reference', `The document has no bookmark ${quote(missing)}.`, {
    location: { file },
    hint: suggest(missing, names) ?? 'Add it in Word with Insert > Bookmark.',
  });
}
