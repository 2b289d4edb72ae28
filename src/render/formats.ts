import { FanfoldError } from '../model/diagnostics.js';
import { identityOf } from '../platform/local-files.js';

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

/** A spreadsheet can be data too, and inputs are never changed. Gives the check for each data file, if there is a risk. */
export function dataGuardFor(output: string | undefined): ((file: string) => void) | undefined {
  const identity = output === undefined ? undefined : identityOf(output);
  if (identity === undefined) return undefined;
  return (file) => {
    if (identityOf(file) !== identity) return;
    throw new FanfoldError(
      'not-allowed',
      `"${output}" is the data that is read, and inputs are never changed.`,
      {
        hint: 'Give the output another name.',
      },
    );
  };
}
