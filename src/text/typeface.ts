/** The interfaces that every kind of font implements, and the choice of a family's face by weight and slope. */

import type { Face, Glyph } from '../model/font.js';

export interface ShapingOptions {
  readonly rtl: boolean;
  /** An ISO 15924 tag, or undefined to take it from the text. */
  readonly script: string | undefined;
  readonly lang: string;
  /** OpenType features in HarfBuzz's notation: `tnum`, `-liga`. */
  readonly features: readonly string[];
}

/** A face that can shape text. */
export interface Typeface extends Face {
  has(codePoint: number): boolean;
  /** Shapes `text` from `start` to `end`, in visual order. What lies around that part decides how it joins. */
  shape(text: string, start: number, end: number, options: ShapingOptions): Glyph[];
}

/** One face of a family, which may not be loaded yet. */
export interface FamilyMember {
  /** The weights that it covers; they differ for a variable font. */
  readonly weights: readonly [number, number];
  readonly italic: boolean;
  /** May throw a `Pending`. */
  open(weight: number): Typeface;
}

/** The nearest weight that a member has. */
export function weightWithin({ weights }: FamilyMember, weight: number): number {
  return Math.min(weights[1], Math.max(weights[0], weight));
}

/** How badly a member fits, ordered as in CSS Fonts 4, 5.2: slope first, then the nearer weight on the wanted side. */
export function matchCost(member: FamilyMember, weight: number, italic: boolean): number {
  const offered = weightWithin(member, weight);
  const medium = weight >= 400 && offered >= weight && offered <= 500;
  const wantedSide = weight > 500 ? offered >= weight : offered <= weight;
  return (
    (member.italic === italic ? 0 : 10_000) +
    (medium ? 0 : wantedSide ? 1000 : 2000) +
    Math.abs(offered - weight)
  );
}

export function bestMember<T extends FamilyMember>(
  members: readonly T[],
  weight: number,
  italic: boolean,
): T {
  return members.reduce((best, next) =>
    matchCost(next, weight, italic) < matchCost(best, weight, italic) ? next : best,
  );
}

/** Characters that need no glyph: joiners, direction marks, variation selectors. */
export const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
/** Spaces that a font may lack; its ordinary space stands in for them. */
export const SPACE = /\p{Zs}/u;
