/** The state of one SVG file or drawing while it is drawn: ids, style rules, warnings and the work done so far. */
import { CssRules } from '../../base/css.js';
import { FanfoldError, quote, suggest, type WarningCode } from '../../base/diagnostics.js';
import type { ShapeElement } from '../../model/graphic.js';
import type { Rectangle } from '../../model/items.js';
import type { LabelShape, Picture, PictureShape, Segment } from '../../model/picture.js';
import type { GraphicContext, GraphicWarning } from '../context.js';
import { shapeBounds } from '../geometry.js';
import { LIMITS, spellCount } from '../limits.js';
import { childrenOf } from './parse.js';

export type Properties = Readonly<Record<string, string | undefined>>;

/** How an SVG file and a `<drawing>` differ. */
export interface SvgDialect {
  /**
   * True for a `<drawing>`. That is part of the template, so invalid content is an error. A file is drawn as far as
   * it can be.
   */
  readonly drawing: boolean;
  /** How messages name the drawing or file. */
  readonly subject: string;
  image(element: ShapeElement, scene: SvgScene): Picture | undefined;
}

const MOST_WARNINGS = 20;
/** Looking a font up takes as long as drawing this many elements. */
const FONT_COST = 500;
/** Properties are inherited, so a long one would be read again for every descendant. */
const LONGEST_PROPERTY = 2000;
const PROPERTY =
  /^(fill|stroke|stop-|font|text-|marker|clip-|mask$|mask-type|color$|opacity|display|visibility|overflow|filter|transform|paint-order|vector-effect|mix-blend|(letter|word)-spacing|(dominant|alignment)-baseline|baseline-shift|writing-mode|white-space|xml:space|--)/;

/** What holds for a whole SVG file or drawing while it is turned into shapes. */
export class SvgScene {
  readonly warnings: GraphicWarning[] = [];
  readonly parents = new Map<ShapeElement, ShapeElement>();
  readonly outlines = new Map<ShapeElement, { cost: number; segments: Segment[] }>();
  private readonly ids = new Map<string, ShapeElement>();
  private readonly declared = new Map<ShapeElement, { properties: Properties; size: number }>();
  private readonly familyLists = new Map<string, string[] | undefined>();
  private readonly styleSheet: CssRules;
  private elements = 0;
  private characters = 0;

  constructor(
    root: ShapeElement,
    readonly dialect: SvgDialect,
    readonly context: GraphicContext,
  ) {
    let css = '';
    const index = (element: ShapeElement): void => {
      const { id } = element.attributes;
      if (id !== undefined && !this.ids.has(id)) this.ids.set(id, element);
      else if (id !== undefined && dialect.drawing)
        this.reportInvalid(`two elements with the id ${quote(id)}`, element);
      if (element.name === 'style')
        css += element.children.filter((child) => typeof child === 'string').join('');
      if (/^(animate\w*|set|script)$/.test(element.name)) this.unsupported(`<${element.name}>`, element);
      for (const child of childrenOf(element)) {
        this.parents.set(child, element);
        index(child);
      }
    };
    index(root);
    this.styleSheet = new CssRules(
      css,
      this.parents,
      (what) => this.unsupported(what, root),
      LIMITS.svgRuleChecks,
    );
  }

  /** Counts an element against the limits, and gives what its attributes and the style rules declare. */
  enter(element: ShapeElement): Properties {
    let known = this.declared.get(element);
    if (!known) this.declared.set(element, (known = this.declare(element)));
    this.spend(1, known.size);
    return known.properties;
  }

  /** Counts work against the limits, and throws once one is passed. */
  spend(elements: number, characters: number): void {
    this.elements += elements;
    this.characters += characters;
    if (this.elements > LIMITS.svgElements)
      throw this.limitError(`draws over ${spellCount(LIMITS.svgElements)} elements`);
    if (this.characters > LIMITS.svgCharacters) throw this.limitError('draws too much path data and text');
  }

  /** Runs `draw`, and counts its work `times` over. */
  repeated<T>(times: number, draw: () => T): T {
    const { elements, characters } = this;
    const result = draw();
    this.spend((this.elements - elements + 1) * (times - 1), (this.characters - characters) * (times - 1));
    return result;
  }

  limitError(cause: string): FanfoldError {
    return new FanfoldError('limit', this.dialect.drawing ? `The drawing ${cause}.` : `it ${cause}`);
  }

