/** Lays out bulleted and numbered lists: a flow of items, each indented beside its marker. */

import { ANONYMOUS } from '../model/cascade.js';
import type { List, Paragraph } from '../model/nodes.js';
import { applyNumbering } from '../model/numbering.js';
import type { Style } from '../model/style.js';
import type { LayoutContext } from './context.js';
import { unbounded, type Fit, type Place, type Resume } from './fit.js';
import { layoutFlow, type Flow } from './flow.js';
import { layoutParagraph, measureParagraph } from './inline/index.js';

const BULLETS = ['•', '◦', '▪'];
/** In ems: the least indent of the items, and the space after a marker. */
const [INDENT, GAP] = [1.4, 0.5];
/** The markers of this many items decide the indent. */
const LOOK_AHEAD = 100;

const markerStyles = new WeakMap<Style, Style>();

function markerStyleOf(style: Style): Style {
  let marker = markerStyles.get(style);
  if (!marker)
    markerStyles.set(
      style,
      (marker = {
        ...style,
        textAlign: 'start',
        textIndent: 0,
        textDecoration: undefined,
        whiteSpace: 'nowrap',
      }),
    );
  return marker;
}

/** An estimate of the indent, for measuring a list without laying it out. */
export function listIndent(style: Style): number {
  return (INDENT + GAP) * style.fontSize;
}

export function layoutList(
  context: LayoutContext,
  list: List,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const { canvas, tagger, listCounters: outer } = context;
  const pattern = style.numbering === 'none' ? undefined : style.numbering;
  // A bulleted list has 0 among the counters, and so no part in a number such as 2.3.
  const numberOf = (index: number): { full: string; bare: string } =>
    pattern
      ? applyNumbering(pattern, [...outer.filter(Boolean), list.start + index], style.locale)
      : { full: list.marker ?? BULLETS[outer.length % BULLETS.length]!, bare: '' };
  const markerOf = (index: number): Paragraph => ({
    ...context.originOf(list),
    kind: 'paragraph',
    declared: ANONYMOUS,
    id: undefined,
    content: [numberOf(index).full],
    title: undefined,
  });
  const widthOf = (index: number, item: Style): number =>
    measureParagraph(context, markerOf(index), markerStyleOf(item), 'max') + GAP * style.fontSize;

  let indent =
    resume instanceof ListResume ? resume.indent : Math.max(INDENT * style.fontSize, widthOf(0, style));
  for (let index = 1; !resume && pattern && index < LOOK_AHEAD && list.children.at(index); index++)
    indent = Math.max(indent, widthOf(index, style));

  const placeChild: Flow['placeChild'] = (index, item, itemStyle, offered, inner) => {
    const own = Math.min(
      offered.width / 2,
      index < LOOK_AHEAD && itemStyle.fontSize <= style.fontSize
        ? indent
        : Math.max(indent, widthOf(index, itemStyle)),
    );
    const ltr = style.direction === 'ltr';
    const start = canvas.checkpoint();
    const itemTags = tagger?.listPart(context, 'LI', item, inner);
    const markerTags = inner ? undefined : tagger?.listPart(context, 'Lbl', item, inner);
    const marker = inner
      ? undefined
      : layoutParagraph(
          context,
          markerOf(index),
          markerStyleOf(itemStyle),
          unbounded(ltr ? offered.x : offered.x + offered.width - own, offered.y, own),
          undefined,
        );
    markerTags?.close();
    const afterMarker = canvas.checkpoint();
    if (!inner && 'id' in item && pattern) {
      const { full, bare } = numberOf(index);
      context.anchor(item.id, offered.y, {
        kind: '',
        level: 0,
        listed: false,
        number: bare,
        label: full,
        prefix: '',
        text: '',
        bookmark: undefined,
      });
    }
    context.listCounters = [...outer, pattern ? list.start + index : 0];
    const bodyTags = tagger?.listPart(context, 'LBody', item, inner);
    const fit = context.blocks.place(
      context,
      item,
      itemStyle,
      { ...offered, x: offered.x + (ltr ? own : 0), width: offered.width - own },
      inner,
    );
    context.listCounters = outer;
    if (!fit.placed || (marker && marker.y > Math.max(fit.y, offered.bottom) && !offered.must)) {
      canvas.rollBack(start);
      return { ...fit, placed: false, rest: undefined };
    }
    bodyTags?.close(fit);
    itemTags?.close(fit);
    if (!marker) return fit;
    // The marker sits on the baseline of the item's first line.
    const [first, mark] = [canvas.firstBaseline(afterMarker), canvas.firstBaseline(start, afterMarker)];
    if (first && mark && first - mark < 2 * style.fontSize) canvas.moveDown(first - mark, start, afterMarker);
    return { ...fit, y: Math.max(fit.y, Math.min(marker.y, offered.bottom)) };
  };
  const tags = tagger?.list(
    context,
    list,
    style,
    pattern ? applyNumbering(pattern, [...outer.filter(Boolean), 1]).bare : numberOf(0).full,
    resume,
  );
  const fit = layoutFlow(
    context,
    { children: list.children, style, placeChild },
    place,
    (resume as ListResume | undefined)?.flow,
  );
  tags?.close(fit);
  return fit.rest ? { ...fit, rest: new ListResume(indent, fit.rest) } : fit;
}

/** Keeps the indent, so that it is the same on every page of the list. */
class ListResume implements Resume {
  constructor(
    readonly indent: number,
    readonly flow: Resume,
  ) {}

  release(): void {
    this.flow.release();
  }
}
