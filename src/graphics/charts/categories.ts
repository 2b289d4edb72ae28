import { compose, rotation, translation } from '../../model/matrix.js';
import type { Rectangle } from '../../model/page.js';
import type { Sheet } from './sheet.js';

/** The labels of the rows, arranged so that none touches another. */
export interface CategoryLabels {
  /** The room that they take below the plot, or to its left. */
  readonly depth: number;
  /** The room that they need to the left of the plot, when they lie below it. */
  readonly reach: number;
  draw(plot: Rectangle): void;
}

const SLANT = Math.SQRT1_2;

/** The rows that get a label. A bar without one cannot be told from its neighbours, so that is worth a warning. */
function everyStep(sheet: Sheet, step: number): { text: string; index: number }[] {
  const { type, labelStep } = sheet.options;
  if (step > (labelStep ?? (type === 'bar' ? 1 : Infinity))) {
    sheet.warn(`The chart has room for only one label in ${step}. Give it more room, or set label-step.`);
  }
  return sheet.data.labels.flatMap((text, index) => (index % step === 0 ? [{ text, index }] : []));
}

/** Level if they fit, wrapped if need be; else a line chart skips some, and a bar chart slants them. */
export function labelsBelow(sheet: Sheet, plotWidth: number, area: Rectangle): CategoryLabels {
  const { labels } = sheet.data;
  const { size, lineHeight } = sheet;
  const { type, labelStep } = sheet.options;
  const band = plotWidth / labels.length;
  const gap = size * 0.6;
  const step = labelStep ?? 1;
  const mostLines = area.height > 14 * size ? 3 : 2;
  const room = Math.min(band * step, plotWidth) - gap;
  const wraps = labels.every((text, index) => index % step > 0 || sheet.wrap(text, room, mostLines));
  if (wraps) return level(sheet, step, (text) => sheet.wrap(text, room, mostLines)!, area);

  const widest = sheet.widest(labels);
  const slantedStep = Math.max(step, Math.ceil(lineHeight / SLANT / band));
  if (labelStep === undefined && (type === 'line' || slantedStep > 1) && widest < plotWidth / 4) {
    return level(sheet, Math.ceil((widest + 2.5 * gap) / band), (text) => [text], area);
  }
  const longest = Math.min(widest, (0.4 * area.height) / SLANT, (0.3 * area.width) / SLANT);
  const reach = labels.reduce(
    (most, text, index) =>
      Math.max(most, (Math.min(sheet.measure(text), longest) + size) * SLANT - (index + 0.5) * band * 0.7),
    0,
  );
  return {
    depth: (longest + size) * SLANT + gap,
    reach,
    draw(plot) {
      const pitch = plot.width / labels.length;
      const overhang = Math.max(0, (size * SLANT - pitch) / 2);
      for (const { text, index } of everyStep(sheet, Math.max(step, Math.ceil(lineHeight / SLANT / pitch)))) {
        const place = translation(
          plot.x + (index + 0.5) * pitch - overhang,
          plot.y + plot.height + gap + size * 0.2,
        );
        const children = [sheet.label(sheet.shorten(text, longest), 0, 0, 'end')];
        sheet.shapes.push({ kind: 'group', transform: compose(place, rotation(-45)), children });
      }
    },
  };
}

function level(
  sheet: Sheet,
  step: number,
  lines: (text: string) => string[],
  area: Rectangle,
): CategoryLabels {
  const shown = everyStep(sheet, step).map(({ text, index }) => ({ lines: lines(text), index }));
  const gap = sheet.size * 0.55;
  return {
    depth: gap + sheet.lineHeight * shown.reduce((most, label) => Math.max(most, label.lines.length), 0),
    reach: 0,
    draw(plot) {
      let taken = -Infinity;
      for (const { lines, index } of shown) {
        const half = sheet.widest(lines) / 2;
        const centre = plot.x + ((index + 0.5) * plot.width) / sheet.data.labels.length;
        // A label at either end moves in, and gives way if it then meets its neighbour.
        const x = Math.max(area.x + half, Math.min(centre, area.x + area.width - half));
        if (x - half < taken + gap) {
          if (sheet.options.labelStep)
            sheet.warn('A label at the edge of the chart is left out for lack of room.');
          continue;
        }
        taken = x + half;
        const bottom = plot.y + plot.height;
        if (step > 1) sheet.rule(centre, bottom, centre, bottom + gap * 0.6, 0.55);
        lines.forEach((line, row) =>
          sheet.write(line, x, bottom + gap + (row + 0.5) * sheet.lineHeight, 'middle'),
        );
      }
    },
  };
}

export function labelsBeside(sheet: Sheet, plotHeight: number, area: Rectangle): CategoryLabels {
  const { lineHeight } = sheet;
  const band = plotHeight / sheet.data.labels.length;
  const step = Math.max(sheet.options.labelStep ?? 1, Math.ceil((sheet.size * 1.1) / band));
  const room = 0.38 * area.width;
  const shown = everyStep(sheet, step).map(({ text, index }) => ({
    lines: sheet.wrap(text, room, Math.floor(band / lineHeight)) ?? [sheet.shorten(text, room)],
    index,
  }));
  const gap = sheet.size * 0.6;
  return {
    depth: gap + sheet.widest(shown.flatMap(({ lines }) => lines)),
    reach: 0,
    draw(plot) {
      for (const { lines, index } of shown) {
        const top = plot.y + (index + 0.5) * band - ((lines.length - 1) * lineHeight) / 2;
        lines.forEach((line, row) => sheet.write(line, plot.x - gap, top + row * lineHeight, 'end'));
      }
    },
  };
}
