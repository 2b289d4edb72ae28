import { Decimal } from '../../base/decimal.js';
import type { CountScope, Inline, MergedValue, Reference, Tally, Total } from '../../model/nodes.js';
import type { Element, Field, TemplateNode, Text } from '../../template/syntax.js';
import { compileAttribute, compileField, compileFormats, compileStyle, compileValue } from './attributes.js';
import type { Context } from '../context.js';
import { compileWhole } from '../regions/controls.js';
import { compileCounter } from './counters.js';
import { located } from '../expressions/expressions.js';
import type { Emit } from '../regions/feed.js';
import type { Printed } from '../cell-values.js';
import { compileGraphicNode, GRAPHICS } from './graphics.js';
import { compileHref } from './links.js';
import { compileKind } from './merged-values.js';
import { checkTally } from '../expressions/mixed-currencies.js';
import type { Evaluate } from '../scope.js';
import { isEmpty, toDecimal } from '../expressions/values.js';

const LONG_TEXT = 500;

/** The content of a paragraph while it is merged. */
export class Line {
  items: Inline[] & { merged?: MergedValue[] } = [];
  /** Something has been printed in the paragraph. */
  visible = false;
  /** For a spreadsheet: its first field that is not empty. */
  printed: Printed | undefined = undefined;
  /** A space from the template would add nothing here. */
  private atSpace = true;
  private lineVisible = false;
  private lineHasField = false;

  text(text: string): void {
    const { items } = this;
    const last = items.length - 1;
    // One string that keeps growing would be copied again and again.
    if (last >= 0 && typeof items[last] === 'string' && !(items[last].length > LONG_TEXT && this.atSpace))
      items[last] += text;
    else items.push(text);
    this.atSpace = text.endsWith(' ') || text.endsWith('\n');
  }

  /** `soft` text has had its white space collapsed. */
  written(text: string, soft: boolean): void {
    const rest = soft && this.atSpace && text.startsWith(' ') ? text.slice(1) : text;
    if (rest === '') return;
    if (!soft || rest !== ' ') this.visible = this.lineVisible = true;
    this.text(rest);
  }

  merged(text: string, kind?: MergedValue['kind']): void {
    this.lineHasField = true;
    if (text === '') return;
    if (!this.lineVisible && text.trim() !== '') this.visible = this.lineVisible = true;
    this.text(text);
    if (!kind) return;
    const { items } = this;
    const item = items.length - 1;
    const start = (items[item] as string).length - text.length;
    // A separator may take the place of a last space.
    (items.merged ??= []).push({ kind, item, start, end: start + text.length - (this.atSpace ? 1 : 0) });
  }

  object(item: Inline): void {
    this.items.push(item);
    this.visible = this.lineVisible = true;
    this.atSpace = false;
  }

  /** A line whose fields all came out empty leaves no gap. */
  lineBreak(): void {
    if (this.lineVisible || !this.lineHasField) {
      this.text('\n');
      this.visible = true;
    }
    this.lineVisible = this.lineHasField = false;
  }

  separator(text: string): void {
    const last = this.items.at(-1);
    if (typeof last === 'string' && this.atSpace && last.endsWith(' '))
      this.items[this.items.length - 1] = last.slice(0, -1);
    this.text(text);
    this.atSpace = true;
  }
}

export function compileInlines(nodes: readonly TemplateNode[], context: Context): Emit<Line> {
  return compileWhole(nodes, context, compileInline, (text, line) => line.separator(text));
}

function compileInline(node: Text | Field | Element, context: Context): Emit<Line> {
  if (node.kind === 'text') return (_, line) => line.written(node.text, node.soft);
  if (node.kind === 'field') {
    const [textIn, kindOf] = [compileField(node, context), compileKind(node)];
    return (scope, line) => {
      const text = textIn(scope);
      const { figures } = scope.run.binding;
      if (figures && text.trim() !== '') line.printed ??= figures.printed(node, text, scope);
      line.merged(text, kindOf(text, scope));
    };
  }
  if (node.name === 'br') return (_, line) => line.lineBreak();
  if (node.name === 'tab') return (_, line) => line.written('\t', false);
  if (node.name === 'tally') {
    const emit = compileTally(node, context);
    return (scope, line) => emit(scope, line.items);
  }
  if (GRAPHICS.includes(node.name)) {
    const graphicIn = compileGraphicNode(node, context);
    return (scope, line) => {
      const graphic = graphicIn(scope);
      if (graphic) line.object(graphic);
      else line.merged('');
    };
  }
  const valueIn = compileLateValue(node, context);
  const numberIn = node.name === 'counter' ? compileCounter(node) : undefined;
  const content: Emit<Line> = valueIn
    ? (scope, line) => line.object(valueIn(scope))
    : numberIn
      ? (scope, line) => line.written(numberIn(scope), false)
      : compileInlines(node.children, context);
  const formatsIn = compileFormats(node, context);
  const emit = compileSpan(node, context, content);
  return formatsIn ? (scope, line) => emit(formatsIn(scope), line) : emit;
}

function compileSpan(element: Element, context: Context, content: Emit<Line>): Emit<Line> {
  const { location, style, attributes } = element;
  const unstyled = style!.merged.length === 0 && Object.keys(style!.declare([]).all).length === 0;
  if (unstyled && !attributes.has('id') && !attributes.has('href')) return content;
  const styleIn = compileStyle(element, context);
  const idIn = compileAttribute<string>(element, 'id', context);
  const hrefIn = attributes.has('href') ? compileHref(element, context) : undefined;
  return (scope, line) => {
    const outer = line.items;
    const inner = (line.items = []);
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
    });
  };
}

/** The inline elements whose text only layout knows. */
function compileLateValue(element: Element, context: Context): Evaluate<Inline> | undefined {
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
export function compileTally(element: Element, context: Context): Emit<{ push(tally: Tally): unknown }> {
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
