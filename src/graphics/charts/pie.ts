/** Draws pie and doughnut charts. */
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { Rectangle } from '../../model/items.js';
import type { Segment } from '../../model/picture.js';
import { arc, ellipse, roundedBox, type Ellipse } from '../geometry.js';
import { contrastingColor, type ChartCanvas } from './canvas.js';
import { tooSmall } from './plot.js';

interface Slice {
  readonly label: string;
  readonly value: Decimal;
}

/** The white line between slices. */
const SEAM = { paint: { components: [1], alpha: 1 }, width: 0.75, join: 'round' } as const;
const TOP = -90;

const sum = (slices: readonly Slice[]): Decimal =>
  slices.reduce((total, { value }) => total.add(value), Decimal.ZERO);

/** The labels go into a legend beside the pie, because around the rim they would collide at thin slices. */
export function drawPie(canvas: ChartCanvas, area: Rectangle): void {
  const { size, options, data } = canvas;
  const pitch = size * 1.35;
  if (area.height < 2 * pitch) throw tooSmall();
  const hasLegend = options.showLegend ?? true;
  const slices = hasLegend
    ? fitToLegend(canvas, readSlices(canvas), Math.floor(area.height / pitch))
    : readSlices(canvas);
  const amounts = slices.map(({ value }) =>
    hasLegend && options.showValues !== false ? data.format(value) : '',
  );

  const [gap, lead] = [size * 2, size * 1.4];
  const amountWidth = amounts[0] === '' ? 0 : canvas.widest(amounts) + size * 1.5;
  const fixed = gap + lead + amountWidth;
  const leastDiameter = Math.min(area.height, area.width * 0.35);
  const labelWidth = Math.min(
    canvas.widest(slices.map(({ label }) => label)),
    area.width - leastDiameter - fixed,
  );
  if (hasLegend && labelWidth < Math.min(2 * size, canvas.widest(slices.map(({ label }) => label))))
    throw tooSmall();
  const legendWidth = hasLegend ? fixed + labelWidth : 0;
  const radius = Math.min(area.height, area.width - legendWidth) / 2;
  const left = area.x + (area.width - legendWidth - 2 * radius) / 2;
  const cy = area.y + area.height / 2;
  drawSlices(canvas, slices, { cx: left + radius, cy, rx: radius, ry: radius });
  if (!hasLegend) return;

  const step = Math.min(size * 1.8, area.height / slices.length);
  slices.forEach(({ label }, index) => {
    const [x, y] = [left + 2 * radius + gap, cy + (index - (slices.length - 1) / 2) * step];
    const side = size * 0.85;
    canvas.fill(roundedBox({ x, y: y - side / 2, width: side, height: side }, 1, 1), canvas.color(index));
    canvas.write(canvas.shorten(label, labelWidth), x + lead, y, 'start');
    canvas.write(amounts[index]!, x + legendWidth - gap, y, 'end');
  });
}

function readSlices({ data }: ChartCanvas): Slice[] {
  return data.series[0]!.values.flatMap((value, row) => {
    const label = data.labels[row]!;
    if (value?.sign === -1) {
      const message = `A pie chart cannot show ${data.format(value)}, the value of ${quote(label)}.`;
      throw new FanfoldError('invalid-graphic', message, { hint: 'A bar chart shows negative values.' });
    }
    return value ? [{ label, value }] : [];
  });
}

/** Joins the smallest slices into one when the legend has too few rows for all. */
function fitToLegend(canvas: ChartCanvas, slices: Slice[], rows: number): Slice[] {
  if (slices.length <= rows) return slices;
  const rest = new Set(slices.toSorted((a, b) => b.value.compare(a.value)).slice(rows - 1));
  canvas.warn(
    `The key of the pie chart has room for ${rows} rows, so its ${rest.size} smallest slices are joined.`,
  );
  return [
    ...slices.filter((slice) => !rest.has(slice)),
    { label: `… (${rest.size})`, value: sum([...rest]) },
  ];
}

function drawSlices(canvas: ChartCanvas, slices: readonly Slice[], rim: Ellipse): void {
  const total = sum(slices).toNumber();
  const inner = rim.rx * (canvas.options.hole ?? 0);
  const hole = { ...rim, rx: inner, ry: inner };
  let from = TOP;
  slices.forEach(({ value }, index) => {
    if (value.sign === 0) return;
    const share = value.toNumber() / total;
    const to = from + 360 * share;
    const fill = canvas.color(index);
    const back: Segment[] = inner > 0 ? arc(hole, to, from, 'L') : [['L', rim.cx, rim.cy]];
    if (share === 1)
      canvas.shapes.push({
        kind: 'path',
        segments: [...ellipse(rim), ...ellipse(hole)],
        evenOdd: true,
        fill,
      });
    else {
      // A seam would cover a slice that is thinner than itself.
      const stroke = share * rim.rx > 0.4 ? SEAM : undefined;
      canvas.shapes.push({
        kind: 'path',
        segments: [...arc(rim, from, to, 'M'), ...back, ['Z']],
        fill,
        stroke,
      });
    }

    const text = `${Math.round(share * 100)}%`;
    const distance = inner > 0 ? (inner + rim.rx) / 2 : share === 1 ? 0 : rim.rx * 0.66;
    const toSides = share >= 0.5 ? Infinity : distance * Math.sin(share * Math.PI);
    const room = Math.min(toSides, rim.rx - distance);
    if (
      canvas.options.showValues !== false &&
      Math.hypot(canvas.measure(text), canvas.size * 0.7) / 2 + 1 <= room
    ) {
      const angle = ((from + to) * Math.PI) / 360;
      canvas.write(
        text,
        rim.cx + distance * Math.cos(angle),
        rim.cy + distance * Math.sin(angle),
        'middle',
        contrastingColor(fill),
      );
    }
    from = to;
  });
}
