/** Lays out a page's body in the columns of its section, and balances them where the section ends. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Section } from '../../model/nodes.js';
import { ROOT_STYLE, type Style } from '../../model/style.js';
import { formatPoints, type LayoutContext } from '../context.js';
import { fitted, NOTHING, type Fit, type Place, type Resume } from '../fit.js';
import { layoutFlow } from '../flow.js';
import type { PageRun } from './page-runs.js';

/** Balancing stops when the columns are this close to their least height. */
const CLOSE_ENOUGH = 0.5;

/** The resolved style of a section. */
export function styleOf({ inherits, declared }: Section): Style {
  return declared.resolve(inherits.resolve(ROOT_STYLE, 0), 0);
}

/** Fills the columns of a section on one page. */
export function layoutColumns(
  context: LayoutContext,
  { section, children }: PageRun,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const { canvas } = context;
  const { columnCount: count, columnGap: gap } = section;
  const flow = { children, style: styleOf(section) };
  context.firstColumn = place.top;
  if (count === 1) return layoutFlow(context, flow, place, resume);

  const shares = section.columnWidths ?? new Array<number>(count).fill(1);
  const sharesBefore = (column: number): number =>
    shares.slice(0, column).reduce((sum, share) => sum + share, 0);
  const unit = (place.width - gap * (count - 1)) / sharesBefore(count);
  if (unit * Math.min(...shares) < flow.style.fontSize) {
    throw new FanfoldError(
      'no-room',
      `${count} columns with gaps of ${formatPoints(gap)} leave no room in a width of ${formatPoints(place.width)}.`,
      { location: section.location },
    );
  }
  const fill = (bottom: number, must: boolean): Fit => {
    let [rest, lowest] = [resume, place.y];
    for (let column = 0; ; column++) {
      const [width, start] = [unit * shares[column]!, unit * sharesBefore(column) + gap * column];
      const x = place.x + (flow.style.direction === 'ltr' ? start : place.width - start - width);
      context.firstColumn = place.top && column === 0;
      const fit = layoutFlow(
        context,
        flow,
        { x, y: place.y, width, bottom, top: place.top || column > 0, must },
        rest,
      );
      if (!fit.placed) return column === 0 ? fit : fitted(lowest, rest, fit.forced);
      [rest, lowest] = [fit.rest, Math.max(lowest, fit.y)];
      if (!rest || column === count - 1 || (fit.forced !== 'auto' && fit.forced !== 'column'))
        return fitted(lowest, rest, fit.forced);
    }
  };

  const start = canvas.checkpoint();
  const full = fill(place.bottom, place.must);
  if (!full.placed) return { ...NOTHING, forced: full.forced };
  if (full.rest || section.columnFill === 'auto') return full;
  const unbalanced = canvas.cut(start);
  const holdsAll = (bottom: number): boolean =>
    canvas.trial(() => ((fit) => fit.placed && !fit.rest)(fill(bottom, false)));
  let [tooLow, enough] = [place.y, Math.min(place.bottom, full.y)];
  if (!holdsAll(enough)) {
    canvas.paste(unbalanced);
    return full;
  }
  while (enough - tooLow > CLOSE_ENOUGH) {
    const middle = (tooLow + enough) / 2;
    if (holdsAll(middle)) enough = middle;
    else tooLow = middle;
  }
  return fill(enough, false);
}
