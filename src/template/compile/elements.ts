/** Checks that each element exists and may stand where it does, and resolves its styles and white space. */

import { FanfoldError, quote, suggest, type Location } from '../../base/diagnostics.js';
import type { InheritedStyle } from '../../model/style.js';
import { elementHabit } from '../../model/vocabulary/habits.js';
import { ELEMENTS, SHAPE_ELEMENTS } from '../../model/vocabulary/index.js';
import type { ContentKind, ElementSpec } from '../../model/vocabulary/types.js';
import { asTextBlock } from '../parse/text-block.js';
import {
  isBlank,
  isControl,
  type TemplateElement,
  type TemplateNode,
  type WrittenElement,
  type WrittenNode,
} from '../syntax.js';
import { checkAttributes } from './attributes.js';
import { collapseWhiteSpace, wrapLooseText } from './paragraphs.js';
import type { StyleSheet } from './style-sheet.js';

/** What surrounds the nodes being checked. */
interface CheckContext {
  readonly parent: string;
  readonly holds: readonly ContentKind[];
  readonly styleSheet: StyleSheet;
  readonly whiteSpace: InheritedStyle['whiteSpace'];
  readonly inDrawing: boolean;
  /** The kind of the nearest region or condition inside the parent. */
  readonly control: 'if' | 'region' | undefined;
}

/** These elements are read once, before any data, so they cannot stand in a region or condition. */
const DECLARATIONS = ['font', 'messages', 'data', 'source', 'computed'];

const misplaced = (message: string, location: Location, hint?: string): FanfoldError =>
  new FanfoldError('invalid-structure', message, { location, hint });

/** Checks a document against the vocabulary, and resolves its styles and white space. */
export function checkDocument(root: WrittenElement, styleSheet: StyleSheet): TemplateElement {
  if (root.name !== 'document')
    throw misplaced(`The root element must be <document>, not <${root.name}>.`, root.location);
  return checkElement(root, ELEMENTS.document!, {
    parent: '',
    holds: [],
    styleSheet,
    whiteSpace: 'normal',
    inDrawing: false,
    control: undefined,
  });
}

function takesText({ holds }: CheckContext): boolean {
  return holds.includes('inline') || holds.includes('block');
}

/** The vocabulary's entry for an element. Throws if there is none, or if the element cannot stand here. */
function specOf({ name, location, components = [] }: WrittenElement, context: CheckContext): ElementSpec {
  const table = context.inDrawing ? SHAPE_ELEMENTS : ELEMENTS;
  const fits = ({ standsIn }: ElementSpec): boolean =>
    standsIn.some((slot) => context.holds.includes(slot) || (slot === 'inline' && takesText(context)));
  if (!Object.hasOwn(table, name)) {
    const allowed = Object.keys(table).filter((candidate) => fits(table[candidate]!));
    const hint =
      (context.inDrawing ? undefined : elementHabit(name)) ??
      suggest(name, [...components, ...allowed, ...Object.keys(table)]);
    throw new FanfoldError(
      'unknown-element',
      `There is no element <${name}>${context.inDrawing ? ' in a drawing' : ''}.`,
      { location, hint },
    );
  }
  const spec = table[name]!;
  const inTableHeader = context.holds.includes('table') && context.parent !== 'table';
  if (!fits(spec) || (inTableHeader && name !== 'row' && name !== 'style')) {
    const homes = Object.keys(table).filter((home) =>
      table[home]!.holds.some((slot) => spec.standsIn.includes(slot)),
    );
    const hint = homes.length > 0 ? `It belongs in <${homes.slice(0, 6).join('>, <')}>.` : undefined;
    throw misplaced(`<${name}> cannot stand in <${context.parent}>.`, location, hint);
  }
  if (context.control && (DECLARATIONS.includes(name) || (name === 'style' && context.control === 'if'))) {
    throw misplaced(`<${name}> cannot depend on data.`, location, 'Move it outside the region or block.');
  }
  return spec;
}

