/** Writes a Word table as a `<table>`, with its column widths, merged cells, borders and shading. */

import { isBlankLine, type Block, type Table } from '../model.js';
import {
  isOn,
  layered,
  lengthOf,
  numberOf,
  type Properties,
  type XmlAttributes,
} from '../read/properties.js';
import { placeCells, resolveSums, type PlacedRow, type Slot } from '../structure/grid.js';
import type { BlockArea, MarkupContext } from './context.js';
import {
  element,
  isElement,
  points,
  type Attributes,
  type MarkupElement,
  type MarkupNode,
} from './markup.js';
import { bySide, changed, shorthand } from './named-styles.js';
import { anchorFor, floatAt } from './placement.js';
import { borderLineOf, NO_BOX, shadeOf, SIDES } from './style-attributes.js';
import { WordTableStyle, type Edge, type Extent } from './table-styles.js';

/** What Word gives a cell when no style says. */
const DEFAULT_PADDING = [0, 5.4, 0, 5.4];
/** A table with more rows than this may need more than one page, and so cannot float. */
const MOST_FLOATING_ROWS = 20;
const NO_EDGE: Edge = { setting: undefined, rank: 0 };

/** A preferred width in points, or 0 for none. */
function widthOf({ w, type = 'dxa' }: XmlAttributes = {}, whole: number): number {
  if (type === 'pct' || w?.endsWith('%')) return (whole * numberOf(w)) / (w?.endsWith('%') ? 100 : 5000);
  return type === 'dxa' ? lengthOf(w) : 0;
}

function paddingOf(table: Properties, cell: Properties): number[] {
  return SIDES.map((side, index) =>
    Math.max(0, lengthOf((cell[`tcMar.${side}`] ?? table[`tblCellMar.${side}`])?.w, DEFAULT_PADDING[index])),
  );
}

/** Writes one table. In its methods, `index` counts rows, and `place` the cells of a row. */
class TableMarkupWriter {
  private readonly rows: readonly PlacedRow[];
  private readonly count: number;
  private readonly style: WordTableStyle;
  private readonly widths: number[];
  private readonly headerRows: number;
  private readonly stripes: string[] | undefined;
  /** By row and cell: the borders that each cell asks for, before conflicts with its neighbours are settled. */
  private readonly edges: Edge[][][];

  constructor(
    private readonly context: MarkupContext,
    private readonly table: Table,
    private readonly area: BlockArea,
  ) {
    const { styles } = context.source;
    const rows = (this.rows = placeCells(table));
    resolveSums(rows);
    this.count = rows.reduce(
      (most, { slots }) => Math.max(most, slots.at(-1)!.column + slots.at(-1)!.span),
      0,
    );
    const whole: Extent = { rows: [0, rows.length], columns: [0, this.count] };
    this.style = new WordTableStyle(
      styles.style('table', table.properties.tblStyle?.val),
      table.properties,
      whole,
    );
    this.widths = this.columnWidths();
    this.headerRows = Math.max(
      0,
      rows.findIndex(({ row, markersAbove }) => !isOn(row.properties.tblHeader) || markersAbove > 0),
    );
    this.stripes = this.stripesOf();
    this.edges = rows.map(({ row, slots }, index) =>
      slots.map((slot) => this.style.edges(this.extentOf(index, slot), row.properties, slot.cell.properties)),
    );
  }

