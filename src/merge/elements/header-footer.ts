/** Compiles content that repeats on each page: the headers and footers of sections and tables, and areas. */

import type { PageFilter, Repeated } from '../../model/nodes.js';
import { constantOf, type TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { collect, collectLater, type Emit, type Entry } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileStyle } from './attributes.js';

/** Content for the last page is merged only when that page comes, since it often holds a total. */
export function compileRepeated<T>(
  element: TemplateElement,
  context: MergeContext,
  children: Emit<Entry<T>[]>,
): Evaluate<Repeated<T>> {
  const { location } = element;
  const on = constantOf<PageFilter>(element, 'on') ?? 'all';
  const styleIn = compileStyle(element, context);
  return (scope) => ({
    location,
    record: scope.handle,
    declared: styleIn(scope),
    id: undefined,
    on,
    children: (on === 'last' && scope.handle ? collectLater : collect)(children, scope),
  });
}
