/**
 * Lays out replaced elements, as CSS calls content with a size of its own that cannot split: images, barcodes,
 * charts, drawings, form fields and notes. Each can stand as a block or in a line of text.
 */

import { FanfoldError, locate } from '../base/diagnostics.js';
import { Lazy } from '../base/pending.js';
import type { Graphic } from '../model/graphic.js';
import type { PictureItem } from '../model/items.js';
import type { GraphicNode } from '../model/nodes.js';
import type { Style } from '../model/style.js';
import { EPSILON } from '../model/units.js';
import { formatPoints, type LayoutContext } from './context.js';
import { drawBorders, insetsOf, reserveFill } from './decoration.js';
import { fitted, NOTHING, type Fit, type Place } from './fit.js';
import { declaredHeightOf, declaredWidthOf } from './frame.js';
import { leftShare, type InlineBox } from './inline/set-line.js';
import type { TextLook } from './inline/typesetter.js';
import { measureLabel, typesetLabels } from './picture-labels.js';
import type { ReplacedBox, WidthConstraints } from './replaced-box.js';

const forms = new Lazy(() => import('./forms/index.js'));

function replacedBoxOf(
  context: LayoutContext,
  node: GraphicNode,
  style: Style,
  room: WidthConstraints,
): ReplacedBox {
  const { graphic } = node;
  if (graphic.type === 'input' || graphic.type === 'note') {
    const replaced =
      graphic.type === 'input'
        ? forms.get().inputBox(context, graphic.input, node, style, room)
        : forms.get().noteBox(context, graphic.note, node, style);
    return context.tagger?.annotated(replaced, node, style) ?? replaced;
  }
  return pictureBox(context, node as GraphicNode & { graphic: Graphic }, style, room.outer, room.available);
}

function pictureBox(
  context: LayoutContext,
  node: { graphic: Graphic } & GraphicNode,
  style: Style,
  outer: number | undefined,
  available: number,
): ReplacedBox {
  const inset = insetsOf(style);
  const [across, down] = [inset.left + inset.right, inset.top + inset.bottom];
  let tall = declaredHeightOf(context, style);
  // An image in HTML or Markdown was sized without knowing the page, so it shrinks to fit.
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
    const { picture, missing } = typesetLabels(context.typesetter, node, drawn.picture, style);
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
    if (!context.images.onError || !(error instanceof FanfoldError)) throw error;
    context.images.onError(error);
    return { width: outer ?? 0, height: tall ?? 0, fixed: true, draw() {} };
  }
}

/** The element's natural width, up to that of the page's body. */
export function measureReplaced(context: LayoutContext, node: GraphicNode, style: Style): number {
  return replacedBoxOf(context, node, style, { outer: undefined, available: context.page.bodyWidth }).width;
}

/**
 * Places the element as a block. `place` is the room inside its margins, and `outer` the width that the template
 * sets. One that is too tall for an empty page is scaled down, unless its height is fixed.
 */
export function layoutReplaced(
  context: LayoutContext,
  node: GraphicNode,
  style: Style,
  place: Place,
  outer: number | undefined,
): Fit {
  const replaced = replacedBoxOf(context, node, style, { outer, available: place.width, isBlock: true });
  const room = place.bottom - place.y;
  const tooTall = replaced.height > room + EPSILON;
  if (tooTall && !place.must) return NOTHING;
  const scale = tooTall && !replaced.fixed && room > 0 ? room / replaced.height : 1;
  if (tooTall && scale === 1)
    context.overflow(
      `This ${node.graphic.type} is ${formatPoints(replaced.height - room)} too tall for the page.`,
      node,
    );
  const share = style.autoLeft ? (style.autoRight ? 0.5 : 1) : style.autoRight ? 0 : leftShare(style);
  replaced.draw(context.canvas, place.x + (place.width - replaced.width * scale) * share, place.y, scale);
  return fitted(place.y + replaced.height * scale);
}

/** Sizes the element for a line of text, and works out its `vertical-align` against the text `around` it. */
export function inlineReplaced(
  context: LayoutContext,
  node: GraphicNode,
  around: TextLook,
  available: number,
): InlineBox {
  const style = node.declared.resolve(around.style, available);
  const { marginTop, marginRight, marginBottom, marginLeft, verticalAlign } = style;
  const replaced = replacedBoxOf(context, node, style, {
    outer: declaredWidthOf(style, available),
    available: available - marginLeft - marginRight,
  });
  const height = replaced.height + marginTop + marginBottom;
  const middle = (height - around.font.face.metrics.xHeight * around.scale) / 2;
  const drops: Readonly<Record<string, number>> = {
    middle,
    top: height - around.above,
    bottom: around.below,
    sub: around.below,
    super: -around.above / 2,
  };
  return {
    width: replaced.width + marginLeft + marginRight,
    height,
    drop:
      drops[verticalAlign ?? ''] ??
      (replaced.baseline === undefined ? 0 : height - marginTop - replaced.baseline),
    draw: (canvas, x, y) => replaced.draw(canvas, x + marginLeft, y + marginTop),
  };
}
