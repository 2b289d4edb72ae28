/** `text-fit="shrink"`: searches for the largest text size at which content fits its box. */

import { Declarations, type Properties } from '../model/cascade.js';
import type { Style } from '../model/style.js';
import { EPSILON } from '../model/units.js';
import type { LayoutContext } from './context.js';
import type { Fit } from './fit.js';

const STEP = 0.025;
/** Smaller than this, text is no use to its reader. */
const SMALLEST = 0.3;

const SCALES = Array.from(
  { length: Math.round((1 - SMALLEST) / STEP) + 1 },
  (_, step) => new Declarations({ textScale: 1 - step * STEP } satisfies Properties),
);
const scaledStyles = new WeakMap<Style, Style[]>();

function scaled(style: Style, step: number): Style {
  if (step === 0) return style;
  let styles = scaledStyles.get(style);
  if (!styles) scaledStyles.set(style, (styles = []));
  const { fontSize, textScale } = SCALES[step]!.resolve(style, 0);
  return (styles[step] ??= { ...style, fontSize, textScale });
}

/** The style with the largest text at which `layout` ends above `bottom`, with no word broken and nothing sticking out. */
export function shrinkToFit(
  context: LayoutContext,
  style: Style,
  bottom: number,
  layout: (style: Style) => Fit,
): Style {
  const { canvas } = context;
  const fits = (step: number): boolean =>
    canvas.trial(() => {
      const first = canvas.marks.length;
      context.brokeWord = false;
      const { y } = layout(scaled(style, step));
      const overflows = canvas.marks
        .slice(first)
        .some((mark) => mark.kind === 'warning' && mark.code === 'overflow');
      return y <= bottom + EPSILON && !context.brokeWord && !overflows;
    });
  if (fits(0)) return style;
  let [tooLarge, smallEnough] = [0, SCALES.length - 1];
  while (smallEnough - tooLarge > 1) {
    const middle = (tooLarge + smallEnough) >> 1;
    if (fits(middle)) smallEnough = middle;
    else tooLarge = middle;
  }
  return scaled(style, smallEnough);
}
