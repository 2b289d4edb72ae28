/** Draws the bars or lines of a chart, and prints their values where there is room. */
import type { Color } from '../../model/color.js';
import type { Rectangle } from '../../model/items.js';
import type { Segment } from '../../model/picture.js';
import { ellipse, grow, intersection, rectangle, roundedBox } from '../geometry.js';
import { contrastingColor, type ChartCanvas } from './canvas.js';
import { collectMarks, drawAxes, type Mark, type Plot } from './plot.js';

const LINE_WIDTH = 1.5;
const DOT_RADIUS = 2;
/** No chart has room for the values of more marks than this. */
const MOST_PRINTED = 1000;

/** A value to print, with the centres at which it may stand, the best first. */
interface Caption {
  readonly text: string;
  readonly places: readonly (readonly [number, number])[];
  readonly color?: Color;
}

export function drawBarsOrLines(canvas: ChartCanvas, whole: Rectangle): void {
  const { data, options, size } = canvas;
  const swatch = (index: number, x: number, y: number): void => {
    const height = options.type === 'line' ? 2 : size * 0.85;
    canvas.fill(roundedBox({ x, y: y - height / 2, width: size * 0.85, height }, 1, 1), canvas.color(index));
  };
  const area = (options.showLegend ?? data.series.length > 1) ? canvas.legend(whole, swatch) : whole;
  const marks = collectMarks(canvas);
  const plot = drawAxes(canvas, area, marks);
  const bySeries = data.series.map((_, series) => marks.filter((mark) => mark.series === series));
  if (options.type === 'line') {
    bySeries.forEach((points, series) => drawLine(canvas, plot, points, canvas.color(series)));
  } else {
    bySeries.forEach((bars, series) => {
      const boxes = bars.map((mark) => barBox(canvas, plot, mark));
      canvas.fill(
        boxes.flatMap(({ x, y, width, height }) => rectangle(x, y, width, height)),
        canvas.color(series),
      );
    });
  }
  if (!options.showValues) return;
  const printed = marks.slice(0, MOST_PRINTED);
  const captions = printed.map((mark) =>
    options.type === 'line' ? pointCaption(canvas, plot, mark, marks) : barCaption(canvas, plot, mark),
  );
  const obstacles =
    options.type === 'bar' && !options.stacked ? printed.map((mark) => barBox(canvas, plot, mark)) : [];
  if (options.type === 'line') obstacles.push({ ...plot.box, y: plot.across(0), height: 0 });
  const limits = { ...plot.box, y: area.y, height: plot.box.y + plot.box.height - area.y };
  const missing = marks.length - printCaptions(canvas, captions, obstacles, limits);
  if (missing > 0) canvas.warn(`The chart has no room to print ${missing} of its ${marks.length} values.`);
}

function barBox(
  { data, options, size }: ChartCanvas,
  plot: Plot,
  { row, series, from, to }: Mark,
): Rectangle {
  const count = options.stacked ? 1 : data.series.length;
  const pitch = Math.min((plot.band * (count > 1 ? 0.78 : 0.66)) / count, size * 6);
  const thickness = count > 1 ? pitch * 0.92 : pitch;
  const side = plot.along(row) + ((options.stacked ? 0 : series) - (count - 1) / 2) * pitch - thickness / 2;
  const [start, length] = [
    Math.min(plot.across(from), plot.across(to)),
    Math.abs(plot.across(to) - plot.across(from)),
  ];
  return options.horizontal
    ? { x: start, y: side, width: length, height: thickness }
    : { x: side, y: start, width: thickness, height: length };
}

function barCaption(canvas: ChartCanvas, plot: Plot, mark: Mark): Caption {
  const { text } = mark;
  const box = barBox(canvas, plot, mark);
  const [x, y, width] = [box.x + box.width / 2, box.y + box.height / 2, canvas.measure(text)];
  if (canvas.options.stacked) {
    // A part of no size has nothing to be labelled.
    if (mark.from === mark.to) return { text: '', places: [] };
    const fits = width + 2 <= box.width && canvas.size <= box.height;
    return { text, places: fits ? [[x, y]] : [], color: contrastingColor(canvas.color(mark.series)) };
  }
  const [end, sign] = [plot.across(mark.to), mark.to < 0 ? -1 : 1];
  if (canvas.options.horizontal) return { text, places: [[end + sign * (width / 2 + canvas.size * 0.4), y]] };
  return { text, places: [[x, end - sign * canvas.size * 0.8]] };
}

/** A point's value goes above it, or below it in a dip, where the line would run through the text. */
function pointCaption(
  canvas: ChartCanvas,
  plot: Plot,
  { text, row, to, series }: Mark,
  marks: readonly Mark[],
): Caption {
  const near = marks
    .slice(0, MOST_PRINTED)
    .filter((other) => other.series === series && Math.abs(other.row - row) === 1);
  const dip = near.reduce((sum, other) => sum + other.to - to, 0) > 0;
  const offsets = (dip ? [1, -1] : [-1, 1]).map((side) => side * canvas.size);
  return { text, places: offsets.map((offset) => [plot.along(row), plot.across(to) + offset]) };
}

/** Prints each caption at the first of its places that is free, and returns how many found one. */
function printCaptions(
  canvas: ChartCanvas,
  captions: readonly Caption[],
  taken: Rectangle[],
  limits: Rectangle,
): number {
  const room = grow(limits, 0.01);
  return captions.filter(({ text, places, color }) => {
    if (text === '') return true;
    const [width, height] = [canvas.measure(text), canvas.size * 0.9];
    return places.some(([centre, y]) => {
      const x = Math.max(limits.x + width / 2, Math.min(centre, limits.x + limits.width - width / 2));
      const box = { x: x - width / 2, y: y - height / 2, width, height };
      const inside = width <= room.width && box.y >= room.y && box.y + height <= room.y + room.height;
      if (!inside || taken.some((other) => intersection(box, other))) return false;
      taken.push({ ...box, x: box.x - 1, width: width + 2 });
      canvas.write(text, x, y, 'middle', color);
      return true;
    });
  }).length;
}

function drawLine(canvas: ChartCanvas, plot: Plot, points: readonly Mark[], color: Color): void {
  const joined = (index: number): boolean => index > 0 && points[index]?.row === points[index - 1]!.row + 1;
  const segments = points.map(({ row, to }, index): Segment => [
    joined(index) ? 'L' : 'M',
    plot.along(row),
    plot.across(to),
  ]);
  const width = plot.band < 2 ? LINE_WIDTH / 2 : LINE_WIDTH;
  canvas.shapes.push({
    kind: 'path',
    segments,
    stroke: { paint: color, width, cap: 'round', join: 'round' },
  });
  // Crowded dots would hide the line, but a point between two gaps has nothing else to show it.
  const dotted = points.filter(
    (_, index) => plot.band >= 7 * DOT_RADIUS || !(joined(index) || joined(index + 1)),
  );
  const dot = ({ row, to }: Mark): Segment[] =>
    ellipse({ cx: plot.along(row), cy: plot.across(to), rx: DOT_RADIUS, ry: DOT_RADIUS });
  canvas.fill(dotted.flatMap(dot), color);
}
