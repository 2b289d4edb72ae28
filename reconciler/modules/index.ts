/**
 * Loads a `.tsx` or `.jsx` file as a template, with no build step. `ModuleGraph` finds, compiles and runs the file
 * and its imports, and the default export goes to `JsxComposer`. This folder needs Node.
 */

import { isValidElement } from 'react';
import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { folderOf } from '../../src/platform/paths.js';
import { Template } from '../../src/render/template.js';
import type { LoadOptions } from '../../src/render/xml-source.js';
import { JsxComposer } from '../composer.js';
import { templateErrorOf } from '../errors.js';
import * as elements from '../index.js';
import { elementOf } from '../react/elements.js';
import { ModuleGraph } from './graph.js';

/** Copies exports into a plain object, which is quicker to read than a module namespace. */
const asModule = (exports: object): object =>
  Object.defineProperty({ ...exports }, '__esModule', { value: true });

/** Compiles and runs a `.tsx` or `.jsx` file. */
export async function loadJsx(file: string, options: LoadOptions): Promise<Template> {
  const library = { DateTime, Decimal, FanfoldError };
  const graph = new ModuleGraph(file, { fanfold: asModule(library), 'fanfold/react': asModule(elements) });
  const location = { file };
  let component: unknown;
  try {
    component = (graph.load() as { default?: unknown }).default;
  } catch (error) {
    throw templateErrorOf(error, { culprit: 'The module', location, record: undefined, find: graph.find });
  }
  const isComponent = typeof component === 'function' || '$$typeof' in Object(component);
  if (!isComponent) {
    const hint = 'Write it as: export default function Invoice() { return <Document>…</Document>; }';
    throw new FanfoldError('invalid-module', 'The template exports no component as its default.', {
      location,
      hint,
    });
  }
  const element = isValidElement(component) ? component : elementOf(component, {});
  const protects = [...graph.texts.values()].some((text) => text.holds(/<(\w+\.)?Security\b/));
  const composer = new JsxComposer(element, location, graph.find, () => [...graph.texts.keys()], protects);
  return Template.composed(composer, folderOf(file), options, await composer.sample());
}
