/**
 * Compiles the content of a paragraph: text, fields, spans, links, late values such as page numbers, and tallies
 * (the amounts that a `<total>` adds up).
 */

import { Decimal } from '../../base/decimal.js';
import type { CountScope, Inline, Reference, Tally, Total } from '../../model/nodes.js';
import type { Field, TemplateElement, TemplateNode, Text } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { located } from '../expressions/index.js';
import { checkTally } from '../expressions/mixed-currencies.js';
import { isEmpty, toDecimal } from '../expressions/values.js';
import { piecesOf } from '../messages/pieces.js';
import { compileWhole } from '../regions/index.js';
import type { Emit } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute, compileField, compileFormats, compileStyle, compileValue } from './attributes.js';
import { bareNumberOf, compileCounter } from './counters.js';
import { compileGraphicNode, GRAPHICS } from './graphics.js';
import type { InlineBuilder } from './inline-builder.js';
import { compileHref } from './links.js';
import { compileKind } from './merged-values.js';

export function compileInlines(nodes: readonly TemplateNode[], context: MergeContext): Emit<InlineBuilder> {
  return compileWhole(nodes, context, compileInline, (text, line) => line.addSeparator(text));
}

function compileInline(node: Text | Field | TemplateElement, context: MergeContext): Emit<InlineBuilder> {
  if (node.kind === 'text') return (_, line) => line.addWritten(node.text, node.soft);
  if (node.kind === 'field') {
    const [textIn, kindOf] = [compileField(node, context), compileKind(node)];
    return (scope, line) => {
      const text = textIn(scope);
      const cellValues = scope.run.binding.cellValues;
      if (cellValues && text.trim() !== '') line.printed ??= cellValues.printed(node, text, scope);
      const pieces = piecesOf(text, scope);
      if (pieces) for (const piece of pieces) line.addMerged(piece.text, piece.kind);
      else line.addMerged(text, kindOf(text, scope));
    };
  }
  if (node.name === 'br') return (_, line) => line.addLineBreak();
  if (node.name === 'tab') return (_, line) => line.addWritten('\t', false);
  if (node.name === 'tally') {
    const emit = compileTally(node, context);
    return (scope, line) => emit(scope, line.items);
  }
  if (GRAPHICS.includes(node.name)) {
    const graphicIn = compileGraphicNode(node, context);
    return (scope, line) => {
      const graphic = graphicIn(scope);
      if (graphic) line.addObject(graphic);
      else line.addMerged('');
    };
  }
  const valueIn = compileLateValue(node, context);
  const numberIn = node.name === 'counter' ? compileCounter(node) : undefined;
  const content: Emit<InlineBuilder> = valueIn
    ? (scope, line) => line.addObject(valueIn(scope))
    : numberIn
      ? (scope, line) => line.addWritten(numberIn(scope), false)
      : compileInlines(node.children, context);
  const formatsIn = compileFormats(node, context);
  const emit = compileSpan(node, context, content);
  return formatsIn ? (scope, line) => emit(formatsIn(scope), line) : emit;
}

function compileSpan(
  element: TemplateElement,
  context: MergeContext,
  content: Emit<InlineBuilder>,
): Emit<InlineBuilder> {
  const { location, style, attributes } = element;
  const unstyled = style!.merged.length === 0 && Object.keys(style!.declare([]).all).length === 0;
  if (unstyled && !['id', 'href', 'locale'].some((name) => attributes.has(name))) return content;
  const styleIn = compileStyle(element, context);
  const idIn = compileAttribute<string>(element, 'id', context);
  const hrefIn = attributes.has('href') ? compileHref(element, context) : undefined;
  return (scope, line) => {
    const outer = line.items;
    const inner: Inline[] = (line.items = []);
    content(scope, line);
    line.items = outer;
    outer.push({
      kind: 'span',
      location,
      record: scope.handle,
      declared: styleIn(scope),
      id: idIn(scope),
      content: inner,
      href: hrefIn?.(scope),
      number: element.name === 'counter' ? bareNumberOf(element, inner.join('')) : undefined,
    });
  };
}

/** The inline elements whose text only layout knows. */
function compileLateValue(element: TemplateElement, context: MergeContext): Evaluate<Inline> | undefined {
  const { name, location } = element;
  const attribute = <T>(key: string): Evaluate<T | undefined> => compileAttribute<T>(element, key, context);
  if (name === 'page-number' || name === 'page-count') {
    const scopeIn = attribute<CountScope>('scope');
    return (scope) => ({ kind: name, location, record: scope.handle, scope: scopeIn(scope) ?? 'record' });
  }
  if (name === 'ref') {
    const [toIn, showIn] = [attribute<string>('to'), attribute<Reference['show']>('show')];
    return (scope) => ({
      kind: 'ref',
      location,
      record: scope.handle,
      to: (toIn(scope) ?? '').replace(/^#/, ''),
      show: showIn(scope) ?? 'page',
    });
  }
  if (name === 'leader') {
    const patternIn = attribute<string>('pattern');
    return (scope) => ({ kind: 'leader', location, record: scope.handle, pattern: patternIn(scope) ?? '.' });
  }
  if (name !== 'total') return undefined;
  const [ofIn, scopeIn, formatIn] = [
    attribute<string>('of'),
    attribute<Total['scope']>('scope'),
    attribute<string>('format'),
  ];
  const start = element.attributes.get('start');
  const startIn = start ? compileValue(start.parts, context) : (): Decimal => Decimal.ZERO;
  return located((scope) => {
    const format = formatIn(scope);
    return {
      kind: 'total',
      location,
      record: scope.handle,
      of: ofIn(scope) ?? '',
      scope: scopeIn(scope) ?? 'running',
      start: toDecimal(startIn(scope), 'start'),
      format: format === undefined ? String : scope.formats.number(format),
      picture: format,
    };
  }, location);
}

/** A tally inside a row goes to the row, so that it counts where the row starts. */
export function compileTally(
  element: TemplateElement,
  context: MergeContext,
): Emit<{ push(tally: Tally): unknown }> {
  const { location } = element;
  const nameIn = compileAttribute<string>(element, 'name', context);
  const valueIn = compileValue(element.attributes.get('value')!.parts, context);
  const tallyIn = located<Tally | undefined>((scope) => {
    const value = valueIn(scope);
    checkTally(value, scope, element);
    return isEmpty(value)
      ? undefined
      : {
          kind: 'tally',
          location,
          record: scope.handle,
          name: nameIn(scope) ?? '',
          value: toDecimal(value, 'The value'),
        };
  }, location);
  return (scope, out) => {
    const tally = tallyIn(scope);
    if (tally) (scope.run.rowTallies ?? out).push(tally);
  };
}
