/** Draws an SVG file as an image. */
import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { ShapeElement } from '../../model/graphic.js';
import { scaling } from '../../model/matrix.js';
import type { Picture } from '../../model/picture.js';
import type { Size } from '../../model/units.js';
import type { DrawnGraphic, GraphicContext } from '../context.js';
import { imageError } from '../images/bitmap.js';
import { rasterPicture } from '../images/raster.js';
import { LIMITS } from '../limits.js';
import { applyEffects } from './effects.js';
import { drawChildren } from './elements.js';
import { SvgNode } from './node.js';
import { parseSvg } from './parse.js';
import { SvgScene } from './scene.js';
import { parseViewBox } from './values.js';
import { clippedTo, enterViewport, transformed } from './viewports.js';

const POINTS_PER_PIXEL = 0.75;
/** What a browser gives an image that states no size. */
const DEFAULT_SIZE = { width: 300, height: 150 };

/** A parsed SVG file. It never loads anything: only images embedded as data URLs are drawn. */
export class SvgFile {
  private readonly root: ShapeElement;
  private readonly images = new Map<ShapeElement, Picture | undefined>();
  private pixels = 0;

  constructor(
    bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.root = parseSvg(bytes);
  }

  draw(context: GraphicContext): DrawnGraphic {
    const image = (element: ShapeElement, scene: SvgScene): Picture | undefined =>
      this.embedded(element, scene);
    const scene = new SvgScene(
      this.root,
      { drawing: false, subject: `The image "${this.name}"`, image },
      context,
    );
    const node = new SvgNode(scene, this.root, DEFAULT_SIZE);
    const box = { x: 0, y: 0, ...naturalSize(node) };
    if (!(box.width > 0 && box.height > 0)) throw imageError(`its size is ${box.width} × ${box.height}`);
    const space = enterViewport(node, box);
    const content = applyEffects(node, transformed(drawChildren(node), space), drawChildren);
    const shapes = transformed(clippedTo(box, content), scaling(POINTS_PER_PIXEL));
    const picture = { width: box.width * POINTS_PER_PIXEL, height: box.height * POINTS_PER_PIXEL, shapes };
    return { picture, warnings: scene.warnings };
  }

  private embedded(element: ShapeElement, scene: SvgScene): Picture | undefined {
    const known = this.images.get(element);
    if (known) return known;
    const href = element.attributes.href?.trim() ?? '';
    const start = /^data:(?!image\/svg)[^,]{0,100};base64,/.exec(href)?.[0];
    if (start === undefined) {
      if (href.startsWith('data:'))
        scene.unsupported('an embedded image that is not a base64 raster', element);
      else
        scene.warn(
          'unsupported',
          `${scene.dialect.subject} is drawn without ${quote(href)}: an SVG file cannot load others.`,
        );
      return undefined;
    }
    try {
      const picture = rasterPicture(fromBase64(href.slice(start.length)), 1);
      this.images.set(element, picture);
      this.pixels += countPixels(picture.shapes);
      if (this.pixels > LIMITS.imagePixels)
        throw new FanfoldError('limit', 'together they have too many pixels');
      return picture;
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      throw new FanfoldError(error.code, `an image inside it cannot be used: ${error.message}`, error);
    }
  }
}

function countPixels(shapes: Picture['shapes']): number {
  return shapes.reduce((sum, shape) => {
    if (shape.kind === 'raster') return sum + shape.raster.width * shape.raster.height;
    return shape.kind === 'group' ? sum + countPixels(shape.children) : sum;
  }, 0);
}

function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(decodeURIComponent(text));
  } catch {
    throw imageError('its base64 text is damaged');
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** In pixels: the width and height, else what the viewBox implies, else enough to hold the content. */
function naturalSize(node: SvgNode): Size {
  const [width, height] = (['width', 'height'] as const).map((axis) =>
    node.element.attributes[axis]?.includes('%') ? undefined : node.length(axis, axis),
  );
  if (width !== undefined && height !== undefined) return { width, height };
  const viewBox = node.attribute('viewBox', parseViewBox);
  if (viewBox) {
    const scale = width !== undefined ? width / viewBox.width : (height ?? viewBox.height) / viewBox.height;
    return { width: viewBox.width * scale, height: viewBox.height * scale };
  }
  const content = node.scene.bounds(drawChildren(node), true) ?? { x: 0, y: 0, ...DEFAULT_SIZE };
  const reach = (start: number, length: number): number => Math.max(1, start + length + Math.max(0, start));
  return {
    width: width ?? reach(content.x, content.width),
    height: height ?? reach(content.y, content.height),
  };
}
