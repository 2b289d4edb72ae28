/**
 * Compiles the elements that layout places as one rectangle: images, barcodes, charts, drawings, form inputs and
 * notes. It only gathers their data and options; nothing is loaded or drawn here.
 */

import { camelCase } from '../../base/names.js';
import type {
  Annotated,
  Graphic,
  GraphicOptions,
  ResourceRequest,
  ShapeElement,
} from '../../model/graphic.js';
import type { GraphicNode } from '../../model/nodes.js';
import { parseAttribute } from '../../template/compile/attributes.js';
import {
  constantOf,
  type Attribute,
  type Field,
  type TemplateElement,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { located } from '../expressions/index.js';
import { print } from '../expressions/values.js';
import { compileWhole } from '../regions/index.js';
import type { Emit } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import {
  compileAttribute,
  compileField,
  compileStyle,
  compileText,
  compileValue,
  finishBuilder,
  FORMAT_NAMES,
} from './attributes.js';
import { CHART_DATA_ATTRIBUTES, compileChartData } from './chart-data.js';
import { compileInput, compileNote } from './forms/inputs.js';
import { withStylesOfType } from './forms/styles.js';

export const GRAPHICS = ['image', 'barcode', 'chart', 'drawing', 'input', 'note'];

/** An attribute that names a file or holds its bytes. Gives undefined if it is empty. */
export function compileResource(
  { name, parts, constant }: Attribute,
  context: MergeContext,
): Evaluate<ResourceRequest | undefined> {
  const valueIn = compileValue(parts, context);
  return (scope) => {
    const value = valueIn(scope);
    const src = value instanceof Uint8Array ? value : print(value, name).trim();
    return src.length === 0 ? undefined : { src, merged: !constant };
  };
}

/** The element's attributes by their camel-case names, except those that the caller reads itself (`readApart`). */
function compileOptions(
  element: TemplateElement,
  context: MergeContext,
  readApart: readonly string[],
): Evaluate<GraphicOptions> {
  const options = [...element.attributes.keys()]
    .filter((name) => name !== 'id' && !readApart.includes(name) && !FORMAT_NAMES.includes(name))
    .map((name) => [camelCase(name), compileAttribute(element, name, context)] as const);
  return (scope) => Object.fromEntries(options.map(([name, value]) => [name, value(scope)]));
}

function compileShapes(element: TemplateElement, context: MergeContext): Evaluate<(ShapeElement | string)[]> {
  const compileLeaf = (
    leaf: Text | Field | TemplateElement,
    inner: MergeContext,
  ): Emit<(ShapeElement | string)[]> => {
    const build =
      leaf.kind === 'text'
        ? (): string => leaf.text
        : leaf.kind === 'field'
          ? compileField(leaf, inner)
          : compileShape(leaf, inner);
    return (scope, out) => void out.push(build(scope));
  };
  const emit = compileWhole(element.children, context, compileLeaf, (text, out) => void out.push(text));
  return (scope) => {
    const shapes: (ShapeElement | string)[] = [];
    emit(scope, shapes);
    return shapes;
  };
}

function compileShape(element: TemplateElement, context: MergeContext): Evaluate<ShapeElement> {
  const { name, location } = element;
  const source = name === 'image' ? element.attributes.get('href') : undefined;
  const resourceIn = source && compileResource(source, context);
  const written = [...element.attributes.values()].filter((attribute) => attribute !== source);
  const texts = written.map(({ parts }) => compileText(parts, context));
  const childrenIn = compileShapes(element, context);
  return located((scope) => {
    const attributes: Record<string, string> = {};
    written.forEach((attribute, index) => {
      const text = texts[index]!(scope);
      if (text.trim() === '') return;
      if (!attribute.constant) parseAttribute(attribute.name, attribute.type, text, attribute.location);
      attributes[attribute.name] = text;
    });
    return { name, attributes, children: childrenIn(scope), resource: resourceIn?.(scope), location };
  }, location);
}

/** An image or barcode whose value is empty prints nothing, as an empty field does. */
function compileGraphic(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Graphic | Annotated | undefined> {
  const { name } = element;
  if (name === 'input') {
    const inputIn = compileInput(element, context);
    return (scope) => ({ type: name, input: inputIn(scope), options: {} });
  }
  if (name === 'note') {
    const noteIn = compileNote(element, context);
    return (scope) => {
      const note = noteIn(scope);
      return note && { type: name, note, options: {} };
    };
  }
  const optionsIn = compileOptions(element, context, name === 'chart' ? CHART_DATA_ATTRIBUTES : ['src']);
  if (name === 'image') {
    const resourceIn = compileResource(element.attributes.get('src')!, context);
    return (scope) => {
      const resource = resourceIn(scope);
      return resource && { type: 'image', resource, options: optionsIn(scope) };
    };
  }
  if (name === 'barcode') {
    return (scope) => {
      const options = optionsIn(scope);
      return options.value === undefined ? undefined : { type: 'barcode', options };
    };
  }
  if (name === 'chart') {
    const dataIn = compileChartData(element, context);
    return (scope) => ({ type: 'chart', data: dataIn(scope), options: optionsIn(scope) });
  }
  const shapesIn = compileShapes(element, context);
  return (scope) => ({
    type: 'drawing',
    shapes: shapesIn(scope) as ShapeElement[],
    options: optionsIn(scope),
  });
}

export function compileGraphicNode(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<GraphicNode | undefined> {
  const { location } = element;
  const graphicIn = located(compileGraphic(element, context), location);
  const declaredIn = compileStyle(element, context);
  const styleIn =
    element.name === 'input'
      ? withStylesOfType(constantOf(element, 'type') ?? 'text', declaredIn)
      : declaredIn;
  const idIn = compileAttribute<string>(element, 'id', context);
  return finishBuilder(element, context, (scope) => {
    const graphic = graphicIn(scope);
    return (
      graphic && {
        kind: 'graphic',
        location,
        record: scope.handle,
        declared: styleIn(scope),
        id: idIn(scope),
        graphic,
      }
    );
  });
}
