import { FanfoldError } from '../../base/diagnostics.js';

export async function writeWhole(): Promise<void> {
  throw new FanfoldError('usage', 'A browser cannot write files.', { hint: 'Use toBytes or toStream.' });
}
