/** Draws the pages of a PDF as PNG images. */
import { crc32, deflateSync } from 'node:zlib';
import { PDFiumLibrary } from '@hyzyla/pdfium';
import { FanfoldError } from '../base/diagnostics.js';

/** A4 at 1,000 dpi is just below this. It takes 400 MB to draw. */
const MAX_PIXELS = 100_000_000;
const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const [BITS, TRUE_COLOUR, PER_METRE] = [8, 2, 1];

function integers(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

function chunk(type: string, ...content: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...content]);
  return Buffer.concat([integers(body.length - 4), body, integers(crc32(body))]);
}

/** Paper is opaque, so the alpha channel is left out. Each row starts with a 0, for no filter. */
function encode(rgba: Uint8Array, width: number, height: number, dpi: number): Buffer {
  const rows = Buffer.alloc((3 * width + 1) * height);
  for (let from = 0, to = 0; from < rgba.length; from += 4) {
    if (from % (4 * width) === 0) to++;
    rows[to++] = rgba[from]!;
    rows[to++] = rgba[from + 1]!;
    rows[to++] = rgba[from + 2]!;
  }
  const density = Math.round(dpi / 0.0254);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', integers(width, height), Buffer.from([BITS, TRUE_COLOUR, 0, 0, 0])),
    chunk('pHYs', integers(density, density), Buffer.from([PER_METRE])),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}

export interface PagePicture {
  /** From 1. */
  readonly number: number;
  readonly pageCount: number;
  readonly png: Uint8Array;
}

/** Draws PDF pages with PDFium, the rasteriser of Chrome. */
export class Rasteriser {
  private constructor(private readonly pdfium: PDFiumLibrary) {}

  static async load(): Promise<Rasteriser> {
    return new Rasteriser(await PDFiumLibrary.init());
  }

  async *pagesOf(pdf: Uint8Array, dpi: number): AsyncGenerator<PagePicture, void> {
    const document = await this.pdfium.loadDocument(pdf);
    try {
      const pageCount = document.getPageCount();
      for (let number = 1; number <= pageCount; number++) {
        const page = document.getPage(number - 1);
        const { originalWidth, originalHeight } = page.getOriginalSize();
        const pixels = (points: number): number => Math.max(1, Math.round((points * dpi) / 72));
        const [width, height] = [pixels(originalWidth), pixels(originalHeight)];
        if (width * height > MAX_PIXELS) {
          throw new FanfoldError('limit', `Page ${number} would be ${width} × ${height} pixels.`, {
            hint: `A picture may have ${MAX_PIXELS / 1e6} million. Choose a lower --dpi.`,
          });
        }
        const { data } = await page.render({
          width,
          height,
          scale: 1,
          render: 'bitmap',
          renderFormFields: true,
        });
        yield { number, pageCount, png: encode(data, width, height, dpi) };
      }
    } finally {
      document.destroy();
    }
  }
}
