/**
 * Compiles block elements: paragraphs, headings, boxes, lists, floats, page breaks and tables of contents. Other
 * blocks are passed on to their own files.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Block, Box, Float, Inline, Paragraph, Styled, Tally, Title } from '../../model/nodes.js';
import type { Length } from '../../model/units.js';
import { isFileSetting } from '../../template/compile/sections.js';
import {
  constantOf,
  isBlank,
  type Field,
  type TemplateElement,
  type TemplateNode,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileStreamed } from '../regions/index.js';
import { collect, type Emit, type Entry } from '../regions/lazy-sequence.js';
import type { Evaluate, Scope } from '../scope.js';
import { compileAttribute, compileField, compileStyle, finishBuilder } from './attributes.js';
import { compileCrosstab } from './crosstab.js';
import { compileFileSetting } from './file-settings.js';
import { compileGraphicNode, GRAPHICS } from './graphics.js';
import { InlineBuilder } from './inline-builder.js';
import { compileInlines, compileTally } from './inlines.js';
import { compileLoneField } from './merged-values.js';
import { compileRichText } from './rich-text.js';
import { compileTable } from './tables.js';

export function compileBlocks(nodes: readonly TemplateNode[], context: MergeContext): Emit<Entry<Block>[]> {
  return compileStreamed<Text | Field | TemplateElement, Block>(nodes, context, (node, inner) =>
    compileBlock(node as TemplateElement, inner),
  );
}

/** In a row of boxes, a paragraph that comes out empty keeps its place, so that its neighbours keep theirs. */
function compileTracks(nodes: readonly TemplateNode[], context: MergeContext): Emit<Entry<Block>[]> {
  return compileStreamed<Text | Field | TemplateElement, Block>(nodes, context, (node, inner) => {
    const element = node as TemplateElement;
    if (element.name === 'float')
      throw new FanfoldError('invalid-structure', 'A <float> cannot stand among boxes side by side.', {
        location: element.location,
        hint: 'Put it inside one of them.',
      });
    const emit = compileBlock(element, inner);
    if (element.name !== 'p' || !element.style) return emit;
    const emitEmpty = compileBlock({ ...element, name: 'box', attributes: new Map(), children: [] }, inner);
    return (scope, out) => {
      const before = out.length;
      emit(scope, out);
      if (out.length === before) emitEmpty(scope, out);
    };
  });
}

function compileBlock(element: TemplateElement, context: MergeContext): Emit<Entry<Block>[]> {
  if (element.name === 'tally') return compileTally(element, context);
  if (isFileSetting(element)) return compileFileSetting(element, context);
  const build = GRAPHICS.includes(element.name)
    ? compileGraphicNode(element, context)
    : finishBuilder(element, context, builderOf(element, context));
  return (scope, out) => {
    const block = build(scope);
    if (Array.isArray(block)) out.push(...block);
    else if (block) out.push(block);
  };
}

function builderOf(element: TemplateElement, context: MergeContext): Evaluate<Block | Tally[] | undefined> {
  const { name, location } = element;
  if (name === 'p' || name === 'heading' || name === 'caption') return compileParagraph(element, context);
  if (name === 'table') return compileTable(element, context, compileBlocks);
  if (name === 'page-break')
    return (scope) => ({ kind: 'break', location, record: scope.handle, to: 'page' });

  const attribute = <T>(key: string): Evaluate<T | undefined> => compileAttribute<T>(element, key, context);
  const [styleIn, idIn] = [compileStyle(element, context), attribute<string>('id')];
  const styledIn: Evaluate<Styled> = (scope) => ({
    location,
    record: scope.handle,
    declared: styleIn(scope),
    id: idIn(scope),
  });
  if (name === 'toc') {
    const [ofIn, depthIn, leaderIn] = [
      attribute<string>('of'),
      attribute<number>('depth'),
      attribute<string>('leader'),
    ];
    const levels = element.levels!;
    context.found.contents.add(context.region ? 'record' : 'document');
    return (scope) => ({
      kind: 'toc',
      ...styledIn(scope),
      of: ofIn(scope) ?? '',
      depth: depthIn(scope) ?? 3,
      leader: leaderIn(scope) ?? '.',
      levels,
    });
  }
  if (name === 'crosstab') return compileCrosstab(element, context, styledIn);
  if (element.styleSheet) return compileRichText(element, context, styledIn);
  const sideBySide = name === 'box' && constantOf(element, 'layout') === 'row';
  const children = sideBySide
    ? compileTracks(element.children, context)
    : compileBlocks(element.children, context);
  if (name === 'list') {
    const [markerIn, startIn] = [attribute<string>('marker'), attribute<number>('start')];
    return (scope) => ({
      kind: 'list',
      ...styledIn(scope),
      marker: markerIn(scope),
      start: startIn(scope) ?? 1,
      children: collect(children, scope),
    });
  }
  if (name === 'float') {
    const floatIn = compileFloat(element, context);
    return (scope) => ({
      kind: 'box',
      ...styledIn(scope),
      layout: 'block',
      gap: undefined,
      float: floatIn(scope),
      children: collect(children, scope),
    });
  }
  const [layoutIn, gapIn] = [attribute<Box['layout']>('layout'), attribute<Length>('gap')];
  return (scope) => ({
    kind: 'box',
    location,
    record: scope.handle,
    declared: styleIn(scope),
    id: idIn(scope),
    layout: layoutIn(scope) ?? 'block',
    gap: gapIn(scope),
    children: collect(children, scope),
  });
}

