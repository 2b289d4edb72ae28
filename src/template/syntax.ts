/**
 * The syntax tree of a template, and functions that walk it.
 *
 * It has two stages. A `WrittenNode` is what the parser gives, and a `TemplateNode` has been checked against the
 * vocabulary. Both hold text, fields (`{{Name}}`), elements and controls. A control is a region or a condition.
 */

import type { Decimal } from '../base/decimal.js';
import type { Location, Warning } from '../base/diagnostics.js';
import type { Declarations, Properties } from '../model/cascade.js';
import type { SourceDeclaration } from '../model/data-source.js';
import type { FontDeclaration } from '../model/nodes.js';
import type { ValueType } from '../model/vocabulary/types.js';

export interface Literal {
  readonly kind: 'literal';
  readonly value: string | boolean | Decimal | null;
  readonly location: Location;
}

/** `Name`, `Customer.City`, `../Name`, `this`; or with `variable`, `@index` and `@param.Year`. */
export interface Path {
  readonly kind: 'path';
  readonly parts: readonly string[];
  /** The number of `../` before it: how many records outward the look-up starts. */
  readonly depth: number;
  /** Written with `this`, so that the records around it are not searched. */
  readonly own: boolean;
  readonly variable: boolean;
  /**
   * For a path that was passed to a component: it is read where the component is used, this many regions further out.
   */
  readonly outside?: number;
  /** For an `@props.NAME` that could not be replaced by a plain path or text: the props to read it from. */
  readonly prop?: PassedProps;
  /** A name that stands alone in a tag or in parentheses, and so may be a Handlebars helper with no arguments. */
  readonly callable?: boolean;
  /** Written as `{{"Unit Price"}}`. If no field has exactly this name, it is text. */
  readonly quoted?: boolean;
  readonly location: Location;
}

/** A function of a component from code, which computes further props from the values of its attributes. */
export type DeriveProps = (props: never) => object;

/** The props that one use of a component passes to it. */
export interface PassedProps {
  readonly component: string;
  readonly given: ReadonlyMap<string, readonly Part[]>;
  readonly derive: DeriveProps | undefined;
}

/** A call of a helper, such as `{{currency Total}}`. */
export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  readonly options: ReadonlyMap<string, Expression>;
  readonly location: Location;
  /** In JSX: the function that gives the value for a scope. `name` is then only a label for messages. */
  readonly supply?: (scope: never) => unknown;
}

export type Expression = Literal | Path | Call;

export interface Text {
  readonly kind: 'text';
  readonly text: string;
  /** Its white space has been collapsed, and a leading space goes away after another. */
  readonly soft: boolean;
  readonly location: Location;
}

export interface Field {
  readonly kind: 'field';
  readonly expression: Expression;
  readonly location: Location;
}

interface Branches<Node> {
  readonly children: Node[];
  readonly otherwise: Node[] | undefined;
  readonly location: Location;
  readonly late?: LateChildren;
  /** Set if a region also repeats content that stands outside its markers. */
  readonly warning?: Warning;
}

/**
 * Children that exist only at merge time, because React renders them for each record. They are attached to a
 * condition whose own children never print, and only show the checks what kind of content will come.
 */
export interface LateChildren {
  /** Checks and arranges the rendered children in the same way as the placeholder children were. */
  prepare(nodes: readonly WrittenNode[]): TemplateNode[];
  /**
   * Returns the merge's closure for these children. `build` is the merge's function from checked nodes to a closure.
   */
  compile(build: unknown, context: unknown): unknown;
}

/** The `late` property of a control, to spread into its copy, with `step` added to how its children are prepared. */
export function withLateStep(
  { late }: { readonly late?: LateChildren },
  step: (nodes: TemplateNode[]) => TemplateNode[],
): { late?: LateChildren } {
  return late ? { late: { ...late, prepare: (nodes) => step(late.prepare(nodes)) } } : {};
}

/** What the opening marker of a condition says. */
export interface ConditionHead {
  readonly kind: 'if';
  readonly test: Expression;
  readonly negated: boolean;
  /** From `includeZero=true`. */
  readonly includesZero?: boolean;
}

/** What the opening marker of a region says. */
export interface RegionHead {
  readonly kind: 'region';
  readonly form: 'group' | 'table' | 'each' | 'with';
  readonly source: Path;
  /** `where`, `sort`, `by`, `batch`, `key` and `separator`. */
  readonly options: ReadonlyMap<string, Expression>;
  /** From `as |item index|`. */
  readonly aliases: readonly string[];
  /** What is repeated, if it is no path, as in `{{#each (split Tags ",")}}`. `source` then only names it. */
  readonly value?: Expression;
  /** For `{{#name …}}`: a block helper if there is one of that name, and otherwise a block over the field. */
  readonly block?: Call;
  /** For the region around a partial's content: its `name=value` arguments. */
  readonly hash?: ReadonlyMap<string, Expression>;
}

/** The name of the elements that stand for partials and their definitions. No XML element can have it. */
export const PARTIAL_TAG = '{{>}}';
/** The partial that stands for the content of a partial block. */
export const PARTIAL_BLOCK = '@partial-block';

/** What `{{> name context key=value}}` says. */
export interface PartialCall {
  readonly name: string;
  readonly context: Expression | undefined;
  readonly hash: ReadonlyMap<string, Expression>;
  /** Written as `{{#> name}}…{{/name}}`. */
  readonly isBlock: boolean;
}

export interface Condition<Node> extends ConditionHead, Branches<Node> {}
export interface Region<Node> extends RegionHead, Branches<Node> {}

/** A piece of text with expressions in it but no elements, such as an attribute's value. */
export type Part = Text | Field | Condition<Part> | Region<Part>;

