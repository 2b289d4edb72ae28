/** Divides a width among tracks, as CSS grid calls them: a table's columns, or boxes side by side. */

import { toPoints, type Length } from '../model/units.js';
import type { Extent } from './fit.js';

/** A fixed length, a percentage, a share of the rest (`*`), or the width of the content (`auto`). */
export type Track = Length | 'auto';

/** In points: the room that `auto` tracks leave for each `*` track beside them. */
const LEAST_SHARE = 72;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Widths for columns or boxes side by side. Fixed ones come first, `auto` ones take what their content needs,
 * and shares divide the rest. With `fill`, they add up to `available` even when there is no share.
 */
export function solveTracks(
  tracks: readonly Track[],
  available: number,
  fill: boolean,
  fontSize: number,
  content: (extent: Extent) => readonly number[],
): number[] {
  const shares = tracks.map((track) => (track !== 'auto' && track.unit === '*' ? track.value : 0));
  const widths = tracks.map((track) =>
    track === 'auto' || track.unit === '*' ? 0 : toPoints(track, available, fontSize),
  );
  const onlyAuto = (values: readonly number[]): number[] =>
    tracks.map((track, index) => (track === 'auto' ? (values[index] ?? 0) : 0));
  let free = available - sum(widths);

  if (tracks.includes('auto')) {
    const room = Math.max(0, free - Math.min(free / 2, LEAST_SHARE * shares.filter(Boolean).length));
    let chosen = onlyAuto(content('max'));
    if (sum(chosen) > room) {
      const [widest, narrowest] = [chosen, onlyAuto(content('min'))];
      const give = (room - sum(narrowest)) / (sum(widest) - sum(narrowest));
      chosen =
        sum(narrowest) < room
          ? widest.map((most, index) => narrowest[index]! + (most - narrowest[index]!) * give)
          : capped(narrowest, room);
    }
    chosen.forEach((width, index) => (widths[index]! += width));
    free -= sum(chosen);
  }
  const weights =
    sum(shares) > 0 ? shares : !fill ? [] : sum(onlyAuto(widths)) > 0 ? onlyAuto(widths) : [...widths];
  if (free > 0 && sum(weights) > 0)
    weights.forEach((weight, index) => (widths[index]! += (free * weight) / sum(weights)));
  return widths;
}

/** Narrows the widest until all fit, so that a long address breaks and a short amount does not. */
function capped(widths: readonly number[], room: number): number[] {
  const ascending = widths.toSorted((a, b) => a - b);
  let left = room;
  for (const [index, width] of ascending.entries()) {
    const cap = left / (ascending.length - index);
    if (width > cap) return widths.map((each) => Math.min(each, cap));
    left -= width;
  }
  return [...widths];
}
