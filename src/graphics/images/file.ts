/** Makes pictures from the bytes of one image file, be it a raster image, an SVG file or a PDF. */
import { BoundedCache } from '../../base/cache.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import type { PdfSource } from '../../readers/pdf/source.js';
import { textStyleKey, type DrawnGraphic, type GraphicContext } from '../context.js';
import { LIMITS, spellCount } from '../limits.js';
import type { SvgFile } from '../svg/file.js';
import { ascii, noSuchFrame } from './bitmap.js';
import { rasterPicture } from './raster.js';

const svgModule = new Lazy(() => import('../svg/file.js'));
const pdfModule = new Lazy(() => import('../../readers/pdf/image.js'));
/** An angle bracket after any white space, or the byte order mark of UTF-16. */
const XML_START = /^((\xef\xbb\xbf)?\s*<|\xff\xfe|\xfe\xff)/;
/** The elements and shapes of an SVG file take about this many times the room of its text. */
const SVG_GROWTH = 20;

/** A loaded image file, and the pictures made from it lately. */
export class ImageFile {
  private readonly pictures = new BoundedCache<string, DrawnGraphic>(4);
  private readonly isXml: boolean;
  private readonly isPdf: boolean;
  private svg: SvgFile | undefined;
  /** The opened PDF file, by password. */
  private opened: BoundedCache<string | undefined, Lazy<PdfSource>> | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.isXml = XML_START.test(ascii(bytes, 0, 200));
    this.isPdf = ascii(bytes, 0, 5) === '%PDF-';
  }

  /** Roughly how many bytes of memory the file takes. */
  get weight(): number {
    return this.bytes.length * (this.isXml ? SVG_GROWTH : 2);
  }

  /** Throws a Pending while a decoder or a font loads. */
  draw(frame: number, context: GraphicContext, password?: string): DrawnGraphic {
    if (this.isPdf) return this.drawPage(frame, password);
    const key = this.isXml ? `${frame} ${textStyleKey(context)}` : String(frame);
    try {
      return this.pictures.get(key) ?? this.pictures.set(key, this.decode(frame, context));
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      const message = `Cannot use the image "${this.name}": ${error.message.replace(/\.$/, '')}.`;
      throw new FanfoldError(error.code, message, error);
    }
  }

  private drawPage(number: number, password: string | undefined): DrawnGraphic {
    const key = `${number} ${password}`;
    const known = this.pictures.get(key);
    if (known) return known;
    const { openImage, drawPage } = pdfModule.get();
    const opened = (this.opened ??= new BoundedCache(2));
    const source =
      opened.get(password) ??
      opened.set(password, new Lazy(() => openImage(this.bytes, this.name, password)));
    const { picture, losses } = drawPage(source.get(), number);
    return this.pictures.set(key, {
      picture,
      warnings: losses.map((message) => ({ code: 'unsupported', message })),
    });
  }

  private decode(frame: number, context: GraphicContext): DrawnGraphic {
    if (this.bytes.length > LIMITS.imageBytes) {
      throw new FanfoldError('limit', `it is larger than ${spellCount(LIMITS.imageBytes)} bytes`);
    }
    if (!this.isXml) return { picture: rasterPicture(this.bytes, frame), warnings: [] };
    if (frame > 1) throw noSuchFrame(frame, 1);
    this.svg ??= new (svgModule.get().SvgFile)(this.bytes, this.name);
    return this.svg.draw(context);
  }
}