  write(): MarkupElement {
    const { context, table, area, widths, style } = this;
    const {
      jc = this.rows[0]!.row.properties.jc,
      tblInd,
      tblpPr,
      bidiVisual,
      tblCellSpacing,
    } = style.properties;
    const gap = 2 * widthOf(tblCellSpacing, 0);
    const width = widths.reduce((sum, own) => sum + own, 0);
    const isRtl = isOn(bidiVisual);
    // Before Word 2013, it is the text of the first cell that lines up with the margin.
    const overhang =
      context.source.mode < 15 && area.nested !== 'cell' ? this.paddingAt(0, this.rows[0]!.slots[0]!)[3]! : 0;
    const align = tblpPr ? tblpPr.tblpXSpec : jc?.val;
    const share = align === 'center' ? 0.5 : /^(right|end)$/.test(align ?? '') ? 1 : undefined;
    const floats =
      tblpPr &&
      !area.nested &&
      table.rows.length <= MOST_FLOATING_ROWS &&
      this.rows.length === table.rows.length;
    const indent = tblpPr
      ? lengthOf(tblpPr.tblpX) - (tblpPr.horzAnchor === 'page' ? area.page.margin.left : 0)
      : widthOf(tblInd, area.width);
    const start = floats ? 0 : share === undefined ? indent - overhang : (area.width - width) * share;
    const end = floats ? 0 : Math.min(0, area.width - width - start);
    if (tblpPr && !floats)
      context.warn(
        'A floating table that repeats rows or is long prints in the flow of the text.',
        table.location,
      );

    let index = 0;
    const nodes = table.rows.map((row) =>
      row.kind === 'marker' ? context.marker(row) : this.writeRow(index++),
    );
    const header = nodes.splice(0, this.headerRows);
    const spaced = widths.map((own) => Math.max(0, own - (gap * (widths.length - 1)) / widths.length));
    const written = element(
      'table',
      {
        columns: this.fitsContent() ? widths.map(() => 'auto').join(' ') : spaced.map(points).join(' '),
        [isRtl ? 'margin-right' : 'margin-left']: points(start) !== '0' && start,
        [isRtl ? 'margin-left' : 'margin-right']: end < -0.01 && end,
        direction: isRtl && 'rtl',
        'border-spacing': gap > 0 && gap,
        stripe: this.stripes?.join(' '),
      },
      header.length > 0 ? [element('header', {}, header), ...nodes] : nodes,
      table.location,
    );
    if (!floats) return written;
    const setting = {
      hAnchor: tblpPr.horzAnchor,
      vAnchor: tblpPr.vertAnchor ?? 'margin',
      xAlign: tblpPr.tblpXSpec,
      yAlign: tblpPr.tblpYSpec,
    };
    const distance = SIDES.map((side) => lengthOf(tblpPr[`${side}FromText`]));
    const anchor = anchorFor(setting, {
      x: `${lengthOf(tblpPr.tblpX) - overhang}pt`,
      y: tblpPr.tblpY,
      wrap: 'around',
      distance,
    });
    const height = this.rows.reduce(
      (sum, { row }) => sum + Math.max(14, lengthOf(row.properties.trHeight?.val)),
      0,
    );
    return element(
      'float',
      { ...floatAt(anchor, { width, height }, area, false), width },
      [written],
      table.location,
    );
  }

  /** Word's grid is that of the placeholders, so a table with no widths of its own fits the data instead. */
  private fitsContent(): boolean {
    const { tblW, tblLayout } = this.style.properties;
    const isFree = this.rows.every(({ slots }) =>
      slots.every(({ cell }) => cell.properties.tcW?.type === 'auto'),
    );
    return isFree && tblLayout?.type !== 'fixed' && widthOf(tblW, 1) === 0;
  }

  private columnWidths(): number[] {
    const { table, rows, area, count, style } = this;
    const wanted = widthOf(style.properties.tblW, area.width);
    const slots = rows.flatMap((row) => row.slots).sort((one, other) => one.span - other.span);
    const fromCells = (column: number): number => {
      const slot = slots.find((other) => other.column <= column && column < other.column + other.span);
      return (
        (slot && widthOf(slot.cell.properties.tcW, wanted || area.width) / slot.span) ||
        (wanted || area.width) / count
      );
    };
    // Programs other than Word often write a grid that is only a placeholder.
    const hasGrid = table.grid.length >= count && table.grid.some((width) => width > 10);
    const widths = Array.from({ length: count }, (_, column) =>
      Math.max(0, hasGrid ? table.grid[column]! : fromCells(column)),
    );
    const sum = widths.reduce((total, width) => total + width, 0);
    const isStale =
      style.properties.tblW?.type === 'pct' &&
      wanted > 0 &&
      Math.abs(sum - wanted) > 15 &&
      table.grid.length <= count;
    return isStale && sum > 0 ? widths.map((width) => (width * wanted) / sum) : widths;
  }

  /**
   * The colours for `stripe`. With a region in the table, only layout can count the rows, and so must do the
   * banding.
   */
  private stripesOf(): string[] | undefined {
    const { style, rows } = this;
    const bands = [shadeOf(style.band(1)?.table.shd), shadeOf(style.band(2)?.table.shd)];
    if (!bands.some(Boolean) || rows.every(({ regions }) => regions.length === 0)) return undefined;
    const colors = bands.map((band) => band ?? shadeOf(style.properties.shd) ?? 'transparent');
    return (this.headerRows + Number(style.has('firstRow'))) % 2 === 0 ? colors : colors.reverse();
  }

