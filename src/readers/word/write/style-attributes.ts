/**
 * Translates Word's formatting into style attributes. Each result has all the attributes of its kind, defaults
 * included, so that two results can be compared.
 */

import {
  channelsOf,
  clamp,
  colorOf,
  hexColor,
  isOn,
  isTrue,
  lengthOf,
  numberOf,
  type Properties,
  type XmlAttributes,
} from '../read/properties.js';
import { points, type Attributes } from './markup.js';
import { bySide } from './named-styles.js';

export const SIDES = ['top', 'right', 'bottom', 'left'] as const;

const RAISED_SIZE = 0.65;
const AUTO_SPACING = 14;
const HIGHLIGHTS = new Map(
  Object.entries({
    green: 'lime',
    darkGreen: 'green',
    darkBlue: 'navy',
    darkCyan: 'teal',
    darkMagenta: 'purple',
    darkRed: 'maroon',
    darkYellow: 'olive',
    darkGray: 'gray',
    lightGray: 'silver',
  }),
);
const LEADERS = new Map(
  Object.entries({ dot: '.', hyphen: '-', underscore: '_', heavy: '_', middleDot: '·' }),
);

/** The settings that print in Word and not here, as messages call them. */
export const UNSUPPORTED_SETTINGS = new Map(
  Object.entries({
    outline: 'Outlined text',
    shadow: 'A text shadow',
    emboss: 'Embossing',
    imprint: 'Engraving',
    glow: 'A text glow',
    reflection: 'A text reflection',
    textFill: 'A text fill effect',
    em: 'An emphasis mark',
    bdr: 'A border around characters',
    fitText: 'Fitting text to a width',
    w: 'Character scaling',
    position: 'The raising or lowering of characters',
    textDirection: 'A turned text direction',
    lnNumType: 'Line numbering',
    'tcBorders.tl2br': 'A diagonal border',
    'tcBorders.tr2bl': 'A diagonal border',
  }),
);

export const isInEffect = (setting: XmlAttributes | undefined): boolean =>
  isOn(setting) && !/^(nil|lrTb|tb|100%?)$/.test(setting!.val ?? '');

/** The background colour for Word's shading. A pattern counts as the mix of its two colours. */
export function shadeOf(shading: XmlAttributes | undefined): string | undefined {
  const { val = 'clear', color, fill } = shading ?? {};
  if (val === 'nil') return undefined;
  if (val === 'clear') return hexColor(fill);
  const share = val === 'solid' ? 1 : numberOf(/^pct(\d+)/.exec(val)?.[1], 30) / 100;
  const [ink, paper] = [channelsOf(hexColor(color) ?? '#000000'), channelsOf(hexColor(fill) ?? '#ffffff')];
  return colorOf(ink.map((channel, index) => channel * share + paper[index]! * (1 - share)));
}

export interface BorderLine {
  readonly width: number;
  /** The distance between the border and the text. */
  readonly space: number;
  readonly value: string;
}

export function borderLineOf(border: XmlAttributes | undefined): BorderLine | undefined {
  const { val = 'none', sz, space, color } = border ?? {};
  if (val === 'none' || val === 'nil') return undefined;
  const style = /^(double|triple)|Thi(n|ck)/.test(val)
    ? 'double'
    : /dash/i.test(val)
      ? 'dashed'
      : val === 'dotted'
        ? 'dotted'
        : 'solid';
  const single = clamp(0.25, numberOf(sz) / 8, 12);
  const width = style === 'double' ? single * (val === 'double' ? 3 : 1.5) : single;
  return {
    width,
    space: clamp(0, numberOf(space), 31),
    value: `${points(width)} ${style} ${hexColor(color) ?? '#000000'}`,
  };
}

function isDark(color: string | undefined): boolean {
  const [red = 255, green = 255, blue = 255] = color ? channelsOf(color) : [];
  return 0.3 * red + 0.59 * green + 0.11 * blue < 75;
}

export function fontSizeOf({ sz, szCs, rtl, cs }: Properties): number {
  return clamp(1, lengthOf((((rtl ?? cs) && szCs) || sz)?.val, 10, 2), 1638);
}

/**
 * The text style of a run. `behind` is the colour that the text lies on, and `ink` that of text with none of its
 * own.
 */
export function runAttributes(
  run: Properties,
  family: string,
  behind: string | undefined,
  ink?: string,
): Attributes {
  const isComplex = isOn(run.rtl) || isOn(run.cs);
  const raised = { superscript: 'super', subscript: 'sub' }[run.vertAlign?.val as string];
  const marked = (isOn(run.highlight) && run.highlight!.val) || undefined;
  const shade = shadeOf(run.shd);
  const underline = isOn(run.u) ? (run.u!.val ?? 'single') : '';
  const struck = isOn(run.strike) || isOn(run.dstrike);
  const pattern =
    /double/i.test(underline) || isOn(run.dstrike)
      ? 'double'
      : /dash/i.test(underline)
        ? 'dashed'
        : /dotted/.test(underline)
          ? 'dotted'
          : '';
  const decoration = [
    underline && 'underline',
    struck && 'line-through',
    pattern,
    underline && hexColor(run.u!.color),
  ];
  return {
    'font-family': family,
    'font-size': points(fontSizeOf(run) * (typeof raised === 'string' ? RAISED_SIZE : 1)),
    'font-weight': isOn(isComplex ? run.bCs : run.b) ? 'bold' : 'normal',
    'font-style': isOn(isComplex ? run.iCs : run.i) ? 'italic' : 'normal',
    color: hexColor(run.color?.val) ?? ink ?? (isDark(shade ?? behind) ? '#ffffff' : '#000000'),
    'text-decoration': decoration.filter(Boolean).join(' ') || 'none',
    'text-transform': isOn(run.caps) || isOn(run.smallCaps) ? 'uppercase' : 'none',
    'letter-spacing': points(lengthOf(run.spacing?.val)),
    background:
      (marked &&
        (HIGHLIGHTS.get(marked) ?? /^(yellow|cyan|magenta|blue|red|black|white)$/.exec(marked)?.[0])) ??
      shade ??
      'none',
    'vertical-align': typeof raised === 'string' ? raised : 'baseline',
  };
}

