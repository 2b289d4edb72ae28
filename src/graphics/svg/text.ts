/** Draws SVG's `<text>` and `<tspan>` as positioned labels. */
import { fade, type Color } from '../../model/color.js';
import { compose, scaling, translation } from '../../model/matrix.js';
import type { LabelFont, LabelShape, PictureShape } from '../../model/picture.js';
import { rectangle } from '../geometry.js';
import { gradientPaint } from './gradients.js';
import type { SvgNode } from './node.js';
import { readPaint } from './paints.js';
import { parseFraction } from './values.js';
import { transformed } from './viewports.js';

/** Text in one style, with where its first character goes if the markup says so. */
interface Run {
  readonly node: SvgNode;
  text: string;
  readonly x?: number;
  readonly y?: number;
  readonly dx?: number;
  readonly dy?: number;
}

type Positions = Record<'x' | 'y' | 'dx' | 'dy', number[]>;

/** How far below a named line the baseline lies, in font sizes. */
const BASELINES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    middle: 0.25,
    central: 0.33,
    mathematical: 0.38,
    hanging: 0.7,
    'text-before-edge': 0.9,
    'text-top': 0.9,
    'text-after-edge': -0.25,
    'text-bottom': -0.25,
    ideographic: -0.2,
  }),
);
const DECORATIONS = { underline: 0.1, 'line-through': -0.3, overline: -0.85 } as const;
const WEIGHTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ normal: 400, bold: 700, bolder: 700, lighter: 300 }),
);
const ANCHORS = { start: 0, middle: 0.5, end: 1 } as const;
/** Text is placed to a hundredth of a unit, so smaller text is set at this size and scaled down. */
const SMALLEST_SIZE = 4;
/** Shaping a character costs about as much as reading this many of a path. */
const CHARACTER_COST = 100;

export function drawText(node: SvgNode): PictureShape[] {
  const runs: Run[] = [];
  collectRuns(node, [], runs);
  const last = runs.at(-1);
  if (last && !keepsSpaces(last.node)) last.text = last.text.replace(/ $/, '');

  const shapes: PictureShape[] = [];
  let [x, y] = [0, 0];
  // Each absolute position starts a chunk, which is anchored as a whole.
  for (let start = 0, end = 1; start < runs.length; start = end++) {
    while (end < runs.length && runs[end]!.x === undefined && runs[end]!.y === undefined) end++;
    const chunk = runs.slice(start, end).map((run) => ({ run, ...measureRun(run) }));
    const total = chunk.reduce(
      (sum, { run, advance }, index) => sum + advance + (index > 0 ? (run.dx ?? 0) : 0),
      0,
    );
    const first = runs[start]!;
    x =
      (first.x ?? x) - total * ANCHORS[first.node.word('text-anchor', ['start', 'middle', 'end']) ?? 'start'];
    y = first.y ?? y;
    for (const { run, advance, font } of chunk) {
      [x, y] = [x + (run.dx ?? 0), y + (run.dy ?? 0)];
      shapes.push(...drawRun(run, font, x, y + baselineShift(run.node), advance));
      x += advance;
    }
  }
  return shapes;
}

const keepsSpaces = (node: SvgNode): boolean =>
  node.inherited('xml:space', String) === 'preserve' ||
  /^pre(-wrap)?$/.test(node.inherited('white-space', String) ?? '');

const spacing = (node: SvgNode, name: string): number =>
  node.inherited(name, (text) => (text === 'normal' ? 0 : node.toLength(text, node.fontSize))) ?? 0;