/** An element as it was written: not yet checked against the vocabulary. */
export interface WrittenElement {
  readonly kind: 'element';
  readonly name: string;
  readonly attributes: readonly WrittenAttribute[];
  readonly children: WrittenNode[];
  /** The components in force where it stands, one of which a misspelt name may mean. */
  readonly components?: Iterable<string>;
  /** Set if the element stands for a `{{> name}}` tag. */
  readonly partial?: PartialCall;
  /** Set if the element stands for `{{#*inline "name"}}`: that name. */
  readonly inline?: string;
  /** On the root of a converted template: what was not carried over. */
  readonly warnings?: readonly Warning[];
  readonly location: Location;
}

export interface WrittenAttribute {
  readonly name: string;
  readonly parts: readonly Part[];
  /**
   * `parts` with the line breaks and tabs that were typed, for a component that passes the value to a barcode or the
   * like.
   */
  readonly lines?: readonly Part[];
  readonly location: Location;
}

export type WrittenNode = Text | Field | WrittenElement | Condition<WrittenNode> | Region<WrittenNode>;

/** An attribute that has been checked against the vocabulary. */
export interface Attribute extends WrittenAttribute {
  readonly type: ValueType;
  /** Its parsed value, unless it holds merged data. */
  readonly constant: { readonly value: unknown } | undefined;
}

/** The styles of an element, some of which may depend on the data. */
export interface ElementStyle {
  /** The style attributes, and `class`, that hold merged data. */
  readonly merged: readonly WrittenAttribute[];
  /** The styles, given the text of each of `merged`. */
  declare(texts: readonly string[]): Declarations;
}

/**
 * One style attribute with the properties that it sets. Attributes are kept apart, so that an element takes only
 * those that apply to it.
 */
export type StyleSetting = readonly [name: string, properties: Properties];

/** The `<style>` elements in force, for content whose elements are known only once it is merged. */
export interface StylesInForce {
  /** From the weakest: the built-in styles, `usual`, the rules for `element`, those `classes` that exist, and `own`. */
  layer(
    element: string,
    level: number | undefined,
    styles: { usual: readonly StyleSetting[]; classes: readonly string[]; own: readonly StyleSetting[] },
  ): Declarations;
}

/** An element that has been checked against the vocabulary. */
export interface TemplateElement {
  readonly kind: 'element';
  readonly name: string;
  /** All but the style attributes. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** Undefined for the paragraph around text that stands directly in a box or cell. */
  readonly style: ElementStyle | undefined;
  /** For `toc`: the styles of its entries, by level. */
  readonly levels?: readonly Declarations[];
  /** For `html` and `markdown`: the style sheet for the elements that their value turns into. */
  readonly styleSheet?: StylesInForce;
  readonly children: TemplateNode[];
  readonly location: Location;
}

export type TemplateNode = Text | Field | TemplateElement | Condition<TemplateNode> | Region<TemplateNode>;

/** A `<source>` element, with its key and computed fields. */
export interface TemplateDataSource extends SourceDeclaration {
  readonly key: string | undefined;
  readonly computed: ReadonlyMap<string, readonly Part[]>;
}

/** The folder that `<messages>` names. */
export interface MessageFolder {
  readonly src: string;
  /** The template that `src` is relative to, as errors name it. */
  readonly template: string;
  readonly location: Location;
}

/** A checked template. Its document holds only sections, and the regions and conditions around them. */
export interface TemplateTree {
  readonly document: TemplateElement;
  readonly fonts: readonly FontDeclaration[];
  readonly messages?: MessageFolder | undefined;
  readonly sources: readonly TemplateDataSource[];
  readonly sample: string | undefined;
  readonly warnings?: readonly Warning[] | undefined;
}

/** The value of an attribute that holds no merged data. */
export function constantOf<T>(element: TemplateElement, name: string): T | undefined {
  return element.attributes.get(name)?.constant?.value as T | undefined;
}

/** The expressions that a region's opening marker reads outside the region. */
export function argumentsOf({ value, block, hash }: RegionHead): Expression[] {
  const ofBlock = block ? [...block.args, ...block.options.values()] : [];
  return [...(value ? [value] : []), ...ofBlock, ...(hash?.values() ?? [])];
}

/** Whether a node is a region or a condition. */
export function isControl<Node extends { kind: string }>(
  node: Node,
): node is Extract<Node, { kind: 'if' | 'region' }> {
  return node.kind === 'if' || node.kind === 'region';
}

/** The nodes of a list, with each region and condition replaced by what it holds. */
export function flattenControls(nodes: readonly TemplateNode[]): (Text | Field | TemplateElement)[] {
  return nodes.flatMap((node) =>
    isControl(node) ? flattenControls([...node.children, ...(node.otherwise ?? [])]) : [node],
  );
}

export function isElement(node: TemplateNode | undefined, ...names: string[]): node is TemplateElement {
  return node?.kind === 'element' && names.includes(node.name);
}

/** Only the white space of XML counts; a no-break space is content. */
export function isBlank(node: { kind: string; text?: string }): boolean {
  return node.kind === 'text' && /^[ \t\r\n]*$/.test(node.text!);
}

/** All the elements among written nodes, at any depth, in document order. */
export function elementsIn(nodes: readonly WrittenNode[]): WrittenElement[] {
  return nodes.flatMap((node) => {
    if (isControl(node)) return elementsIn([...node.children, ...(node.otherwise ?? [])]);
    return node.kind === 'element' ? [node, ...elementsIn(node.children)] : [];
  });
}

/** All the elements among checked nodes, at any depth, in document order. */
export function descendants(nodes: readonly TemplateNode[]): TemplateElement[] {
  return flattenControls(nodes).flatMap((node) =>
    node.kind === 'element' ? [node, ...descendants(node.children)] : [],
  );
}
