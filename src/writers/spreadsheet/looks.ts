import type { Color } from '../../model/color.js';
import type { Origin } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { plainLine, type Line, type Look, type Range, type Slot, type Steps } from './lines.js';

/** Of one style of text. Stripes need a few. */
const MOST_VARIANTS = 16;
const looks = new WeakMap<Style, { readonly cell: Style | undefined; readonly look: Look }[]>();
const framedLooks = new WeakMap<Look, WeakMap<Style, Look[]>>();
const [TOP, RIGHT, BOTTOM, LEFT] = [1, 2, 4, 8];

function below<T extends object>(map: WeakMap<object, T>, key: object, create: () => T): T {
  let value = map.get(key);
  if (!value) map.set(key, (value = create()));
  return value;
}

/** `cell` gives the borders, and without one there are none. */
export function lookOf(text: Style, cell?: Style, background?: Color): Look {
  const known = below(looks, text, () => []);
  for (const entry of known)
    if (entry.cell === cell && entry.look.background === background) return entry.look;
  const look = {
    text,
    background,
    vertical: cell?.verticalAlign,
    top: cell?.borderTop,
    right: cell?.borderRight,
    bottom: cell?.borderBottom,
    left: cell?.borderLeft,
  };
  if (known.push({ cell, look }) > MOST_VARIANTS) known.shift();
  return look;
}

/** With the background of a block around it, and those of its borders that `sides` names. */
function within(look: Look, frame: Style, sides: number): Look {
  const known = below(
    below(framedLooks, look, () => new WeakMap<Style, Look[]>()),
    frame,
    () => [],
  );
  return (known[sides] ??= {
    ...look,
    background: look.background ?? frame.background,
    top: (sides & TOP && frame.borderTop) || look.top,
    right: (sides & RIGHT && frame.borderRight) || look.right,
    bottom: (sides & BOTTOM && frame.borderBottom) || look.bottom,
    left: (sides & LEFT && frame.borderLeft) || look.left,
  });
}

export function hasFrame({ background, borderTop, borderRight, borderBottom, borderLeft }: Style): boolean {
  return (background ?? borderTop ?? borderRight ?? borderBottom ?? borderLeft) !== undefined;
}

export function blank(
  from: number,
  to: number,
  look: Look,
  origin: Origin,
  kind: Slot['kind'] = 'text',
): Slot {
  return { from, to, look, content: undefined, origin, kind, indent: 0 };
}

function frameLine(line: Line, style: Style, { from, to }: Range, origin: Origin, sides: number): Line {
  const slots: Slot[] = [];
  const fill = (until: number): void => {
    const start = slots.at(-1)?.to ?? from;
    if (start < until) slots.push(blank(start, until, lookOf(style), origin));
  };
  for (const slot of line.slots) {
    fill(slot.from);
    slots.push(slot);
  }
  fill(to);
  const framed = slots.map((slot, index) => {
    const ends = (index === 0 ? LEFT : 0) | (index === slots.length - 1 ? RIGHT : 0);
    return { ...slot, look: within(slot.look, style, sides | ends) };
  });
  return { ...line, slots: framed };
}

/** Gives lines the background and borders of the block that holds them. One that holds nothing is a rule. */
export function* framed(lines: Steps<Line>, style: Style, range: Range, origin: Origin): Steps<Line> {
  let held: Line | undefined;
  let sides = TOP;
  for (const line of lines) {
    if (line instanceof Promise) yield line;
    else {
      if (held) yield frameLine(held, style, range, origin, sides);
      if (held) sides = 0;
      held = line;
    }
  }
  yield frameLine(held ?? plainLine([], 4), style, range, origin, sides | BOTTOM);
}

const refonted = new WeakMap<Look, WeakMap<Style, Look>>();

/** For a cell whose whole text is one span, which does not decide its alignment. */
export function withFont(look: Look, font: Style): Look {
  const { textAlign, direction } = look.text;
  const known = below(refonted, look, () => new WeakMap<Style, Look>());
  return below(known, font, () => ({ ...look, text: { ...font, textAlign, direction } }));
}
