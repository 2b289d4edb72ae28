/** Parses the values of SVG attributes: numbers, transforms, view boxes, alignments and URLs. */
import type { Rectangle } from '../../model/items.js';
import { compose, IDENTITY, rotation, scaling, translation, type Matrix } from '../../model/matrix.js';

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const NUMBER_AND_UNIT = new RegExp(`^(${NUMBER})([a-zA-Z]*|%)$`);
const LISTED_NUMBER = new RegExp(String.raw`[\s,]*(${NUMBER})(?:px|deg)?`, 'gy');
/** PDF readers cannot handle larger numbers. */
const LARGEST = 1e9;

export const isInRange = (value: number): boolean => Math.abs(value) <= LARGEST;

export function parseQuantity(text: string): { value: number; unit: string } | undefined {
  const [, number, unit = ''] = NUMBER_AND_UNIT.exec(text.trim()) ?? [];
  return isInRange(Number(number)) ? { value: Number(number), unit: unit.toLowerCase() } : undefined;
}

/** A number or a percentage, kept between 0 and 1. */
export function parseFraction(text: string): number | undefined {
  const { value = 0, unit } = parseQuantity(text) ?? {};
  if (unit !== '' && unit !== '%') return undefined;
  return Math.max(0, Math.min(1, unit === '%' ? value / 100 : value));
}

export function parseNumbers(text: string): number[] | undefined {
  const numbers: number[] = [];
  let end = 0;
  for (const match of text.matchAll(LISTED_NUMBER)) {
    numbers.push(Number(match[1]));
    end += match[0].length;
  }
  return /^[\s,]*$/.test(text.slice(end)) && numbers.every(isInRange) ? numbers : undefined;
}

export function parseTransform(text: string): Matrix | undefined {
  if (text.trim() === 'none') return IDENTITY;
  const calls = text.split(')');
  if (calls.pop()!.trim() !== '') return undefined;
  let whole = IDENTITY;
  for (const call of calls) {
    const [name = '', list] = call.split('(');
    const numbers = list === undefined ? undefined : parseNumbers(list);
    const matrix = numbers?.length ? transformOf(name.replace(',', '').trim(), numbers) : undefined;
    if (!matrix) return undefined;
    whole = compose(whole, matrix);
  }
  return whole.every(isInRange) ? whole : undefined;
}

function transformOf(name: string, numbers: readonly number[]): Matrix | undefined {
  const [first = 0, second, third = 0] = numbers;
  const slope = Math.tan((first * Math.PI) / 180);
  switch (`${name} ${numbers.length}`) {
    case 'matrix 6':
      return numbers as Matrix;
    case 'translate 1':
    case 'translate 2':
      return translation(first, second ?? 0);
    case 'scale 1':
    case 'scale 2':
      return scaling(first, second);
    case 'rotate 1':
      return rotation(first);
    case 'rotate 3':
      return compose(translation(second!, third), rotation(first), translation(-second!, -third));
    case 'skewX 1':
      return [1, 0, slope, 1, 0, 0];
    case 'skewY 1':
      return [1, slope, 0, 1, 0, 0];
    default:
      return undefined;
  }
}

export function parseViewBox(text: string): Rectangle | undefined {
  const [x = 0, y = 0, width = 0, height = 0, extra] = parseNumbers(text) ?? [];
  return width > 1 / LARGEST && height > 1 / LARGEST && extra === undefined
    ? { x, y, width, height }
    : undefined;
}

/** `preserveAspectRatio`: how content fills a box, and where in it, from 0 to 1. */
export interface Alignment {
  readonly fit: 'none' | 'meet' | 'slice';
  readonly x: number;
  readonly y: number;
}

export function parseAlignment(text: string): Alignment | undefined {
  const match = /^(?:defer +)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?: +(meet|slice))?$/.exec(text.trim());
  if (!match) return undefined;
  const place = (word = 'Min'): number => ['Min', 'Mid', 'Max'].indexOf(word) / 2;
  return {
    fit: !match[1] ? 'none' : match[3] === 'slice' ? 'slice' : 'meet',
    x: place(match[1]),
    y: place(match[2]),
  };
}

export function fitInto(
  content: Rectangle,
  box: Rectangle,
  alignment: Alignment = { fit: 'meet', x: 0.5, y: 0.5 },
): Matrix {
  let [across, down] = [box.width / content.width, box.height / content.height];
  if (alignment.fit !== 'none')
    across = down = (alignment.fit === 'meet' ? Math.min : Math.max)(across, down);
  const x = box.x + (box.width - content.width * across) * alignment.x - content.x * across;
  const y = box.y + (box.height - content.height * down) * alignment.y - content.y * down;
  return [across, 0, 0, down, x, y];
}

/** From the unit square to a box, for `objectBoundingBox` units. */
export const boxSpace = ({ x, y, width, height }: Rectangle): Matrix => [width, 0, 0, height, x, y];

/** Splits `url(#id) fallback`. */
export function parseUrl(text: string): { target: string; rest: string } | undefined {
  const end = text.indexOf(')');
  if (!text.startsWith('url(') || end < 0) return undefined;
  return {
    target: text
      .slice(4, end)
      .trim()
      .replace(/^["']|["']$/g, ''),
    rest: text.slice(end + 1).trim(),
  };
}
