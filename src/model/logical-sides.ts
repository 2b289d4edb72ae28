/**
 * The `start` and `end` sides of margins, padding and borders, which are left or right by the element's direction.
 * As in CSS, where two properties come to mean one side, the one that was declared last wins.
 */

const LOGICAL = /^(margin|padding|border)(Start|End)/;

export const hasLogicalSides = (properties: object): boolean =>
  Object.keys(properties).some((name) => LOGICAL.test(name));

/** Merges properties, the later over the earlier. With logical sides, the keys end up in the order of priority. */
export function layered<T extends object>(layers: readonly T[]): T {
  const merged: T = Object.assign({}, ...layers);
  if (!hasLogicalSides(merged)) return merged;
  const ordered = new Map<string, unknown>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer))) {
    ordered.delete(name);
    ordered.set(name, value);
  }
  return Object.fromEntries(ordered) as T;
}

export function physicalSide(
  side: 'left' | 'right' | 'start' | 'end',
  direction: 'ltr' | 'rtl',
): 'left' | 'right' {
  if (side === 'left' || side === 'right') return side;
  return (side === 'start') === (direction === 'ltr') ? 'left' : 'right';
}

/** The properties with `Left` and `Right` in place of `Start` and `End`. */
export function withPhysicalSides<T extends object>(properties: T, direction: 'ltr' | 'rtl'): T {
  const rename = (_: string, group: string, side: string): string =>
    group + ((side === 'Start') === (direction === 'ltr') ? 'Left' : 'Right');
  return Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [name.replace(LOGICAL, rename), value]),
  ) as T;
}
