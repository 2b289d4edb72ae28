import { FanfoldError, locate, quote } from '../../base/diagnostics.js';
import { fillsWidth, type Dress, type Input, type Note } from '../../model/interaction.js';
import type { Origin } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { Canvas } from '../canvas.js';
import type { Context } from '../context.js';
import { drawBorders, insetsOf, reserveFill } from '../decoration.js';
import { heightOf } from '../frame.js';
import { leftShare } from '../inline/set-line.js';
import type { Look } from '../inline/typesetter.js';
import type { Figure, Room } from '../replaced-box.js';
import { faceOf } from './faces.js';
import { Symbols } from './symbols.js';

/** In em. */
const NOTE_SIDE = 1.15;

const symbolSets = new WeakMap<object, Symbols>();

/** Each document has its own, so that its bytes do not depend on what came before. */
function symbolsOf({ images }: Context): Symbols {
  if (!symbolSets.has(images)) symbolSets.set(images, new Symbols());
  return symbolSets.get(images)!;
}

function dressOf({ font, color }: Look, style: Style): Dress {
  const { name } = font.face;
  const { borderTop, borderBottom } = style;
  return {
    font: /mono|courier|consol/i.test(name)
      ? 'mono'
      : /times|(?<!sans-?)serif|georgia|garamond|cambria/i.test(name)
        ? 'serif'
        : 'sans',
    bold: style.fontWeight >= 600,
    size: style.textFit === 'shrink' ? 0 : style.fontSize,
    color,
    align: leftShare(style),
    background: style.background,
    border: borderBottom,
    underlined: !borderTop,
  };
}

/** An input draws nothing on its page. It leaves a mark there that holds its appearance. */
export function inputFigure(context: Context, input: Input, node: Origin, style: Style, room: Room): Figure {
  const origin = context.originOf(node);
  const dress = dressOf(context.lookOf(style, node), style);
  const face = faceOf({ input, style, origin, typesetter: context.typesetter, symbols: symbolsOf(context) });
  const inset = insetsOf(style);
  const [across, down] = [inset.left + inset.right, inset.top + inset.bottom];
  const tall = heightOf(context, style);
  const isBox = input.type === 'checkbox' || input.type === 'radio';
  const natural = (): number => (isBox && tall !== undefined ? tall : face.width + across);
  const width =
    room.outer ??
    (room.stretches && fillsWidth(input) && style.width !== 'auto'
      ? room.available
      : Math.min(room.available, natural()));
  const inner = Math.max(0, width - across);
  const grown = isBox
    ? width
    : Math.min(face.heightFor(inner) + down, context.columnHeight - style.marginTop - style.marginBottom);
  const height = Math.max(tall ?? grown, style.minHeight);
  const box = { x: inset.left, y: inset.top, width: inner, height: Math.max(0, height - down) };
  return {
    width,
    height,
    fixed: true,
    baseline: inset.top + face.baselineIn(box.height),
    draw(canvas, x, y) {
      if (!(width >= 1 && height >= 1)) {
        const error = new FanfoldError('no-room', `There is no room for the input ${quote(input.name)}.`);
        throw locate(error, origin.location, origin.record?.describe());
      }
      const [frame, content] = [new Canvas(), new Canvas()];
      const fill = reserveFill(frame, style.background, 0, 0, width, style.borderRadius);
      if (fill) fill.height = height;
      drawBorders(frame, style, { x: 0, y: 0, width, height });
      const top = face.draw({ frame, content, size: { width, height } }, box) ?? 0;
      const edge = style.borderBottom?.width ?? 0;
      const clip = { x: edge, y: edge, width: width - 2 * edge, height: height - 2 * edge };
      const appearance = { frame: frame.items, content: content.items, clip, top, dress };
      canvas.marks.push(...content.marks, {
        kind: 'widget',
        x,
        y,
        width,
        height,
        turns: 0,
        origin,
        input,
        ...appearance,
      });
    },
  };
}

export function noteFigure(context: Context, note: Note, node: Origin, style: Style): Figure {
  const origin = context.originOf(node);
  const side = NOTE_SIDE * style.fontSize;
  const size = { width: side, height: side };
  const color = style.background;
  const icon = symbolsOf(context).item(
    'bubble',
    color ?? { components: [1], alpha: 1 },
    { x: 0, y: 0, ...size },
    origin,
  );
  return {
    ...size,
    fixed: true,
    baseline: 0.8 * side,
    draw: (canvas, x, y) =>
      void canvas.marks.push({ kind: 'note', x, y, ...size, turns: 0, origin, note, color, frame: [icon] }),
  };
}
