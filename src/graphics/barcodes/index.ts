/**
 * Draws a `<barcode>`. Start at `drawBarcode`: it checks the value against its symbology (the type of barcode), has a
 * library encode it, and draws the result. A module is a barcode's unit of width, its narrowest bar or smallest
 * square, and the quiet zone is the blank margin around it.
 */
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import type { GraphicOptions } from '../../model/graphic.js';
import { scaling } from '../../model/matrix.js';
import type { LabelShape, Picture, Segment } from '../../model/picture.js';
import type { BarcodeType } from '../../model/vocabulary/graphics.js';
import type { DrawnGraphic, GraphicContext } from '../context.js';
import { rectangle } from '../geometry.js';
import type { CorrectionLevel } from './qr.js';
import { unencodable, type LinearSymbol, type MatrixSymbol } from './symbol.js';
import { SYMBOLOGIES, type DigitGroups, type Symbology } from './symbologies.js';

const qr = new Lazy(() => import('./qr.js'));
const bwip = new Lazy(() => import('./bwip.js'));

interface BarcodeOptions {
  readonly type: BarcodeType;
  readonly value?: string;
  readonly errorCorrection?: CorrectionLevel;
  readonly quietZone?: number;
  readonly moduleSize?: number;
  readonly showText?: boolean;
}

/** The default widths of a module, and the smallest that still scans, in points. */
const MODULE = { square: 2, bar: 1, smallest: 0.35 } as const;
const BAR_HEIGHT = 36;
/** Each digit of an EAN or UPC takes this many modules. */
const DIGIT_MODULES = 7;

export function drawBarcode(given: GraphicOptions, context: GraphicContext): DrawnGraphic {
  const options = given as unknown as BarcodeOptions;
  const symbology = SYMBOLOGIES[options.type];
  checkOptions(options, symbology, context);
  const { symbol, text } = encode(options, symbology);
  const quiet = options.quietZone ?? symbology.quietZone;
  const { picture, module } =
    'widths' in symbol
      ? drawBars(
          symbol,
          { text: options.showText === false ? '' : text, quiet, groups: symbology.digitGroups },
          options,
          context,
        )
      : drawMatrix(symbol, quiet, options, context);
  if (module >= MODULE.smallest) return { picture, warnings: [] };
  const size = ((module * 25.4) / 72).toFixed(2);
  const message = `The barcode for ${quote(text)} has modules of ${size} mm, too fine to scan. Give it more room.`;
  return { picture, warnings: [{ code: 'overflow', message }] };
}

function checkOptions(options: BarcodeOptions, { name, linear }: Symbology, context: GraphicContext): void {
  const refuse = (message: string): never => {
    throw new FanfoldError('invalid-attribute', message);
  };
  if (options.errorCorrection && options.type !== 'qrcode')
    refuse(`error-correction is for QR codes, not ${name}.`);
  if (options.showText && !linear) refuse(`show-text is for linear barcodes, not ${name}.`);
  if (
    options.moduleSize !== undefined &&
    (context.width ?? (linear ? undefined : context.height)) !== undefined
  ) {
    refuse(`A barcode takes module-size or ${linear ? 'width' : 'a width and height'}, not both.`);
  }
}

function encode(
  options: BarcodeOptions,
  { name, bcid, prepare }: Symbology,
): { symbol: MatrixSymbol | LinearSymbol; text: string } {
  const { value = '' } = options;
  try {
    if (value === '') throw unencodable('the value is empty');
    const text = prepare?.(value) ?? value;
    const symbol = bcid
      ? bwip.get().encodeWithBwip(bcid, text)
      : qr.get().encodeQr(text, options.errorCorrection ?? 'M');
    return { symbol, text };
  } catch (error) {
    if (!(error instanceof FanfoldError)) throw error;
    throw new FanfoldError(error.code, `Cannot encode ${quote(value)} as ${name}: ${error.message}.`, error);
  }
}

interface DrawnBarcode {
  readonly picture: Picture;
  /** The width of a module on the page. */
  readonly module: number;
}

