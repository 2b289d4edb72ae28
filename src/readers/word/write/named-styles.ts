/** Keeps the generated template short: compares and shortens style attributes, and gathers them into named styles. */

import { element, isElement, type Attributes, type MarkupElement, type MarkupNode } from './markup.js';

const SIDES = ['top', 'right', 'bottom', 'left'];
/** Attributes that are not styles, and so never move into a named style. */
const OWN = ['class', 'id', 'href', 'level', 'colspan', 'rowspan'];
const SHARED_KINDS = ['p', 'span', 'cell'];
/** Formatting whose JSON is no longer than this stays on its element. */
const WORTH_A_STYLE = 45;

/** Merges attributes; later layers win. Object spread is many times slower, which shows in a long document. */
export const merged = (...layers: readonly (Attributes | false)[]): Attributes =>
  Object.assign({}, ...layers) as Attributes;

/** The attributes of `wanted` whose values are not in force already. */
export function changed(wanted: Attributes, inForce: Attributes): Attributes {
  const result: Attributes = {};
  for (const name in wanted) if (inForce[name] !== wanted[name]) result[name] = wanted[name]!;
  return result;
}

/** The CSS shorthand for four sides, which go clockwise from the top. */
export function shorthand([top, right, bottom, left]: readonly string[]): string {
  if (left !== right) return `${top} ${right} ${bottom} ${left}`;
  return top !== bottom ? `${top} ${right} ${bottom}` : top === right ? top! : `${top} ${right}`;
}

export const bySide = (name: string, values: readonly string[]): Attributes =>
  Object.fromEntries(SIDES.map((side, index) => [`${name}-${side}`, values[index]!]));

function shortened(attributes: Attributes): Attributes {
  let result = attributes;
  for (const name of ['margin', 'padding', 'border']) {
    const values = SIDES.map((side) => attributes[`${name}-${side}`]);
    const holdsField = values.some((value) => value?.includes('{{'));
    if (values.includes(undefined) || holdsField || (name === 'border' && new Set(values).size > 1)) continue;
    const others = Object.entries(result).filter(([key]) => !SIDES.some((side) => key === `${name}-${side}`));
    result = {
      ...Object.fromEntries(others),
      [name]: name === 'border' ? values[0]! : shorthand(values as string[]),
    };
  }
  return result;
}

/** The named styles of the template: Word's own, and one for each direct formatting that repeats. */
export class NamedStyles {
  private readonly defined = new Map<string, Attributes>();
  private readonly names = new Map<string, string>();

  /** The class for one of Word's styles, defined on its first use, and what it sets. */
  of(key: string, title: string, define: () => Attributes): [name: string | undefined, Attributes] {
    if (!this.names.has(key)) {
      const words = title.match(/[\p{L}\d]+/gu) ?? ['Style'];
      this.names.set(
        key,
        this.add(words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join(''), define()),
      );
    }
    const name = this.names.get(key)!;
    const attributes = this.defined.get(name)!;
    return [Object.keys(attributes).length > 0 ? name : undefined, attributes];
  }

  /** Tidies the attributes of `nodes`, and gives the `<style>` elements that they need. */
  finish(nodes: readonly MarkupNode[]): MarkupElement[] {
    const groups = new Map<string, MarkupElement[]>();
    const isStyle = ([name, value]: [string, string]): boolean =>
      !OWN.includes(name) && !value.includes('{{');
    const visit = (node: MarkupNode): void => {
      if (!isElement(node)) return;
      node.attributes = shortened(node.attributes);
      const key = JSON.stringify([node.name, Object.entries(node.attributes).filter(isStyle).sort()]);
      if (SHARED_KINDS.includes(node.name) && key.length > WORTH_A_STYLE)
        groups
          .set(key, groups.get(key) ?? [])
          .get(key)!
          .push(node);
      node.children.forEach(visit);
    };
    nodes.forEach(visit);
    for (const members of groups.values()) {
      if (members.length < 2) continue;
      const [{ name: kind, attributes }] = members as [MarkupElement];
      const name = this.add(`${kind}-`, Object.fromEntries(Object.entries(attributes).filter(isStyle)), 1);
      for (const member of members) {
        const { class: own, ...rest } = Object.fromEntries(
          Object.entries(member.attributes).filter((entry) => !isStyle(entry)),
        );
        member.attributes = { class: own ? `${own} ${name}` : name, ...rest };
      }
    }
    return [...this.defined]
      .filter(([, attributes]) => Object.keys(attributes).length > 0)
      .map(([name, attributes]) => element('style', { name, ...shortened(attributes) }));
  }

  private add(stem: string, attributes: Attributes, first?: number): string {
    let [name, number] = [`${stem}${first ?? ''}`, first ?? 1];
    while (this.defined.has(name)) name = `${stem}${++number}`;
    this.defined.set(name, attributes);
    return name;
  }
}