/** The attributes of a run's style that may be set on its paragraph instead. */
export function inheritable(textStyle: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(textStyle).filter(([name]) => name !== 'background' && name !== 'vertical-align'),
  );
}

/** Where the text of a paragraph starts and ends, from the margins, and how its first line differs. */
export function indentsOf({ ind = {} }: Properties): { start: number; end: number; first: number } {
  const first = ind.hanging === undefined ? lengthOf(ind.firstLine) : -lengthOf(ind.hanging);
  return { start: lengthOf(ind.left) + Math.min(0, first), end: lengthOf(ind.right), first };
}

export function spacingOf({ spacing = {} }: Properties, side: 'before' | 'after'): number {
  if (isTrue(spacing[`${side}Autospacing`])) return AUTO_SPACING;
  return Math.max(0, numberOf(spacing[`${side}Lines`]) * 0.12 || lengthOf(spacing[side]));
}

function lineHeightOf({ spacing: { line, lineRule = 'auto' } = {} }: Properties): string {
  const height = Math.abs(lengthOf(line, 12));
  if (lineRule === 'atLeast') return `at least ${points(height)}pt`;
  if (lineRule === 'exact' && height > 0) return `${points(height)}pt`;
  const lines = Math.round(clamp(0.06, height / 12 || 1, 132) * 1000) / 1000;
  return lines === 1 ? '1 line' : `${lines} lines`;
}

/** The attributes that govern a paragraph's lines: their height, alignment, indent and breaking. */
export function lineAttributes(paragraph: Properties, hyphenates: boolean): Attributes {
  const { first } = indentsOf(paragraph);
  const alignment = paragraph.jc?.val ?? '';
  const lone = isOn(paragraph.widowControl ?? {}) ? '2' : '1';
  return {
    'line-height': lineHeightOf(paragraph),
    'text-align':
      alignment === 'center'
        ? 'center'
        : /^(right|end)$/.test(alignment)
          ? 'end'
          : /both|distribute|kashida/i.test(alignment)
            ? 'justify'
            : 'start',
    'text-indent': first < 0 ? `${points(-first)} hanging` : points(first),
    direction: isOn(paragraph.bidi) ? 'rtl' : 'ltr',
    hyphens: hyphenates && !isOn(paragraph.suppressAutoHyphens) ? 'auto' : 'manual',
    orphans: lone,
    widows: lone,
  };
}

const boxes = new WeakMap<Properties, Attributes>();

export function boxAttributes(paragraph: Properties): Attributes {
  if (!boxes.has(paragraph)) boxes.set(paragraph, createBox(paragraph));
  return { ...boxes.get(paragraph) };
}

/** Word draws the borders of a paragraph outside its indents. */
function createBox(paragraph: Properties): Attributes {
  const lines = SIDES.map((side) => borderLineOf(paragraph[`pBdr.${side}`]));
  const [, right = 0, , left = 0] = lines.map((line) => (line ? line.width + line.space : 0));
  const { start, end } = indentsOf(paragraph);
  const [leftIndent, rightIndent] = isOn(paragraph.bidi) ? [end, start] : [start, end];
  const margins = [
    spacingOf(paragraph, 'before'),
    rightIndent - right,
    spacingOf(paragraph, 'after'),
    leftIndent - left,
  ];
  return {
    ...bySide('margin', margins.map(points)),
    ...bySide(
      'padding',
      lines.map((line) => points(line?.space ?? 0)),
    ),
    ...bySide(
      'border',
      lines.map((line) => line?.value ?? 'none'),
    ),
    background: shadeOf(paragraph.shd) ?? 'none',
    'keep-together': String(isOn(paragraph.keepLines)),
    'keep-with-next': String(isOn(paragraph.keepNext)),
  };
}

export const NO_BOX = boxAttributes({});

export interface TabStop {
  readonly position: number;
  readonly align: string;
  readonly leader: string | undefined;
}

/**
 * A paragraph's tab stops in order, measured from the margin. Alignment tabs (`ptab`), which go to the middle or
 * the end of the line, replace the ordinary ones.
 */
export function tabStopsOf(paragraph: Properties, width: number): TabStop[] {
  const kind = Object.keys(paragraph).some((name) => name.startsWith('ptab.')) ? 'ptab.' : 'tabs.';
  return Object.entries(paragraph)
    .filter(([name, stop]) => name.startsWith(kind) && !/^(clear|bar)$/.test(stop?.val ?? ''))
    .map(([, { val = '', pos, leader = '' } = {}]) => {
      const align = /^(center|decimal)$/.test(val) ? val : /^(right|end)$/.test(val) ? 'right' : 'left';
      const position = lengthOf(pos, align === 'center' ? width / 2 : align === 'right' ? width : 0);
      return { position, align, leader: LEADERS.get(leader) };
    })
    .sort((one, other) => one.position - other.position);
}