function collectRuns(node: SvgNode, outer: readonly Positions[], runs: Run[]): void {
  const { scene, element } = node;
  const list = (name: string): number[] =>
    node
      .attribute(name, (text) => node.toLengths(text, name.endsWith('x') ? 'width' : 'height'))
      ?.reverse() ?? [];
  const positions = [...outer, { x: list('x'), y: list('y'), dx: list('dx'), dy: list('dy') }];
  // Every element around a character uses up one of its values, and the innermost counts.
  const take = (name: keyof Positions): number | undefined =>
    positions.reduce<number | undefined>((value, lists) => lists[name].pop() ?? value, undefined);
  for (const name of ['rotate', 'textLength'])
    if (name in element.attributes) scene.unsupported(`${name} on text`, element);
  if (/^(tb|vertical)/.test(node.own('writing-mode', String) ?? ''))
    scene.unsupported('vertical writing', element);

  for (const child of element.children) {
    if (typeof child !== 'string') {
      if (child.name === 'tspan' || child.name === 'a') {
        const span = node.child(child);
        if (span.own('display', String) !== 'none') collectRuns(span, positions, runs);
      } else if (child.name !== 'title' && child.name !== 'desc') scene.unsupported(`<${child.name}>`, child);
      continue;
    }
    scene.spend(0, child.length * CHARACTER_COST);
    let text = child.replace(/[\t\r\n]/g, ' ');
    if (!keepsSpaces(node))
      text = text.replace(/ +/g, ' ').replace((runs.at(-1)?.text.endsWith(' ') ?? true) ? /^ / : /^$/, '');
    const [byLetter, byWord] = [spacing(node, 'letter-spacing') !== 0, spacing(node, 'word-spacing') !== 0];
    let run: Run | undefined;
    for (const character of text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? []) {
      const place = { x: take('x'), y: take('y'), dx: take('dx'), dy: take('dy') };
      const apart =
        byLetter ||
        (byWord && run?.text.endsWith(' ')) ||
        (place.x ?? place.y ?? place.dx ?? place.dy) !== undefined;
      if (run && !apart) run.text += character;
      else runs.push((run = { node, text: character, ...place }));
    }
  }
}

function measureRun({ node, text }: Run): { font: LabelFont; advance: number } {
  const [style, families] = [node.inherited('font-style', String), node.inherited('font-family', String)];
  const font: LabelFont = {
    size: Math.max(SMALLEST_SIZE, node.fontSize),
    family: families === undefined ? undefined : node.scene.families(families),
    weight: node.inherited('font-weight', (word) => WEIGHTS.get(word) ?? (Number(word) || undefined)),
    italic: style === undefined ? undefined : style !== 'normal',
  };
  if (text === '') return { font, advance: 0 };
  // The width of a line leaves out the spaces at its end, but the next run starts after them.
  const width =
    (node.scene.context.measure(text.replaceAll(' ', '\u00a0'), font) * node.fontSize) / font.size;
  return {
    font,
    advance:
      width + spacing(node, 'letter-spacing') + (text.endsWith(' ') ? spacing(node, 'word-spacing') : 0),
  };
}

function baselineShift(node: SvgNode): number {
  const line = node.own('alignment-baseline', String) ?? node.inherited('dominant-baseline', String) ?? '';
  const raised = node.own('baseline-shift', (text) =>
    node.toLength(
      text === 'super' ? '40%' : text === 'sub' ? '-20%' : text === 'baseline' ? '0' : text,
      node.parent!.fontSize,
    ),
  );
  return (BASELINES.get(line) ?? 0) * node.fontSize - (raised ?? 0);
}

function drawRun(
  { node, text }: Run,
  font: LabelFont,
  x: number,
  y: number,
  advance: number,
): PictureShape[] {
  const size = node.fontSize;
  const color = text !== '' && size > 0 && node.visible ? textColorOf(node) : undefined;
  if (!color) return [];
  const label: LabelShape = { kind: 'label', text, x, y, anchor: 'start', font, color };
  const letters =
    size === font.size
      ? [label]
      : transformed([{ ...label, x: 0, y: 0 }], compose(translation(x, y), scaling(size / font.size)));
  const decoration = node.inherited('text-decoration', String) ?? '';
  const lines = Object.entries(DECORATIONS)
    .filter(([name]) => decoration.includes(name))
    .map(([, offset]): PictureShape => ({
      kind: 'path',
      segments: rectangle(x, y + offset * size, advance, size / 18),
      fill: color,
    }));
  return text.trim() === '' ? lines : [...letters, ...lines];
}

/** Text has one plain colour. Outlined text is filled with the colour of its outline, so that it can still be read. */
function textColorOf(node: SvgNode): Color | undefined {
  const { scene, element } = node;
  const [fill, stroke] = [readPaint(node, 'fill'), readPaint(node, 'stroke')];
  if (stroke && !scene.dialect.drawing) scene.unsupported('the outline of its text', element);
  const source = fill ?? stroke;
  const opacity =
    node.opacity('fill-opacity') * (element.name === 'text' ? 1 : (node.own('opacity', parseFraction) ?? 1));
  if (!source || 'components' in source) return source && fade(source, opacity);
  scene.unsupported('the gradient or pattern on its text', element);
  const paint =
    source.element.name === 'pattern'
      ? undefined
      : gradientPaint(source, { x: 0, y: 0, width: 1, height: 1 }, 0, opacity);
  return paint && 'stops' in paint ? paint.stops[0]!.color : (paint ?? node.defaultPaint);
}
