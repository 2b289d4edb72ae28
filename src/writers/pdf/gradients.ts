/** Writes gradients as shading patterns. */
import type { Color } from '../../model/color.js';
import type { Matrix } from '../../model/matrix.js';
import type { Gradient } from '../../model/picture.js';
import { matrixOperands, precise } from './paths.js';
import type { SharedObjects } from './resources.js';
import { real } from './syntax.js';

type Stops = Gradient['stops'];

/** A shading pattern (ISO 32000-1, 8.7.4). `matrix` leads from the gradient's space to that of its form. */
export function gradientPattern(shared: SharedObjects, gradient: Gradient, matrix: Matrix): number {
  const { coordinates, stops } = gradient;
  const radial = coordinates.length === 6;
  const flipped = coordinates.map((value, index) => (index % (radial ? 3 : 2) === 1 ? -value : value));
  const count = commonComponents(stops);
  const space = count === 1 ? 'Gray' : count === 3 ? 'RGB' : 'CMYK';
  const shading = shared.intern(
    `<</ShadingType ${radial ? 3 : 2}/ColorSpace/Device${space}/Coords[${flipped.map(precise).join(' ')}]` +
      `/Extend[true true]/Function${ramp(stops, count)}>>`,
  );
  return shared.intern(`<</PatternType 2/Shading ${shading} 0 R/Matrix[${matrixOperands(matrix)}]>>`);
}

/** A gradient's opaque colours, and its opacity as shades of grey; undefined if that is the same throughout. */
export function splitOpacity(gradient: Gradient): { colors: Gradient; opacity: Gradient } | undefined {
  const { stops } = gradient;
  if (stops.every(({ color }) => color.alpha === stops[0]!.color.alpha)) return undefined;
  const opaque = (pick: (color: Color) => readonly number[]): Gradient => ({
    ...gradient,
    stops: stops.map(({ offset, color }) => ({ offset, color: { components: pick(color), alpha: 1 } })),
  });
  return { colors: opaque(({ components }) => components), opacity: opaque(({ alpha }) => [alpha]) };
}

/** How many colour components the gradient needs. CMYK wins over RGB, so that chosen inks are kept. */
function commonComponents(stops: Stops): number {
  return stops.reduce((most, { color }) => Math.max(most, color.components.length), 1);
}

function inSpace({ components }: Color, count: number): readonly number[] {
  if (components.length === count) return components;
  const [red = 0, green = red, blue = red] = components;
  if (count === 3) return [red, green, blue];
  const light = Math.max(red, green, blue);
  return [...[red, green, blue].map((value) => (light === 0 ? 0 : 1 - value / light)), 1 - light];
}

/** A stitching function (7.10.4) with one linear piece between each two stops. */
function ramp(stops: Stops, count: number): string {
  // Stops at one offset make a sharp edge; the margins keep one at either end from being lost.
  const inner = stops.map(({ offset, color }) => ({
    offset: Math.min(0.9999, Math.max(0.0001, offset)),
    color,
  }));
  const [first, last] = [stops[0]!, stops.at(-1)!];
  const plain = first.offset === 0 && last.offset === 1 && stops[1]!.offset > 0 && stops.at(-2)!.offset < 1;
  const all = plain ? stops : [{ ...first, offset: 0 }, ...inner, { ...last, offset: 1 }];
  const pieces: string[] = [];
  const bounds: string[] = [];
  for (let index = 1; index < all.length; index++) {
    const [from, to] = [all[index - 1]!, all[index]!];
    if (real(from.offset) === real(to.offset)) continue;
    const [start, end] = [from, to].map(({ color }) => inSpace(color, count).map(real).join(' '));
    if (pieces.push(`<</FunctionType 2/Domain[0 1]/N 1/C0[${start}]/C1[${end}]>>`) > 1)
      bounds.push(real(from.offset));
  }
  if (pieces.length === 1) return pieces[0]!;
  const encode = pieces.map(() => '0 1').join(' ');
  return `<</FunctionType 3/Domain[0 1]/Functions[${pieces.join('')}]/Bounds[${bounds.join(' ')}]/Encode[${encode}]>>`;
}
