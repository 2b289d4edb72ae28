/**
 * Replaces includes, components, partials and slots by the content that they stand for, before a template is checked. Start at
 * `expand`. `includes.ts` loads the files, `props.ts` fills in `@props`, and `slots.ts` hands out a component's
 * children.
 */

import { describePlace, FanfoldError, suggest, type Location } from '../../base/diagnostics.js';
import { ELEMENTS, SHAPE_ELEMENTS } from '../../model/vocabulary/index.js';
import { REUSE_ELEMENTS } from '../../model/vocabulary/reuse.js';
import { checkAttributes } from '../compile/attributes.js';
import { partsWithLines } from '../parse/attribute-lines.js';
import {
  elementsIn,
  isBlank,
  isControl,
  PARTIAL_BLOCK,
  type DeriveProps,
  type Part,
  type WrittenElement,
  type WrittenNode,
} from '../syntax.js';
import type { IncludedFiles } from './includes.js';
import {
  asksForBlock,
  fileOf,
  hasOwnScope,
  inlineKey,
  inScopeOf,
  isInlineKey,
  propsOf,
  weightOf,
} from './partials.js';
import { propsReadBy, Substitution, weightOfText, type Use } from './props.js';
import { checkSlotted, contentFor, nameOfSlot, slotsIn } from './slots.js';

/**
 * The most that expansion may add, in nodes, with long text counted as several. Nested components can grow
 * exponentially.
 */
const MAX_WEIGHT = 300_000;
const MAX_DEPTH = 200;

/** A component's body and, for one from code, its function that computes further props. */
export interface ComponentSource {
  readonly body: readonly WrittenNode[];
  readonly derive: DeriveProps | undefined;
}

interface Definition extends ComponentSource {
  readonly location: Location | undefined;
  /** The components in force where it is defined. */
  readonly around: ReadonlyMap<string, Definition>;
}

/** What is in scope where some nodes were written. */
interface Site {
  readonly components: ReadonlyMap<string, Definition>;
  /** Inside a component's body: the element that uses the component, and that element's own site. */
  readonly use: (Use & { readonly element: WrittenElement; readonly site: Site }) | undefined;
  /** Inside a partial that was used as a block: that block's content, and the site where it was written. */
  readonly block?: { readonly content: readonly WrittenNode[]; readonly site: Site } | undefined;
  /** The components and files that lead here, outermost first. */
  readonly trail: readonly (readonly [name: string, identity: Definition | string])[];
}

const structureError = (message: string, location: Location, hint?: string): FanfoldError =>
  new FanfoldError('invalid-structure', message, { location, hint });

/** The document with all its includes, components and slots replaced. */
export function expand(
  root: WrittenElement,
  includes: IncludedFiles,
  fromCode: ReadonlyMap<string, ComponentSource>,
): WrittenElement {
  const around = new Map<string, Definition>();
  for (const [name, source] of fromCode)
    around.set(name, { ...source, body: withoutIndentation(source.body), location: undefined, around });
  const site = { components: around, use: undefined, trail: [] };
  return { ...root, children: new Expansion(includes).list(root.children, site, 0) };
}

/** One expansion of a template. In its methods, `regions` is the number of regions around the nodes. */
class Expansion {
  private weight = 0;
  private depth = 0;
  private readonly interfaces = new Map<readonly WrittenNode[], { props: Set<string>; slots: Set<string> }>();

  constructor(private readonly includes: IncludedFiles) {}

  /** Expands a list of siblings. Each may use the components that any of them defines or includes. */
  list(nodes: readonly WrittenNode[], outer: Site, regions: number): WrittenNode[] {
    const written = this.withIncluded(nodes, outer);
    const components = this.definedBy(
      written.map(([node]) => node),
      outer.components,
    );
    return written.flatMap(([node, { trail }]) => this.node(node, { ...outer, components, trail }, regions));
  }

  /** The nodes with each `<include>` replaced by its file's content, and the site of each. */
  private withIncluded(nodes: readonly WrittenNode[], site: Site): (readonly [WrittenNode, Site])[] {
    return nodes.flatMap((node) => {
      if (site.trail.length > 0)
        this.spend(node.kind === 'text' ? weightOfText(node.text) : 1, node.location);
      if (node.kind !== 'element' || node.name !== 'include') return [[node, site] as const];
      const stray = node.children.find((child) => !isBlank(child));
      if (stray)
        throw structureError(
          '<include> cannot hold anything.',
          stray.location,
          'To pass content, use a component.',
        );
      const src = this.includes.sourceOf(node);
      return this.withIncluded(this.includes.contentOf(node), {
        ...site,
        trail: this.entering(site, src, src, node),
      });
    });
  }