  private extentOf(index: number, { column, span }: Slot): Extent {
    return { rows: [index, index + 1], columns: [column, column + span] };
  }

  private paddingAt(index: number, { cell }: Slot): number[] {
    return paddingOf(layered(this.style.properties, this.rows[index]!.row.properties), cell.properties);
  }

  private slotAt(index: number, column: number): number {
    return (
      this.rows[index]?.slots.findIndex(
        (slot) => slot.column <= column && column < slot.column + slot.span,
      ) ?? -1
    );
  }

  /** The slots that a cell is merged with, from its own down. */
  private mergedWith(index: number, slot: Slot): Slot[] {
    const slots = [slot];
    for (let below; (below = this.rows[++index]?.slots[this.slotAt(index, slot.column)])?.continues;)
      slots.push(below);
    return slots;
  }

  /**
   * Whether vertically merged cells can use a rowspan, which needs their rows always to print together. Otherwise
   * they stay separate cells, with no line between them.
   */
  private isSpanned(index: number, slot: Slot): boolean {
    let top = index;
    while (this.rows[top]!.slots[this.slotAt(top, slot.column)]!.continues) top--;
    const bottom = index + this.mergedWith(index, slot).length - 1;
    return (
      this.rows[top]!.markersAbove === this.rows[bottom]!.markersAbove &&
      top < this.headerRows === bottom < this.headerRows
    );
  }

  private bordersOf(index: number, place: number, rowspan: number): string[] {
    const { rows, edges, style } = this;
    const { row, slots, regions } = rows[index]!;
    const slot = slots[place]!;
    const last = index + rowspan - 1;
    const edgeAt = (at: number, column: number, side: number): Edge =>
      edges[at]?.[this.slotAt(at, column)]?.[side] ?? NO_EDGE;
    const own = [
      edgeAt(index, slot.column, 0),
      edgeAt(index, slot.column, 1),
      edgeAt(last, slot.column, 2),
      edgeAt(index, slot.column, 3),
    ];
    const facing = [
      edgeAt(index - 1, slot.column, 2),
      edgeAt(index, slot.column + slot.span, 3),
      edgeAt(last + 1, slot.column, 0),
      edgeAt(index, slot.column - 1, 1),
    ];
    const valueOf = (edge: Edge): string => borderLineOf(edge.setting)?.value ?? 'none';
    // Rows that repeat meet each other too, and so keep their own lines. A neighbour with a line of its own draws it.
    const values = own.map((edge, side) =>
      facing[side]!.rank > edge.rank && (side % 2 === 1 || regions.length === 0) && slot.span === 1
        ? 'none'
        : valueOf(edge),
    );
    if (slot.continues) values[0] = 'none';
    if (rows[last + 1]?.slots[this.slotAt(last + 1, slot.column)]?.continues) values[2] = 'none';
    if (regions.length !== 1) return values;
    // Only the first and the last repeat lie at the table's edge.
    const inner = (side: number): string =>
      valueOf({
        rank: 0,
        setting:
          slot.cell.properties[`tcBorders.${SIDES[side]}`] ??
          layered(style.properties, row.properties)['tblBorders.insideH'],
      });
    const atEdge = (side: number, test: string): string =>
      inner(side) === values[side] || own[side]!.rank > 0
        ? values[side]!
        : `{{#if ${test}}}${values[side]}{{else}}${inner(side)}{{/if}}`;
    return [
      index === 0 ? atEdge(0, '@first') : values[0]!,
      values[1]!,
      last === rows.length - 1 ? atEdge(2, '@last') : values[2]!,
      values[3]!,
    ];
  }

  private writeRow(index: number): MarkupElement {
    const { context, count } = this;
    const { row, slots } = this.rows[index]!;
    const { trHeight, cantSplit } = layered(this.style.properties, row.properties);
    const height = Math.max(0, lengthOf(trHeight?.val));
    const isExact = trHeight?.hRule === 'exact' && height > 0;
    const first = slots[0]!.cell.blocks.find((block) => block.kind === 'paragraph');
    const filler = (span: number): MarkupElement[] =>
      span > 0
        ? [element('cell', { colspan: span > 1 && String(span), padding: '0', 'font-size': '1' })]
        : [];
    const cells = slots.flatMap((slot, place) =>
      slot.continues && this.isSpanned(index, slot) ? [] : this.writeCell(index, place, isExact),
    );
    return element(
      'row',
      {
        // A row with a height gives an empty cell no line, which it has in Word.
        [isExact ? 'height' : 'min-height']: height > 0 && height,
        'keep-together': isOn(cantSplit) && 'true',
        'keep-with-next':
          first && isOn(context.source.styles.paragraph(first.mark.properties).keepNext) && 'true',
      },
      [...filler(slots[0]!.column), ...cells, ...filler(count - slots.at(-1)!.column - slots.at(-1)!.span)],
      row.location,
    );
  }

