/** The output formats, and the choice between them. `produce` in pipeline.ts runs the chosen one. */
import { FanfoldError } from '../base/diagnostics.js';

export const FORMATS = ['pdf', 'xlsx', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

/** The format that is asked for, or else the one that the file's name ends with. */
export function formatFor(given: Format | undefined, path: string | undefined): Format {
  if (given !== undefined && !FORMATS.includes(given))
    throw new FanfoldError(
      'usage',
      `The format must be one of ${FORMATS.join(', ')}, not "${String(given)}".`,
    );
  const named = FORMATS.find((format) => path?.toLowerCase().endsWith(`.${format}`));
  if (given === undefined || named === undefined || given === named) return given ?? named ?? 'pdf';
  throw new FanfoldError('usage', `"${path}" would be written as ${given.toUpperCase()}.`, {
    hint: `Set the format to "${named}", or give the file another name.`,
  });
}
