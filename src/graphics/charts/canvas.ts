/** The canvas that a chart is drawn on, with helpers for its text, colours and legend. */
import { splitAtSpaces } from '../../base/amounts.js';
import { fade, type Color } from '../../model/color.js';
import type { ChartData } from '../../model/graphic.js';
import type { Rectangle } from '../../model/items.js';
import type { LabelShape, PictureShape, Segment } from '../../model/picture.js';
import type { GraphicContext, GraphicWarning } from '../context.js';

export interface ChartOptions {
  readonly type: 'bar' | 'line' | 'pie';
  readonly colors?: readonly Color[];
  readonly seriesNames?: string;
  readonly showLegend?: boolean;
  readonly showValues?: boolean;
  readonly labelStep?: number;
  readonly stacked?: boolean;
  readonly horizontal?: boolean;
  readonly fromZero?: boolean;
  readonly hole?: number;
  readonly emptyText?: string;
}

const rgb = (hex: number): Color => ({
  components: [16, 8, 0].map((shift) => ((hex >> shift) & 255) / 255),
  alpha: 1,
});
/** Neighbours differ in lightness too, so that they stay apart in greyscale. */
const PALETTE = [
  0x2563a8, 0xf0a13a, 0x2a9d8f, 0xc8485a, 0x9bbfe0, 0x6b4f9e, 0xa9c75a, 0x8a6a4f, 0xe9a3bf, 0x5d6875,
].map(rgb);
/** Baseline to the middle of a digit, in font sizes. */
const MIDDLE = 0.34;

/** A chart being drawn: its data, its font size and colour, and the shapes so far. */
export class ChartCanvas {
  readonly shapes: PictureShape[] = [];
  readonly warnings: GraphicWarning[] = [];
  /** The font size, which is also the unit of spacing. */
  readonly size: number;
  readonly lineHeight: number;
  readonly textColor: Color;

  constructor(
    readonly data: ChartData,
    readonly options: ChartOptions,
    private readonly context: GraphicContext,
  ) {
    this.size = context.fontSize * 0.85;
    this.lineHeight = this.size * 1.25;
    this.textColor = context.color;
  }

  /** The colour of a series or slice. Past the end of the palette, the colours repeat in paler shades. */
  color(index: number): Color {
    const colors = this.options.colors ?? PALETTE;
    return fade(colors[index % colors.length]!, 0.6 ** (Math.floor(index / colors.length) % 3));
  }

  measure(text: string): number {
    return text === '' ? 0 : this.context.measure(text, { size: this.size });
  }

  widest(texts: readonly string[]): number {
    return texts.reduce((most, text) => Math.max(most, this.measure(text)), 0);
  }

  /** `y` is the middle of the line. */
  label(
    text: string,
    x: number,
    y: number,
    anchor: LabelShape['anchor'],
    color = this.textColor,
  ): LabelShape {
    return { kind: 'label', text, x, y: y + MIDDLE * this.size, anchor, font: { size: this.size }, color };
  }

  write(...label: Parameters<ChartCanvas['label']>): void {
    if (label[0] !== '') this.shapes.push(this.label(...label));
  }

  fill(segments: readonly Segment[], fill: Color): void {
    this.shapes.push({ kind: 'path', segments, fill });
  }

  rule(x1: number, y1: number, x2: number, y2: number, opacity: number): void {
    const segments: Segment[] = [
      ['M', x1, y1],
      ['L', x2, y2],
    ];
    this.shapes.push({
      kind: 'path',
      segments,
      stroke: { paint: fade(this.textColor, opacity), width: 0.5 },
    });
  }

  warn(message: string): void {
    if (!this.warnings.some((known) => known.message === message))
      this.warnings.push({ code: 'overflow', message });
  }

  /** The text, or as much of it as fits before an ellipsis. */
  shorten(text: string, width: number): string {
    if (this.measure(text) <= width + 0.01) return text;
    this.warn('Some labels of the chart are shortened. Give it more room or a smaller font-size.');
    const characters = [...text];
    const cut = (count: number): string => `${characters.slice(0, count).join('').trimEnd()}…`;
    let [fits, fails] = [0, characters.length];
    while (fails - fits > 1) {
      const middle = (fits + fails) >> 1;
      if (this.measure(cut(middle)) <= width) fits = middle;
      else fails = middle;
    }
    return cut(fits);
  }

  /** Lines broken at spaces; undefined if the text needs more than `most`, or a word is too wide. */
  wrap(text: string, width: number, most: number): string[] | undefined {
    const lines: string[] = [];
    for (const word of splitAtSpaces(text)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && this.measure(longer) <= width) lines[lines.length - 1] = longer;
      else if (lines.push(word) > most || this.measure(word) > width) return undefined;
    }
    return lines;
  }

  /** Rows of swatches and names, centred at the foot of the area. Gives the area that is left. */
  legend(area: Rectangle, swatch: (index: number, x: number, y: number) => void): Rectangle {
    const [lead, gap, pitch] = [this.size * 1.3, this.size * 1.6, this.size * 1.5];
    const rows: { width: number; entries: { index: number; text: string; x: number }[] }[] = [];
    this.data.series.forEach(({ name }, index) => {
      const text = this.shorten(name, area.width - lead);
      const width = lead + this.measure(text);
      if (!(rows.length > 0 && rows.at(-1)!.width + gap + width <= area.width))
        rows.push({ width: -gap, entries: [] });
      const row = rows.at(-1)!;
      row.entries.push({ index, text, x: row.width + gap });
      row.width += gap + width;
    });
    const top = area.y + area.height - rows.length * pitch;
    rows.forEach(({ width, entries }, row) => {
      for (const { index, text, x } of entries) {
        const [left, middle] = [area.x + (area.width - width) / 2 + x, top + (row + 0.5) * pitch];
        swatch(index, left, middle);
        this.write(text, left + lead, middle, 'start');
      }
    });
    return { ...area, height: top - area.y - this.size * 0.5 };
  }
}

/** A dark or white text colour, whichever reads better on the given fill. */
export function contrastingColor({ components, alpha }: Color): Color {
  const [first = 0, second = first, third = first, black] = components;
  const mix = 0.3 * first + 0.59 * second + 0.11 * third;
  const light = black === undefined ? mix : (1 - mix) * (1 - black);
  return { components: [1 - alpha * (1 - light) > 0.58 ? 0.1 : 1], alpha: 1 };
}
