/**
 * `fanfold/react`: templates written in JSX. React renders a template once with its regions left open, and then each
 * region's content for one record at a time. What it renders becomes the nodes that XML is read into, so JSX shares
 * all later steps with XML. Start at `JsxComposer`. The build generates the element components and their types from
 * the vocabulary.
 */

import { isValidElement, type ReactElement } from 'react';
import { FanfoldError } from '../src/base/diagnostics.js';
import { folderOf } from '../src/platform/paths.js';
import { Template, type ParseOptions } from '../src/render/template.js';
import { JsxComposer } from './composer.js';
import { NOWHERE } from './errors.js';

export { Field, GroupRegion, TableRegion, useHelpers, useRecord } from './components.js';
export type { Content, FieldProps, RegionProps } from './components.js';
export type { DateValue, Helpers, NumberValue } from './data/helpers.js';
export * from './elements.generated.js';

/** A template for `render` from an element that renders a `<Document>`. */
export function fromJsx(element: ReactElement, options: Omit<ParseOptions, 'components'> = {}): Template {
  const { file } = options;
  if (!isValidElement(element)) {
    throw new FanfoldError('usage', 'fromJsx takes an element of React 19, as in fromJsx(<Invoice />).');
  }
  const composer = new JsxComposer(element, file === undefined ? NOWHERE : { file }, () => undefined);
  return Template.composed(composer, folderOf(file), options);
}
