/** Formats errors, warnings, records and sizes as text for the terminal. */

import { describePlace, type Details, type Location, type RecordInfo } from '../base/diagnostics.js';

const EXCERPT_WIDTH = 110;

/** Replaces control characters, so that text from templates and data cannot send escape sequences to the terminal. */
export const withoutControls = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ');

export function describeSize(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1000 ** unit).toFixed(1)} ${['', 'kB', 'MB', 'GB'][unit]}`;
}

export function describeRecord({ region, number, key, parent }: RecordInfo): string {
  const own = `${number === undefined ? 'a record' : `record ${number}`} of ${region}${key === undefined ? '' : ` (${key})`}`;
  return parent ? `${own}, in ${describeRecord(parent)}` : own;
}

/** The source line, cut to a window around the column, with a mark under it. */
function excerpt({ line, column, source, place }: Location): string[] {
  if (source === undefined || (place !== undefined && source.trim() === '')) return [];
  const at = (column ?? 1) - 1;
  const indent = Math.min(at, source.length - source.trimStart().length);
  const from = at - indent > EXCERPT_WIDTH - 30 ? at - 40 : indent;
  const [before, after] = [from > indent ? '…' : '', source.length > from + EXCERPT_WIDTH ? '…' : ''];
  const number = String((place === undefined && line) || '');
  const text = `  ${number} | ${before}${source.slice(from, from + EXCERPT_WIDTH).replaceAll('\n', ' ')}${after}`;
  return column === undefined
    ? [text]
    : [text, `  ${' '.repeat(number.length)} | ${' '.repeat(before.length + at - from)}^`];
}

export function describeProblem(
  severity: 'error' | 'warning',
  problem: Details & { message: string },
  color: boolean,
): string {
  const { message, location, record, hint } = problem;
  const lines = [
    ...(location ? excerpt(location) : []),
    ...(record ? [`  in ${describeRecord(record)}`] : []),
    ...(hint ? [`  hint: ${hint}`] : []),
  ];
  const label = color ? `\x1b[1;${severity === 'error' ? 31 : 33}m${severity}\x1b[0m` : severity;
  return `${withoutControls(location ? `${describePlace(location)}: ` : '')}${label}: ${withoutControls([message, ...lines].join('\n'))}\n`;
}
