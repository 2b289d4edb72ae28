/** Resolves a Word table style for each cell: header and total rows, bands, corners and borders. */

import { isTrue, layered, numberOf, type Properties, type XmlAttributes } from '../read/properties.js';
import { combined, type Formatting, type Style } from '../read/styles.js';
import { SIDES } from './style-attributes.js';

/** The rows and columns that a cell or a part of a table covers, each from the first to the one after the last. */
export interface Extent {
  readonly rows: readonly [number, number];
  readonly columns: readonly [number, number];
}

export interface Edge {
  readonly setting: XmlAttributes | undefined;
  /** A cell's own border wins over one from the table, even if it says that there is none. */
  readonly rank: number;
}

/** The bits of `w:tblLook`, for documents that do not spell them out. */
const LOOK_BITS = {
  firstRow: 0x20,
  lastRow: 0x40,
  firstColumn: 0x80,
  lastColumn: 0x100,
  noHBand: 0x200,
  noVBand: 0x400,
};

/** What a table's style gives each of its cells (ECMA-376, 17.7.6). */
export class WordTableStyle {
  /** The table's properties, layered over those of its style. */
  readonly properties: Properties;
  private readonly formattings = new Map<string, Formatting>();

  constructor(
    private readonly style: Style,
    own: Properties,
    private readonly whole: Extent,
  ) {
    this.properties = layered(style.table, own);
  }

  has(option: keyof typeof LOOK_BITS): boolean {
    const { [option]: spelled, val = '04A0' } = this.properties.tblLook ?? {};
    return spelled === undefined ? (parseInt(val, 16) & LOOK_BITS[option]) !== 0 : isTrue(spelled);
  }

  /** The formatting of the first or second band of rows, if the table shows bands of one row each. */
  band(number: 1 | 2): Formatting | undefined {
    const isShown = !this.has('noHBand') && numberOf(this.properties.tblStyleRowBandSize?.val, 1) <= 1;
    return isShown ? this.style.parts.get(`band${number}Horz`) : undefined;
  }

  formatting(cell: Extent, withBands: boolean): Formatting {
    const found = this.partsAt(cell);
    const key = [withBands, ...found.map(([name]) => name)].join();
    if (!this.formattings.has(key)) this.formattings.set(key, this.combine(found, withBands));
    return this.formattings.get(key)!;
  }

  private combine(found: readonly [name: string, Formatting, Extent][], withBands: boolean): Formatting {
    const parts = found.map(([name, part]) =>
      withBands || !name.endsWith('Horz') ? part : { ...part, table: { ...part.table, shd: undefined } },
    );
    const layers = [this.style, ...parts];
    const shd = layers.findLast((layer) => layer.table.shd)?.table.shd;
    const all = combined(layers);
    return { ...all, table: { ...all.table, shd } };
  }

  /** A cell's borders, clockwise from the top. `row` and `own` are what the row and the cell state. */
  edges(cell: Extent, row: Properties, own: Properties): Edge[] {
    const table = layered(this.properties, row);
    const layers: [Properties, string, Extent][] = [
      [table, 'tblBorders', this.whole],
      [this.style.table, 'tcBorders', this.whole],
      ...this.partsAt(cell).map(([, part, extent]): [Properties, string, Extent] => [
        part.table,
        'tcBorders',
        extent,
      ]),
      [own, 'tcBorders', cell],
    ];
    return SIDES.map((side) => {
      const [axis, end] = [
        side === 'top' || side === 'bottom' ? 'rows' : 'columns',
        side === 'top' || side === 'left' ? 0 : 1,
      ] as const;
      const settings = layers.map(([properties, group, extent]) => {
        const isOuter = cell[axis][end] === extent[axis][end];
        return properties[`${group}.${isOuter ? side : axis === 'rows' ? 'insideH' : 'insideV'}`];
      });
      const from = settings.findLastIndex(Boolean);
      return {
        setting: settings[from],
        rank: from === layers.length - 1 ? 2 : from > 1 && settings[from]?.val !== 'nil' ? 1 : 0,
      };
    });
  }

  /** The parts of the style (first row, band and so on) that apply to a cell, from the weakest to the strongest. */
  private partsAt(cell: Extent): [name: string, Formatting, Extent][] {
    const { whole, properties } = this;
    const [top, left] = [
      this.has('firstRow') && cell.rows[0] === 0,
      this.has('firstColumn') && cell.columns[0] === 0,
    ];
    const bottom = this.has('lastRow') && cell.rows[1] === whole.rows[1];
    const right = this.has('lastColumn') && cell.columns[1] === whole.columns[1];
    const bandAt = (index: number, size: XmlAttributes | undefined): number =>
      (Math.floor(index / Math.max(1, numberOf(size?.val, 1))) % 2) + 1;
    const [row, column] = [
      { ...whole, rows: cell.rows },
      { ...whole, columns: cell.columns },
    ];
    const across = bandAt(cell.rows[0] - Number(this.has('firstRow')), properties.tblStyleRowBandSize);
    const down = bandAt(cell.columns[0] - Number(this.has('firstColumn')), properties.tblStyleColBandSize);
    const candidates: [boolean, string, Extent][] = [
      [true, 'wholeTable', whole],
      [!this.has('noVBand') && !left && !right, `band${down}Vert`, column],
      [!this.has('noHBand') && !top && !bottom, `band${across}Horz`, row],
      [left, 'firstCol', column],
      [right, 'lastCol', column],
      [top, 'firstRow', row],
      [bottom, 'lastRow', row],
      [top && left, 'nwCell', cell],
      [top && right, 'neCell', cell],
      [bottom && left, 'swCell', cell],
      [bottom && right, 'seCell', cell],
    ];
    return candidates.flatMap(([applies, name, extent]) => {
      const part = applies ? this.style.parts.get(name) : undefined;
      return part ? [[name, part, extent] as [string, Formatting, Extent]] : [];
    });
  }
}