  /** The trail with one more component or file. Throws if that is on the trail already. */
  private entering(
    { trail }: Site,
    name: string,
    identity: Definition | string,
    at: WrittenElement,
  ): Site['trail'] {
    const start = trail.findIndex(([, other]) => other === identity);
    if (trail.length >= MAX_DEPTH) throw tooDeep(at.location);
    if (start < 0) return [...trail, [name, identity]];
    const circle = [...trail.slice(start).map(([step]) => step), name].join(' → ');
    throw structureError(`${name} holds itself: ${circle}.`, at.location);
  }

  /** The components of `outer`, with those that `nodes` define. */
  private definedBy(nodes: readonly WrittenNode[], outer: Site['components']): Site['components'] {
    const elements = nodes.filter(
      (node) => node.kind === 'element' && (node.name === 'component' || node.inline !== undefined),
    ) as WrittenElement[];
    if (elements.length === 0) return outer;
    const around = new Map(outer);
    for (const element of elements) {
      const { location, children: body, inline } = element;
      const definition = { body: withoutIndentation(body), derive: undefined, location, around };
      if (inline !== undefined) {
        around.set(inlineKey(inline), definition);
        continue;
      }
      const name = checkAttributes(element, ELEMENTS.component!).others.get('name')!.constant!
        .value as string;
      if (
        !/^[\p{L}_][\p{L}\d_.-]*$/u.test(name) ||
        name === 'document' ||
        Object.hasOwn(REUSE_ELEMENTS, name)
      )
        throw new FanfoldError('invalid-attribute', `A component cannot be named "${name}".`, { location });
      const other = around.get(name);
      // One file may well be included twice.
      if (other?.around === around && other.location !== location)
        throw structureError(
          `There is already a component named "${name}", at ${describePlace(other.location!)}.`,
          location,
        );
      around.set(name, definition);
    }
    return around;
  }

  private node(node: WrittenNode, site: Site, regions: number): WrittenNode[] {
    if (node.kind === 'text') return [node];
    const substitution = new Substitution(site.use, regions, this.spend);
    if (node.kind === 'field') return [{ ...node, expression: substitution.expression(node.expression) }];
    if (node.kind === 'if' && asksForBlock(node.test))
      return this.list(
        Boolean(site.block) !== node.negated ? node.children : (node.otherwise ?? []),
        site,
        regions,
      );
    if (++this.depth > MAX_DEPTH) throw tooDeep(node.location);
    const nodes = isControl(node)
      ? [substitution.control(node, (branch, inner) => this.list(branch, site, inner.regions))]
      : this.element(node, site, substitution);
    this.depth--;
    return nodes;
  }

  private element(element: WrittenElement, site: Site, substitution: Substitution): WrittenNode[] {
    const { name, children, location } = element;
    const { regions } = substitution;
    if (name === 'component' || element.inline !== undefined) return [];
    if (element.partial) return [this.partial(element, site, substitution)];
    if (name === 'slot') {
      if (!site.use) throw structureError('<slot> has no meaning outside a component.', location);
      const content = contentFor(nameOfSlot(element), site.use.element.children);
      return content.length > 0
        ? this.list(content, site.use.site, regions)
        : this.list(children, site, regions);
    }
    const definition = site.components.get(name);
    const builtIn = Object.hasOwn(ELEMENTS, name) || Object.hasOwn(SHAPE_ELEMENTS, name);
    // Inside a component that takes the name of a built-in element, the name means that element.
    if (definition && !(builtIn && site.trail.some(([, identity]) => identity === definition)))
      return [this.component(definition, element, site, substitution)];
    const attributes = element.attributes
      .flatMap((attribute) => substitution.attribute(attribute) ?? [])
      .map((attribute) => this.includes.rebased(name, attribute));
    const components = builtIn ? undefined : [...site.components.keys()].filter((key) => !isInlineKey(key));
    return [{ ...element, attributes, components, children: this.list(children, site, regions) }];
  }