  /** The element that `#id` names, if it is one of `kinds`. */
  find(target: string, from: ShapeElement, kinds?: readonly string[]): ShapeElement | undefined {
    const found = target.startsWith('#') ? this.ids.get(target.slice(1)) : undefined;
    if (found && (!kinds || kinds.includes(found.name))) return found;
    if (found) this.reportInvalid(`a reference to ${quote(target)}, which is a <${found.name}>`, from);
    else if (!target.startsWith('#'))
      this.reportInvalid(`a reference to ${quote(target)}, outside itself`, from);
    else {
      const hint = this.dialect.drawing ? suggest(target.slice(1), this.ids.keys()) : undefined;
      this.reportInvalid(`a reference to ${quote(target)}, which it does not define`, from, hint);
    }
    return undefined;
  }

  has(target: string): boolean {
    return this.ids.has(target.slice(1));
  }

  /** The names in a `font-family`. A file whose fonts are all missing gets the font around it. */
  families(list: string): string[] | undefined {
    if (this.familyLists.has(list)) return this.familyLists.get(list);
    this.spend(FONT_COST, 0);
    let family: string[] | undefined = list.split(',').map((name) => name.trim().replace(/^["']|["']$/g, ''));
    try {
      this.context.measure('x', { size: 10, family });
    } catch (error) {
      if (this.dialect.drawing || !(error instanceof FanfoldError && error.code === 'invalid-font'))
        throw error;
      const cause = `${quote(list)} is neither declared nor installed`;
      this.warn('unsupported', `${this.dialect.subject} is drawn in another font, because ${cause}.`);
      family = undefined;
    }
    this.familyLists.set(list, family);
    return family;
  }

  /** Throws for a drawing, and warns for a file. `what` completes "The drawing has …". */
  reportInvalid(what: string, { location }: ShapeElement, hint?: string): void {
    const message = `${this.dialect.subject} has ${what}.`;
    if (this.dialect.drawing) throw new FanfoldError('invalid-graphic', message, { location, hint });
    this.warn('unsupported', message);
  }

  unsupported(what: string, element: ShapeElement): void {
    this.warn(
      'unsupported',
      `${this.dialect.subject} is drawn without ${what}, which is not supported.`,
      element,
    );
  }

  warn(code: WarningCode, message: string, element?: ShapeElement): void {
    if (this.warnings.length >= MOST_WARNINGS || this.warnings.some((known) => known.message === message))
      return;
    this.warnings.push(element?.location ? { code, message, location: element.location } : { code, message });
  }

  /** The outline of the shapes without their strokes: SVG's bounding box, unless it is `clipped`. */
  bounds(shapes: readonly PictureShape[], clipped = false): Rectangle | undefined {
    const text = ({ text: content, x, y, anchor, font }: LabelShape): Rectangle => {
      const width = this.context.measure(content, font);
      const left = x - width * (anchor === 'end' ? 1 : anchor === 'middle' ? 0.5 : 0);
      return { x: left, y: y - 0.7 * font.size, width, height: 0.7 * font.size };
    };
    const stroke = (): number => 0;
    this.spend(0, countSegments(shapes));
    return shapeBounds(shapes, { text, stroke, clipped });
  }

  private declare(element: ShapeElement): { properties: Properties; size: number } {
    const properties: Record<string, string> = Object.create(null);
    let size = element.children.length;
    for (const [name, value] of Object.entries(element.attributes)) {
      if (PROPERTY.test(name)) properties[name] = value.trim();
      else if (element.name !== 'image' || !name.endsWith('href')) size += value.length;
    }
    for (const [name, value] of this.styleSheet.declarationsFor(element)) {
      if (PROPERTY.test(name)) properties[name] = value;
      else if (/^(d|r[xy]?|c?[xy]|background(-color)?)$/.test(name) && !/^(none|transparent)$/.test(value)) {
        this.unsupported(`the CSS property ${name}`, element);
      }
    }
    for (const [name, value] of Object.entries(properties)) {
      if (value.length > LONGEST_PROPERTY)
        throw this.limitError(`has a ${name} of over ${LONGEST_PROPERTY} characters`);
      size += value.length + 20;
    }
    return { properties, size };
  }
}

function countSegments(shapes: readonly PictureShape[]): number {
  return shapes.reduce(
    (sum, shape) =>
      sum +
      1 +
      (shape.kind === 'path'
        ? shape.segments.length
        : shape.kind === 'group'
          ? countSegments(shape.children)
          : 0),
    0,
  );
}
