/**
 * Draws a `<chart>` of bars, lines or pie slices. Start at `drawChart`, which checks the options and chooses the
 * size. The other files add shapes to one `ChartCanvas`.
 */
import { FanfoldError } from '../../base/diagnostics.js';
import { camelCase } from '../../base/names.js';
import { fade } from '../../model/color.js';
import type { ChartData, GraphicOptions } from '../../model/graphic.js';
import type { Rectangle } from '../../model/items.js';
import type { DrawnGraphic, GraphicContext } from '../context.js';
import { roundedBox } from '../geometry.js';
import { LIMITS, spellCount } from '../limits.js';
import { ChartCanvas, type ChartOptions } from './canvas.js';
import { drawPie } from './pie.js';
import { drawBarsOrLines } from './series.js';

/** The attributes that only some types of chart have a use for. */
const ONLY_FOR: Readonly<Record<string, readonly ChartOptions['type'][]>> = {
  stacked: ['bar'],
  horizontal: ['bar'],
  'from-zero': ['line'],
  hole: ['pie'],
  'label-step': ['bar', 'line'],
  'series-names': ['bar', 'line'],
};
const RESTRICTED = Object.entries(ONLY_FOR).map(([name, types]) => ({ name, key: camelCase(name), types }));
const WIDEST_BY_DEFAULT = 800;
const MOST_SERIES = 100;

export function drawChart(given: ChartData, written: GraphicOptions, context: GraphicContext): DrawnGraphic {
  const options = written as unknown as ChartOptions;
  check(given, written);
  const canvas = new ChartCanvas(normalizeLabels(given, options), options, context);
  const width = Math.min(context.width ?? WIDEST_BY_DEFAULT, context.available);
  const height = context.height ?? naturalHeight(canvas, width);
  const area = { x: 0, y: 0, width, height };
  const shows = given.series.some(({ values }) =>
    values.some((value) => value && (value.sign || options.type !== 'pie')),
  );
  if (!shows) drawEmpty(canvas, area);
  else if (options.type === 'pie') drawPie(canvas, area);
  else drawBarsOrLines(canvas, area);
  return { picture: { width, height, shapes: canvas.shapes }, warnings: canvas.warnings };
}

function check({ labels, series }: ChartData, options: GraphicOptions): void {
  for (const { name, key, types } of RESTRICTED) {
    if (options[key] === undefined || types.some((type) => type === options.type)) continue;
    throw new FanfoldError(
      'invalid-attribute',
      `${name} is for ${types.join(' and ')} charts, not ${options.type} charts.`,
    );
  }
  if (options.type === 'pie' && series.length > 1) {
    throw new FanfoldError(
      'invalid-attribute',
      `A pie chart shows one series, but its value names ${series.length}.`,
    );
  }
  if (labels.length * series.length > LIMITS.chartValues || series.length > MOST_SERIES) {
    const message = `A chart holds up to ${spellCount(LIMITS.chartValues)} values in up to ${MOST_SERIES} series.`;
    throw new FanfoldError('limit', message, { hint: 'Sum the rows into fewer first.' });
  }
  const size = (value: number): boolean => value === 0 || (value > 1e-100 && value < 1e100);
  if (!series.every(({ values }) => values.every((value) => !value || size(Math.abs(value.toNumber()))))) {
    throw new FanfoldError('limit', 'A value of the chart is above 1e100, or nearer to zero than 1e-100.');
  }
}

/** Puts each label on one line, and the chosen names on the series. */
function normalizeLabels(data: ChartData, { seriesNames }: ChartOptions): ChartData {
  const oneLine = (text: string): string => text.replace(/[ \t\r\n]+/g, ' ').trim();
  const names = seriesNames?.split(',') ?? data.series.map(({ name }) => name);
  if (names.length !== data.series.length) {
    throw new FanfoldError(
      'invalid-attribute',
      `series-names has ${names.length} names for ${data.series.length} series.`,
    );
  }
  const series = data.series.map(({ values }, index) => ({ name: oneLine(names[index]!), values }));
  return { labels: data.labels.map(oneLine), series, format: data.format };
}

function naturalHeight({ data, options, size }: ChartCanvas, width: number): number {
  const rows = data.labels.length;
  if (options.type === 'pie')
    return Math.max(Math.min(width * 0.45, 17 * size), Math.min(rows, 20) * 1.4 * size, 6 * size);
  if (!options.horizontal) return Math.max(14 * size, Math.min(width * 0.45, 24 * size));
  const bars = options.stacked ? 1 : data.series.length;
  return Math.min(Math.max(1, rows) * (0.8 + 1.3 * bars) * size + 5 * size, 60 * size);
}

function drawEmpty(canvas: ChartCanvas, area: Rectangle): void {
  canvas.fill(roundedBox(area, 3, 3), fade(canvas.textColor, 0.04));
  const text = canvas.shorten(canvas.options.emptyText ?? 'No data', area.width);
  canvas.write(text, area.width / 2, area.height / 2, 'middle', fade(canvas.textColor, 0.6));
}
