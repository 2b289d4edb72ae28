/**
 * Error recovery, so that one run can report all the errors of a template. The part that an error points to is
 * removed or made harmless, and errors that only follow from such a repair are recognised.
 */

import type { FanfoldError, Location } from '../base/diagnostics.js';
import { elementsIn, isControl, type Expression, type WrittenElement, type WrittenNode } from './syntax.js';

/** Stands in `removed` for any unknown element, which might have been a component that holds anything. */
const UNKNOWN = '';

const sameLocation = (one: Location, other: Location): boolean =>
  one.file === other.file &&
  one.line === other.line &&
  one.column === other.column &&
  one.place === other.place;

/** Takes errors out of written nodes, so that compiling them again reaches the next error. */
export class Repairs {
  /** The elements that have lost an attribute. An error there that one is missing may be due to the repair. */
  private readonly changed: Location[] = [];
  /** The places at which a wrong guess at the name of an unknown element would cause errors. */
  private readonly guessed: Location[] = [];
  /** The names of the elements that have been removed, and of all those inside them. */
  private readonly removed = new Set<string>();
  private made = 0;

  /** With `guesses`, an element with a misspelt name stays under the nearest one, so that its content is checked. */
  constructor(private readonly guesses: boolean) {}

  /** How many repairs have been made. */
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
    const near = (places: readonly Location[]): boolean =>
      places.some((place) => sameLocation(place, location));
    return (
      (near(this.changed) && / needs /.test(message)) || (code !== 'unknown-element' && near(this.guessed))
    );
  }

  /** A copy of `nodes` without the node or attribute that `error` points to. */
  without(error: FanfoldError, nodes: readonly WrittenNode[]): WrittenNode[] {
    const { location } = error;
    if (!location) return [...nodes];
    return nodes.flatMap((node): WrittenNode[] => {
      if (sameLocation(node.location, location)) {
        this.made++;
        return this.replacement(node, error);
      }
      if (isControl(node)) {
        const otherwise = node.otherwise && this.without(error, node.otherwise);
        return [{ ...node, children: this.without(error, node.children), otherwise }];
      }
      if (node.kind !== 'element') return [node];
      const attributes = node.attributes.filter(
        (attribute) =>
          !sameLocation(attribute.location, location) && !containsLocation(attribute.parts, location),
      );
      if (attributes.length < node.attributes.length) {
        this.made++;
        this.changed.push(node.location);
      }
      return [{ ...node, attributes, children: this.without(error, node.children) }];
    });
  }

  /**
   * What takes the place of a node in error. Its children are kept where possible, so that they are still checked.
   */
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

function containsLocation(parts: readonly WrittenNode[], location: Location): boolean {
  return parts.some(
    (part) =>
      sameLocation(part.location, location) ||
      (isControl(part) && containsLocation([...part.children, ...(part.otherwise ?? [])], location)),
  );
}
