/** The labels on the category axis of a bar or line chart, one for each row of data. */
import type { Rectangle } from '../../model/items.js';
import { compose, rotation, translation } from '../../model/matrix.js';
import type { ChartCanvas } from './canvas.js';

/** The labels of the rows, arranged so that none touches another. */
export interface CategoryLabels {
  /** The room that they take below the plot, or to its left. */
  readonly depth: number;
  /** The room that they need to the left of the plot, when they lie below it. */
  readonly reach: number;
  draw(plot: Rectangle): void;
}

const SLANT = Math.SQRT1_2;

/** Every `step`th label. Warns if bars lose their labels, since they cannot then be told apart. */
function shownLabels(canvas: ChartCanvas, step: number): { text: string; index: number }[] {
  const { type, labelStep } = canvas.options;
  if (step > (labelStep ?? (type === 'bar' ? 1 : Infinity))) {
    canvas.warn(`The chart has room for only one label in ${step}. Give it more room, or set label-step.`);
  }
  return canvas.data.labels.flatMap((text, index) => (index % step === 0 ? [{ text, index }] : []));
}

/**
 * Labels below the plot: horizontal and wrapped if they fit. If not, a line chart skips some and a bar chart slants
 * them.
 */
export function labelsBelow(canvas: ChartCanvas, plotWidth: number, area: Rectangle): CategoryLabels {
  const { labels } = canvas.data;
  const { size, lineHeight } = canvas;
  const { type, labelStep } = canvas.options;
  const band = plotWidth / labels.length;
  const gap = size * 0.6;
  const step = labelStep ?? 1;
  const mostLines = area.height > 14 * size ? 3 : 2;
  const room = Math.min(band * step, plotWidth) - gap;
  const wraps = labels.every((text, index) => index % step > 0 || canvas.wrap(text, room, mostLines));
  if (wraps) return horizontalLabels(canvas, step, (text) => canvas.wrap(text, room, mostLines)!, area);

  const widest = canvas.widest(labels);
  const slantedStep = Math.max(step, Math.ceil(lineHeight / SLANT / band));
  if (labelStep === undefined && (type === 'line' || slantedStep > 1) && widest < plotWidth / 4) {
    return horizontalLabels(canvas, Math.ceil((widest + 2.5 * gap) / band), (text) => [text], area);
  }
  const longest = Math.min(widest, (0.4 * area.height) / SLANT, (0.3 * area.width) / SLANT);
  const reach = labels.reduce(
    (most, text, index) =>
      Math.max(most, (Math.min(canvas.measure(text), longest) + size) * SLANT - (index + 0.5) * band * 0.7),
    0,
  );
  return {
    depth: (longest + size) * SLANT + gap,
    reach,
    draw(plot) {
      const pitch = plot.width / labels.length;
      const overhang = Math.max(0, (size * SLANT - pitch) / 2);
      for (const { text, index } of shownLabels(
        canvas,
        Math.max(step, Math.ceil(lineHeight / SLANT / pitch)),
      )) {
        const place = translation(
          plot.x + (index + 0.5) * pitch - overhang,
          plot.y + plot.height + gap + size * 0.2,
        );
        const children = [canvas.label(canvas.shorten(text, longest), 0, 0, 'end')];
        canvas.shapes.push({ kind: 'group', transform: compose(place, rotation(-45)), children });
      }
    },
  };
}

function horizontalLabels(
  canvas: ChartCanvas,
  step: number,
  lines: (text: string) => string[],
  area: Rectangle,
): CategoryLabels {
  const shown = shownLabels(canvas, step).map(({ text, index }) => ({ lines: lines(text), index }));
  const gap = canvas.size * 0.55;
  return {
    depth: gap + canvas.lineHeight * shown.reduce((most, label) => Math.max(most, label.lines.length), 0),
    reach: 0,
    draw(plot) {
      let taken = -Infinity;
      for (const { lines, index } of shown) {
        const half = canvas.widest(lines) / 2;
        const centre = plot.x + ((index + 0.5) * plot.width) / canvas.data.labels.length;
        // A label at either end moves inwards, and is left out if it then touches its neighbour.
        const x = Math.max(area.x + half, Math.min(centre, area.x + area.width - half));
        if (x - half < taken + gap) {
          if (canvas.options.labelStep)
            canvas.warn('A label at the edge of the chart is left out for lack of room.');
          continue;
        }
        taken = x + half;
        const bottom = plot.y + plot.height;
        if (step > 1) canvas.rule(centre, bottom, centre, bottom + gap * 0.6, 0.55);
        lines.forEach((line, row) =>
          canvas.write(line, x, bottom + gap + (row + 0.5) * canvas.lineHeight, 'middle'),
        );
      }
    },
  };
}

/** Labels to the left of the plot, for horizontal bars. */
export function labelsBeside(canvas: ChartCanvas, plotHeight: number, area: Rectangle): CategoryLabels {
  const { lineHeight } = canvas;
  const band = plotHeight / canvas.data.labels.length;
  const step = Math.max(canvas.options.labelStep ?? 1, Math.ceil((canvas.size * 1.1) / band));
  const room = 0.38 * area.width;
  const shown = shownLabels(canvas, step).map(({ text, index }) => ({
    lines: canvas.wrap(text, room, Math.floor(band / lineHeight)) ?? [canvas.shorten(text, room)],
    index,
  }));
  const gap = canvas.size * 0.6;
  return {
    depth: gap + canvas.widest(shown.flatMap(({ lines }) => lines)),
    reach: 0,
    draw(plot) {
      for (const { lines, index } of shown) {
        const top = plot.y + (index + 0.5) * band - ((lines.length - 1) * lineHeight) / 2;
        lines.forEach((line, row) => canvas.write(line, plot.x - gap, top + row * lineHeight, 'end'));
      }
    },
  };
}
