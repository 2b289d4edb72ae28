/**
 * Draws new appearances for the fields of an imported PDF form. Values are set as all other text is, so that every
 * script is shaped and finds a font.
 */

import { BoundedCache } from '../../base/cache.js';
import { quote } from '../../base/diagnostics.js';
import { Declarations } from '../../model/cascade.js';
import { BLACK } from '../../model/color.js';
import type { Item } from '../../model/items.js';
import { invert, type Matrix } from '../../model/matrix.js';
import type { Origin } from '../../model/origin.js';
import type { Segment } from '../../model/picture.js';
import type { Style } from '../../model/style.js';
import type { Size } from '../../model/units.js';
import type { Annotation } from '../../readers/pdf/annotations.js';
import { styleOfWidget, type FormField, type WidgetStyle } from '../../readers/pdf/fields.js';
import { moveBounds, upright, type Bounds } from '../../readers/pdf/geometry.js';
import type { SourcePage } from '../../readers/pdf/source.js';
import { PageCanvas } from '../canvas.js';
import type { LayoutContext } from '../context.js';
import { breakLine, widthOf, type TextLine } from '../inline/break-lines.js';
import { prepare, type PreparedText } from '../inline/runs.js';
import { setLine } from '../inline/set-line.js';

const PADDING = 2;
const MOST_DIVIDERS = 1000;
const LINE_HEIGHT = 1.2;
/** Of the font size: from the middle of a line down to its baseline. */
const BASELINE = 0.33;
const [LARGEST_AUTOMATIC, SMALLEST] = [12, 5];
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

export interface FieldAppearance {
  /** Positioned from the field's top left corner, with the field turned upright. */
  readonly items: readonly Item[];
  /** For a checkbox or radio button: its appearance when off. `items` then show the state named by `on`. */
  readonly unticked: readonly Item[] | undefined;
  readonly on: string | undefined;
  /** What the items cover, with y up. It is more than the field if that is too low for a line. */
  readonly bounds: Bounds;
  /** From those coordinates to those of the field's page. */
  readonly matrix: Matrix;
}

/** The imported page that a field is on. */
export interface FieldPage {
  readonly page: SourcePage;
  /** The style that the text of fields inherits. */
  readonly style: Style;
  readonly origin: Origin;
}

const declarations = new BoundedCache<string, Declarations>(200);

function frameOf(
  { background, border, borderWidth, borderStyle }: WidgetStyle,
  { width, height }: Size,
  isRound: boolean,
): Item[] {
  const items: Item[] = [];
  const radius = isRound ? Math.min(width, height) / 2 : 0;
  if (background) items.push({ kind: 'fill', x: 0, y: 0, width, height, color: background, radius });
  if (!border || borderWidth === 0) return items;
  const half = borderWidth / 2;
  const outline =
    borderStyle === 'U'
      ? { x: 0, y: height - half, width, height: 0 }
      : { x: half, y: half, width: width - borderWidth, height: height - borderWidth };
  const line = {
    width: borderWidth,
    style: borderStyle === 'D' ? 'dashed' : 'solid',
    color: border,
  } as const;
  return [...items, { kind: 'stroke', ...outline, border: line, radius: Math.max(0, radius - half) }];
}

/** How many boxes a comb field has, one for each character. Undefined for other fields. */
const cellsOf = ({ kind, is, maxLength }: FormField): number | undefined =>
  kind === 'text' && is.comb && !is.multiline ? maxLength : undefined;

function dividersOf(field: FormField, { border, borderWidth }: WidgetStyle, { width, height }: Size): Item[] {
  const cells = cellsOf(field);
  if (!cells || !border || borderWidth === 0 || cells > Math.min(width, MOST_DIVIDERS)) return [];
  return Array.from({ length: cells - 1 }, (_, index) => {
    const x = ((index + 1) * width) / cells - borderWidth / 2;
    return { kind: 'fill', x, y: 0, width: borderWidth, height, color: border, radius: 0 };
  });
}

function tickOf(
  { color = BLACK }: WidgetStyle,
  { width, height }: Size,
  isRound: boolean,
  { origin }: FieldPage,
): Item {
  const segments: Segment[] = isRound
    ? [
        ['M', 5, 5],
        ['L', 5, 5.01],
      ]
    : [
        ['M', 2.2, 5.3],
        ['L', 4.2, 7.4],
        ['L', 7.9, 2.7],
      ];
  const stroke = { paint: color, width: isRound ? 5 : 1.3, cap: 'round', join: 'round' } as const;
  const picture = { width: 10, height: 10, shapes: [{ kind: 'path', segments, stroke } as const] };
  return {
    kind: 'picture',
    x: 0,
    y: 0,
    width,
    height,
    picture,
    fit: 'contain',
    opacity: 1,
    radius: 0,
    alt: '',
    origin,
  };
}

function shownText({ kind, is, options }: FormField, style: WidgetStyle, values: readonly string[]): string {
  if (kind === 'button') return style.caption ?? '';
  const labels = values.map((value) => options.find((option) => option.value === value)?.label ?? value);
  const text = labels.join('\n').replace(/\r\n?/g, '\n').replaceAll('\t', ' ');
  return kind === 'text' && is.password ? '•'.repeat([...text].length) : text;
}

/**
 * Draws a field with these values. For a checkbox or radio button, `on` names its ticked state. May throw a
 * `Pending`.
 */
