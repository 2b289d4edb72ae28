import type { BreakKind } from '../model/style.js';

/** The space offered to a block: from `y` down to `bottom`. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly bottom: number;
  /** Nothing stands above it in this column, so a break before it would gain nothing. */
  readonly top: boolean;
  /** Something must be placed, whatever rule has to give way. */
  readonly must: boolean;
}

/** Where a block goes on. Tokens never change, so a step can be run again from the same one. */
export interface Resume {
  /** Lets go of the content before this point, once its page is finished. */
  release(): void;
}

export interface Fit {
  /** False when nothing fits. The canvas is then as it was. */
  readonly placed: boolean;
  readonly y: number;
  readonly rest: Resume | undefined;
  /** A break that the template asks for here. */
  readonly forced: BreakKind;
  /** It ends with something that is to stay with what follows. */
  readonly keep: boolean;
}

export const NOTHING: Fit = { placed: false, y: 0, rest: undefined, forced: 'auto', keep: false };

export function fitted(y: number, rest?: Resume, forced: BreakKind = 'auto', keep = false): Fit {
  return { placed: true, y, rest, forced, keep };
}

export function unbounded(x: number, y: number, width: number): Place {
  return { x, y, width, bottom: Infinity, top: true, must: true };
}

export type Extent = 'min' | 'max';
