/**
 * Lays out the template's form fields (`<input>`) and notes as replaced elements. Each leaves a mark that holds its
 * appearance, which the PDF writer turns into an annotation. This file sizes and frames them, and `inputContentOf`
 * draws what each type of input shows. Loaded on first use.
 */

import { FanfoldError, locate, quote } from '../../base/diagnostics.js';
import type { WidgetAppearance } from '../../model/annotations.js';
import { fillsWidth, type Input, type Note } from '../../model/interaction.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import { PageCanvas } from '../canvas.js';
import type { LayoutContext } from '../context.js';
import { drawBorders, insetsOf, reserveFill } from '../decoration.js';
import { declaredHeightOf } from '../frame.js';
import { leftShare } from '../inline/set-line.js';
import type { TextLook } from '../inline/typesetter.js';
import type { ReplacedBox, WidthConstraints } from '../replaced-box.js';
import { FormIcons } from './icons.js';
import { inputContentOf } from './input-content.js';

/** In em. */
const NOTE_SIDE = 1.15;

const iconSets = new WeakMap<object, FormIcons>();

/** Each document has its own icons, so that its bytes do not depend on the documents before it. */
function iconsOf({ images }: LayoutContext): FormIcons {
  if (!iconSets.has(images)) iconSets.set(images, new FormIcons());
  return iconSets.get(images)!;
}

/** The style in which a PDF viewer redraws the field once someone has typed in it. */
function viewerStyleOf({ font, color }: TextLook, style: Style): WidgetAppearance {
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
export function inputBox(
  context: LayoutContext,
  input: Input,
  node: Origin,
  style: Style,
  room: WidthConstraints,
): ReplacedBox {
  const origin = context.originOf(node);
  const appearance = viewerStyleOf(context.lookOf(style, node), style);
  const face = inputContentOf({
    input,
    style,
    origin,
    typesetter: context.typesetter,
    icons: iconsOf(context),
  });
  const inset = insetsOf(style);
  const [across, down] = [inset.left + inset.right, inset.top + inset.bottom];
  const tall = declaredHeightOf(context, style);
  const isBox = input.type === 'checkbox' || input.type === 'radio';
  const natural = (): number => (isBox && tall !== undefined ? tall : face.width + across);
  const width =
    room.outer ??
    (room.isBlock && fillsWidth(input) && style.width !== 'auto'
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
      const [frame, content] = [new PageCanvas(), new PageCanvas()];
      const fill = reserveFill(frame, style.background, 0, 0, width, style.borderRadius);
      if (fill) fill.height = height;
      drawBorders(frame, style, { x: 0, y: 0, width, height });
      const top = face.draw({ frame, content, size: { width, height } }, box) ?? 0;
      const edge = style.borderBottom?.width ?? 0;
      const clip = { x: edge, y: edge, width: width - 2 * edge, height: height - 2 * edge };
      const drawn = { frame: frame.items, content: content.items, clip, top, appearance };
      canvas.marks.push(...content.marks, {
        kind: 'widget',
        x,
        y,
        width,
        height,
        turns: 0,
        origin,
        input,
        ...drawn,
      });
    },
  };
}

/** A note shows as a speech bubble about as large as the text around it. */
export function noteBox(context: LayoutContext, note: Note, node: Origin, style: Style): ReplacedBox {
  const origin = context.originOf(node);
  const side = NOTE_SIDE * style.fontSize;
  const size = { width: side, height: side };
  const color = style.background;
  const icon = iconsOf(context).item(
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