function drawMatrix(
  grid: MatrixSymbol,
  quiet: number,
  options: BarcodeOptions,
  context: GraphicContext,
): DrawnBarcode {
  const [across, down] = [grid.columns + 2 * quiet, grid.rows * grid.rowHeight + 2 * quiet];
  const fitted = Math.min((context.width ?? Infinity) / across, (context.height ?? Infinity) / down);
  const natural = options.moduleSize ?? (grid.rowHeight > 1 ? MODULE.bar : MODULE.square);
  const module = Math.min(Number.isFinite(fitted) ? fitted : natural, context.available / across);
  // Drawn in whole modules, which keeps the numbers short and the edges exact.
  const bounds = { x: quiet, y: quiet, width: grid.columns, height: grid.rows * grid.rowHeight };
  const path = { kind: 'blocks', blocks: darkBlocks(grid, quiet), bounds, fill: context.color } as const;
  const shapes = [{ kind: 'group', transform: scaling(module), children: [path] } as const];
  return { picture: { width: across * module, height: down * module, shapes }, module };
}

/**
 * The dark modules as rectangles, four numbers each: x, y, width, height. Equal runs in consecutive rows are joined.
 */
function darkBlocks({ columns, rows, rowHeight, dark }: MatrixSymbol, quiet: number): number[] {
  const blocks: number[] = [];
  /** By column: the index in `blocks` of the latest rectangle that starts there, and the row below that rectangle. */
  const latest = new Array<number>(columns).fill(0);
  const below = new Array<number>(columns).fill(-1);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (!dark(x, y)) continue;
      let width = 1;
      while (x + width < columns && dark(x + width, y)) width++;
      if (below[x] === y && blocks[latest[x]! + 2] === width) blocks[latest[x]! + 3]! += rowHeight;
      else latest[x] = blocks.push(quiet + x, quiet + y * rowHeight, width, rowHeight) - 4;
      below[x] = y + 1;
      x += width;
    }
  }
  return blocks;
}

interface Caption {
  readonly text: string;
  readonly quiet: number;
  readonly groups: DigitGroups | undefined;
}

function drawBars(
  { widths }: LinearSymbol,
  caption: Caption,
  options: BarcodeOptions,
  context: GraphicContext,
): DrawnBarcode {
  const { color } = context;
  const text = caption.text.replace(/\p{Cc}/gu, ' ');
  const groups = text === '' ? undefined : caption.groups;
  // The first digit of an EAN stands in the margin.
  const quiet = Math.max(caption.quiet, -(groups?.[0]?.[2] ?? 0));
  const length = widths.reduce(
    (sum, width, index) => (index % 2 && index === widths.length - 1 ? sum : sum + width),
    0,
  );
  const across = length + 2 * quiet;
  const width = Math.min(context.width ?? across * (options.moduleSize ?? MODULE.bar), context.available);
  const module = width / across;

  let size = 0;
  if (text !== '') {
    const fitting = groups ? 11 * module : (width * 10) / context.measure(text, { size: 10 });
    size = Math.min(context.fontSize, fitting, (context.height ?? Infinity) / 3);
  }
  const height =
    context.height ?? Math.max(groups ? 50 * module : BAR_HEIGHT, 0.15 * length * module) + 1.25 * size;
  const [barHeight, baseline] = [height - 1.25 * size, height - 0.25 * size];

  const segments: Segment[] = [];
  for (let index = 0, x = 0; index < widths.length; x += widths[index++]!) {
    if (index % 2 === 1) continue;
    const guard = groups?.every(([from, to, start]) => x < start || x >= start + (to - from) * DIGIT_MODULES);
    segments.push(...rectangle(quiet + x, 0, widths[index]!, barHeight + (guard ? 0.6 * size : 0)));
  }
  const label = (part: string, x: number): LabelShape => {
    return { kind: 'label', text: part, x: x * module, y: baseline, anchor: 'middle', font: { size }, color };
  };
  const digits = groups?.flatMap(([from, to, start]) =>
    [...text.slice(from, to)].map((digit, index) =>
      label(digit, quiet + start + (index + 0.5) * DIGIT_MODULES),
    ),
  );
  const bars = {
    kind: 'group',
    transform: scaling(module, 1),
    children: [{ kind: 'path', segments, fill: color }],
  } as const;
  const labels = digits ?? (text === '' ? [] : [label(text, across / 2)]);
  return { picture: { width, height, shapes: [bars, ...labels] }, module };
}
