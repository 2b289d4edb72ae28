/**
 * Works out the styles that an element declares, from its built-in defaults, the `<style>` elements in force, its
 * classes and its own attributes, in rising priority.
 */

import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, locate, suggest, type Location } from '../../base/diagnostics.js';
import { Declarations, type Properties } from '../../model/cascade.js';
import { layered } from '../../model/logical-sides.js';
import { ELEMENTS, styleGroupsOf } from '../../model/vocabulary/index.js';
import { STYLE_ATTRIBUTES } from '../../model/vocabulary/styles.js';
import { plainText } from '../parse/parts.js';
import type { Attribute, ElementStyle, StyleSetting, StylesInForce, WrittenElement } from '../syntax.js';
import { checkAttributes, parseAttribute } from './attributes.js';

const STYLE_ORDER = Object.keys(STYLE_ATTRIBUTES);
const HEADING_SIZES = ['2em', '1.5em', '1.2em', '1em', '1em', '1em'];

/** A `<style for="…">`, for one kind of element. */
interface Rule {
  readonly element: string;
  readonly level: number | undefined;
  readonly settings: readonly StyleSetting[];
}

function settingOf(name: string, text: string, location: Location): StyleSetting {
  return [name, parseAttribute(name, STYLE_ATTRIBUTES[name]!.type, text, location)];
}

/** Merges those settings that apply to `element`, the later over the earlier. A `<rule>` has only a top border. */
function propertiesFor(element: string, settings: readonly StyleSetting[]): Properties {
  const groups = styleGroupsOf(ELEMENTS[element]!);
  const fitting = settings.filter(([name]) => groups.includes(STYLE_ATTRIBUTES[name]!.group));
  const properties: Properties = layered(fitting.map(([, values]) => values));
  if (element !== 'rule') return properties;
  return Object.fromEntries(
    Object.entries(properties).filter(([name]) => !/^border(Right|Bottom|Left|Start|End)/.test(name)),
  );
}

/** The `<style>` elements in force at some place in a template. */
export class StyleSheet implements StylesInForce {
  /**
   * The styles without merged data. Elements with the same attributes share one, and so share layout's cached
   * results.
   */
  private readonly constant = new BoundedCache<string, ElementStyle>(500);

  constructor(
    private readonly classes: ReadonlyMap<string, readonly StyleSetting[]> = new Map(),
    private readonly rules: readonly Rule[] = [],
  ) {}

  /** This style sheet with one more `<style>`. */
  with(style: WrittenElement): StyleSheet {
    const { styles, others } = checkAttributes(style, ELEMENTS.style!);
    const [name, targets, level] = ['name', 'for', 'level'].map((key) => others.get(key)?.constant?.value);
    const invalid = (message: string, hint?: string, location = style.location): FanfoldError =>
      new FanfoldError('invalid-attribute', message, { location, hint });
    const merged = styles.find(({ constant }) => !constant);
    if (merged)
      throw invalid(
        'A <style> cannot hold merged data.',
        'Put the attribute on the element, or merge its class.',
        merged.location,
      );
    if (name === undefined && targets === undefined)
      throw invalid('<style> needs a name, or the elements that it is for.');

    const settings = this.settingsOf(styles, []);
    const elements = (targets as string | undefined)?.match(/[^\s,]+/g) ?? [];
    const styled = Object.keys(ELEMENTS).filter(
      (element) => ELEMENTS[element]!.styled && !['style', 'document'].includes(element),
    );
    for (const element of elements) {
      if (!styled.includes(element))
        throw invalid(`There is no element <${element}> to style.`, suggest(element, styled));
    }
    if (
      level !== undefined &&
      (elements.length === 0 || elements.some((element) => element !== 'heading' && element !== 'toc'))
    ) {
      throw invalid('level goes with for="heading" or for="toc".');
    }
    const applies = ({ name: key }: Attribute): boolean =>
      key === 'class' ||
      elements.some((element) => styleGroupsOf(ELEMENTS[element]!).includes(STYLE_ATTRIBUTES[key]!.group));
    const inapplicable = name === undefined ? styles.find((attribute) => !applies(attribute)) : undefined;
    if (inapplicable)
      throw invalid(
        `The style ${inapplicable.name} does not apply to <${elements.join('> or <')}>.`,
        undefined,
        inapplicable.location,
      );

    return new StyleSheet(
      name === undefined ? this.classes : new Map(this.classes).set(name as string, settings),
      [
        ...this.rules,
        ...elements.map((element) => ({ element, level: level as number | undefined, settings })),
      ],
    );
  }

