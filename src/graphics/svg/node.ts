/** Reads the attributes and properties of an SVG element, with inheritance and units. */
import { quote } from '../../base/diagnostics.js';
import { BLACK, parseColor, type Color } from '../../model/color.js';
import type { ShapeElement } from '../../model/graphic.js';
import type { Size } from '../../model/units.js';
import { LIMITS } from '../limits.js';
import type { Properties, SvgScene } from './scene.js';
import { parseFraction, parseQuantity } from './values.js';

/** What a percentage is taken of. */
export type Axis = 'width' | 'height' | 'diagonal';

const POINTS: Readonly<Record<string, number>> = {
  pt: 1,
  px: 0.75,
  pc: 12,
  in: 72,
  cm: 72 / 2.54,
  mm: 72 / 25.4,
};
const FONT_SIZES: Readonly<Record<string, string>> = {
  'xx-small': '9',
  'x-small': '10',
  small: '13',
  medium: '16',
  large: '18',
  'x-large': '24',
  'xx-large': '32',
  smaller: '0.83em',
  larger: '1.2em',
};
const FONT_SHORTHAND = /^((?:[a-z-]+ +|[1-9]00 +){0,4})([\d.]+[a-z%]+)(?: *\/ *\S+)? +(.+)$/;
const DEFAULT_FONT_SIZE = 16;

/** An element at one place where it is drawn, with the style that it has there. */
export class SvgNode {
  readonly fontSize: number;
  /** What `currentColor` stands for. */
  readonly color: Color;
  private readonly properties: Properties;
  private readonly depth: number;

  constructor(
    readonly scene: SvgScene,
    readonly element: ShapeElement,
    public viewport: Size,
    /** The node that it inherits from. */
    readonly parent?: SvgNode,
    /**
     * The node that causes this one to be drawn. It differs from the parent for a clip path, mask, pattern or marker.
     */
    private readonly caller = parent,
  ) {
    this.depth = (caller?.depth ?? 0) + 1;
    if (this.depth > LIMITS.svgDepth) throw scene.limitError(`nests elements over ${LIMITS.svgDepth} deep`);
    this.properties = expandShorthands(scene.enter(element));
    const { context, dialect } = scene;
    const outerSize = parent?.fontSize ?? (dialect.drawing ? context.fontSize : DEFAULT_FONT_SIZE);
    this.fontSize = outerSize;
    const size = this.own('font-size', (text) =>
      this.toLength(Object.hasOwn(FONT_SIZES, text) ? FONT_SIZES[text]! : text, outerSize),
    );
    this.fontSize = Math.max(0, size ?? outerSize);
    this.color = parent?.color ?? context.color;
    this.color = this.own('color', (text) => this.toColor(text)) ?? this.color;
  }

  child(element: ShapeElement): SvgNode {
    return new SvgNode(this.scene, element, this.viewport, this);
  }

  /** The node for a definition that this one refers to. A definition inherits from its own ancestors, not from here. */
  definition(element: ShapeElement): SvgNode {
    const above = this.scene.parents.get(element);
    return new SvgNode(this.scene, element, this.viewport, above && this.definition(above), this);
  }

  /** Whether drawing `target` from here would never end. If so, that is reported too. */
  loopsThrough(target: ShapeElement): boolean {
    if (this.element !== target) return this.caller?.loopsThrough(target) ?? false;
    this.scene.reportInvalid(`a <${target.name}> that refers to itself`, target);
    return true;
  }

  /** A property that is not inherited. A value that `parse` refuses is reported as invalid, and counts as absent. */
  own<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.properties[name];
    if (text === 'inherit') return this.parent?.own(name, parse);
    return this.read(name, text?.includes('var(') ? this.substitute(text) : text, parse);
  }

  inherited<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    if (this.properties[name] === undefined) return this.parent?.inherited(name, parse);
    return this.own(name, parse) ?? this.parent?.inherited(name, parse);
  }

  attribute<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    return this.read(name, this.element.attributes[name]?.trim(), parse);
  }

  length(name: string, axis: Axis): number | undefined {
    return this.attribute(name, (text) => (text === 'auto' ? null : this.toLength(text, axis))) ?? undefined;
  }

  word<const T extends string>(name: string, words: readonly T[]): T | undefined {
    return this.inherited(name, (text) => words.find((word) => word === text));
  }

  opacity(name: string): number {
    return this.inherited(name, parseFraction) ?? 1;
  }

  /** In user units, which are points in a drawing and pixels in a file. */
  toLength(text: string, whole: Axis | number): number | undefined {
    const { value = 0, unit } = parseQuantity(text) ?? {};
    if (unit === undefined) return undefined;
    if (unit === '') return value;
    if (unit === 'em' || unit === 'ex') return value * this.fontSize * (unit === 'ex' ? 0.5 : 1);
    if (unit === 'rem') return value * DEFAULT_FONT_SIZE;
    if (unit === '%') {
      const { width, height } = this.viewport;
      const diagonal = Math.hypot(width, height) / Math.SQRT2;
      return (value * (typeof whole === 'number' ? whole : { width, height, diagonal }[whole])) / 100;
    }
    return Object.hasOwn(POINTS, unit)
      ? (value * POINTS[unit]!) / (this.scene.dialect.drawing ? 1 : POINTS.px!)
      : undefined;
  }

  toLengths(text: string, axis: Axis): number[] | undefined {
    const lengths = text.split(/[\s,]+/).map((part) => this.toLength(part, axis));
    return lengths.includes(undefined) ? undefined : (lengths as number[]);
  }

  toColor(text: string): Color | undefined {
    return text.toLowerCase() === 'currentcolor' ? this.color : parseColor(text.split(' icc-color')[0]!);
  }

  get visible(): boolean {
    return (this.word('visibility', ['visible', 'hidden', 'collapse']) ?? 'visible') === 'visible';
  }

  /** The colour of a shape that sets no paint. */
  get defaultPaint(): Color {
    return this.scene.dialect.drawing ? this.color : BLACK;
  }

  private read<T>(
    name: string,
    text: string | undefined,
    parse: (text: string) => T | undefined,
  ): T | undefined {
    if (text === undefined || text === '') return undefined;
    const value = parse(text);
    if (value === undefined) {
      this.scene.reportInvalid(
        `a <${this.element.name}> whose ${name} cannot be read: ${quote(text)}`,
        this.element,
      );
    }
    return value;
  }

  /** Fills in a custom property that stands for a whole value. */
  private substitute(text: string): string {
    const [, name, fallback] = /^var\( *(--[\w-]+) *(?:,(.*))?\)$/.exec(text) ?? [];
    return (name === undefined ? undefined : (this.custom(name) ?? fallback?.trim())) ?? text;
  }

  private custom(name: string): string | undefined {
    return this.properties[name] ?? this.parent?.custom(name);
  }
}

function expandShorthands(properties: Properties): Properties {
  const { font, marker } = properties;
  if (font === undefined && marker === undefined) return properties;
  const expanded: Record<string, string | undefined> = {
    'marker-start': marker,
    'marker-mid': marker,
    'marker-end': marker,
  };
  if (font !== undefined) {
    const [, words = '', size = font, family] = FONT_SHORTHAND.exec(font) ?? [];
    expanded['font-style'] = /italic|oblique/.exec(words)?.[0] ?? 'normal';
    expanded['font-weight'] = /bold|\d00/.exec(words)?.[0] ?? 'normal';
    [expanded['font-size'], expanded['font-family']] = [size, family];
  }
  return { ...expanded, ...properties };
}
