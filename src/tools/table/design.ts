/** Chooses the orientation, the font size and the column widths with which a table fits its pages. */

import type { ColumnStats, Measure } from './columns.js';

export interface Paper {
  readonly width: number;
  readonly height: number;
}

/** Lengths are points. */
export interface Design extends Paper {
  readonly fontSize: number;
  readonly widths: readonly number[];
  /** Extra space before text that follows a number, which would otherwise crowd it. */
  readonly indents: readonly number[];
  /** The paper had to be made wider than asked. */
  readonly widened: boolean;
}

export const MARGIN = 36;
/** On each side of a cell, in ems. */
export const PADDING = 0.55;
const WIDEST_PAGE = 14_400;
/** Widths in ems. A longer word, such as a URL, is broken. */
const LONGEST_WORD = 16;
const NARROWEST_PROSE = 8;
const WIDEST_PROSE = 26;
const MOST_SPARE = 5;
/** Covers rounding, and the bolder type of a heading. */
const SLACK = 0.1;
const HEADING_FACTOR = 1.07;

/**
 * The layouts to try, in order: portrait first, then landscape before the text gets small. Only `tight` ones wrap
 * ordinary values.
 */
const SETTINGS = [
  { turned: false, fontSize: 9.5, tight: false },
  { turned: false, fontSize: 8.5, tight: false },
  { turned: true, fontSize: 9, tight: false },
  { turned: true, fontSize: 8, tight: false },
  { turned: true, fontSize: 8, tight: true },
  { turned: true, fontSize: 7, tight: true },
  { turned: true, fontSize: 6, tight: true },
];

/** A column's widths in ems: `least` is its minimum, at `usual` most values take one line, and at `full` all do. */
interface ColumnWidths {
  readonly least: number;
  readonly usual: number;
  readonly full: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function widthsOf(column: ColumnStats, measure: Measure): ColumnWidths {
  const heading = column.names.at(-1)!;
  const headingWord = HEADING_FACTOR * Math.max(...heading.split(' ').map(measure));
  const content = column.isNumeric
    ? Math.min(column.widestWord, 3 * LONGEST_WORD)
    : Math.max(
        Math.min(column.widestWord, LONGEST_WORD),
        Math.min(column.widest, NARROWEST_PROSE, 1.5 * column.meanWidth),
      );
  const least = Math.max(
    content,
    Math.min(headingWord, LONGEST_WORD),
    Math.min(column.meanWidth / 8, WIDEST_PROSE),
  );
  const usual = Math.max(least, Math.min(column.widest, 1.5 * column.meanWidth, WIDEST_PROSE));
  const full = Math.max(usual, Math.min(column.widest, 4 * WIDEST_PROSE), HEADING_FACTOR * measure(heading));
  const around = 2 * PADDING + SLACK;
  return { least: least + around, usual: usual + around, full: full + around };
}

/**
 * Grows all columns towards their usual width, then their full one, and then a little beyond, until `room` is used
 * up.
 */
function distribute(needs: readonly ColumnWidths[], room: number): number[] {
  let widths = needs.map(({ least }) => least);
  const stages = [
    needs.map(({ usual }) => usual),
    needs.map(({ full }) => full),
    needs.map(({ full }) => full + MOST_SPARE),
  ];
  for (const wanted of stages) {
    if (sum(wanted) > room) {
      const share = (room - sum(widths)) / (sum(wanted) - sum(widths));
      return widths.map((width, index) => width + share * (wanted[index]! - width));
    }
    widths = wanted;
  }
  return widths;
}

/** The first layout in which the table fits, or else a widened page. Undefined if no page is wide enough. */
export function designTable(
  columns: readonly ColumnStats[],
  paper: Paper,
  measure: Measure,
): Design | undefined {
  const needs = columns.map((column) => widthsOf(column, measure));
  const turnedPaper = {
    width: Math.max(paper.width, paper.height),
    height: Math.min(paper.width, paper.height),
  };
  const design = (page: Paper, fontSize: number, widened: boolean): Design => {
    const widths = distribute(needs, (page.width - 2 * MARGIN) / fontSize).map(
      (ems) => Math.floor(ems * fontSize * 100) / 100,
    );
    const indents = columns.map(({ isNumeric }, index) => {
      const spare = Math.max(0, widths[index]! - needs[index]!.full * fontSize);
      return !isNumeric && columns[index - 1]?.isNumeric ? Math.min(spare, fontSize) : 0;
    });
    return { ...page, fontSize, widths, indents, widened };
  };
  for (const { turned, fontSize, tight } of SETTINGS) {
    const page = turned ? turnedPaper : paper;
    const needed = sum(needs.map(({ least, usual }) => (tight ? least : usual)));
    if (needed * fontSize <= page.width - 2 * MARGIN) return design(page, fontSize, false);
  }
  const { fontSize } = SETTINGS.at(-1)!;
  const width = Math.ceil(sum(needs.map(({ least }) => least)) * fontSize + 2 * MARGIN);
  return width <= WIDEST_PAGE ? design({ ...turnedPaper, width }, fontSize, true) : undefined;
}