export function drawField(
  context: LayoutContext,
  imported: FieldPage,
  widget: Annotation,
  values: readonly string[],
  on: string | undefined,
): FieldAppearance {
  const field = widget.field!;
  const style = styleOfWidget(imported.page.source, widget.dict);
  const turn = upright(widget.bounds, style.rotation);
  const [, bottom, width] = moveBounds(widget.bounds, turn);
  const size = { width, height: -bottom };
  const frame = [...frameOf(style, size, field.kind === 'radio'), ...dividersOf(field, style, size)];
  const appearance = {
    matrix: invert(turn)!,
    bounds: [0, bottom, width, 0] as const,
    on,
    unticked: undefined,
  };
  if (on !== undefined)
    return {
      ...appearance,
      items: [...frame, tickOf(style, size, field.kind === 'radio', imported)],
      unticked: frame,
    };
  const text = shownText(field, style, values);
  if (text === '' || width === 0) return { ...appearance, items: frame };
  const { items, bounds } = setText(context, imported, field, style, size, text);
  return { ...appearance, items: [...frame, ...items], bounds };
}

/** Sets a field's text, making it smaller until it fits. Warns if it does not fit at the smallest size. */
function setText(
  context: LayoutContext,
  imported: FieldPage,
  field: FormField,
  style: WidgetStyle,
  { width, height }: Size,
  given: string,
): { items: Item[]; bounds: Bounds } {
  const { kind, is } = field;
  const { origin } = imported;
  const wraps = kind === 'choice' ? !is.combo : kind === 'text' && is.multiline;
  const text = wraps ? given : given.replaceAll('\n', ' ');
  const cells = cellsOf(field);
  const inset = style.borderWidth + PADDING;
  const room = Math.max(1, width - 2 * inset);
  const align = cells || kind === 'button' ? 'center' : style.align;

  const prepareAt = (content: string, fontSize: number): PreparedText => {
    const isBold = /bold|black|^(He|Ti|Co)Bo$/i.test(style.font);
    const direction = RIGHT_TO_LEFT.test(content) ? 'rtl' : 'ltr';
    const key = `${fontSize} ${isBold} ${direction} ${align} ${wraps} ${style.color?.components}`;
    const declared =
      declarations.get(key) ??
      declarations.set(
        key,
        new Declarations({
          ...{ fontSize: { value: fontSize, unit: 'pt' }, textIndent: { value: 0, unit: 'pt' } },
          ...{ textAlign: align, direction, whiteSpace: wraps ? 'pre-wrap' : 'pre', hyphens: 'manual' },
          ...(isBold && { fontWeight: 700 }),
          ...(style.color && { color: style.color }),
        }),
      );
    return prepare(
      context.typesetter,
      [content],
      context.lookOf(declared.resolve(imported.style, 0), origin),
    );
  };
  const attempt = (fontSize: number): { prepared: PreparedText; lines: TextLine[]; fits: boolean } => {
    const prepared = prepareAt(text, fontSize);
    const lines = [breakLine(prepared, 0, room)];
    while (lines.at(-1)!.next < prepared.text.length)
      lines.push(breakLine(prepared, lines.at(-1)!.next, room));
    const fitsDown =
      lines.length === 1 || lines.length * fontSize * LINE_HEIGHT <= height - 2 * style.borderWidth;
    return {
      prepared,
      lines,
      fits: wraps ? fitsDown : cells !== undefined || widthOf(prepared, 'max') <= room,
    };
  };

  const automatic =
    Math.floor(Math.min(LARGEST_AUTOMATIC, (height - 2 * style.borderWidth) / LINE_HEIGHT) * 2) / 2;
  let fontSize = Math.min(style.fontSize, 200) || Math.max(SMALLEST + 1, automatic);
  let set = attempt(fontSize);
  while (!set.fits && fontSize > SMALLEST)
    set = attempt((fontSize = Math.max(SMALLEST, Math.floor(fontSize * 1.9) / 2)));
  if (!set.fits) {
    const message = `The value of the field ${quote(field.name)} does not fit, even at ${fontSize} pt, and runs over its edge.`;
    context.canvas.warn('overflow', message, origin);
  }
  for (const cluster of new Set(set.prepared.missing))
    context.canvas.warn('missing-glyph', `No font has the character "${cluster}".`, origin);

  const canvas = new PageCanvas();
  const lineHeight = fontSize * LINE_HEIGHT;
  const tall = set.lines.length * lineHeight;
  const top =
    wraps && set.lines.length > 1
      ? Math.max(0, Math.min(inset, (height - tall) / 2))
      : Math.min(wraps ? inset : Infinity, (height - tall) / 2);
  const put = (prepared: PreparedText, line: TextLine, row: number, x: number, across: number): void => {
    const baseline = top + (row + 0.5) * lineHeight + BASELINE * fontSize;
    setLine(canvas, context.typesetter, prepared, line, [], { x, baseline, width: across, origin });
  };
  if (cells) {
    const characters = [...text.normalize()];
    const start = { left: 0, center: 0.5, right: 1 }[style.align] * Math.max(0, cells - characters.length);
    characters.forEach((character, index) => {
      const one = prepareAt(character, fontSize);
      put(one, breakLine(one, 0, Infinity), 0, ((Math.floor(start) + index) * width) / cells, width / cells);
    });
  } else set.lines.forEach((line, row) => put(set.prepared, line, row, inset, room));

  // A viewer cuts off what leaves a field, so the field grows to hold its value.
  let [left, right] = [0, width];
  for (const item of canvas.items) {
    if (item.kind === 'text') [left, right] = [Math.min(left, item.x), Math.max(right, item.x + item.width)];
  }
  return { items: canvas.items, bounds: [left, -Math.max(height, top + tall), right, -Math.min(0, top)] };
}
