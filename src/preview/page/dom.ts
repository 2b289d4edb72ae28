/** Small DOM helpers that the page's panels share. */

import type { Box, RecordInfo } from '../protocol.js';

type Child = Node | string | false | undefined;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings become text nodes. Nothing on this page is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** Replaces a list's content, and keeps the focus at its place in the list. */
export function refill(list: HTMLElement, children: readonly Child[]): void {
  const buttons = (): HTMLElement[] => [...list.querySelectorAll('button')];
  const focused = buttons().indexOf(document.activeElement as HTMLElement);
  list.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  buttons()[focused]?.focus({ preventScroll: true });
  makeOneTabStop(list);
}

/** Tab enters a list once, and the arrow keys move within it. */
export function makeOneTabStop(list: HTMLElement): void {
  const buttons = [...list.querySelectorAll('button')];
  const stop =
    buttons.find((button) => button === document.activeElement) ??
    buttons.find((button) => button.ariaCurrent === 'true') ??
    buttons[0];
  for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
  list.onkeydown = (event) => {
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    buttons[to]?.focus();
    makeOneTabStop(list);
  };
}

/** A rectangle over a page, which follows the zoom. */
export function boxElement(className: string, { x, y, width, height }: Box): HTMLElement {
  const box = element('div', { className });
  for (const [name, points] of Object.entries({ left: x, top: y, width, height }))
    box.style.setProperty(name, `calc(${points}px * var(--scale-factor))`);
  return box;
}

export const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

export function describeRecord({ region, number, key }: RecordInfo): string {
  return `${region}${number === undefined ? '' : ` ${number}`}${key === undefined ? '' : ` (${key})`}`;
}

const TOAST_MILLISECONDS = 2500;
let toastTimer = 0;

export function toast(text: string): void {
  const box = Object.assign(byId('toast'), { textContent: text, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), TOAST_MILLISECONDS);
}

export function copy(text: string, what = text): void {
  navigator.clipboard.writeText(text).then(
    () => toast(`Copied ${what}`),
    () => toast('The browser does not allow copying.'),
  );
}

/** Runs `action` once the calls have paused for this long. */
export function debounced(action: () => void, milliseconds: number): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
