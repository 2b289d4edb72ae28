import type { Declarations, Properties } from '../model/cascade.js';
import type { Decimal } from '../base/decimal.js';
import type { Location, Warning } from '../base/diagnostics.js';
import type { FontDeclaration } from '../model/nodes.js';
import type { SourceDeclaration } from '../model/source.js';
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
  /** How many records outward it starts. */
  readonly depth: number;
  /** Written with `this`, so that the records around it are not searched. */
  readonly own: boolean;
  readonly variable: boolean;
  /** It was given to a component, and is read where that is used: this many regions further out. */
  readonly outside?: number;
  /** For `@props.NAME`, unless the path or text that it was given has taken its place. */
  readonly prop?: Prop;
  readonly location: Location;
}

/** A component's own function, from the values of its attributes to further ones. */
export type DeriveProps = (props: never) => object;

/** What one use of a component gives it. */
export interface Prop {
  readonly component: string;
  readonly given: ReadonlyMap<string, readonly Part[]>;
  readonly derive: DeriveProps | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  readonly options: ReadonlyMap<string, Expression>;
  readonly location: Location;
  /** In JSX, code gives the value for a scope, and `name` is only its label. */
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
  readonly late?: Late;
  /** It takes in content that stands outside its markers. */
  readonly warning?: Warning;
}

/**
 * Content that is written only while it is merged, as JSX is. It has the form of a condition, whose children
 * never print: they show what kind of content will come.
 */
export interface Late {
  /** Does to the content what has been done to those children. */
  prepare(nodes: readonly WrittenNode[]): TemplateNode[];
  /** Gives merge its closure for the content. `build` is merge's way from checked nodes to such a closure. */
  compile(build: unknown, context: unknown): unknown;
}

/** A condition's late content, with one more step to prepare it. */
export function thenLate(
  { late }: { readonly late?: Late },
  step: (nodes: TemplateNode[]) => TemplateNode[],
): { late?: Late } {
  return late ? { late: { ...late, prepare: (nodes) => step(late.prepare(nodes)) } } : {};
}

export interface ConditionHead {
  readonly kind: 'if';
  readonly test: Expression;
  readonly negated: boolean;
}

export interface RegionHead {
  readonly kind: 'region';
  readonly form: 'group' | 'table' | 'each' | 'with';
  readonly source: Path;
  /** `where`, `sort`, `by`, `batch`, `key` and `separator`. */
  readonly options: ReadonlyMap<string, Expression>;
  /** From `as |item index|`. */
  readonly aliases: readonly string[];
}

export interface Condition<Node> extends ConditionHead, Branches<Node> {}
export interface Region<Node> extends RegionHead, Branches<Node> {}

/** Text with expressions in it. */
export type Part = Text | Field | Condition<Part> | Region<Part>;

/** An element as it was written: not yet checked against the vocabulary. */
export interface WrittenElement {
  readonly kind: 'element';
  readonly name: string;
  readonly attributes: readonly WrittenAttribute[];
  readonly children: WrittenNode[];
  /** The components in force where it stands, one of which a misspelt name may mean. */
  readonly components?: Iterable<string>;
  /** On the root of a converted template: what was not carried over. */
  readonly warnings?: readonly Warning[];
  readonly location: Location;
}

export interface WrittenAttribute {
  readonly name: string;
  readonly parts: readonly Part[];
  /** The same with its typed line breaks and tabs, for a component that hands it to a barcode or the like. */
  readonly lines?: readonly Part[];
  readonly location: Location;
}

export type WrittenNode = Text | Field | WrittenElement | Condition<WrittenNode> | Region<WrittenNode>;

export interface Attribute extends WrittenAttribute {
  readonly type: ValueType;
  /** Its parsed value, unless it holds merged data. */
  readonly constant: { readonly value: unknown } | undefined;
}

export interface ElementStyle {
  /** The style attributes, and `class`, that hold merged data. */
  readonly merged: readonly WrittenAttribute[];
  /** The styles, given the text of each of `merged`. */
  declare(texts: readonly string[]): Declarations;
}

/** One style attribute with its value. They stay apart, so that an element takes only those that apply to it. */
export type Setting = readonly [name: string, properties: Properties];

/** The `<style>` elements in force, for content whose elements are known only once it is merged. */
export interface StylesInForce {
  /** From the weakest: the built-in styles, `usual`, the rules for `element`, those `classes` that exist, and `own`. */
  layer(
    element: string,
    level: number | undefined,
    styles: { usual: readonly Setting[]; classes: readonly string[]; own: readonly Setting[] },
  ): Declarations;
}

export interface Element {
  readonly kind: 'element';
  readonly name: string;
  /** All but the style attributes. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** Undefined for the paragraph around text that stands directly in a box or cell. */
  readonly style: ElementStyle | undefined;
  /** For `toc`: the styles of its entries, by level. */
  readonly levels?: readonly Declarations[];
  /** For `html` and `markdown`. */
  readonly sheet?: StylesInForce;
  readonly children: TemplateNode[];
  readonly location: Location;
}

export type TemplateNode = Text | Field | Element | Condition<TemplateNode> | Region<TemplateNode>;

export interface Source extends SourceDeclaration {
  readonly key: string | undefined;
  readonly computed: ReadonlyMap<string, readonly Part[]>;
}

/** A checked template. Its document holds only sections, and the regions and conditions around them. */
export interface TemplateTree {
  readonly document: Element;
  readonly fonts: readonly FontDeclaration[];
  readonly sources: readonly Source[];
  readonly sample: string | undefined;
  readonly warnings?: readonly Warning[] | undefined;
}

/** The value of an attribute that holds no merged data. */
export function constantOf<T>(element: Element, name: string): T | undefined {
  return element.attributes.get(name)?.constant?.value as T | undefined;
}

export function isControl<Node extends { kind: string }>(
  node: Node,
): node is Extract<Node, { kind: 'if' | 'region' }> {
  return node.kind === 'if' || node.kind === 'region';
}

/** The nodes of a list, with each region and condition replaced by what it holds. */
export function throughControls(nodes: readonly TemplateNode[]): (Text | Field | Element)[] {
  return nodes.flatMap((node) =>
    isControl(node) ? throughControls([...node.children, ...(node.otherwise ?? [])]) : [node],
  );
}

export function isElement(node: TemplateNode | undefined, ...names: string[]): node is Element {
  return node?.kind === 'element' && names.includes(node.name);
}

/** Only the white space of XML counts; a no-break space is content. */
export function isBlank(node: { kind: string; text?: string }): boolean {
  return node.kind === 'text' && /^[ \t\r\n]*$/.test(node.text!);
}
