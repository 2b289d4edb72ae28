/** Converts errors and warnings to plain objects that can be sent to the browser. */

import { FanfoldError, messageOf, type Warning } from '../../base/diagnostics.js';
import type { Problem } from '../protocol.js';

export function problemOf(error: unknown): Problem {
  if (!(error instanceof FanfoldError))
    return { severity: 'error', message: `Fanfold met a fault of its own: ${messageOf(error)}` };
  const { message, location, record, hint } = error;
  return { severity: 'error', message, location, record, hint };
}

export function warningOf({ message, location, record, hint }: Warning): Problem {
  return { severity: 'warning', message, location, record, hint };
}
