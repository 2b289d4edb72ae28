/** Compiles `<table>`, with its columns, headers, footers, rows and cells. The body's rows can be streamed. */

import { FanfoldError, type Location } from '../../base/diagnostics.js';
import { ANONYMOUS, Declarations } from '../../model/cascade.js';
import { TRANSPARENT, type Color } from '../../model/color.js';
import type { Block, Cell, Paragraph, Repeated, Row, Table, Tally } from '../../model/nodes.js';
import type { Length } from '../../model/units.js';
import {
  constantOf,
  descendants,
  flattenControls,
  isControl,
  isElement,
  type Field,
  type TemplateElement,
  type TemplateNode,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileStreamed, compileWhole } from '../regions/index.js';
import { collect, type Emit, type Entry } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute, compileField, compileStyle, finishBuilder } from './attributes.js';
import { compileChildrenNamed, filterNodes } from './children.js';
import { withColumnCheck } from './column-check.js';
import { compileRepeated } from './header-footer.js';
import { compileTally } from './inlines.js';
import { compileLoneField } from './merged-values.js';
import { headsOf, noteBodyRow } from './sub-headers.js';

/** Compiles a cell's content. It is passed in, since the block compiler imports this file. */
type CompileBlocks = (nodes: readonly TemplateNode[], context: MergeContext) => Emit<Entry<Block>[]>;

export function compileTable(
  element: TemplateElement,
  context: MergeContext,
  compileBlocks: CompileBlocks,
): Evaluate<Table> {
  const { location } = element;
  const attribute = <T>(name: string): Evaluate<T | undefined> => compileAttribute<T>(element, name, context);
  const compileRows = (nodes: readonly TemplateNode[], outer: MergeContext): Emit<Entry<Row>[]> =>
    compileStreamed<Text | Field | TemplateElement, Row>(nodes, outer, (row, inner) => {
      const build = finishBuilder(
        row as TemplateElement,
        inner,
        compileRow(row as TemplateElement, inner, compileBlocks),
      );
      return (scope, out) => void out.push(build(scope));
    });
  const repeated = (name: string): Evaluate<readonly Repeated<Row>[]> =>
    compileChildrenNamed(element, name, context, (part, inner) =>
      compileRepeated(part, inner, compileRows(part.children, inner)),
    );

  const [styleIn, idIn, columnsIn] = [
    compileStyle(element, context),
    attribute<string>('id'),
    compileColumns(element, context),
  ];
  const [headersIn, footersIn] = [repeated('header'), repeated('footer')];
  const rows = compileRows(
    filterNodes(element.children, (node) => !isElement(node, 'header', 'footer', 'column')),
    context,
  );
  // The rows that a JSX region renders are not known yet.
  const mayVary =
    holdsJsxRegion(element.children) ||
    flattenControls(element.children).some((row) => isElement(row, 'row') && variationOf(row));
  const [stripeIn, collapseIn, spacingIn] = [
    attribute<Color[]>('stripe'),
    attribute<string>('border-collapse'),
    attribute<number[]>('border-spacing'),
  ];
  return (scope) => {
    const stripes = stripeIn(scope);
    const collapse = collapseIn(scope);
    const spacing = spacingIn(scope) ?? (collapse === 'separate' ? [0] : undefined);
    if (spacing && (spacing.length > 2 || collapse === 'collapse')) {
      throw new FanfoldError(
        'invalid-attribute',
        'border-spacing takes one or two lengths, and needs separate borders.',
        { location },
      );
    }
    const table: Table = {
      kind: 'table',
      location,
      record: scope.handle,
      declared: styleIn(scope),
      id: idIn(scope),
      columns: columnsIn(scope),
      headers: headersIn(scope),
      footers: footersIn(scope),
      rows: collect(rows, scope),
      stripes: stripes?.length === 1 ? [TRANSPARENT, ...stripes] : stripes,
      spacing: spacing && [spacing[0]!, spacing[1] ?? spacing[0]!],
    };
    return mayVary ? { ...table, rows: withColumnCheck(table, scope.run.listener.warn) } : table;
  };
}

const holdsJsxRegion = (nodes: readonly TemplateNode[]): boolean =>
  nodes.some(
    (node) => isControl(node) && (node.kind === 'if' && node.late ? true : holdsJsxRegion(node.children)),
  );

/** Where the data decides which cells a row has, if it does: only at the row's end, or within it. */
function variationOf({ children }: TemplateElement): Row['varies'] {
  const isCell = (node: TemplateNode): boolean => isElement(node, 'cell');
  const parts = children.filter((node) => flattenControls([node]).some(isCell));
  const first = parts.findIndex(
    // A region with `batch` makes rows of labels or cards, whose last row is short by nature.
    (node) => isControl(node) && (node.kind === 'if' ? !node.late : !node.options.has('batch')),
  );
  if (first < 0) return undefined;
  return first === parts.length - 1 && parts[first]!.kind === 'if' ? 'at-end' : 'within';
}

