/** Two-dimensional affine transforms. */

/** SVG's `matrix(a b c d e f)`. Every coordinate in the model has its origin top left, with y down. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y = x): Matrix => [x, 0, 0, y, 0, 0];

/** Clockwise on the page. */
export function rotation(degrees: number): Matrix {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos, sin, -sin, cos, 0, 0];
}

/** As in an SVG transform list, the last one applies first. */
export function compose(...matrices: readonly Matrix[]): Matrix {
  return matrices.reduce(
    ([a, b, c, d, e, f], inner) => [
      a * inner[0] + c * inner[1],
      b * inner[0] + d * inner[1],
      a * inner[2] + c * inner[3],
      b * inner[2] + d * inner[3],
      a * inner[4] + c * inner[5] + e,
      b * inner[4] + d * inner[5] + f,
    ],
    IDENTITY,
  );
}

/** The inverse, or undefined if the matrix has none. */
export function invert([a, b, c, d, e, f]: Matrix): Matrix | undefined {
  const area = a * d - b * c;
  if (area === 0 || !Number.isFinite(area)) return undefined;
  return [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
}

export function transformPoint([a, b, c, d, e, f]: Matrix, x: number, y: number): [number, number] {
  return [a * x + c * y + e, b * x + d * y + f];
}