/** The outer style sheet with the `<style>` elements among `nodes` added. */
function styleSheetFor(nodes: readonly WrittenNode[], outer: StyleSheet): StyleSheet {
  return nodes.reduce(
    (styleSheet, node) =>
      node.kind === 'element' && node.name === 'style' ? styleSheet.with(node) : styleSheet,
    outer,
  );
}

function checkElement(written: WrittenElement, spec: ElementSpec, context: CheckContext): TemplateElement {
  const { name, location } = written;
  const { styles, others: attributes } = checkAttributes(written, spec);
  const level =
    name === 'heading' ? ((attributes.get('level')?.constant?.value as number | undefined) ?? 1) : undefined;
  const inner = styleSheetFor(written.children, context.styleSheet);
  // An attribute such as `total-class` names the styles of a part. This refuses a name that has no <style>.
  for (const attribute of attributes.values())
    if (name === 'crosstab' && attribute.name.endsWith('-class'))
      inner.styleOf('cell', undefined, [{ ...attribute, name: 'class' }], attribute.location);
  // The document has no parent to take classes from.
  const style = spec.styled
    ? (name === 'document' ? inner : context.styleSheet).styleOf(name, level, styles, location)
    : undefined;
  const holdsRows = context.parent === 'table' && (name === 'header' || name === 'footer');
  const inside: CheckContext = {
    parent: name,
    holds: holdsRows ? ['table'] : spec.holds,
    styleSheet: holdsRows ? inner.forRowsOf(styles) : inner,
    whiteSpace:
      name === 'attachment' || name === 'script'
        ? 'pre'
        : (style?.declare([]).all.whiteSpace ?? context.whiteSpace),
    inDrawing: context.inDrawing || spec.holds.includes('shape'),
    control: undefined,
  };
  let children = checkNodes(written.children, inside);
  const [first] = children;
  // As in HTML's <pre>, the line break after the opening tag only lays out the source.
  if (first?.kind === 'text' && first.text.startsWith('\n') && spec.standsIn[0] !== 'inline')
    children[0] = { ...first, text: first.text.slice(1) };
  if (name === 'attachment') children = asTextBlock(children);
  if (inside.holds.includes('block')) children = wrapLooseText(children);
  return {
    kind: 'element',
    name,
    attributes,
    style,
    children,
    location,
    ...(name === 'toc' && { levels: context.styleSheet.contentsLevels() }),
    ...(spec.holds.includes('styles') && { styleSheet: inner }),
  };
}

function checkNodes(nodes: readonly WrittenNode[], context: CheckContext): TemplateNode[] {
  return nodes.flatMap((node): TemplateNode[] => {
    if (isControl(node)) {
      const control = node.late ? 'region' : node.kind;
      const branch = (list: readonly WrittenNode[]): TemplateNode[] =>
        checkNodes(list, { ...context, control, styleSheet: styleSheetFor(list, context.styleSheet) });
      if (node.late) {
        const late = { ...node.late, prepare: branch };
        return [{ ...node, children: branch(node.children), otherwise: undefined, late }];
      }
      return [
        { ...node, children: branch(node.children), otherwise: node.otherwise && branch(node.otherwise) },
      ];
    }
    if (node.kind === 'element' && node.name === 'fragment') {
      checkAttributes(node, ELEMENTS.fragment!);
      return checkNodes(node.children, {
        ...context,
        styleSheet: styleSheetFor(node.children, context.styleSheet),
      });
    }
    if (node.kind === 'element') {
      const spec = specOf(node, context);
      return node.name === 'style'
        ? checkNodes(node.children, { ...context, parent: 'style', holds: [] })
        : [checkElement(node, spec, context)];
    }
    if (takesText(context) || context.holds.includes('text'))
      return [node.kind === 'text' ? collapseWhiteSpace(node, context.whiteSpace) : node];
    if (isBlank(node)) return [];
    const what = node.kind === 'text' ? `The text ${quote(node.text.trim())}` : 'A field';
    const home = { table: 'cell', row: 'cell', list: 'item' }[context.holds[0] as string];
    throw misplaced(
      `${what} cannot stand directly in <${context.parent}>.`,
      node.location,
      home && `Put it in a <${home}>.`,
    );
  });
}
