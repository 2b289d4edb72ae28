/** Works out how cells look (font, background and borders), and reuses one object for equal looks. */
import type { Color } from '../../model/color.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import {
  plainLine,
  type CellLook,
  type ColumnRange,
  type SheetLine,
  type SheetSlot,
  type Steps,
} from './lines.js';

/** How many looks are kept for one text style. Striped rows need a few. */
const MOST_VARIANTS = 16;
const looks = new WeakMap<Style, { readonly cell: Style | undefined; readonly look: CellLook }[]>();
const framedLooks = new WeakMap<CellLook, WeakMap<Style, CellLook[]>>();
const [TOP, RIGHT, BOTTOM, LEFT] = [1, 2, 4, 8];

function getOrCreate<T extends object>(map: WeakMap<object, T>, key: object, create: () => T): T {
  let value = map.get(key);
  if (!value) map.set(key, (value = create()));
  return value;
}

/** The look for a text style. `cell` gives the borders and the vertical alignment. */
export function lookOf(text: Style, cell?: Style, background?: Color): CellLook {
  const known = getOrCreate(looks, text, () => []);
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

/** The look with the background of a block around the cell, and those of the block's borders that `sides` names. */
function withFrame(look: CellLook, frame: Style, sides: number): CellLook {
  const known = getOrCreate(
    getOrCreate(framedLooks, look, () => new WeakMap<Style, CellLook[]>()),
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
  look: CellLook,
  origin: Origin,
  kind: SheetSlot['kind'] = 'text',
): SheetSlot {
  return { from, to, look, content: undefined, origin, kind, indent: 0 };
}

function frameLine(
  line: SheetLine,
  style: Style,
  { from, to }: ColumnRange,
  origin: Origin,
  sides: number,
): SheetLine {
  const slots: SheetSlot[] = [];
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
    return { ...slot, look: withFrame(slot.look, style, sides | ends) };
  });
  return { ...line, slots: framed };
}

/** Gives lines the background and borders of the block that holds them. An empty block becomes one thin row. */
export function* framed(
  lines: Steps<SheetLine>,
  style: Style,
  range: ColumnRange,
  origin: Origin,
): Steps<SheetLine> {
  let held: SheetLine | undefined;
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

const looksByFont = new WeakMap<CellLook, WeakMap<Style, CellLook>>();

/** The look with another font but the same alignment, for a cell whose whole text is one span. */
export function withFont(look: CellLook, font: Style): CellLook {
  const { textAlign, direction } = look.text;
  const known = getOrCreate(looksByFont, look, () => new WeakMap<Style, CellLook>());
  return getOrCreate(known, font, () => ({ ...look, text: { ...font, textAlign, direction } }));
}
