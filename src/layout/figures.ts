import { FanfoldError, locate } from '../base/diagnostics.js';
import type { Graphic } from '../model/graphic.js';
import type { GraphicNode } from '../model/nodes.js';
import type { PictureItem } from '../model/page.js';
import { Lazy } from '../base/pending.js';
import type { Style } from '../model/style.js';
import { EPSILON } from '../model/units.js';
import { points, type Context } from './context.js';
import { drawBorders, insetsOf, reserveFill } from './decoration.js';
import { fitted, NOTHING, type Fit, type Place } from './fit.js';
import { heightOf, setWidthOf } from './frame.js';
import { leftShare, type InlineFigure } from './inline/set-line.js';
import type { Look } from './inline/typesetter.js';
import { letter, measureLabel } from './labels.js';
import type { Figure, Room } from './replaced-box.js';

const forms = new Lazy(() => import('./forms/figures.js'));

function figureOf(context: Context, node: GraphicNode, style: Style, room: Room): Figure {
  const { graphic } = node;
  if (graphic.type === 'input' || graphic.type === 'note') {
    const figure =
      graphic.type === 'input'
        ? forms.get().inputFigure(context, graphic.input, node, style, room)
        : forms.get().noteFigure(context, graphic.note, node, style);
    return context.tagger?.annotated(figure, node, style) ?? figure;
  }
  return pictureFigure(
    context,
    node as GraphicNode & { graphic: Graphic },
    style,
    room.outer,
    room.available,
  );
}

function pictureFigure(
  context: Context,
  node: { graphic: Graphic } & GraphicNode,
  style: Style,
  outer: number | undefined,
  available: number,
): Figure {
  const inset = insetsOf(style);
  const [across, down] = [inset.left + inset.right, inset.top + inset.bottom];
  let tall = heightOf(context, style);
  // An image in rich text was sized by someone who did not know the page.
  if (outer !== undefined && outer > available && node.graphic.options.shrinks) {
    tall &&= (tall * available) / outer;
    outer = available;
  }
  const given = {
    width: outer === undefined ? undefined : Math.max(0, outer - across),
    height: tall === undefined ? undefined : Math.max(0, tall - down),
  };
  const origin = context.originOf(node);
  const room = Math.max(0, available - across);
  try {
    const drawn = context.images.pictures.get(node.graphic, {
      ...given,
      available: room,
      load: context.images.load,
      measure: (text, font) => measureLabel(context.typesetter, text, font, style),
      color: style.color,
      fontSize: style.fontSize,
    });
    const { picture, missing } = letter(context.typesetter, node, drawn.picture, style);
    const ratio = picture.width / picture.height || 1;
    const width =
      given.width ?? Math.min(room, given.height === undefined ? picture.width : given.height * ratio);
    const height = given.height ?? width / ratio;
    const { fit = 'contain', alt } = node.graphic.options as Partial<Pick<PictureItem, 'fit' | 'alt'>>;
    return {
      width: width + across,
      height: Math.max(height + down, style.minHeight),
      fixed: given.height !== undefined,
      draw(canvas, x, y, scale = 1) {
        const box = { x, y, width: this.width * scale, height: this.height * scale };
        const fill = reserveFill(canvas, style.background, x, y, box.width, style.borderRadius);
        if (fill) fill.height = box.height;
        const content = {
          x: x + inset.left * scale,
          y: y + inset.top * scale,
          width: width * scale,
          height: height * scale,
        };
        const radius = Math.max(0, style.borderRadius - inset.left);
        const tags = context.tagger?.figure(canvas, node, style, origin);
        if (width > 0 && height > 0)
          canvas.items.push({
            kind: 'picture',
            ...content,
            picture,
            fit,
            opacity: style.opacity,
            radius,
            alt,
            origin,
          });
        else
          canvas.warn(
            'overflow',
            `There is no room for this ${node.graphic.type}, so it is not printed.`,
            origin,
          );
        tags?.close();
        drawBorders(canvas, style, box);
        for (const { code, message, location } of drawn.warnings)
          canvas.warn(code, message, { location: location ?? origin.location, record: origin.record });
        for (const cluster of new Set(missing))
          canvas.warn('missing-glyph', `No font has the character "${cluster}".`, origin);
      },
    };
  } catch (error) {
    locate(error, node.location, origin.record?.describe());
    if (!context.images.onFault || !(error instanceof FanfoldError)) throw error;
    context.images.onFault(error);
    return { width: outer ?? 0, height: tall ?? 0, fixed: true, draw() {} };
  }
}

export function measureFigure(context: Context, node: GraphicNode, style: Style): number {
  return figureOf(context, node, style, { outer: undefined, available: context.page.bodyWidth }).width;
}

/** `place` is the room inside the margins, and `outer` the width that the template sets. */
export function layoutFigure(
  context: Context,
  node: GraphicNode,
  style: Style,
  place: Place,
  outer: number | undefined,
): Fit {
  const figure = figureOf(context, node, style, { outer, available: place.width, stretches: true });
  const room = place.bottom - place.y;
  const tooTall = figure.height > room + EPSILON;
  if (tooTall && !place.must) return NOTHING;
  const scale = tooTall && !figure.fixed && room > 0 ? room / figure.height : 1;
  if (tooTall && scale === 1)
    context.overflow(
      `This ${node.graphic.type} is ${points(figure.height - room)} too tall for the page.`,
      node,
    );
  const share = style.autoLeft ? (style.autoRight ? 0.5 : 1) : style.autoRight ? 0 : leftShare(style);
  figure.draw(context.canvas, place.x + (place.width - figure.width * scale) * share, place.y, scale);
  return fitted(place.y + figure.height * scale);
}

export function inlineFigure(
  context: Context,
  node: GraphicNode,
  around: Look,
  available: number,
): InlineFigure {
  const style = node.declared.resolve(around.style, available);
  const { marginTop, marginRight, marginBottom, marginLeft, verticalAlign } = style;
  const figure = figureOf(context, node, style, {
    outer: setWidthOf(style, available),
    available: available - marginLeft - marginRight,
  });
  const height = figure.height + marginTop + marginBottom;
  const middle = (height - around.font.face.metrics.xHeight * around.scale) / 2;
  const drops: Readonly<Record<string, number>> = {
    middle,
    top: height - around.above,
    bottom: around.below,
    sub: around.below,
    super: -around.above / 2,
  };
  return {
    width: figure.width + marginLeft + marginRight,
    height,
    drop:
      drops[verticalAlign ?? ''] ??
      (figure.baseline === undefined ? 0 : height - marginTop - figure.baseline),
    draw: (canvas, x, y) => figure.draw(canvas, x + marginLeft, y + marginTop),
  };
}
