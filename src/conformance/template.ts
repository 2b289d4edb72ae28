/** The rules of PDF/A and PDF/UA that can be checked on the template alone, before any data is read. */

import type { FanfoldError, Location } from '../base/diagnostics.js';
import { forbiddenEncryption, nonconforming, type Conformance } from '../model/conformance.js';
import type { Origin } from '../model/origin.js';
import { GRAPHIC_ELEMENTS } from '../model/vocabulary/graphics.js';
import {
  constantOf,
  descendants,
  flattenControls,
  type TemplateElement,
  type TemplateTree,
} from '../template/syntax.js';
import { forbiddenScript, missingTooltip } from './interaction.js';
import { missingAlternative } from './reading-order.js';

export function missingProperty(name: 'title' | 'lang', location: Location): FanfoldError {
  const [what, example] = name === 'title' ? ['a title', 'Invoice {{Number}}'] : ['a language', 'en-GB'];
  return nonconforming(
    `The document has no ${name}, but PDF/UA-1 needs ${what}.`,
    { location },
    `Give <document> one, as in ${name}="${example}".`,
  );
}

/** Whether the element may be an artifact, which screen readers skip, for some record. */
function mayBeArtifact({ name, style }: TemplateElement): boolean {
  const role = style?.declare([]).all.role;
  const merged = style?.merged.some((attribute) => attribute.name === 'role' || attribute.name === 'class');
  return (
    merged || role === 'artifact' || role === 'presentation' || ['header', 'footer', 'email'].includes(name)
  );
}

/** An error for each graphic in the element that lacks `alt`. */
function missingAltErrors(element: TemplateElement): FanfoldError[] {
  const { name, attributes, children } = element;
  if (mayBeArtifact(element)) return [];
  if (Object.hasOwn(GRAPHIC_ELEMENTS, name))
    return attributes.has('alt') ? [] : [missingAlternative(name, originOf(element))];
  return flattenControls(children).flatMap((child) =>
    child.kind === 'element' ? missingAltErrors(child) : [],
  );
}

const originOf = ({ location }: TemplateElement): Origin => ({ location, record: undefined });

function accessibilityErrors(document: TemplateElement): FanfoldError[] {
  const { attributes, style, location } = document;
  const hasLanguage = style?.declare([]).all.lang !== undefined || style?.merged.length;
  const lacksTooltip = (element: TemplateElement): boolean =>
    element.name === 'input' &&
    !element.attributes.has('tooltip') &&
    constantOf(element, 'type') !== 'button';
  return [
    ...(attributes.has('title') ? [] : [missingProperty('title', location)]),
    ...(hasLanguage ? [] : [missingProperty('lang', location)]),
    ...missingAltErrors(document),
    ...descendants(document.children).filter(lacksTooltip).map(originOf).map(missingTooltip),
  ];
}

function archiveErrors(document: TemplateElement, conformance: Conformance): FanfoldError[] {
  return descendants(document.children).flatMap((element) => {
    if (element.name === 'script') return [forbiddenScript(conformance, originOf(element))];
    return element.name === 'security' ? [forbiddenEncryption(element.location)] : [];
  });
}

/** What keeps a template from conforming whatever its data is. The rest shows when its pages are laid out. */
export function templateErrorsOf({ document }: TemplateTree, conformance: Conformance): FanfoldError[] {
  return [
    ...(conformance.accessible ? accessibilityErrors(document) : []),
    ...(conformance.archive ? archiveErrors(document, conformance) : []),
  ];
}

/** The location of the `<viewer>` element, or else of the document. */
export function placeOfViewer({ document }: TemplateTree): Location {
  return (descendants(document.children).find(({ name }) => name === 'viewer') ?? document).location;
}
