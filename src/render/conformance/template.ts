import { nonconforming, type Conformance } from '../../model/conformance.js';
import type { FanfoldError, Location } from '../../model/diagnostics.js';
import { GRAPHIC_ELEMENTS } from '../../model/vocabulary/graphics.js';
import { throughControls, type Element, type TemplateTree } from '../../template/syntax.js';
import { missingAlternative } from './reading-order.js';

export function missingProperty(name: 'title' | 'lang', location: Location): FanfoldError {
  const [what, example] = name === 'title' ? ['a title', 'Invoice {{Number}}'] : ['a language', 'en-GB'];
  return nonconforming(
    `The document has no ${name}, but PDF/UA-1 needs ${what}.`,
    { location },
    `Give <document> one, as in ${name}="${example}".`,
  );
}

/** Whether some record might have the element's content left unread. */
function mayBeArtifact({ name, style }: Element): boolean {
  const role = style?.declare([]).all.role;
  const merged = style?.merged.some((attribute) => attribute.name === 'role' || attribute.name === 'class');
  return (
    merged || role === 'artifact' || role === 'presentation' || ['header', 'footer', 'email'].includes(name)
  );
}

function undescribed(element: Element): FanfoldError[] {
  const { name, attributes, children, location } = element;
  if (mayBeArtifact(element)) return [];
  if (Object.hasOwn(GRAPHIC_ELEMENTS, name))
    return attributes.has('alt') ? [] : [missingAlternative(name, { location, record: undefined })];
  return throughControls(children).flatMap((child) => (child.kind === 'element' ? undescribed(child) : []));
}

/** What keeps a template from conforming whatever its data is. The rest shows when its pages are laid out. */
export function faultsOf({ document }: TemplateTree, { accessible }: Conformance): FanfoldError[] {
  if (!accessible) return [];
  const { attributes, style, location } = document;
  const hasLanguage = style?.declare([]).all.lang !== undefined || style?.merged.length;
  return [
    ...(attributes.has('title') ? [] : [missingProperty('title', location)]),
    ...(hasLanguage ? [] : [missingProperty('lang', location)]),
    ...undescribed(document),
  ];
}
