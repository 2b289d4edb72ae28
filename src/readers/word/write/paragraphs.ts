/** Writes a Word paragraph as a `<p>` or `<heading>`, with its spacing, borders, tab stops and named style. */

import { PLAIN, type Paragraph } from '../model.js';
import { isOn, layered, lengthOf, numberOf, type Properties } from '../read/properties.js';
import type { BlockArea, MarkupContext } from './context.js';
import { piecesOf, sharedTextStyle, writePieces } from './inlines.js';
import {
  element,
  isElement,
  points,
  type Attributes,
  type MarkupElement,
  type MarkupNode,
} from './markup.js';
import { changed, merged } from './named-styles.js';
import { blocksBeside } from './shapes.js';
import {
  borderLineOf,
  boxAttributes,
  indentsOf,
  inheritable,
  lineAttributes,
  NO_BOX,
  shadeOf,
  spacingOf,
  tabStopsOf,
} from './style-attributes.js';

/** A paragraph's place among the others, which decides the space and the borders between them. */
export interface Neighbours {
  readonly before: Paragraph | undefined;
  readonly after: Paragraph | undefined;
  /** The paragraph is all that a region repeats, and so follows itself. */
  readonly repeats: boolean;
  readonly startsPage: boolean;
  /** The paragraph is the first of its blocks, such as the first of a header. */
  readonly first: boolean;
}

/** A `<heading>` has defaults of its own for these, which must be overridden. '' differs from every value. */
const OF_HEADINGS = {
  'font-weight': 'bold',
  'keep-with-next': 'true',
  'font-size': '',
  'line-height': '',
  'margin-top': '',
  'margin-bottom': '',
};
const DEFAULT_TAB = 36;
const NUMBER_ROOM = 30;
const FRAME = /^(border-|margin-(left|right))/;

/**
 * A paragraph's margins and borders, given its neighbours. Word sets no space between paragraphs of one style if
 * they ask for that, and draws one border around those with equal borders.
 */
function boxAmong(
  context: MarkupContext,
  own: Properties,
  { before, after, repeats, startsPage }: Neighbours,
  area: BlockArea,
): Attributes {
  const { styles, addsSpacing } = context.source;
  const box = boxAttributes(own);
  const [above, below] = [before, after].map(
    (other) => other && styles.paragraph(other.mark.properties, area.table),
  );
  const styleOf = (paragraph: Properties): unknown => styles.style('paragraph', paragraph.pStyle?.val);
  const spaceOf = (paragraph: Properties, side: 'before' | 'after', other: Properties | undefined): number =>
    other && isOn(paragraph.contextualSpacing) && styleOf(other) === styleOf(paragraph)
      ? 0
      : spacingOf(paragraph, side);
  const between = (upper: Properties, lower: Properties): number => {
    const [one, other] = [spaceOf(upper, 'after', lower), spaceOf(lower, 'before', upper)];
    return addsSpacing ? one + other : Math.max(one, other);
  };
  const isFramed = Object.keys(changed(box, NO_BOX)).some((name) => /^(border|background)/.test(name));
  const joins = (other: Properties | undefined): other is Properties =>
    isFramed &&
    other !== undefined &&
    (box.background === 'none') === (shadeOf(other.shd) === undefined) &&
    Object.keys(changed(boxAttributes(other), box)).every((name) => !FRAME.test(name));

  box['margin-top'] = points(above && addsSpacing ? between(above, own) : spaceOf(own, 'before', above));
  box['margin-bottom'] = points(spaceOf(own, 'after', below));
  if (repeats && isOn(own.contextualSpacing) && box['margin-bottom'] !== '0')
    box['margin-bottom'] = `{{#if @last}}${box['margin-bottom']}{{else}}0{{/if}}`;
  if (joins(above)) Object.assign(box, { 'margin-top': '0', 'padding-top': '0', 'border-top': 'none' });
  if (joins(below)) {
    const line = borderLineOf(own['pBdr.between']);
    const gap = points(between(own, below) + (line?.space ?? 0));
    Object.assign(box, {
      'margin-bottom': '0',
      'padding-bottom': gap,
      'border-bottom': line?.value ?? 'none',
    });
  }
  // A margin goes away after a page break, and Word's space does not.
  if (startsPage && !isFramed && box['margin-top'] !== '0')
    Object.assign(box, { 'padding-top': box['margin-top'], 'margin-top': '0' });
  return box;
}

/** Word measures tab stops from the margin, and we from the indent. It also lets text reach a stop in the right margin. */
function tabAttributes(
  context: MarkupContext,
  own: Properties,
  tabs: number,
  area: BlockArea,
  box: Attributes,
): Attributes {
  const { start, end, first } = indentsOf(own);
  const step = Math.max(1, lengthOf(context.source.settings.defaultTabStop?.val) || DEFAULT_TAB);
  const written = tabStopsOf(own, area.width).filter(({ position }) => position > start + 0.1);
  const hanging =
    first < 0 && !written.some(({ position }) => Math.abs(position - start + first) < 0.1)
      ? [{ position: start - first, align: 'left', leader: undefined }]
      : [];
  const all = [...hanging, ...written].sort((one, other) => one.position - other.position);
  const edge = area.width - end;
  const limit = area.nested ? area.width : area.width + area.page.margin.right - 10;
  const reach = Math.min(limit, all.slice(0, tabs).findLast(({ align }) => align === 'right')?.position ?? 0);
  const isWidened = reach > edge + 0.01 && box['border-right'] === 'none' && !isOn(own.bidi);
  const stops = all.map(({ position, align, leader }) => {
    const at = align === 'right' ? Math.min(position, isWidened ? reach : edge) : position;
    return [points(Math.max(0, at - start)), align !== 'left' && align, leader].filter(Boolean).join(' ');
  });
  const next = (Math.floor(Math.max(start, all.at(-1)?.position ?? start) / step + 0.001) + 1) * step;
  if ((step !== DEFAULT_TAB || start % step !== 0) && next < area.width)
    stops.push(`${points(next - start)} every ${points(step)}`);
  return {
    ...(stops.length > 0 && { 'tab-stops': stops.join(', ') }),
    ...(isWidened && { 'margin-right': points(area.width - reach) }),
  };
}

