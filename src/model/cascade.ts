/**
 * The style cascade: computes an element's `Style` from the properties that it declares and its parent's style.
 * Results are cached, since the rows of a table resolve the same few styles over and over.
 */

import { BoundedCache } from '../base/cache.js';
import { fade, type Color } from './color.js';
import { directionOfLocale, parseLocale } from './locale.js';
import { hasLogicalSides, layered, withPhysicalSides } from './logical-sides.js';
import {
  ROOT_STYLE,
  type Border,
  type BorderStyle,
  type BoxStyle,
  type InheritedStyle,
  type Style,
} from './style.js';
import { toPoints, type Length } from './units.js';

export type Side = 'Top' | 'Right' | 'Bottom' | 'Left' | 'Start' | 'End';

type Lengths = 'fontSize' | 'textIndent' | 'letterSpacing' | 'borderRadius' | 'minHeight' | `padding${Side}`;
type Derived = 'direction' | 'fontWeight' | 'autoLeft' | 'autoRight' | `margin${Side}` | `border${Side}`;

/** Styles as a template states them, with shorthands taken apart. */
export type Properties = Partial<
  Omit<InheritedStyle & BoxStyle, Lengths | Derived> &
    Record<Lengths, Length> &
    Record<`margin${Side}`, Length | 'auto'> &
    Record<`border${Side}Width`, number> &
    Record<`border${Side}Style`, BorderStyle | 'none'> &
    Record<`border${Side}Color`, Color | undefined> & {
      fontWeight: number | 'bolder' | 'lighter';
      direction: 'ltr' | 'rtl' | 'locale';
    }
>;

/** The properties whose percentages refer to the width of the container. */
const RELATIVE_TO_WIDTH = /^(margin|padding|textIndent)/;

/** The styles that an element declares, with a cache of the styles computed from them. */
export class Declarations {
  readonly all: Properties;
  private readonly needsWidth: boolean;
  private lastParent: InheritedStyle | undefined;
  private lastWidth = 0;
  private lastStyle: Style | undefined;
  private computed: WeakMap<InheritedStyle, BoundedCache<number, Style>> | undefined;
  private inColumns: WeakMap<Declarations, WeakMap<Declarations, Declarations>> | undefined;
  private lastColumn: Declarations | undefined;
  private lastRow: Declarations | undefined;
  private lastCell: Declarations | undefined;
  private inLocales: BoundedCache<string, Declarations> | undefined;

  /** `own` comes from the element's attributes and classes; `defaults` from its kind and `<style for>`. */
  constructor(
    readonly own: Properties,
    readonly defaults: Properties = {},
  ) {
    this.all = layered([defaults, own]);
    this.needsWidth = Object.entries(this.all).some(
      ([name, value]) => RELATIVE_TO_WIDTH.test(name) && (value as Length).unit === '%',
    );
  }

  /** The computed style, for an element inside `parent` in a container that is `width` wide. */
  resolve(parent: InheritedStyle, width: number): Style {
    const basis = this.needsWidth ? width : 0;
    if (parent === this.lastParent && basis === this.lastWidth) return this.lastStyle!;
    this.computed ??= new WeakMap();
    let byWidth = this.computed.get(parent);
    if (!byWidth) this.computed.set(parent, (byWidth = new BoundedCache(32)));
    const style = byWidth.get(basis) ?? byWidth.set(basis, compute(this.all, parent, basis));
    [this.lastParent, this.lastWidth] = [parent, basis];
    return (this.lastStyle = style);
  }

  /** These declarations on an element that sets a locale. */
  inLocale(locale: string): Declarations {
    const known = (this.inLocales ??= new BoundedCache(100));
    return known.get(locale) ?? known.set(locale, new Declarations({ ...this.own, locale }, this.defaults));
  }

  /** A cell's declarations in a given column and row. Its own win, then its row's, its column's, and its defaults. */
  within(column: Declarations, row: Declarations): Declarations {
    if (column === this.lastColumn && row === this.lastRow) return this.lastCell!;
    this.inColumns ??= new WeakMap();
    let byRow = this.inColumns.get(column);
    if (!byRow) this.inColumns.set(column, (byRow = new WeakMap()));
    let cell = byRow.get(row);
    if (!cell) byRow.set(row, (cell = new Declarations(this.own, cellDefaults(this.defaults, column, row))));
    [this.lastColumn, this.lastRow] = [column, row];
    return (this.lastCell = cell);
  }
}

/** For text that stands directly in a box or cell, and so has no styles of its own. */
export const ANONYMOUS = new Declarations({});

/** Styles that a row hands to its cells although they are not inherited. */
const PASSED_TO_CELLS = /^(padding|verticalAlign|textFit|role|border(Top|Bottom))/;

/**
 * What a cell has unless it declares otherwise. A property that its row sets is left out, so that the row's shows.
 */
function cellDefaults(defaults: Properties, column: Declarations, row: Declarations): Properties {
  const setByRow = (name: string): boolean =>
    name in row.own && name !== 'opacity' && (name in ROOT_STYLE || name === 'background');
  const weaker = Object.entries(layered([defaults, column.all]));
  const handedOn = Object.entries(row.all).filter(([name]) => PASSED_TO_CELLS.test(name));
  const kept = weaker.filter(([name]) => name !== 'width' && !setByRow(name));
  return layered<Properties>([Object.fromEntries(kept), Object.fromEntries(handedOn)]);
}