  private writeCell(index: number, place: number, isExact: boolean): MarkupElement {
    const { context, area, style, stripes, rows } = this;
    const { row, slots } = rows[index]!;
    const slot = slots[place]!;
    const { cell, column, span } = slot;
    const rowspan = this.isSpanned(index, slot) ? this.mergedWith(index, slot).length : 1;
    const formatting = style.formatting(this.extentOf(index, slot), !stripes);
    const own = layered(formatting.table, cell.properties);
    const isUnbanded =
      index >= this.headerRows &&
      ((index === 0 && style.has('firstRow')) || (index === rows.length - 1 && style.has('lastRow')));
    const ofStyle =
      stripes && formatting.table.shd === style.properties.shd ? undefined : formatting.table.shd;
    const direct = [cell.properties.shd, row.properties.shd, this.table.properties.shd].find((shading) =>
      shadeOf(shading),
    );
    const background = shadeOf(direct ?? ofStyle) ?? (stripes && isUnbanded ? '#ffffff' : undefined);
    const padding = this.paddingAt(index, slot);
    const width =
      this.widths.slice(column, column + span).reduce((sum, part) => sum + part, 0) -
      padding[1]! -
      padding[3]!;
    context.checkSettings(own, cell.location);

    const blocks: Block[] = slot.continues ? [] : [...cell.blocks];
    // Word needs a paragraph after a table, and gives it no height. A row of exact height cuts off what is left.
    while (isBlankLine(blocks.at(-1)) && (isExact || blocks.at(-2)?.kind === 'table')) blocks.pop();
    const content = context.blocks(blocks, {
      ...area,
      width,
      nested: 'cell',
      table: formatting,
      behind: background ?? area.behind,
    });
    const last = content.findLast(isElement);
    if (isExact && last?.name === 'p' && ('class' in last.attributes || 'margin-bottom' in last.attributes))
      last.attributes['margin-bottom'] = '0';
    const align = { center: 'middle', bottom: 'bottom' }[own.vAlign?.val ?? ''];
    const borders = this.bordersOf(index, place, rowspan);
    // Word measures the padding at the sides from the middle of the border.
    const inside = padding.map((side, at) =>
      at % 2 === 0 ? side : Math.max(0, side - numberOf(borders[at]) / 2),
    );
    const attributes = {
      colspan: span > 1 && String(span),
      rowspan: rowspan > 1 && String(rowspan),
      padding: shorthand(inside.map(points)),
      ...changed(bySide('border', borders), NO_BOX),
      background,
      'vertical-align': typeof align === 'string' && align,
      'text-fit': isExact && rowspan === 1 && content.length > 0 && 'shrink',
      direction: isOn(style.properties.bidiVisual) && context.base.direction,
    };
    const text = plainTextOf(content);
    return {
      ...element(
        'cell',
        { ...attributes, ...text?.attributes },
        text?.children ?? content,
        text?.location ?? cell.location,
      ),
      inline: text !== undefined,
    };
  }
}

/** The one paragraph of a cell, if the cell can hold its text directly. Such cells are the quickest to lay out. */
function plainTextOf([first, second]: readonly MarkupNode[]): MarkupElement | undefined {
  if (second !== undefined || !isElement(first) || first.name !== 'p') return undefined;
  const attributes: Attributes = first.attributes;
  const hasMarkers = first.children.some(
    (node) =>
      typeof node === 'object' &&
      (isElement(node) ? /image|drawing|barcode/.test(node.name) : /^\{\{([#/]|\w+:)/.test(node.tag)),
  );
  return hasMarkers || Object.keys(attributes).some((name) => name === 'class' || name in NO_BOX)
    ? undefined
    : first;
}

export const writeTable = (context: MarkupContext, table: Table, area: BlockArea): MarkupElement =>
  new TableMarkupWriter(context, table, area).write();
