/** Parses CSS rules and matches their selectors against the elements of an SVG file or of HTML. */

import { FanfoldError, quote } from './diagnostics.js';

export type Declaration = readonly [name: string, value: string, important: boolean];

/** An element of an SVG file or of HTML. */
export interface CssElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (CssElement | string)[];
}

/** One step of a selector, such as `rect.wide`, with the combinator that comes before it. */
interface Compound {
  readonly tests: readonly string[];
  readonly combinator: string;
}

interface Rule {
  readonly selector: readonly Compound[];
  readonly specificity: number;
  readonly declarations: readonly Declaration[];
}

const SIMPLE_SELECTOR =
  /[#.]?[\w\u0080-\uffff-]+|\*|:(?:root|link|first-child|last-child|nth-child\((?:odd|even|\d+|\d*n(?:[+-]\d+)?)\))|\[[\w-]+(?:=(?:"[^"]*"|'[^']*'|[\w-]+))?\]/gy;
/** Splits a selector into steps and combinators, but not inside brackets. */
const STEP = /[>+~]|(?:\[[^[\]]*\]|\([^()]*\)|[^\s>+~])+/g;
const MOST_STEPS = 20;

/**
 * The rules of a CSS style sheet. Selectors may test type, class, id, attribute and position, and be combined as
 * descendants, children or siblings.
 */
export class CssRules {
  private readonly rules: Rule[] = [];
  /** Each element's position among its sibling elements, filled in on demand. */
  private readonly places = new Map<CssElement, { siblings: readonly CssElement[]; index: number }>();
  private checks = 0;

  constructor(
    css: string,
    private readonly parents: ReadonlyMap<CssElement, CssElement>,
    private readonly unsupported: (what: string) => void,
    private readonly mostChecks: number,
  ) {
    this.add(withoutComments(css), true);
    this.rules.sort((a, b) => a.specificity - b.specificity);
  }

  /** What rules and the `style` attribute declare for an element, the weakest first. */
  declarationsFor(element: CssElement): Declaration[] {
    const matched = this.rules.filter(({ selector }) => this.matches(selector, selector.length - 1, element));
    const all = [
      ...matched.flatMap((rule) => rule.declarations),
      ...parseDeclarations(element.attributes.style ?? ''),
    ];
    this.countChecks(all.length);
    return all.sort((a, b) => Number(a[2]) - Number(b[2]));
  }

  private add(css: string, outermost: boolean): void {
    for (const [head, body] of topLevelBlocks(css)) {
      if (outermost && /^@media\s+(print|all)$/.test(head)) this.add(body, false);
      else if (head.startsWith('@')) {
        // Rules for dark mode never apply to paper, so skipping them loses nothing.
        if (!/prefers-color-scheme\s*:\s*dark/.test(head))
          this.unsupported(`the CSS rule ${head.split(/[\s(]/)[0]}`);
      } else {
        const declarations = parseDeclarations(body);
        for (const text of head.split(',')) {
          const selector = parseSelector(text);
          if (selector) this.rules.push({ selector, specificity: specificityOf(selector), declarations });
          else if (!/:(hover|focus|active|visited)/.test(text))
            this.unsupported(`the CSS selector ${quote(text.trim())}`);
        }
      }
    }
  }

  /** Whether `element` matches the selector up to and including its compound number `step`. */
  private matches(selector: readonly Compound[], step: number, element: CssElement): boolean {
    const { tests, combinator } = selector[step]!;
    this.countChecks(tests.length + ((element.attributes.class?.length ?? 0) >> 6));
    if (!tests.every((test) => this.passes(test, element))) return false;
    if (step === 0) return true;
    const before = (from: CssElement): CssElement | undefined => {
      if (combinator === ' ' || combinator === '>') return this.parents.get(from);
      const { siblings, index } = this.placeOf(from);
      return siblings[index - 1];
    };
    const adjacent = combinator === '>' || combinator === '+';
    for (let other = before(element); other; other = adjacent ? undefined : before(other)) {
      if (this.matches(selector, step - 1, other)) return true;
    }
    return false;
  }

  private passes(test: string, element: CssElement): boolean {
    const { attributes } = element;
    if (test[0] === '#') return attributes.id === test.slice(1);
    if (test[0] === '.') {
      const name = test.slice(1);
      return attributes.class?.includes(name) === true && attributes.class.split(/\s+/).includes(name);
    }
    if (test === ':root') return !this.parents.has(element);
    if (test === ':link') return element.name === 'a' && 'href' in attributes;
    if (test[0] === ':') {
      const { siblings, index } = this.placeOf(element);
      if (test === ':last-child') return index === siblings.length - 1;
      return isNth(test === ':first-child' ? '1' : test.slice(':nth-child('.length, -1), index + 1);
    }
    if (test[0] !== '[') return test === '*' || test === element.name;
    const [, name, value] = /^\[([\w-]+)(?:=["']?(.*?)["']?)?\]$/s.exec(test)!;
    return value === undefined ? name! in attributes : attributes[name!] === value;
  }

  private placeOf(element: CssElement): { siblings: readonly CssElement[]; index: number } {
    if (!this.places.has(element)) {
      const children = this.parents.get(element)?.children ?? [element];
      const siblings = children.filter((child) => typeof child !== 'string');
      siblings.forEach((sibling, index) => this.places.set(sibling, { siblings, index }));
    }
    return this.places.get(element)!;
  }

  /** Limits the total work, since a small file can make matching very slow. */
  private countChecks(checks: number): void {
    this.checks += checks;
    if (this.checks > this.mostChecks)
      throw new FanfoldError('limit', 'it has too many style rules for its size');
  }
}

/** Whether a position from 1 is among those of `odd`, `3` or `2n+1`. */
function isNth(pattern: string, position: number): boolean {
  const formula = pattern === 'odd' ? '2n+1' : pattern === 'even' ? '2n' : pattern;
  const [factor, offset] = formula.includes('n') ? formula.split('n') : ['0', formula];
  const [period, distance] = [Number(factor || 1), position - Number(offset)];
  return period === 0 ? distance === 0 : distance >= 0 && distance % period === 0;
}

function withoutComments(css: string): string {
  return css.replace(/\/\*[^]*?(\*\/|$)/g, '');
}

/** Each rule's head and body. A statement such as `@import …;` has an empty body. */
function* topLevelBlocks(css: string): Generator<[string, string]> {
  let [depth, start, brace] = [0, 0, 0];
  for (const { 0: mark, index } of css.matchAll(/[{};]/g)) {
    if (mark === '{' && depth++ === 0) brace = index;
    else if (mark === '}' && depth > 0 && --depth === 0)
      yield [css.slice(start, brace).trim(), css.slice(brace + 1, index)];
    else if (mark === ';' && depth === 0 && !css.slice(start, index).includes('@charset'))
      yield [css.slice(start, index).trim(), ''];
    if (depth === 0) start = index + 1;
  }
}

function parseDeclarations(text: string): Declaration[] {
  return withoutComments(text)
    .split(';')
    .flatMap((part) => {
      const colon = part.indexOf(':');
      const [value = '', priority] = part.slice(colon + 1).split('!');
      return colon < 0 ? [] : [[part.slice(0, colon).trim(), value.trim(), priority !== undefined] as const];
    });
}

function parseSelector(text: string): Compound[] | undefined {
  const words = text.match(STEP) ?? [];
  if (words.length > MOST_STEPS) return undefined;
  const selector: Compound[] = [];
  let combinator = ' ';
  for (const word of words) {
    if ('>+~'.includes(word)) {
      combinator = word;
      continue;
    }
    const compact = word.startsWith('[')
      ? word
      : word.replace(/\([^()]*\)/g, (part) => part.replace(/\s/g, ''));
    const tests = compact.match(SIMPLE_SELECTOR);
    if (tests?.join('') !== compact) return undefined;
    selector.push({ tests, combinator });
    combinator = ' ';
  }
  return selector.length > 0 ? selector : undefined;
}

function specificityOf(selector: readonly Compound[]): number {
  const weights: Readonly<Record<string, number>> = { '#': 1e6, '.': 1e3, '[': 1e3, ':': 1e3, '*': 0 };
  return selector.flatMap(({ tests }) => tests).reduce((sum, test) => sum + (weights[test[0]!] ?? 1), 0);
}
