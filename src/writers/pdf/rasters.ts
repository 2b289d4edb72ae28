/** Writes raster images, with their colour spaces and opacity. */
import { BoundedCache } from '../../base/cache.js';
import type { Matrix } from '../../model/matrix.js';
import type { Raster, RasterShape } from '../../model/picture.js';
import { digest } from '../../platform/digest.js';
import type { PdfFile } from './file.js';

const SPACES = {
  gray: { name: '/DeviceGray', components: 1 },
  rgb: { name: '/DeviceRGB', components: 3 },
  cmyk: { name: '/DeviceCMYK', components: 4 },
} as const;
/** An image is written again only if this many others came between two of its uses. */
const REMEMBERED = 10_000;

/** An image fills the unit square above the origin; this puts it where the shape lies. */
export function rasterSpace({ width, height }: RasterShape): Matrix {
  return [width, 0, 0, height, 0, height];
}

/** Image XObjects (ISO 32000-1, 8.9.5), each written once. */
export class RasterWriter {
  private readonly ids = new BoundedCache<string, number>(REMEMBERED);

  constructor(private readonly file: PdfFile) {}

  id(raster: Raster): number {
    return this.ids.get(raster.key) ?? this.ids.set(raster.key, this.write(raster));
  }

  private write(raster: Raster): number {
    const { width, height, bitsPerComponent } = raster;
    const components = raster.palette ? 1 : SPACES[raster.colorSpace].components;
    let entries = `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent ${bitsPerComponent}`;
    entries += `/ColorSpace ${this.colorSpace(raster)}`;
    if (raster.inverted) entries += `/Decode[${'1 0 '.repeat(components).trim()}]`;
    if (raster.alpha) entries += `/SMask ${this.write(raster.alpha)} 0 R`;
    entries += raster.encoding === 'jpeg' ? '/Filter/DCTDecode' : '/Filter/FlateDecode';
    if (raster.untransformed) entries += '/DecodeParms<</ColorTransform 0>>';
    if (raster.encoding === 'png') {
      entries += `/DecodeParms<</Predictor 15/Colors ${components}/BitsPerComponent ${bitsPerComponent}/Columns ${width}>>`;
    }
    return this.file.encodedStream(entries, raster.data);
  }

  private colorSpace({ colorSpace, profile, palette }: Raster): string {
    const { name, components } = SPACES[colorSpace];
    let base: string = name;
    if (profile) {
      const key = `profile ${digest(profile)}`;
      const id = this.ids.get(key) ?? this.ids.set(key, this.file.stream(`/N ${components}`, profile));
      base = `[/ICCBased ${id} 0 R]`;
    }
    if (!palette) return base;
    const hex = Array.from(palette, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return `[/Indexed ${base} ${palette.length / 3 - 1}<${hex}>]`;
  }
}
