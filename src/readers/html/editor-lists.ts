/**
 * Rich-text editors (Quill, TinyMCE, Google Docs, Word) keep a list's levels, bullets and ticks in classes and
 * attributes that only their own style sheets show. This rewrites such lists as nested lists whose items carry
 * their markers.
 */

import type { CssElement } from '../../base/css.js';
import { textOf } from './conversion.js';
import type { HtmlElement, HtmlNode } from './parse.js';

/** An item, or what stands between items, and how many levels further in it belongs. */
interface Entry {
  readonly node: HtmlNode;
  readonly level: number;
}

const [TICKED, UNTICKED] = ['☑', '☐'];
const DEEPEST = 9;
const QUILL_TYPES = ['1', 'a', 'i'];
const QUILL_MARKERS = new Map([
  ['bullet', '•'],
  ['checked', TICKED],
  ['unchecked', UNTICKED],
]);
const QUILL_INDENT = /\bql-indent-(\d+)/;
const WORD_LEVEL = /mso-list:\s*l\d+\s+level(\d+)/i;
const WORD_MARKER = /mso-list:\s*ignore/i;

const isElement = (node: HtmlNode | undefined, ...names: string[]): node is HtmlElement =>
  typeof node === 'object' && names.includes(node.name);
const isSpace = (node: HtmlNode): boolean => typeof node === 'string' && node.trim() === '';
const hasClass = ({ attributes }: HtmlElement, name: string): boolean =>
  attributes.class?.split(/\s+/).includes(name) ?? false;

/** Takes out the element that passes a test, if no text stands before it. */
function takeLeading(parent: HtmlElement, test: (element: HtmlElement) => boolean): HtmlElement | undefined {
  for (const [index, child] of parent.children.entries()) {
    if (isSpace(child)) continue;
    if (typeof child === 'string' || isElement(child, 'ul', 'ol', 'table')) return undefined;
    if (test(child)) return parent.children.splice(index, 1)[0] as HtmlElement;
    const found = takeLeading(child, test);
    if (found || textOf(child).trim() !== '') return found;
  }
  return undefined;
}

/** Puts each entry into a list inside the entry before it, as deep as its level says. */
function nest(list: HtmlElement, entries: readonly Entry[]): HtmlElement {
  const open = [Object.assign(list, { children: [] as HtmlNode[] })];
  for (const { node, level } of entries) {
    open.splice(Math.min(level, DEEPEST) + 1);
    while (open.length <= Math.min(level, DEEPEST)) {
      const inner: HtmlElement = { name: list.name, attributes: {}, children: [] };
      open.at(-1)!.children.push(inner);
      open.push(inner);
    }
    open.at(-1)!.children.push(node);
  }
  return list;
}

/** Whether an item is a task and is done, or undefined if it is no task. */
function takeTick(item: HtmlElement, list: HtmlElement): boolean | undefined {
  const { attributes } = item;
  const stated = attributes['aria-checked'] ?? attributes['data-checked'] ?? list.attributes['data-checked'];
  const isTinyMce = hasClass(list, 'tox-checklist') && !hasClass(item, 'tox-checklist--hidden');
  // A numbered task keeps its number, with the box after it.
  if (list.name === 'ol' && stated === undefined) return undefined;
  const box = takeLeading(
    item,
    ({ name, attributes: own }) =>
      (name === 'input' && own.type?.toLowerCase() === 'checkbox') ||
      (name === 'img' &&
        stated !== undefined &&
        (own['aria-roledescription'] === 'checkbox' || /^(un)?checked$/.test(own.alt ?? ''))),
  );
  if (stated !== undefined) return stated !== 'false';
  if (box) return 'checked' in box.attributes;
  return isTinyMce ? hasClass(item, 'tox-checklist--checked') : undefined;
}

