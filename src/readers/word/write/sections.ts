/** Writes a Word section as a `<section>`, with its page size, margins, columns, headers and footers. */

import { PAPER_SIZES } from '../../../model/units.js';
import { isBlankLine, type Block } from '../model.js';
import { clamp, isOn, isTrue, lengthOf, numberOf, type Properties } from '../read/properties.js';
import type { Section } from '../structure/sections.js';
import type { BlockArea, MarkupContext, Page } from './context.js';
import { element, isElement, points, type MarkupElement } from './markup.js';
import { bySide, changed, shorthand } from './named-styles.js';
import { numberStyleOf } from './numbering.js';
import { borderLineOf, NO_BOX, SIDES, spacingOf } from './style-attributes.js';

/** A header or footer, on the pages that `on` names. */
export interface HeaderFooter {
  readonly name: 'header' | 'footer';
  readonly on: string | undefined;
  readonly blocks: readonly Block[];
  readonly pageNumbering: string | undefined;
}

const STARTS = new Map(
  Object.entries({ continuous: 'continuous', nextColumn: 'continuous', oddPage: 'odd-page' }),
);

function pageOf({ pgSz = {}, pgMar = {} }: Properties, { gutterAtTop }: Properties): Page {
  const [top, right, bottom, left] = SIDES.map((side) => Math.abs(lengthOf(pgMar[side], 72))) as [
    number,
    number,
    number,
    number,
  ];
  const gutter = Math.max(0, lengthOf(pgMar.gutter));
  return {
    width: clamp(3, lengthOf(pgSz.w, 612), 14_400),
    height: clamp(3, lengthOf(pgSz.h, 792), 14_400),
    margin: isOn(gutterAtTop)
      ? { top: top + gutter, right, bottom, left }
      : { top, right, bottom, left: left + gutter },
    headerDistance: Math.max(0, lengthOf(pgMar.header, 36)),
  };
}

function sizeOf({ width, height }: Page): string {
  const isNear = (one: number, other: number): boolean => Math.abs(one - other) < 0.3;
  for (const [name, paper] of Object.entries(PAPER_SIZES)) {
    if (isNear(paper.width, width) && isNear(paper.height, height)) return name;
    if (isNear(paper.width, height) && isNear(paper.height, width)) return `${name} landscape`;
  }
  return `${points(width)} ${points(height)}`;
}

function pageBorder(properties: Properties, { width, height, margin }: Page): MarkupElement[] {
  const lines = SIDES.map((side) => borderLineOf(properties[`pgBorders.${side}`]));
  if (!lines.some(Boolean)) return [];
  const { offsetFrom, display } = properties.pgBorders!;
  const [top, right, bottom, left] = lines.map((line, index) =>
    offsetFrom === 'page'
      ? (line?.space ?? 0)
      : Math.max(0, margin[SIDES[index]!] - (line ? line.space + line.width : 0)),
  ) as [number, number, number, number];
  const on = display === 'firstPage' ? 'first' : display === 'notFirstPage' && 'not-first';
  const box = {
    x: left,
    y: top,
    width: Math.max(0, width - left - right),
    height: Math.max(0, height - top - bottom),
    on,
  };
  return [
    element('area', {
      ...box,
      ...changed(
        bySide(
          'border',
          lines.map((line) => line?.value ?? 'none'),
        ),
        NO_BOX,
      ),
    }),
  ];
}

export const isContinuous = (section: Section | undefined): boolean =>
  STARTS.get(section?.start ?? '') === 'continuous';

/** A spacer for the space after a section's last paragraph, which balanced columns would drop. */
function spaceBelow(context: MarkupContext, { properties, blocks }: Section): MarkupElement[] {
  const last = blocks.at(-1);
  const isOwed = numberOf(properties.cols?.num, 1) > 1 && last?.kind === 'paragraph';
  const height = isOwed ? spacingOf(context.source.styles.paragraph(last.mark.properties), 'after') : 0;
  return height > 0 ? [element('box', { height })] : [];
}

