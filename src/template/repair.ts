import type { FanfoldError, Location } from '../base/diagnostics.js';
import { elementsIn } from './includes.js';
import { isControl, type Expression, type WrittenElement, type WrittenNode } from './syntax.js';

/** Stands for any element that does not exist, which may be a component and hold anything. */
const UNKNOWN = '';

const same = (one: Location, other: Location): boolean =>
  one.file === other.file &&
  one.line === other.line &&
  one.column === other.column &&
  one.place === other.place;

/** Takes faults out of written nodes, so that compiling them again comes to the next one. */
export class Repairs {
  /** Elements that have been changed. What is found at them afterwards may be a result of that. */
  private readonly changed: Location[] = [];
  private readonly guessed: Location[] = [];
  /** The names of the elements that have been taken out, with all that they held. */
  private readonly removed = new Set<string>();
  private made = 0;

  /** With `guesses`, an element with a misspelt name stays under the nearest one, so that its content is checked. */
  constructor(private readonly guesses: boolean) {}

  get count(): number {
    return this.made;
  }

  /** Whether an error may have been caused by an earlier repair. */
  caused({ code, message, location }: FanfoldError): boolean {
    const lost = (...names: string[]): boolean =>
      [...names, 'include'].some((name) => this.removed.has(name));
    if (code === 'unknown-reference') return lost('tally', UNKNOWN);
    if (message.startsWith('There is no style named') && lost('style')) return true;
    if (code === 'unknown-element' && lost('component')) return true;
    if (!location) return false;
    const near = (places: readonly Location[]): boolean => places.some((place) => same(place, location));
    return (
      (near(this.changed) && / needs /.test(message)) || (code !== 'unknown-element' && near(this.guessed))
    );
  }

  without(error: FanfoldError, nodes: readonly WrittenNode[]): WrittenNode[] {
    const { location } = error;
    if (!location) return [...nodes];
    return nodes.flatMap((node): WrittenNode[] => {
      if (same(node.location, location)) {
        this.made++;
        return this.replacement(node, error);
      }
      if (isControl(node)) {
        const otherwise = node.otherwise && this.without(error, node.otherwise);
        return [{ ...node, children: this.without(error, node.children), otherwise }];
      }
      if (node.kind !== 'element') return [node];
      const attributes = node.attributes.filter(
        (attribute) => !same(attribute.location, location) && !holds(attribute.parts, location),
      );
      if (attributes.length < node.attributes.length) {
        this.made++;
        this.changed.push(node.location);
      }
      return [{ ...node, attributes, children: this.without(error, node.children) }];
    });
  }

  private replacement(node: WrittenNode, { code, hint }: FanfoldError): WrittenNode[] {
    const nothing: Expression = { kind: 'literal', value: null, location: node.location };
    if (node.kind === 'if' && node.test.kind !== 'literal') return [{ ...node, test: nothing }];
    if (node.kind === 'region' && node.options.size > 0) return [{ ...node, options: new Map() }];
    if (node.kind !== 'element') return [];
    if (code === 'unknown-element') {
      this.guessed.push(...placesOf(node));
      const name = /^Did you mean "(.*)"\?$/.exec(hint ?? '')?.[1];
      if (this.guesses && name && name !== node.name) return [{ ...node, name }];
      this.removed.add(UNKNOWN);
    }
    for (const { name } of elementsIn([node])) this.removed.add(name);
    return [];
  }
}

/** The places at which a wrong guess at an element's name would show. */
function placesOf({ location, attributes, children }: WrittenElement): Location[] {
  const elements = children.filter((child) => child.kind !== 'field');
  return [location, ...[...attributes, ...elements].map((part) => part.location)];
}

function holds(parts: readonly WrittenNode[], location: Location): boolean {
  return parts.some(
    (part) =>
      same(part.location, location) ||
      (isControl(part) && holds([...part.children, ...(part.otherwise ?? [])], location)),
  );
}