function compileFloat(element: TemplateElement, context: MergeContext): Evaluate<Float> {
  const value = <T>(name: string, usual: T): Evaluate<T> => {
    const valueIn = compileAttribute<T>(element, name, context);
    return (scope) => valueIn(scope) ?? usual;
  };
  const [x, y, rotate] = ['x', 'y', 'rotate'].map((name) => value(name, 0));
  const [xFrom, yFrom] = ['x-from', 'y-from'].map((name) => value<Float['xFrom']>(name, 'here'));
  const [wrap, layer] = [value<Float['wrap']>('wrap', 'none'), value<Float['layer']>('layer', 'foreground')];
  const side = value<Float['side']>('side', 'left');
  return (scope) => ({
    side: side(scope),
    x: x!(scope),
    y: y!(scope),
    xFrom: xFrom!(scope),
    yFrom: yFrom!(scope),
    wrap: wrap(scope),
    layer: layer(scope),
    rotate: rotate!(scope),
  });
}

/** How a heading, caption or bookmarked paragraph is labelled, listed and bookmarked. */
function compileTitle(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Title | undefined> | undefined {
  const { name } = element;
  if (name === 'p' && !element.attributes.has('bookmark')) return undefined;
  const [labelIn, separatorIn, bookmarkIn] = ['label', 'separator', 'bookmark'].map((key) =>
    compileAttribute<string>(element, key, context),
  );
  const level = constantOf<number>(element, 'level') ?? 1;
  return (scope) => {
    if (name === 'caption')
      return {
        label: labelIn!(scope) || 'Figure',
        level,
        listed: true,
        separator: separatorIn!(scope) ?? ': ',
        bookmark: false,
      };
    const bookmark = bookmarkIn!(scope);
    return {
      label: '',
      level,
      listed: name === 'heading',
      separator: '\u2002',
      bookmark: bookmark === 'false' ? false : bookmark === 'true' ? undefined : bookmark,
    };
  };
}

function talliesIn(content: readonly Inline[]): Tally[] {
  return content.flatMap((item) =>
    typeof item === 'string'
      ? []
      : item.kind === 'tally'
        ? [item]
        : item.kind === 'span'
          ? talliesIn(item.content)
          : [],
  );
}

/** A paragraph whose fields all came out empty gives nothing but its tallies. One written empty is a blank line. */
function compileParagraph(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Paragraph | Tally[] | undefined> {
  const { location, children } = element;
  const [styleIn, idIn] = [compileStyle(element, context), compileAttribute<string>(element, 'id', context)];
  const titleIn = compileTitle(element, context);
  const build = (scope: Scope, content: readonly Inline[]): Paragraph => ({
    kind: 'paragraph',
    location,
    record: scope.handle,
    declared: styleIn(scope),
    id: idIn(scope),
    content,
    title: titleIn?.(scope),
  });
  if (children.length === 1 && children[0]!.kind === 'field') {
    const field = children[0]!;
    const [textIn, contentOf] = [compileField(field, context), compileLoneField(field)];
    return (scope) => {
      const text = textIn(scope);
      if (text.trim() === '') return undefined;
      const printed = scope.run.binding.cellValues?.printed(field, text, scope);
      const paragraph = build(scope, contentOf(text, scope));
      return printed ? printed.into(paragraph) : paragraph;
    };
  }
  const emit = compileInlines(children, context);
  const writtenEmpty = children.every(isBlank);
  return (scope) => {
    const line = new InlineBuilder();
    emit(scope, line);
    if (!line.visible && !writtenEmpty) return talliesIn(line.items);
    return line.printed ? line.printed.into(build(scope, line.items)) : build(scope, line.items);
  };
}