function compileColumns(table: TemplateElement, context: MergeContext): Evaluate<readonly Declarations[]> {
  const written = table.attributes.get('columns');
  if (!written) return compileChildrenNamed(table, 'column', context, compileStyle);
  if (filterNodes(table.children, (node) => isElement(node, 'column')).length > 0) {
    throw new FanfoldError(
      'invalid-attribute',
      'A table has the attribute columns or <column> elements, not both.',
      { location: written.location },
    );
  }
  const widthsIn = compileAttribute<(Length | 'auto')[]>(table, 'columns', context);
  const columnsIn: Evaluate<Declarations[]> = (scope) =>
    widthsIn(scope)?.map((width) => new Declarations({ width })) ?? [];
  let constant: Declarations[] | undefined;
  return written.constant ? (scope) => (constant ??= columnsIn(scope)) : columnsIn;
}

function compileRow(
  element: TemplateElement,
  context: MergeContext,
  compileBlocks: CompileBlocks,
): Evaluate<Row> {
  const { location } = element;
  const styleIn = compileStyle(element, context);
  const [idIn, repeatIn] = [
    compileAttribute<string>(element, 'id', context),
    compileAttribute<boolean>(element, 'repeat', context),
  ];
  const emitCells = compileWhole<Text | Field | TemplateElement, Cell[]>(
    element.children,
    context,
    (child, inner) => {
      const cell = child as TemplateElement;
      if (cell.name === 'tally') {
        const emit = compileTally(cell, inner);
        return (scope) => emit(scope, scope.run.rowTallies!);
      }
      const build = finishBuilder(cell, inner, compileCell(cell, inner, compileBlocks));
      return (scope, out) => void out.push(build(scope));
    },
  );
  const { region } = context;
  const varies = variationOf(element);
  if (!constantOf(element, 'repeat')) noteBodyRow(region);
  const hasTallies = descendants(element.children).some(({ name }) => name === 'tally');
  return (scope) => {
    const { run } = scope;
    const cells: Cell[] = [];
    const outer = run.rowTallies;
    const tallies: Tally[] | undefined = (run.rowTallies = hasTallies ? [] : undefined);
    try {
      emitCells(scope, cells);
    } finally {
      run.rowTallies = outer;
    }
    const repeat = repeatIn(scope) ?? false;
    return {
      kind: 'row',
      location,
      record: scope.handle,
      declared: styleIn(scope),
      id: idIn(scope),
      cells,
      repeat,
      heads: repeat ? headsOf(region, scope.handle) : undefined,
      region,
      varies,
      tallies,
    };
  };
}

function compileCell(
  element: TemplateElement,
  context: MergeContext,
  compileBlocks: CompileBlocks,
): Evaluate<Cell> {
  const { location } = element;
  const [styleIn, idIn] = [compileStyle(element, context), compileAttribute<string>(element, 'id', context)];
  const [colspanIn, rowspanIn] = ['colspan', 'rowspan'].map((name) =>
    compileAttribute<number>(element, name, context),
  );
  const paragraph = element.children.length === 1 ? element.children[0] : undefined;
  const field =
    isElement(paragraph, 'p') && !paragraph.style && paragraph.children.length === 1
      ? paragraph.children[0]
      : undefined;
  if (field?.kind === 'field' && element.attributes.size === 0 && element.style?.merged.length === 0) {
    return compileFieldCell(
      field,
      compileField(field, context),
      element.style.declare([]),
      location,
      paragraph!.location,
    );
  }
  const children = compileBlocks(element.children, context);
  return (scope) => ({
    kind: 'cell',
    location,
    record: scope.handle,
    declared: styleIn(scope),
    id: idIn(scope),
    colspan: colspanIn!(scope) ?? 1,
    rowspan: (rowspanIn!(scope) ?? 1) || Infinity,
    children: collect(children, scope),
  });
}

/** Most cells hold one field and nothing else, which is built here in one step. */
function compileFieldCell(
  field: Field,
  textIn: Evaluate<string>,
  declared: Declarations,
  location: Location,
  inner: Location,
): Evaluate<Cell> {
  const contentOf = compileLoneField(field);
  return (scope) => {
    const text = textIn(scope);
    const record = scope.handle;
    const children: Block[] = isBlankText(text)
      ? []
      : [
          {
            kind: 'paragraph',
            location: inner,
            record,
            declared: ANONYMOUS,
            id: undefined,
            content: contentOf(text, scope),
            title: undefined,
          },
        ];
    const cellValues = scope.run.binding.cellValues;
    if (cellValues && children[0])
      children[0] = cellValues.printed(field, text, scope).into(children[0] as Paragraph);
    return { kind: 'cell', location, record, declared, id: undefined, colspan: 1, rowspan: 1, children };
  };
}

const isBlankText = (text: string): boolean =>
  !(text.charCodeAt(0) > 0x20 && text.charCodeAt(0) < 0xa0) && text.trim() === '';
