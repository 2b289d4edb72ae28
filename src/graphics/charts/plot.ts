/** Draws the axes and grid lines of a bar or line chart, and maps its values to positions. */
import { FanfoldError } from '../../base/diagnostics.js';
import { fade } from '../../model/color.js';
import type { Rectangle } from '../../model/items.js';
import type { ChartCanvas } from './canvas.js';
import { labelsBelow, labelsBeside } from './categories.js';
import { chooseScale, type Scale } from './scale.js';

/** One value, as the interval of the axis that it covers. `from` is 0 unless bars are stacked. */
export interface Mark {
  readonly series: number;
  readonly row: number;
  readonly from: number;
  readonly to: number;
  /** Empty unless values are shown. */
  readonly text: string;
}

/** The area inside the axes. */
export interface Plot {
  readonly box: Rectangle;
  /** The room that each row has. */
  readonly band: number;
  /** The x of the middle of a row, or its y when the chart is horizontal. */
  along(row: number): number;
  /** The y of a value, or its x when the chart is horizontal. */
  across(value: number): number;
}

export function tooSmall(): FanfoldError {
  const hint = 'Give it a larger width and height, or a smaller font-size.';
  return new FanfoldError('no-room', 'The labels of the chart leave no room to draw it.', { hint });
}

export function collectMarks({ data, options }: ChartCanvas): Mark[] {
  const [above, below] = [new Float64Array(data.labels.length), new Float64Array(data.labels.length)];
  return data.series.flatMap(({ values }, series) =>
    values.flatMap((value, row) => {
      if (!value) return [];
      const stack = value.sign < 0 ? below : above;
      const from = options.stacked ? stack[row]! : 0;
      const to = (stack[row] = from + value.toNumber());
      return [{ series, row, from, to, text: options.showValues ? data.format(value) : '' }];
    }),
  );
}

/** Draws the grid and the labels of both axes. */
export function drawAxes(canvas: ChartCanvas, area: Rectangle, marks: readonly Mark[]): Plot {
  if (area.height < 3 * canvas.size) throw tooSmall();
  const start = canvas.options.fromZero === false ? marks[0]!.to : 0;
  const range = {
    least: marks.reduce((least, { to }) => Math.min(least, to), start),
    most: marks.reduce((most, { to }) => Math.max(most, to), start),
    whole: marks.every(({ to }) => Number.isInteger(to)),
  };
  const scaleFor = (fits: (texts: readonly string[]) => boolean): Scale =>
    chooseScale(range, canvas.data.format, fits);
  // Values printed past the end of their bars need room at the ends of the axis.
  const outside = canvas.options.stacked ? [] : marks.filter(({ text }) => text !== '');
  const ends = { rising: outside.filter(({ to }) => to >= 0), falling: outside.filter(({ to }) => to < 0) };
  return (canvas.options.horizontal ? drawHorizontalAxes : drawVerticalAxes)(canvas, area, scaleFor, ends);
}

/** The opacity of a grid line. The line at zero is darker. */
const opacity = (value: number): number => (value === 0 ? 0.55 : 0.13);

/** Printed values make a grid needless, and it would run through them, so only short ticks remain. */
function gridLength({ options, size }: ChartCanvas, value: number, full: number): number {
  return value !== 0 && options.showValues && !options.stacked ? size / 2 : full;
}

type ScaleFor = (fits: (texts: readonly string[]) => boolean) => Scale;
/** The bars whose values are printed past their ends, by direction. */
type Ends = Readonly<Record<'rising' | 'falling', readonly Mark[]>>;

function drawVerticalAxes(canvas: ChartCanvas, area: Rectangle, scaleFor: ScaleFor, ends: Ends): Plot {
  const { size } = canvas;
  const gap = size * 0.6;
  const top = area.y + size * (ends.rising.length > 0 ? 1.5 : 0.6);
  const foot = ends.falling.length > 0 ? size * 1.5 : 0;
  const scaleWithin = (height: number): Scale =>
    scaleFor((texts) => (texts.length - 1) * size * 2.4 <= height);
  const gutter = ({ ticks }: Scale): number => canvas.widest(ticks.map(({ text }) => text)) + gap;

  // The two axes depend on each other, so the first guess at one settles the other.
  const guess = gutter(scaleWithin(area.height));
  if (area.width - guess < 2 * size) throw tooSmall();
  const labels = labelsBelow(canvas, area.width - guess, area);
  const height = area.y + area.height - labels.depth - top;
  const scale = scaleWithin(height - foot);
  if (height - foot < (scale.ticks.length - 1) * size) throw tooSmall();
  const left = Math.max(guess, gutter(scale), labels.reach);
  const box = { x: area.x + left, y: top, width: area.width - left, height };
  const across = (value: number): number => top + (height - foot) * (1 - scale.fraction(value));
  for (const { value, text } of scale.ticks) {
    canvas.rule(
      box.x,
      across(value),
      box.x + gridLength(canvas, value, box.width),
      across(value),
      opacity(value),
    );
    canvas.write(text, box.x - gap, across(value), 'end', fade(canvas.textColor, 0.75));
  }
  labels.draw(box);
  const band = box.width / canvas.data.labels.length;
  return { box, band, across, along: (row) => box.x + (row + 0.5) * band };
}

function drawHorizontalAxes(canvas: ChartCanvas, area: Rectangle, scaleFor: ScaleFor, ends: Ends): Plot {
  const { size } = canvas;
  // The label of a bar thinner than itself stands out above the first row and below the last.
  const overhang = (area.height - size * 1.6) / canvas.data.labels.length < size ? size / 2 : 0;
  const height = area.height - size * 1.6 - 2 * overhang;
  const labels = labelsBeside(canvas, height, area);
  const room = (marks: readonly Mark[]): number =>
    marks.length && Math.min(canvas.widest(marks.map(({ text }) => text)) + size / 2, area.width / 5);
  const [before, after] = [room(ends.falling), room(ends.rising)];
  const span = (texts: readonly string[]): { left: number; width: number } => {
    const left = Math.max(labels.depth + before, canvas.measure(texts[0]!) / 2);
    return {
      left: area.x + left,
      width: area.width - left - Math.max(after, canvas.measure(texts.at(-1)!) / 2),
    };
  };
  const scale = scaleFor(
    (texts) => (texts.length - 1) * (canvas.widest(texts) + 2 * size) <= span(texts).width,
  );
  const { left, width } = span(scale.ticks.map(({ text }) => text));
  if (width < size) throw tooSmall();
  const box = { x: area.x + labels.depth, y: area.y + overhang, width: area.width - labels.depth, height };
  const across = (value: number): number => left + width * scale.fraction(value);
  let taken = -Infinity;
  for (const { value, text } of scale.ticks) {
    const bottom = box.y + height;
    canvas.rule(
      across(value),
      bottom - gridLength(canvas, value, height),
      across(value),
      bottom,
      opacity(value),
    );
    // Even the coarsest axis can be too narrow for all its numbers.
    if (across(value) - canvas.measure(text) / 2 < taken) continue;
    taken = across(value) + (canvas.measure(text) + size) / 2;
    canvas.write(text, across(value), bottom + overhang + size, 'middle', fade(canvas.textColor, 0.75));
  }
  labels.draw(box);
  const band = height / canvas.data.labels.length;
  return { box, band, across, along: (row) => box.y + (row + 0.5) * band };
}
