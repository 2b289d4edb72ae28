import { FanfoldError, quote } from '../../model/diagnostics.js';
import type { ShapeElement } from '../../model/graphic.js';
import { LIMITS } from '../limits.js';

type Declaration = readonly [name: string, value: string, important: boolean];

/** One step of a selector, such as `rect.wide`. `direct` is set when `>` comes before it. */
interface Compound {
  readonly tests: readonly string[];
  readonly direct: boolean;
}

interface Rule {
  readonly selector: readonly Compound[];
  readonly specificity: number;
  readonly declarations: readonly Declaration[];
}

const SIMPLE = /[#.]?[\w\u0080-\uffff-]+|\*|:root|\[[\w-]+(?:=(?:"[^"]*"|'[^']*'|[\w-]+))?\]/gy;
const MOST_STEPS = 20;

/** The `<style>` rules of an SVG file: type, class, id and attribute selectors, nested or as children. */
export class StyleSheet {
  private readonly rules: Rule[] = [];
  private checks = 0;

  constructor(
    css: string,
    private readonly parents: ReadonlyMap<ShapeElement, ShapeElement>,
    unsupported: (what: string) => void,
  ) {
    for (const [head, body] of topLevelBlocks(withoutComments(css))) {
      if (head.startsWith('@')) {
        // Paper is never a dark screen.
        if (!/prefers-color-scheme\s*:\s*dark/.test(head))
          unsupported(`the CSS rule ${head.split(/[\s(]/)[0]}`);
        continue;
      }
      const declarations = parseDeclarations(body);
      for (const text of head.split(',')) {
        const selector = parseSelector(text.trim());
        if (selector) this.rules.push({ selector, specificity: specificityOf(selector), declarations });
        else if (!/:(hover|focus|active)/.test(text)) unsupported(`the CSS selector ${quote(text.trim())}`);
      }
    }
    this.rules.sort((a, b) => a.specificity - b.specificity);
  }

  /** What rules and the `style` attribute declare for an element, the weakest first. */
  declarationsFor(element: ShapeElement): Declaration[] {
    const matched = this.rules.filter(({ selector }) => this.matches(selector, selector.length - 1, element));
    const all = [
      ...matched.flatMap((rule) => rule.declarations),
      ...parseDeclarations(element.attributes.style ?? ''),
    ];
    this.spend(all.length);
    return all.sort((a, b) => Number(a[2]) - Number(b[2]));
  }

  private matches(selector: readonly Compound[], step: number, element: ShapeElement): boolean {
    const { tests, direct } = selector[step]!;
    this.spend(tests.length + ((element.attributes.class?.length ?? 0) >> 6));
    if (!tests.every((test) => this.passes(test, element))) return false;
    if (step === 0) return true;
    for (let above = this.parents.get(element); above; above = direct ? undefined : this.parents.get(above)) {
      if (this.matches(selector, step - 1, above)) return true;
    }
    return false;
  }

  private passes(test: string, element: ShapeElement): boolean {
    const { attributes } = element;
    if (test[0] === '#') return attributes.id === test.slice(1);
    if (test[0] === '.') {
      const name = test.slice(1);
      return attributes.class?.includes(name) === true && attributes.class.split(/\s+/).includes(name);
    }
    if (test === ':root') return !this.parents.has(element);
    if (test[0] !== '[') return test === '*' || test === element.name;
    const [, name, value] = /^\[([\w-]+)(?:=["']?(.*?)["']?)?\]$/s.exec(test)!;
    return value === undefined ? name! in attributes : attributes[name!] === value;
  }

  private spend(checks: number): void {
    this.checks += checks;
    if (this.checks > LIMITS.svgRuleChecks)
      throw new FanfoldError('limit', 'it has too many style rules for its size');
  }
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
  const words = text.replaceAll('>', ' > ').trim().split(/\s+/);
  if (words.length > MOST_STEPS) return undefined;
  const selector: Compound[] = [];
  for (const [index, word] of words.entries()) {
    if (word === '>') continue;
    const tests = word.match(SIMPLE);
    if (tests?.join('') !== word) return undefined;
    selector.push({ tests, direct: words[index - 1] === '>' });
  }
  return selector.length > 0 ? selector : undefined;
}

function specificityOf(selector: readonly Compound[]): number {
  const weights: Readonly<Record<string, number>> = { '#': 1e6, '.': 1e3, '[': 1e3, ':': 1e3, '*': 0 };
  return selector.flatMap(({ tests }) => tests).reduce((sum, test) => sum + (weights[test[0]!] ?? 1), 0);
}