/** `depth` is how many lists are around this one. */
function rewriteList(list: HtmlElement, depth: number): void {
  const counts: number[] = [];
  const items = list.children.filter((child) => isElement(child, 'li'));
  const isQuill = items.some(
    ({ attributes }) => 'data-list' in attributes || QUILL_INDENT.test(attributes.class ?? ''),
  );
  // Google Docs states each item's level, and may or may not nest or indent the items as well.
  const statedLevel = ({ attributes }: HtmlElement): number =>
    /margin(-left)?:/.test(attributes.style ?? '')
      ? 0
      : Math.max(0, (Number(attributes['aria-level']) || 0) - 1 - depth);
  let level = 0;
  const entries = list.children.map((node): Entry => {
    if (!isElement(node, 'li')) return { node, level };
    const { attributes } = node;
    level = isQuill ? Number(QUILL_INDENT.exec(attributes.class ?? '')?.[1] ?? 0) : statedLevel(node);
    level = Math.min(Math.floor(level), DEEPEST);
    const isDone = takeTick(node, list);
    if (isDone !== undefined) node.marker = isDone ? TICKED : UNTICKED;
    if (!isQuill) return { node, level };

    // In Quill only numbered items count, and any item restarts the levels below its own.
    counts.splice(level + 1);
    if (attributes.class) attributes.class = attributes.class.replace(QUILL_INDENT, '');
    const kind = attributes['data-list'] ?? (list.name === 'ol' ? 'ordered' : 'bullet');
    const marker = node.marker ?? QUILL_MARKERS.get(kind);
    if (marker) node.marker = marker;
    else {
      counts[level] = (counts[level] ?? (level === 0 ? (Number(list.attributes.start) || 1) - 1 : 0)) + 1;
      attributes.value = String(counts[level]);
      if (level > 0 || list.name === 'ul') attributes.type = QUILL_TYPES[level % QUILL_TYPES.length]!;
    }
    return { node, level };
  });
  if (entries.some((entry) => entry.level > 0)) nest(list, entries);
}

/** Word pastes an item as a paragraph that starts with the marker that it showed. */
function wordItemOf(node: HtmlNode): Entry | undefined {
  if (!isElement(node, 'p')) return undefined;
  const { style = '' } = node.attributes;
  const level = WORD_LEVEL.exec(style)?.[1];
  const label = level && takeLeading(node, ({ attributes }) => WORD_MARKER.test(attributes.style ?? ''));
  if (!label) return undefined;
  const text = textOf(label).trim();
  const item: HtmlElement = {
    name: 'li',
    attributes: { ...node.attributes, style: `${style};margin-left:0;text-indent:0` },
    children: node.children,
  };
  if (/^[1-9]\d{0,8}\.$/.test(text)) Object.assign(item.attributes, { type: '1', value: text.slice(0, -1) });
  // Word's second bullet is the letter o in Courier New.
  else item.marker = text === 'o' ? '◦' : text;
  return { node: item, level: Math.max(0, Number(level) - 1) };
}

function withWordLists(nodes: readonly HtmlNode[]): HtmlNode[] {
  const result: HtmlNode[] = [];
  let entries: Entry[] = [];
  const endList = (): void => {
    if (entries.length > 0) result.push(nest({ name: 'ul', attributes: {}, children: [] }, entries));
    entries = [];
  };
  for (const node of nodes) {
    const entry = wordItemOf(node);
    if (entry) entries.push(entry);
    else if (entries.length === 0 || !isSpace(node)) {
      endList();
      result.push(node);
    }
  }
  endList();
  return result;
}

function rewrite(element: HtmlElement, depth: number): void {
  const isList = isElement(element, 'ul', 'ol');
  for (const child of element.children) if (typeof child !== 'string') rewrite(child, depth + Number(isList));
  if (isList) rewriteList(element, depth);
  element.children = withWordLists(element.children);
}

function recordParents(element: HtmlElement, parents: Map<CssElement, CssElement>): void {
  for (const child of element.children) {
    if (typeof child === 'string') continue;
    parents.set(child, element);
    recordParents(child, parents);
  }
}

/** A quick test of the HTML text, which spares most values the rewriting. */
export const MAY_HOLD_EDITOR_LIST = /ql-indent|data-list|-checked|aria-level|checkbox|checklist|mso-list/i;

export function rewriteEditorLists(root: HtmlElement, parents: Map<CssElement, CssElement>): void {
  rewrite(root, 0);
  recordParents(root, parents);
}
