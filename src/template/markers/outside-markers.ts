/**
 * A region whose markers stand in different cells or paragraphs repeats those rows or paragraphs whole. This file
 * decides, for XML and Word alike, whether their content outside the markers deserves a warning.
 */

import { quote, type Location, type Warning } from '../../base/diagnostics.js';

/** What one paragraph or cell holds outside the markers. */
export interface OutsideContent {
  readonly text: string;
  readonly hasField: boolean;
  /** Whether the content shares a table cell with one of the markers. */
  readonly inMarkedCell: boolean;
  readonly location: Location;
}

/** The longest text that still counts as a sign or unit, such as "EUR", "kg" or "No." */
const MOST_LETTERS_OF_SIGN = 3;

/**
 * Whether content outside the markers seems not to belong to each record. A field or a label does not belong. A
 * bullet, a currency sign, a unit, or one word in a marker's cell does.
 */
export function seemsNotPerRecord({ text, hasField, inMarkedCell }: OutsideContent): boolean {
  if (hasField || isLabel(text)) return true;
  if (inMarkedCell && (text.match(/\p{L}[\p{L}\p{M}]*/gu)?.length ?? 0) <= 1) return false;
  // A Chinese character says about as much as two letters.
  const letters = text.replace(/\p{sc=Han}/gu, 'xx').match(/[\p{L}\d]/gu) ?? [];
  return letters.length > MOST_LETTERS_OF_SIGN;
}

/** Whether text has a word with a colon, such as "Total:". */
export const isLabel = (text: string): boolean => /\p{L}\s*[:：]/u.test(text);

export function outsideWarning(region: string, { text, hasField, location }: OutsideContent): Warning {
  const message = hasField
    ? `This field stands outside the markers of ${region}, but in a row or paragraph that the region repeats, so it reads the region's records.`
    : `The text ${quote(text.trim().replace(/\s+/g, ' '))} stands outside the markers of ${region}, but in a row or paragraph that the region repeats, so it prints once for each record, or not at all.`;
  return {
    code: 'unsupported',
    message,
    location,
    hint: 'To print it once, give it a row or paragraph of its own. To repeat it, move the marker so that it stands between the two.',
  };
}
