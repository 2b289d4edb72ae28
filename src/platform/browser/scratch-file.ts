import { FanfoldError } from '../../base/diagnostics.js';

/** Where Node moves a table to disk, a browser has to stop. */
export function ScratchFile(): never {
  throw new FanfoldError('limit', 'A stream is too long to sort, group, relate or read twice in a browser.', {
    hint: 'Give its records as an array, which has no such limit.',
  });
}
