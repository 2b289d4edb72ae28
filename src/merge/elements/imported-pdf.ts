/**
 * Compiles what a template takes from imported PDF files: a section's `stationery`, and `<pdf-pages>` with the
 * `<fill>` values for its form. `<pdf-pages>` becomes a section without a body. The files are opened later.
 */

import { distance } from 'fastest-levenshtein';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import type { Fill, InsertedPages, PdfRequest, Stationery } from '../../model/imported-pdf.js';
import type { Size } from '../../model/units.js';
import {
  constantOf,
  flattenControls,
  isElement,
  type Field,
  type Path,
  type TemplateElement,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileExpression, located } from '../expressions/index.js';
import { print, rawOf } from '../expressions/values.js';
import type { Evaluate, Scope } from '../scope.js';
import { compileAttribute, compileText } from './attributes.js';
import { compileChildrenNamed } from './children.js';
import { compileResource } from './graphics.js';

const SHOWN_NAMES = 12;

function compileRequest(
  element: TemplateElement,
  source: string,
  secret: string,
  context: MergeContext,
): Evaluate<PdfRequest | undefined> {
  const attribute = element.attributes.get(source)!;
  const resourceIn = located(compileResource(attribute, context), attribute.location);
  const passwordIn = compileAttribute<string>(element, secret, context);
  return (scope) => {
    const resource = resourceIn(scope);
    if (!resource) return undefined;
    const password = passwordIn(scope);
    if (password) scope.run.listener.secret?.(password);
    return {
      resource: { ...resource, isPdf: true },
      password,
      location: attribute.location,
      record: scope.handle,
    };
  };
}

function compileStationery(
  section: TemplateElement,
  context: MergeContext,
): Evaluate<Stationery | undefined> {
  const requestIn = compileRequest(section, 'stationery', 'stationery-password', context);
  const pagesIn = compileAttribute<Stationery['pages']>(section, 'stationery-pages', context);
  const setsSize = !section.attributes.has('size') && !section.attributes.has('orientation');
  return (scope) => {
    const request = requestIn(scope);
    return request && { kind: 'stationery', ...request, pages: pagesIn(scope), setsSize };
  };
}

/**
 * The value of a form field that is filled from the data's field of the same name, or undefined if there is none. A
 * name with dots may also lead into an object.
 */
function compileImplied(
  { expression, location }: Field,
  context: MergeContext,
): Evaluate<string | undefined> {
  const path = expression as Path;
  const name = path.parts[0]!;
  const paths = name.includes('.') ? [path, { ...path, parts: name.split('.') }] : [path];
  const searches = paths.map((one) => compileExpression(one, { ...context, inspector: undefined }, 'all'));
  return located((scope) => {
    const value = searches.reduce<unknown>(
      (found, search) => (found === undefined ? search(scope) : found),
      undefined,
    );
    if (value === undefined) return undefined;
    const changed = scope.run.binding.onField?.({ name, value: rawOf(value), record: scope.row, location });
    return print(changed === undefined ? value : changed, name);
  }, location);
}

function compileFill(element: TemplateElement, context: MergeContext): Evaluate<Fill | undefined> {
  const { attributes, location } = element;
  const nameIn = compileText(attributes.get('name')!.parts, context);
  const implied = attributes.get('implied');
  const valueIn = implied
    ? compileImplied(implied.parts[0] as Field, context)
    : compileText(attributes.get('value')!.parts, context);
  return (scope) => {
    const value = valueIn(scope);
    return value === undefined ? undefined : { name: nameIn(scope), value, location, record: scope.handle };
  };
}

/** Where a form is filled by name alone, a misspelt column would leave its field blank in silence. */
function checkNames(
  names: readonly string[],
  fills: readonly Fill[],
  scope: Scope,
  { location }: TemplateElement,
): void {
  const columns = Object.keys(scope.row);
  if (fills.length === 0 && columns.length > 0) {
    const more = names.length > SHOWN_NAMES ? ', …' : '.';
    throw new FanfoldError('unknown-field', 'No field of the data has the name of a field of the form.', {
      location,
      record: scope.describe(),
      hint: `The form has: ${names.slice(0, SHOWN_NAMES).join(', ')}${more}`,
    });
  }
  if (fills.length === names.length) return;
  const filled = new Set(fills.map(({ name }) => looseName(name)));
  const blank = names.filter((name) => !filled.has(looseName(name)));
  for (const column of columns) {
    const loose = looseName(column);
    if (filled.has(loose) || blank.some((name) => looseName(name) === loose)) continue;
    const isNear = (name: string): boolean =>
      distance(loose, looseName(name)) <= Math.min(2, loose.length / 4);
    const near = blank.find((name) => name.split('.').slice(-1).concat(name).some(isNear));
    if (near === undefined) continue;
    const message = `The data has ${quote(column)}, but the form has no field of that name.`;
    scope.run.listener.warn({
      code: 'data',
      message,
      location,
      hint: `Did you mean ${JSON.stringify(near)}?`,
    });
  }
}

function compileInserted(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<InsertedPages | undefined> {
  const requestIn = compileRequest(element, 'src', 'password', context);
  const attribute = <T>(name: string): Evaluate<T | undefined> => compileAttribute<T>(element, name, context);
  const [pagesIn, sizeIn] = [attribute<InsertedPages['pages']>('pages'), attribute<Size>('size')];
  const [bookmarkIn, flattenIn] = [attribute<string>('bookmark'), attribute<boolean>('flatten')];
  const fillsIn = compileChildrenNamed(element, 'fill', context, compileFill);
  const written = flattenControls(element.children).filter((node) => isElement(node, 'fill'));
  const byName = written.every((fill) => fill.attributes.has('implied') && element.children.includes(fill));
  const names = byName ? written.map((fill) => constantOf<string>(fill, 'name')!) : [];
  return (scope) => {
    const request = requestIn(scope);
    if (!request) return undefined;
    const fills = fillsIn(scope).filter((fill) => fill !== undefined);
    if (names.length > 0) checkNames(names, fills, scope, element);
    const bookmark = bookmarkIn(scope);
    return {
      kind: 'pages',
      ...request,
      pages: pagesIn(scope),
      size: sizeIn(scope),
      bookmark: bookmark === 'false' ? false : bookmark === 'true' ? undefined : bookmark,
      flatten: flattenIn(scope) ?? false,
      fills,
      isArchival: context.isArchival ?? false,
    };
  };
}

/** What a section, or a `<pdf-pages>`, takes from an imported file. */
export function compileImported(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Stationery | InsertedPages | undefined> | undefined {
  if (element.name === 'pdf-pages') return compileInserted(element, context);
  if (element.attributes.has('stationery')) return compileStationery(element, context);
  const stray = element.attributes.get('stationery-pages') ?? element.attributes.get('stationery-password');
  if (!stray) return undefined;
  throw new FanfoldError('invalid-attribute', `${stray.name} has no meaning without stationery.`, {
    location: stray.location,
  });
}