/** A number that ends where the first line would start gets a tab stop there, and room before it. */
function withRoomForNumber(own: Properties): Properties {
  const first = indentsOf(own).first;
  const position = lengthOf(own.ind?.left) + first;
  const stop = { val: 'right', pos: `${position}pt` };
  return layered(own, { ind: { hanging: `${NUMBER_ROOM - Math.min(0, first)}pt` }, 'tabs.number': stop });
}

/** A paragraph, after the floats that are anchored in it. */
export function writeParagraph(
  context: MarkupContext,
  paragraph: Paragraph,
  neighbours: Neighbours,
  outer: BlockArea,
): MarkupNode[] {
  const { styles } = context.source;
  const { items, mark } = paragraph;
  const written = styles.paragraph(mark.properties, outer.table);
  const own =
    styles.levelOf(mark.properties)?.alignsRight && !mark.continues ? withRoomForNumber(written) : written;
  const area = { ...outer, behind: shadeOf(own.shd) ?? outer.behind };
  const beside = blocksBeside(context, paragraph, own, neighbours.first, outer);
  const pieces = piecesOf(context, items, mark, area);
  const anchor = pieces.findIndex(({ id }) => id !== undefined);
  const id = anchor < 0 ? undefined : pieces.splice(anchor, 1)[0]!.id;
  const text = pieces.map((piece) => piece.text).join('');
  const ofMark = styles.run(mark.properties, mark.run, area.table);
  const standsAside = items.some((item) => item.kind === 'drawing' && !item.anchor);
  if (pieces.length === 0 && (isOn(ofMark.vanish) || standsAside)) return beside;
  context.checkSettings(own, mark.location);
  if (Object.values(own).some((setting) => setting?.val === 'bar' && setting.pos))
    context.warn('The line of a bar tab is left out.', mark.location);

  const textStyleOf = (run: Properties): Attributes => context.textStyle(run, area);
  const shared = sharedTextStyle(
    pieces,
    textStyleOf(styles.run(mark.properties, PLAIN, area.table)),
    textStyleOf(ofMark),
  );
  const box = boxAmong(context, own, neighbours, area);
  const tabs = text.split('\t').length - 1;
  const wanted = merged(
    shared,
    lineAttributes(own, context.hyphenates),
    box,
    tabs > 0 && tabAttributes(context, own, tabs, area, box),
    /(^|[ \n]) +[^ \n]/.test(text) && { 'white-space': 'pre-wrap' },
  );
  // The paragraph mark shows where a line ends in a break, and is all that a line of spaces has.
  const content = writePieces(context, pieces, shared);
  if (
    text.endsWith('\n') ||
    (text.trim() === '' &&
      tabs === 0 &&
      !text.includes('\n') &&
      pieces.some(({ nodes }) => nodes.some(isElement)))
  )
    content.push(element('br'));

  const level = numberOf(own.outlineLvl?.val, 9) + 1;
  const isHeading = level >= 1 && level <= 6 && area.part === 'body' && !area.nested && text.trim() !== '';
  const defaults = merged(context.base, NO_BOX, isHeading && OF_HEADINGS);
  const style = styles.style('paragraph', own.pStyle?.val);
  const [name, ofClass] = context.classes.of(`paragraph ${style.name}`, style.name, () => {
    const bare = { pStyle: own.pStyle ?? {} };
    const pure = styles.paragraph(bare);
    const textStyle = {
      ...inheritable(context.textStyle(styles.run(bare, PLAIN))),
      ...lineAttributes(pure, context.hyphenates),
      ...boxAttributes(pure),
    };
    return changed(textStyle, { ...context.base, ...NO_BOX, ...(pure.outlineLvl && OF_HEADINGS) });
  });
  // A cell's text may stand in it directly, so it does without a class that it would only have to undo.
  const [withClass, without] = [changed(wanted, merged(defaults, ofClass)), changed(wanted, defaults)];
  const isBare =
    !name ||
    (area.nested === 'cell' && !Object.keys(without).some((key) => key in NO_BOX)) ||
    Object.keys(without).length < Object.keys(withClass).length;
  const attributes = {
    id,
    level: isHeading && level > 1 && String(Math.round(level)),
    ...(isBare ? without : { class: name, ...withClass }),
  };
  const result: MarkupElement = {
    ...element(isHeading ? 'heading' : 'p', attributes, content, mark.location),
    inline: true,
  };
  return [...beside, result];
}
