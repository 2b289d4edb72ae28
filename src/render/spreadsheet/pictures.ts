/** Turns images, barcodes and charts into the PNG or JPEG files that a workbook can hold. */
import { BoundedCache } from '../../base/cache.js';
import { locate } from '../../base/diagnostics.js';
import { Lazy, settle } from '../../base/pending.js';
import { PictureFactory } from '../../graphics/index.js';
import { measureLabel, typesetLabels } from '../../layout/picture-labels.js';
import type { Graphic } from '../../model/graphic.js';
import type { PictureItem } from '../../model/items.js';
import type { GraphicNode } from '../../model/nodes.js';
import type { Picture } from '../../model/picture.js';
import type { Style } from '../../model/style.js';
import { toPoints, type Length } from '../../model/units.js';
import { digest } from '../../platform/digest.js';
import { PdfWriter } from '../../writers/pdf/index.js';
import { unsupported, type SheetImage, type SheetServices } from '../../writers/spreadsheet/lines.js';
import type { RenderContext } from '../context.js';

/** Twice a screen's resolution, and less where a side would have more than `MOST_PIXELS`. */
const [DPI, MOST_PIXELS] = [192, 2000];
const NO_METADATA = {
  title: undefined,
  author: undefined,
  subject: undefined,
  keywords: undefined,
  lang: undefined,
};

type File = Pick<SheetImage, 'key' | 'type' | 'bytes'>;

/** By picture and size, so that the files of a bulk run share the drawing of their logo. */
const files = new WeakMap<object, BoundedCache<string, Lazy<File | undefined>>>();
const rasteriser = new Lazy(async () => (await import('../../platform/rasteriser.js')).Rasteriser.load());

/** Whether the image's own file can go into the workbook, and look there as it would on a page. */
function isUsable({ shapes }: Picture): boolean {
  const [shape] = shapes;
  return shapes.length === 1 && shape?.kind === 'raster' && shape.raster.colorSpace !== 'cmyk';
}

const typeOf = (bytes: Uint8Array): File['type'] | undefined =>
  bytes[0] === 0x89 ? 'png' : bytes[0] === 0xff ? 'jpeg' : undefined;

/** Makes image files of graphics. What is not one already is drawn as it would be on a page. */
export class WorkbookPictures {
  constructor(
    private readonly context: RenderContext,
    private readonly warn: SheetServices['warn'],
  ) {}

  readonly draw: SheetServices['draw'] = (node, style, available) => {
    try {
      return this.bitmapOf(node, style, available);
    } catch (error) {
      throw locate(error, node.location, node.record?.describe());
    }
  };

  private bitmapOf(node: GraphicNode, style: Style, available: number): SheetImage | undefined {
    const { typesetter, resources } = this.context;
    const graphic = node.graphic as Graphic;
    const set = (length: Length | 'auto' | undefined): number | undefined =>
      typeof length === 'object' && length.unit !== '*'
        ? toPoints(length, available, style.fontSize)
        : undefined;
    const given = {
      width: set(style.width),
      height: style.height?.unit === '%' ? undefined : set(style.height),
    };
    const { picture, warnings } = (this.context.pictures ??= new PictureFactory()).get(graphic, {
      ...given,
      available,
      load: (request) => resources.load(request, request.isPdf ? 'pdf' : 'image'),
      measure: (text, font) => measureLabel(typesetter, text, font, style),
      color: style.color,
      fontSize: style.fontSize,
    });
    const ratio = picture.width / picture.height || 1;
    const { fit = 'contain', alt } = graphic.options as Partial<Pick<PictureItem, 'fit' | 'alt'>>;
    let width =
      given.width ?? Math.min(available, given.height === undefined ? picture.width : given.height * ratio);
    let height = given.height ?? width / ratio;
    if (fit === 'contain')
      [width, height] = [Math.min(width, height * ratio), Math.min(height, width / ratio)];
    if (!(width > 0 && height > 0))
      return void this.warn(unsupported(`There is no room for this ${graphic.type}.`, node));

    const lettered = typesetLabels(typesetter, node, picture, style);
    const item: PictureItem = {
      kind: 'picture',
      x: 0,
      y: 0,
      width,
      height,
      picture: lettered.picture,
      fit,
      opacity: style.opacity,
      radius: style.borderRadius,
      alt,
      origin: node,
    };
    const asItIs =
      graphic.type === 'image' &&
      isUsable(picture) &&
      fit !== 'cover' &&
      item.opacity === 1 &&
      item.radius === 0;
    const known = files.get(lettered.picture) ?? new BoundedCache<string, Lazy<File | undefined>>(4);
    files.set(lettered.picture, known);
    const key = `${width} ${height} ${fit} ${item.opacity} ${item.radius}`;
    const load = async (): Promise<File | undefined> => {
      const { bytes } = asItIs ? await resources.load(graphic.resource, 'image') : { bytes: undefined };
      const type = bytes && typeOf(bytes);
      return type ? { key: digest(bytes), type, bytes } : this.rasterise(item);
    };
    const file = (known.get(key) ?? known.set(key, new Lazy(load))).get();
    for (const { code, message, location = node.location } of warnings)
      this.warn({ code, message, location });
    for (const cluster of new Set(lettered.missing))
      this.warn({
        code: 'missing-glyph',
        message: `No font has the character "${cluster}".`,
        location: node.location,
      });
    if (!file)
      this.warn(
        unsupported(
          `In a browser, a sheet takes only PNG and JPEG images, so this ${graphic.type} is left out.`,
          node,
        ),
      );
    return file && { ...file, width, height, alt };
  }

  private async rasterise(item: PictureItem): Promise<File | undefined> {
    const { width, height } = item;
    const writer = new PdfWriter(true);
    const label = { number: 1, style: '1', prefix: '', chosen: false } as const;
    writer.write({
      kind: 'page',
      width,
      height,
      bleed: 0,
      surround: 0,
      items: [item],
      links: [],
      label,
      gap: undefined,
    });
    writer.finish(NO_METADATA, new Date(0));
    const dpi = Math.min(DPI, (MOST_PIXELS * 72) / Math.max(width, height));
    for await (const { png } of (await settle(() => rasteriser.get())).pagesOf(writer.file.take(), dpi))
      return { key: digest(png), type: 'png', bytes: png };
    return undefined;
  }
}