  /** Expands one use of a component, into a fragment so that its styles stay inside. */
  private component(
    definition: Definition,
    element: WrittenElement,
    site: Site,
    substitution: Substitution,
  ): WrittenNode {
    const { name: component, location } = element;
    const { body, derive, around } = definition;
    const trail = this.entering(site, `<${component}>`, definition, element);
    const { props, slots } = this.interfaceOf(body);
    checkSlotted(component, element.children, slots);
    const given = new Map<string, readonly Part[]>();
    const weights = new Map<string, number>();
    for (const written of element.attributes) {
      if (!derive && !props.has(written.name)) {
        throw new FanfoldError('unknown-attribute', `<${component}> has no attribute "${written.name}".`, {
          location: written.location,
          hint: suggest(written.name, props) ?? `The component would read it as {{@props.${written.name}}}.`,
        });
      }
      const before = this.weight;
      const lines =
        written.lines &&
        propsReadBy(elementsIn(body).flatMap(partsWithLines)).has(written.name) &&
        written.lines;
      const attribute = substitution.attribute(lines ? { ...written, parts: lines } : written);
      if (!attribute) continue;
      given.set(written.name, attribute.parts);
      const length = attribute.parts.reduce(
        (sum, part) => sum + (part.kind === 'text' ? weightOfText(part.text) : 1),
        0,
      );
      weights.set(written.name, Math.max(length, this.weight - before));
    }
    const { regions } = substitution;
    const use = { component, given, derive, weights, regions, element, site };
    const children = this.list(body, { components: around, use, trail }, regions);
    return { kind: 'element', name: 'fragment', attributes: [], children, location };
  }

  /** Expands `{{> name}}`: an inline partial, else a component, else a file, else the tag's own content. */
  private partial(tag: WrittenElement, site: Site, substitution: Substitution): WrittenNode {
    const { location } = tag;
    const { name, context, hash, isBlock } = tag.partial!;
    const call = {
      name,
      isBlock,
      context: context && substitution.expression(context),
      hash: new Map([...hash].map(([key, value]) => [key, substitution.expression(value)])),
    };
    const expanded = (body: readonly WrittenNode[], at: Site): WrittenNode =>
      inScopeOf(call, this.list(body, at, substitution.regions + (hasOwnScope(call) ? 1 : 0)), location);
    const content = withoutIndentation(tag.children);
    if (name === PARTIAL_BLOCK) {
      if (site.block) return expanded(site.block.content, site.block.site);
      if (isBlock) return expanded(content, site);
      const hint =
        'Use the partial as {{#> name}}…{{/name}}, or test for content with {{#if @partial-block}}.';
      throw structureError('There is no partial block here.', location, hint);
    }

    // As in Handlebars, a partial sees the inline partials of the place that uses it, and those in its block.
    const visible = this.definedBy(content, site.components);
    const block = isBlock ? { content, site } : site.block;
    const inline = site.components.get(inlineKey(name));
    const definition = inline ?? site.components.get(name);
    const body = definition?.body ?? fileOf(tag, this.includes, site.components.keys());
    if (!body) return expanded(content, site);
    const trail = this.entering(site, `{{> ${name}}}`, definition ?? this.includes.sourceOf(tag), tag);
    if (inline || !definition)
      return expanded(withoutIndentation(body), { ...site, components: visible, block, trail });

    const components = new Map([...definition.around, ...[...visible].filter(([key]) => isInlineKey(key))]);
    const weights = new Map([...call.hash].map(([key, value]) => [key, weightOf(value)]));
    const { regions } = substitution;
    const given = propsOf(call, location);
    const use = { component: name, given, derive: definition.derive, weights, regions, element: tag, site };
    return expanded(body, { components, use, block, trail });
  }

  /** The props and slots of a body, with those of the files that it includes. */
  private interfaceOf(body: readonly WrittenNode[]): { props: Set<string>; slots: Set<string> } {
    let known = this.interfaces.get(body);
    if (!known) {
      const all = [body, ...this.includes.reachedFrom(body)].flat();
      this.interfaces.set(body, (known = { props: propsReadBy(all), slots: slotsIn(all) }));
    }
    return known;
  }

  private readonly spend = (weight: number, location: Location): void => {
    if ((this.weight += weight) <= MAX_WEIGHT) return;
    throw new FanfoldError('limit', `Includes and components may add ${MAX_WEIGHT} nodes to a template.`, {
      location,
      hint: 'Repeat content with a region, not with components that each use another several times.',
    });
  };
}

/** The line breaks at the ends of a body only lay out the source, and must not become spaces in a sentence. */
function withoutIndentation(body: readonly WrittenNode[]): WrittenNode[] {
  return body.flatMap((node, index): WrittenNode[] => {
    if (node.kind !== 'text') return [node];
    let { text } = node;
    if (index === 0) text = text.replace(/^[ \t]*\n[ \t\n]*/, '');
    const end = text.trimEnd().length;
    if (index === body.length - 1 && text.includes('\n', end)) text = text.slice(0, end);
    return text === '' ? [] : [{ ...node, text }];
  });
}

function tooDeep(location: Location): FanfoldError {
  return new FanfoldError(
    'limit',
    `With its includes and components, a template may nest ${MAX_DEPTH} deep.`,
    {
      location,
    },
  );
}
