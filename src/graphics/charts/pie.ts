import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { Rectangle } from '../../model/page.js';
import type { Segment } from '../../model/picture.js';
import { arc, ellipse, roundedBox, type Ellipse } from '../geometry.js';
import { tooSmall } from './plot.js';
import { contrasting, type Sheet } from './sheet.js';

interface Slice {
  readonly label: string;
  readonly value: Decimal;
}

const SEAM = { paint: { components: [1], alpha: 1 }, width: 0.75, join: 'round' } as const;
const TOP = -90;

const sum = (slices: readonly Slice[]): Decimal =>
  slices.reduce((total, { value }) => total.add(value), Decimal.ZERO);

/** The pie, with a key beside it: labels around the rim would collide wherever slices are thin. */
export function drawPie(sheet: Sheet, area: Rectangle): void {
  const { size, options, data } = sheet;
  const pitch = size * 1.35;
  if (area.height < 2 * pitch) throw tooSmall();
  const keyed = options.showLegend ?? true;
  const slices = keyed
    ? fitToKey(sheet, readSlices(sheet), Math.floor(area.height / pitch))
    : readSlices(sheet);
  const amounts = slices.map(({ value }) =>
    keyed && options.showValues !== false ? data.format(value) : '',
  );

  const [gap, lead] = [size * 2, size * 1.4];
  const amountWidth = amounts[0] === '' ? 0 : sheet.widest(amounts) + size * 1.5;
  const fixed = gap + lead + amountWidth;
  const leastDiameter = Math.min(area.height, area.width * 0.35);
  const labelWidth = Math.min(
    sheet.widest(slices.map(({ label }) => label)),
    area.width - leastDiameter - fixed,
  );
  if (keyed && labelWidth < Math.min(2 * size, sheet.widest(slices.map(({ label }) => label))))
    throw tooSmall();
  const keyWidth = keyed ? fixed + labelWidth : 0;
  const radius = Math.min(area.height, area.width - keyWidth) / 2;
  const left = area.x + (area.width - keyWidth - 2 * radius) / 2;
  const cy = area.y + area.height / 2;
  drawSlices(sheet, slices, { cx: left + radius, cy, rx: radius, ry: radius });
  if (!keyed) return;

  const step = Math.min(size * 1.8, area.height / slices.length);
  slices.forEach(({ label }, index) => {
    const [x, y] = [left + 2 * radius + gap, cy + (index - (slices.length - 1) / 2) * step];
    const side = size * 0.85;
    sheet.fill(roundedBox({ x, y: y - side / 2, width: side, height: side }, 1, 1), sheet.color(index));
    sheet.write(sheet.shorten(label, labelWidth), x + lead, y, 'start');
    sheet.write(amounts[index]!, x + keyWidth - gap, y, 'end');
  });
}

function readSlices({ data }: Sheet): Slice[] {
  return data.series[0]!.values.flatMap((value, row) => {
    const label = data.labels[row]!;
    if (value?.sign === -1) {
      const message = `A pie chart cannot show ${data.format(value)}, the value of ${quote(label)}.`;
      throw new FanfoldError('invalid-graphic', message, { hint: 'A bar chart shows negative values.' });
    }
    return value ? [{ label, value }] : [];
  });
}

/** Joins the smallest slices into one when the key has too few rows for all. */
function fitToKey(sheet: Sheet, slices: Slice[], rows: number): Slice[] {
  if (slices.length <= rows) return slices;
  const rest = new Set(slices.toSorted((a, b) => b.value.compare(a.value)).slice(rows - 1));
  sheet.warn(
    `The key of the pie chart has room for ${rows} rows, so its ${rest.size} smallest slices are joined.`,
  );
  return [
    ...slices.filter((slice) => !rest.has(slice)),
    { label: `… (${rest.size})`, value: sum([...rest]) },
  ];
}

function drawSlices(sheet: Sheet, slices: readonly Slice[], rim: Ellipse): void {
  const total = sum(slices).toNumber();
  const inner = rim.rx * (sheet.options.hole ?? 0);
  const hole = { ...rim, rx: inner, ry: inner };
  let from = TOP;
  slices.forEach(({ value }, index) => {
    if (value.sign === 0) return;
    const share = value.toNumber() / total;
    const to = from + 360 * share;
    const fill = sheet.color(index);
    const back: Segment[] = inner > 0 ? arc(hole, to, from, 'L') : [['L', rim.cx, rim.cy]];
    if (share === 1)
      sheet.shapes.push({ kind: 'path', segments: [...ellipse(rim), ...ellipse(hole)], evenOdd: true, fill });
    else {
      // A seam would cover a slice that is thinner than itself.
      const stroke = share * rim.rx > 0.4 ? SEAM : undefined;
      sheet.shapes.push({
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
      sheet.options.showValues !== false &&
      Math.hypot(sheet.measure(text), sheet.size * 0.7) / 2 + 1 <= room
    ) {
      const angle = ((from + to) * Math.PI) / 360;
      sheet.write(
        text,
        rim.cx + distance * Math.cos(angle),
        rim.cy + distance * Math.sin(angle),
        'middle',
        contrasting(fill),
      );
    }
    from = to;
  });
}
