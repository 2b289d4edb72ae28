/** What the user can ask of a stamp, and where on the page each position lies. */

import type { SourcePage } from '../../readers/pdf/source.js';

/** From the edges of the page: 10 mm. */
export const MARGIN = 28.35;

export interface Stamp {
  /** With {{page}} and {{pages}}. */
  readonly text?: string | undefined;
  readonly pdf?: SourcePage | undefined;
  /** `center`, `top`, `bottom-right` and so on. */
  readonly position?: string | undefined;
  readonly opacity?: number | undefined;
  readonly behind?: boolean | undefined;
  readonly color?: string | undefined;
  readonly fontFamily?: string | undefined;
  readonly fontSize?: number | undefined;
  readonly rotate?: number | undefined;
}

/** The shares of the free width and height that lie to the left of a stamp, and above it. */
export function sharesOf(position = 'center'): [number, number] {
  const share = (near: string, far: string): number =>
    position.includes(near) ? 0 : position.includes(far) ? 1 : 0.5;
  return [share('left', 'right'), share('top', 'bottom')];
}