/** Without `headersAndFooters`, a continuous section keeps those of the section before. */
export function writeSection(
  context: MarkupContext,
  section: Section,
  headersAndFooters: readonly HeaderFooter[] | undefined,
  { before, after }: { before: Section | undefined; after: Section | undefined },
): MarkupElement {
  const { properties, blocks, end, start, resumes } = section;
  const { location } = end;
  const page = pageOf(properties, context.source.settings);
  const { cols = {}, pgNumType = {}, pgMar = {}, vAlign } = properties;
  const count = Math.round(clamp(1, numberOf(cols.num, 1), 45));
  const width = page.width - page.margin.left - page.margin.right;
  const isUneven =
    count > 1 &&
    !isTrue(cols.equalWidth ?? '1') &&
    end.columns.length === count &&
    Math.min(...end.columns) > 0;
  const widths = isUneven ? end.columns : undefined;
  const gap = Math.max(
    0,
    widths ? (width - widths.reduce((sum, own) => sum + own)) / (count - 1) : lengthOf(cols.space, 36),
  );
  context.checkSettings(properties, location);
  if (/^lines/.test(properties.docGrid?.type ?? ''))
    context.warn('Lines do not follow the document grid.', location);
  if (vAlign?.val === 'both')
    context.warn('Text that is justified down the page prints from its top.', location);
  if (count > 1 && isTrue(cols.sep)) context.warn('The line between columns is left out.', location);
  if (start === 'evenPage')
    context.warn('A section that starts on an even page starts on the next page.', location);
  if (pgNumType.fmt && !/^[1aAiI]$/.test(numberStyleOf(pgNumType.fmt) ?? ''))
    context.warn(`Page numbers in the format "${pgNumType.fmt}" print as 1, 2, 3.`, location);

  const parts = (headersAndFooters ?? []).flatMap(({ name, on, blocks: content }) => {
    if (content.length <= 1 && content.every(isBlankLine)) return [];
    // A negative margin keeps the body in its place, however tall the header is.
    const isFree = name === 'header' && lengthOf(pgMar.top) < 0;
    return element(
      name,
      { on, 'margin-bottom': isFree && -page.height },
      context.blocks(content, { page, width, part: name }),
    );
  });
  const area: BlockArea = {
    page,
    width: widths ? Math.max(...widths) : (width - gap * (count - 1)) / count,
    part: 'body',
  };
  const isOwnPage = !isContinuous(section);
  const content = context.blocks(blocks, area);
  if (isOwnPage && isElement(content[0]) && content[0].name === 'page-break') content.shift();
  const align = { center: 'middle', bottom: 'bottom' }[vAlign?.val ?? ''];
  const body =
    typeof align === 'string'
      ? [
          element(
            'box',
            { 'min-height': page.height - page.margin.top - page.margin.bottom - 1, 'vertical-align': align },
            content,
          ),
        ]
      : content;
  const numbering =
    headersAndFooters?.find(({ pageNumbering }) => pageNumbering)?.pageNumbering ??
    numberStyleOf(pgNumType.fmt);
  const first = Math.round(clamp(-1, numberOf(pgNumType.start, -1), 1e9));
  if (!isOwnPage && !resumes && first >= 0)
    context.warn('Page numbers do not restart at a continuous section.', location);
  const has = (name: string): boolean => parts.some((part) => part.name === name);
  return element(
    'section',
    {
      start: STARTS.get(start),
      size: sizeOf(page),
      margin: shorthand(SIDES.map((side) => points(page.margin[side]))),
      'header-distance': has('header') && page.headerDistance,
      'footer-distance': has('footer') && Math.max(0, lengthOf(pgMar.footer, 36)),
      ...(count > 1 && {
        'column-count': !widths && String(count),
        'column-gap': gap,
        'column-widths': widths?.map(points).join(' '),
        'column-fill': !isContinuous(after) && 'auto',
      }),
      'page-numbering': isOwnPage && /^[aAiI]$/.test(numbering ?? '') && numbering,
      'page-start':
        isOwnPage && !resumes && first >= 0 && (first !== 1 || section.number > 1) && String(first),
    },
    [
      ...parts,
      ...(headersAndFooters && isOwnPage ? pageBorder(properties, page) : []),
      ...(start === 'nextColumn' ? [element('box', { 'break-before': 'column' })] : []),
      ...(before && !isOwnPage && count === 1 ? spaceBelow(context, before) : []),
      ...body,
    ],
    location,
  );
}
