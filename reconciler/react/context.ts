/** The React context through which components reach the current record. */

import { createContext, useContext } from 'react';
import { FanfoldError } from '../../src/base/diagnostics.js';
import type { RecordHelpers } from '../data/record-helpers.js';

/** The record in scope, and the formats in force. */
export const HelpersContext = createContext<RecordHelpers | undefined>(undefined);

export function useRecordHelpers(): RecordHelpers {
  const helpers = useContext(HelpersContext);
  if (helpers) return helpers;
  throw new FanfoldError('usage', 'The hooks of Fanfold work only in a template that Fanfold renders.');
}
