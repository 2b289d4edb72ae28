/** Shows a location in the template: a button that opens it, and its source line. */

import type { Location } from '../protocol.js';
import { element } from './dom.js';

export type OpenPlace = (location: Location) => void;

const WIDTH = 200;

export function placeButton(location: Location, open: OpenPlace): HTMLElement {
  const { file, line, column, place } = location;
  const label =
    place ?? [file.split(/[\\/]/).at(-1), line, column].filter((part) => part !== undefined).join(':');
  return element('button', { className: 'link place', title: file, onclick: () => open(location) }, label);
}

/** The source line, with what starts at the column marked. */
export function excerpt({ line, column, source }: Location): HTMLElement | undefined {
  if (source === undefined) return undefined;
  const at = (column ?? 1) - 1;
  const start = column === undefined ? '' : source.slice(0, at).trimStart();
  const rest = column === undefined ? source.trim() : source.slice(at);
  const marked =
    column === undefined ? '' : (/^(\{\{.*?\}\}|«.*?»|<\/?[\w-]+|[\w-]+|.?)/u.exec(rest)?.[0] ?? '');
  const after = rest.slice(marked.length);
  const code = element(
    'code',
    {},
    start.length > WIDTH ? `…${start.slice(-WIDTH)}` : start,
    marked !== '' && element('mark', {}, marked),
    after.length > WIDTH ? `${after.slice(0, WIDTH)}…` : after,
  );
  return element('pre', { className: 'excerpt' }, element('span', {}, String(line ?? '')), code);
}