/** Struck-out text inside underlined text has both lines. */
function addDecoration(
  own: Style['textDecoration'],
  outer: Style['textDecoration'],
): Style['textDecoration'] {
  if (!own || !outer || own === outer) return own;
  return {
    ...own,
    underline: own.underline || outer.underline,
    overline: own.overline || outer.overline,
    lineThrough: own.lineThrough || outer.lineThrough,
  };
}

/** Builds the style in one literal, since an object that is spread and then extended is many times slower to make. */
function compute(written: Properties, parent: InheritedStyle, width: number): Style {
  const { locale = parent.locale, direction: stated = parent.direction } = written;
  const direction = stated === 'locale' ? directionOfLocale(locale) : stated;
  const declared = hasLogicalSides(written) ? withPhysicalSides(written, direction) : written;
  const inherited = <Name extends keyof InheritedStyle>(name: Name): InheritedStyle[Name] =>
    (name in declared ? declared[name] : parent[name]) as InheritedStyle[Name];
  const textScale = parent.textScale * (declared.textScale ?? 1);
  const inheritedSize = parent.fontSize * (declared.textScale ?? 1);
  const size = declared.fontSize ?? { value: 1, unit: 'em' };
  const fontSize = size.unit === 'pt' ? size.value * textScale : toPoints(size, inheritedSize, inheritedSize);
  const { fontWeight = parent.fontWeight, textIndent, letterSpacing } = declared;
  const bolder = parent.fontWeight < 350 ? 400 : parent.fontWeight < 550 ? 700 : 900;
  const lighter = parent.fontWeight < 550 ? 100 : parent.fontWeight < 750 ? 400 : 700;
  const opacity = parent.opacity * (declared.opacity ?? 1);
  const points = (length: Length | 'auto' | undefined): number =>
    length === undefined || length === 'auto' ? 0 : toPoints(length, width, fontSize);
  const absolute = <T extends Length | 'auto' | undefined>(size: T): T | Length =>
    typeof size === 'object' && size.unit === 'em' ? { value: points(size), unit: 'pt' } : size;
  const border = (side: Side): Border | undefined => {
    const style = declared[`border${side}Style`];
    const thickness = declared[`border${side}Width`] ?? (style ? 1 : 0);
    if (style === 'none' || thickness === 0) return undefined;
    const color = fade(declared[`border${side}Color`] ?? inherited('color'), opacity);
    return { width: thickness, style: style ?? 'solid', color };
  };
  return {
    fontFamily: inherited('fontFamily'),
    fontStyle: inherited('fontStyle'),
    fontVariantNumeric: inherited('fontVariantNumeric'),
    fontVariantLigatures: inherited('fontVariantLigatures'),
    lineHeight: inherited('lineHeight'),
    textAlign: inherited('textAlign'),
    hangingIndent: inherited('hangingIndent'),
    textTransform: inherited('textTransform'),
    whiteSpace: inherited('whiteSpace'),
    tabStops: inherited('tabStops'),
    hyphens: inherited('hyphens'),
    direction,
    lang: declared.lang === 'locale' ? (parseLocale(locale)?.baseName ?? locale) : inherited('lang'),
    locale,
    orphans: inherited('orphans'),
    widows: inherited('widows'),
    color: inherited('color'),
    textScale,
    fontSize,
    fontWeight: fontWeight === 'bolder' ? bolder : fontWeight === 'lighter' ? lighter : fontWeight,
    textIndent: textIndent ? toPoints(textIndent, width, fontSize) : parent.textIndent,
    letterSpacing: letterSpacing ? toPoints(letterSpacing, fontSize, fontSize) : parent.letterSpacing,
    textDecoration: addDecoration(inherited('textDecoration'), parent.textDecoration),
    opacity,
    marginTop: points(declared.marginTop),
    marginRight: points(declared.marginRight),
    marginBottom: points(declared.marginBottom),
    marginLeft: points(declared.marginLeft),
    autoLeft: declared.marginLeft === 'auto',
    autoRight: declared.marginRight === 'auto',
    paddingTop: points(declared.paddingTop),
    paddingRight: points(declared.paddingRight),
    paddingBottom: points(declared.paddingBottom),
    paddingLeft: points(declared.paddingLeft),
    borderTop: border('Top'),
    borderRight: border('Right'),
    borderBottom: border('Bottom'),
    borderLeft: border('Left'),
    // A percentage is of a size that is not known yet; any of them gives the roundest corners that fit.
    borderRadius: declared.borderRadius?.unit === '%' ? Infinity : points(declared.borderRadius),
    background: declared.background?.alpha ? fade(declared.background, opacity) : undefined,
    width: absolute(declared.width),
    height: absolute(declared.height),
    minHeight: points(declared.minHeight),
    verticalAlign: declared.verticalAlign,
    textFit: declared.textFit ?? 'none',
    keepTogether: declared.keepTogether,
    keepWithNext: declared.keepWithNext ?? false,
    breakBefore: declared.breakBefore ?? 'auto',
    breakAfter: declared.breakAfter ?? 'auto',
    numbering: declared.numbering,
    role: declared.role,
  };
}
