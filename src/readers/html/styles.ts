/**
 * Resolves an HTML element's style from its tag's defaults, the template's styles for its classes, and its own CSS.
 */

import { BoundedCache } from '../../base/cache.js';
import { quote } from '../../base/diagnostics.js';
import type { Declarations } from '../../model/cascade.js';
import { ELEMENTS, styleGroupsOf } from '../../model/vocabulary/index.js';
import { STYLE_ATTRIBUTES } from '../../model/vocabulary/styles.js';
import { POINTS } from '../../model/vocabulary/types.js';
import type { StyleSetting, StylesInForce } from '../../template/syntax.js';
import { translate, type CssDeclaration } from './css-properties.js';
import { isInline, VARIANTS, type Tag, type Variant } from './tags.js';

/** How one HTML element prints. */
export interface ResolvedStyle {
  readonly declared: Declarations;
  readonly display: 'none' | 'block' | 'inline';
  /** The bullet of a list or item, and its numbering, which is `none` if it has a bullet. */
  readonly marker: string | undefined;
  readonly numbering: string | undefined;
  /** The space between the cells of a table. */
  readonly spacing: number | undefined;
  readonly unsupported: readonly string[];
}

export interface StyleRequest {
  readonly tag: Tag;
  readonly variant: Variant;
  readonly classes: readonly string[];
  readonly css: readonly CssDeclaration[];
}

const NUMBERINGS = new Map([
  ['decimal', '1.'],
  ['lower-alpha', 'a.'],
  ['lower-latin', 'a.'],
  ['upper-alpha', 'A.'],
  ['upper-latin', 'A.'],
  ['lower-roman', 'i.'],
  ['upper-roman', 'I.'],
]);
const MARKERS = new Map([
  ['disc', '•'],
  ['circle', '◦'],
  ['square', '▪'],
  ['none', ''],
]);
/** Limits the work of the regular expressions that read CSS values. No real value is longer. */
const LONGEST_VALUE = 500;

/** Equal elements share one resolved style, across records, so that layout computes their styles once. */
const caches = new WeakMap<StylesInForce, BoundedCache<string, ResolvedStyle>>();

export function resolveStyle(request: StyleRequest, styleSheet: StylesInForce): ResolvedStyle {
  let cache = caches.get(styleSheet);
  if (!cache) caches.set(styleSheet, (cache = new BoundedCache(500)));
  const key = JSON.stringify(request);
  if (key.length > 10 * LONGEST_VALUE) return createStyle(request, styleSheet);
  return cache.get(key) ?? cache.set(key, createStyle(request, styleSheet));
}

function settingOf([name, value]: CssDeclaration): StyleSetting | undefined {
  const properties = Object.hasOwn(STYLE_ATTRIBUTES, name) && STYLE_ATTRIBUTES[name]!.type.parse(value);
  return properties ? [name, properties] : undefined;
}

function displayOf(value: string | undefined, tag: Tag): ResolvedStyle['display'] {
  if (value === 'none') return value;
  if (value?.startsWith('inline') && ['box', 'p'].includes(tag.element)) return 'inline';
  return isInline(tag) && value !== 'block' ? 'inline' : 'block';
}

function createStyle({ tag, variant, classes, css }: StyleRequest, styleSheet: StylesInForce): ResolvedStyle {
  const pairs = css.flatMap((pair) =>
    pair[1].length > LONGEST_VALUE ? [pair] : translate(pair, tag.element),
  );
  const last = (name: string): string | undefined => pairs.findLast((pair) => pair[0] === name)?.[1];
  const display = displayOf(last('display'), tag);
  const element = display === 'block' && tag.element === 'span' ? 'box' : tag.element;
  const groups = styleGroupsOf(ELEMENTS[element]!);
  const own: StyleSetting[] = [];
  const unsupported: string[] = [];
  let marker: string | undefined;
  let numbering: string | undefined;
  for (const [name, value] of pairs) {
    const setting = value.length > LONGEST_VALUE ? undefined : settingOf([name, value]);
    if (name === 'list-style-type' && (NUMBERINGS.has(value) || MARKERS.has(value))) {
      numbering = NUMBERINGS.get(value) ?? 'none';
      own.push(['numbering', { numbering }]);
      marker = MARKERS.get(value);
    } else if (setting) {
      const { group } = STYLE_ATTRIBUTES[name]!;
      const takenElsewhere = element === 'cell' && group === 'width';
      const isNothing = /^(0(px|pt)?\s*)+$|^none$/.test(value);
      if (groups.includes(group)) own.push(setting);
      else if (!takenElsewhere && !isNothing) unsupported.push(`the CSS property ${name} on a ${element}`);
    } else if (!isUnderstood(name, value)) {
      unsupported.push(
        Object.hasOwn(STYLE_ATTRIBUTES, name) || name === 'display' || name === 'list-style-type'
          ? `the CSS value ${quote(`${name}: ${value}`)}`
          : `the CSS property ${name.slice(0, 40)}`,
      );
    }
  }
  const usual = Object.entries({ ...tag.usual, ...VARIANTS[variant] }).map((pair) => settingOf(pair)!);
  const spacing =
    last('border-collapse') === 'collapse' ? undefined : POINTS.parse(last('border-spacing') ?? '');
  return {
    declared: styleSheet.layer(element, tag.level, { usual, classes, own }),
    display,
    marker,
    numbering,
    spacing,
    unsupported,
  };
}

/** Whether this is a supported CSS property that has no style attribute, and is read separately. */
function isUnderstood(name: string, value: string): boolean {
  if (name === 'display') return /^(none|block|inline|inline-block|list-item|table.*)$/.test(value);
  return name === 'border-collapse' || (name === 'border-spacing' && POINTS.parse(value) !== undefined);
}
