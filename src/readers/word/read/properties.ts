/**
 * Reads Word's formatting properties, layers them as styles inherit, and parses their lengths, switches and
 * colours.
 */

import type { XmlElement } from './xml.js';

export type XmlAttributes = XmlElement['attributes'];

/** The children of a `w:pPr` or its like, by name. Those in a group have names such as `pBdr.top`. */
export type Properties = Readonly<Record<string, XmlAttributes | undefined>>;

const GROUPS = /^(pBdr|tblBorders|tcBorders|tblCellMar|tcMar|pgBorders|numPr|tabs)$/;
/** Children that are left out: those that are read separately, and tracked changes. */
const SKIPPED = /^(rPr|sectPr|.*Change)$/;
/** Properties whose attributes add to the inherited ones. Any other property replaces what is inherited. */
const CUMULATIVE = ['spacing', 'ind', 'rFonts', 'lang', 'framePr'];
/** Attributes that exclude each other: setting one removes the inherited other. */
const EXCLUSIVE = [
  ['firstLine', 'hanging'],
  ['ascii', 'asciiTheme'],
  ['hAnsi', 'hAnsiTheme'],
  ['cs', 'cstheme'],
  ['eastAsia', 'eastAsiaTheme'],
];
const POINTS_IN: Readonly<Record<string, number>> = {
  pt: 1,
  in: 72,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  pc: 12,
  pi: 12,
  px: 0.75,
  emu: 1 / 12_700,
};
/** Word's longest length is 22 inches. */
const LONGEST = 14_400;

const sideName = (name: string): string => (name === 'start' ? 'left' : name === 'end' ? 'right' : name);

export function readProperties(element: XmlElement | undefined): Properties {
  const properties: Record<string, XmlAttributes> = Object.create(null);
  for (const { name, attributes, children } of element?.children ?? []) {
    if (SKIPPED.test(name)) continue;
    if (name === 'ind')
      properties.ind = Object.fromEntries(
        Object.entries(attributes).map(([key, value]) => [sideName(key), value]),
      );
    else
      properties[name.endsWith('Reference') ? `${name}.${attributes.type ?? 'default'}` : name] = attributes;
    for (const inner of GROUPS.test(name) ? children : [])
      properties[`${name}.${name === 'tabs' ? inner.attributes.pos : sideName(inner.name)}`] =
        inner.attributes;
  }
  return properties;
}

const NONE: Properties = {};
/** Most runs have one of a few sets of properties, so each pair of them is worked out once. */
const layerings = new WeakMap<Properties, WeakMap<Properties, Properties>>();

function over(under: Properties, layer: Properties | undefined): Properties {
  if (!layer) return under;
  if (!layerings.has(under)) layerings.set(under, new WeakMap());
  const known = layerings.get(under)!.get(layer);
  if (known) return known;
  const result: Record<string, XmlAttributes | undefined> = Object.assign(Object.create(null), under, layer);
  for (const name of CUMULATIVE) {
    const [inherited, own] = [under[name], layer[name]];
    if (!inherited || !own) continue;
    const ended = EXCLUSIVE.filter((group) => group.some((attribute) => attribute in own)).flat();
    const kept = Object.entries(inherited).filter(([key]) => !ended.includes(key));
    result[name] = { ...Object.fromEntries(kept), ...own };
  }
  layerings.get(under)!.set(layer, result);
  return result;
}

/** Merges layers of properties. Later layers win. */
export const layered = (...layers: readonly (Properties | undefined)[]): Properties =>
  layers.reduce<Properties>(over, NONE);

export const isTrue = (text: string | undefined): boolean => /^(1|true|on|t)$/.test(text ?? '');

export const isOn = (setting: XmlAttributes | undefined): boolean =>
  setting !== undefined && !/^(0|false|off|none)$/.test(setting.val ?? '');

export function numberOf(text: string | undefined, otherwise = 0): number {
  const number = parseFloat(text ?? '');
  return Number.isFinite(number) ? number : otherwise;
}

export const clamp = (least: number, value: number, most: number): number =>
  Math.min(most, Math.max(least, value));

/** A length in points. A number without a unit is divided by `perPoint`; Word mostly counts in twentieths. */
export function lengthOf(text: string | undefined, otherwise = 0, perPoint = 20): number {
  const number = numberOf(text, NaN);
  if (Number.isNaN(number)) return otherwise;
  const unit = /(pt|in|mm|cm|pc|pi|px|emu)\s*$/.exec(text!)?.[1];
  return clamp(-LONGEST, unit ? number * POINTS_IN[unit]! : number / perPoint, LONGEST);
}

export const hexColor = (text: string | undefined): string | undefined =>
  /^#?[\da-f]{6}$/i.test(text ?? '') ? `#${text!.slice(-6).toLowerCase()}` : undefined;

export const channelsOf = (color: string): number[] =>
  [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

export const colorOf = (channels: readonly number[]): string =>
  `#${channels
    .map((channel) =>
      Math.round(clamp(0, channel, 255))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
