/** Colours in grey, RGB or CMYK, and how they are read from CSS-like text. */

import NAMED from 'color-name';

/** One component is grey, three are RGB and four are CMYK; each runs from 0 to 1, as does `alpha`. */
export interface Color {
  readonly components: readonly number[];
  readonly alpha: number;
}

export const BLACK: Color = { components: [0], alpha: 1 };
export const TRANSPARENT: Color = { components: [0], alpha: 0 };

export function sameColor(one: Color, other: Color): boolean {
  if (one === other) return true;
  const [a, b] = [one.components, other.components];
  return one.alpha === other.alpha && a.length === b.length && a.every((part, index) => part === b[index]);
}

export function fade(color: Color, opacity: number): Color {
  return opacity === 1 ? color : { components: color.components, alpha: color.alpha * opacity };
}

/** Reads a CSS colour (a name, hex, `rgb()`, `hsl()`), `cmyk(0 100% 50% 0)` or `gray(40%)`. */
export function parseColor(text: string): Color | undefined {
  const value = text.trim().toLowerCase();
  if (value === 'transparent') return TRANSPARENT;
  if (value === 'black') return BLACK;
  if (Object.hasOwn(NAMED, value)) {
    return { components: NAMED[value as keyof typeof NAMED].map((byte) => byte / 255), alpha: 1 };
  }
  return value.startsWith('#') ? parseHex(value.slice(1)) : parseFunction(value);
}

function parseHex(digits: string): Color | undefined {
  if (!/^([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(digits)) return undefined;
  const full = digits.length < 6 ? digits.replace(/./g, '$&$&') : digits;
  const bytes = full.match(/../g)!.map((pair) => parseInt(pair, 16) / 255);
  return { components: bytes.slice(0, 3), alpha: bytes[3] ?? 1 };
}

function parseFunction(value: string): Color | undefined {
  const [, name, list] = /^(rgb|hsl|(?:device-)?cmyk|gr[ae]y)a?\(([^()]*)\)$/.exec(value) ?? [];
  if (name === undefined || list === undefined) return undefined;
  const parts = list.trim().split(/[\s,/]+/);
  const count = name.endsWith('cmyk') ? 4 : name.startsWith('g') ? 1 : 3;
  if (parts.length !== count && parts.length !== count + 1) return undefined;
  if (!parts.every((part) => /^-?(\d+\.?\d*|\.\d+)(%|deg)?$/.test(part))) return undefined;

  const fraction = (part: string, whole: number): number =>
    parseFloat(part) / (part.endsWith('%') ? 100 : whole);
  const clamp = (number: number): number => Math.min(1, Math.max(0, number));
  const alpha = clamp(fraction(parts[count] ?? '1', 1));
  const given = parts.slice(0, count);
  if (name === 'rgb') return { components: given.map((part) => clamp(fraction(part, 255))), alpha };
  if (name === 'hsl') {
    const [saturation, lightness] = given.slice(1).map((part) => clamp(fraction(part, 100)));
    return { components: hslToRgb(parseFloat(given[0]!), saturation!, lightness!), alpha };
  }
  // Clamping cmyk(0, 60, 100, 0) would silently print another colour.
  const components = given.map((part) => fraction(part, 1));
  return components.every((component) => component === clamp(component)) ? { components, alpha } : undefined;
}

function hslToRgb(hue: number, saturation: number, lightness: number): number[] {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((shift) => {
    const sector = (((shift + hue / 30) % 12) + 12) % 12;
    return lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
  });
}
