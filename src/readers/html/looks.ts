import { BoundedCache } from '../../base/cache.js';
import type { Declarations } from '../../model/cascade.js';
import { quote } from '../../base/diagnostics.js';
import { ELEMENTS, styleGroupsOf } from '../../model/vocabulary/index.js';
import { STYLE_ATTRIBUTES } from '../../model/vocabulary/styles.js';
import { POINTS } from '../../model/vocabulary/types.js';
import type { Setting, StylesInForce } from '../../template/syntax.js';
import { translate, type Pair } from './properties.js';
import { isInline, VARIANTS, type Tag, type Variant } from './tags.js';

/** How one HTML element prints. */
export interface Look {
  readonly declared: Declarations;
  readonly display: 'none' | 'block' | 'inline';
  /** The bullet of a list or item, and its numbering, which is `none` if it has a bullet. */
  readonly marker: string | undefined;
  readonly numbering: string | undefined;
  /** The space between the cells of a table. */
  readonly spacing: number | undefined;
  readonly unsupported: readonly string[];
}

export interface LookRequest {
  readonly tag: Tag;
  readonly variant: Variant;
  readonly classes: readonly string[];
  readonly css: readonly Pair[];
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
/** No real value is longer, and patterns run over them. */
const LONGEST_VALUE = 500;

/** Equal elements share one look, in all records, so that layout works out their styles once. */
const known = new WeakMap<StylesInForce, BoundedCache<string, Look>>();

export function lookOf(request: LookRequest, sheet: StylesInForce): Look {
  let looks = known.get(sheet);
  if (!looks) known.set(sheet, (looks = new BoundedCache(500)));
  const key = JSON.stringify(request);
  if (key.length > 10 * LONGEST_VALUE) return createLook(request, sheet);
  return looks.get(key) ?? looks.set(key, createLook(request, sheet));
}

function settingOf([name, value]: Pair): Setting | undefined {
  const properties = Object.hasOwn(STYLE_ATTRIBUTES, name) && STYLE_ATTRIBUTES[name]!.type.parse(value);
  return properties ? [name, properties] : undefined;
}

function displayOf(value: string | undefined, tag: Tag): Look['display'] {
  if (value === 'none') return value;
  if (value?.startsWith('inline') && ['box', 'p'].includes(tag.element)) return 'inline';
  return isInline(tag) && value !== 'block' ? 'inline' : 'block';
}

function createLook({ tag, variant, classes, css }: LookRequest, sheet: StylesInForce): Look {
  const pairs = css.flatMap((pair) =>
    pair[1].length > LONGEST_VALUE ? [pair] : translate(pair, tag.element),
  );
  const last = (name: string): string | undefined => pairs.findLast((pair) => pair[0] === name)?.[1];
  const display = displayOf(last('display'), tag);
  const element = display === 'block' && tag.element === 'span' ? 'box' : tag.element;
  const groups = styleGroupsOf(ELEMENTS[element]!);
  const own: Setting[] = [];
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
    declared: sheet.layer(element, tag.level, { usual, classes, own }),
    display,
    marker,
    numbering,
    spacing,
    unsupported,
  };
}

/** The properties that are read apart from the styles. */
function isUnderstood(name: string, value: string): boolean {
  if (name === 'display') return /^(none|block|inline|inline-block|list-item|table.*)$/.test(value);
  return name === 'border-collapse' || (name === 'border-spacing' && POINTS.parse(value) !== undefined);
}