  /** This style sheet with the box styles of a table's header or footer applied to its rows. */
  forRowsOf(styles: readonly Attribute[]): StyleSheet {
    const constant = styles.filter((attribute) => attribute.constant);
    const settings = this.settingsOf(constant, []).filter(
      ([name]) => STYLE_ATTRIBUTES[name]!.group !== 'text',
    );
    return new StyleSheet(this.classes, [...this.rules, { element: 'row', level: undefined, settings }]);
  }

  /** The style of an element with these style attributes. `level` is that of a heading. */
  styleOf(
    element: string,
    level: number | undefined,
    styles: readonly Attribute[],
    location: Location,
  ): ElementStyle {
    const merged = styles.filter(({ constant }) => !constant);
    const key = JSON.stringify([element, level, styles.map(({ name, parts }) => [name, plainText(parts)])]);
    const known = merged.length === 0 && this.constant.get(key);
    if (known) return known;
    const defaults = this.defaultsOf(element, level, []);
    const declare: ElementStyle['declare'] = (texts) =>
      new Declarations(propertiesFor(element, this.settingsOf(styles, texts)), defaults);
    // Finds unknown classes now, not when the element first prints.
    try {
      const declared = declare([]);
      return merged.length > 0
        ? { merged, declare }
        : this.constant.set(key, { merged, declare: () => declared });
    } catch (error) {
      throw locate(error, location);
    }
  }

  layer(
    element: string,
    level: number | undefined,
    { usual, classes, own }: Parameters<StylesInForce['layer']>[2],
  ): Declarations {
    const named = classes.flatMap((name) => this.classes.get(name) ?? []);
    return new Declarations(
      propertiesFor(element, [...named, ...own]),
      this.defaultsOf(element, level, usual),
    );
  }

  /** The styles of the entries of a table of contents, for levels 1 to 6. */
  contentsLevels(): Declarations[] {
    return HEADING_SIZES.map((_, index) => {
      const defaults: Properties = {
        marginTop: { value: index === 0 ? 0.4 : 0.1, unit: 'em' },
        paddingStart: { value: 1.2 * index, unit: 'em' },
      };
      return new Declarations(propertiesFor('p', this.matching('toc', index + 1)), defaults);
    });
  }

  private defaultsOf(element: string, level: number | undefined, usual: readonly StyleSetting[]): Properties {
    const builtIn = {
      ...ELEMENTS[element]!.defaults,
      ...(level && { 'font-size': HEADING_SIZES[level - 1]! }),
    };
    return propertiesFor(element, [
      ...Object.entries(builtIn).map(([name, text]): StyleSetting => [
        name,
        STYLE_ATTRIBUTES[name]!.type.parse(text)!,
      ]),
      ...usual,
      ...this.matching(element, undefined),
      ...(level ? this.matching(element, level) : []),
    ]);
  }

  private matching(element: string, level: number | undefined): StyleSetting[] {
    return this.rules
      .filter((rule) => rule.element === element && rule.level === level)
      .flatMap((rule) => rule.settings);
  }

  /** `texts` are the values of the merged attributes, in order. An empty one sets nothing. */
  private settingsOf(styles: readonly Attribute[], texts: readonly string[]): StyleSetting[] {
    let next = 0;
    return styles
      .map((attribute) => ({ ...attribute, text: plainText(attribute.parts) ?? texts[next++] ?? '' }))
      .filter(({ text }) => text.trim() !== '')
      .sort((a, b) => STYLE_ORDER.indexOf(a.name) - STYLE_ORDER.indexOf(b.name))
      .flatMap(({ name, text, location }) =>
        name === 'class' ? this.named(text, location) : [settingOf(name, text, location)],
      );
  }

  /** The settings of the classes in a `class` attribute. */
  private named(names: string, location: Location): StyleSetting[] {
    return (names.match(/\S+/g) ?? []).flatMap((name) => {
      const settings = this.classes.get(name);
      if (settings) return settings;
      const hint = suggest(name, this.classes.keys()) ?? `Define it with <style name="${name}" …/>.`;
      throw new FanfoldError('invalid-attribute', `There is no style named "${name}".`, { location, hint });
    });
  }
}
