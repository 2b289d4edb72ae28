import { FanfoldError } from '../base/diagnostics.js';
import type { PageSetup } from '../model/nodes.js';
import type { PageSetupChange } from './options.js';

/** Applies what the option `onPageSetup` has returned for a page. */
export function changePageSetup(setup: PageSetup, change: PageSetupChange | undefined): PageSetup {
  if (!change) return setup;
  const { width = setup.width, height = setup.height, margin: given } = change;
  const margin =
    typeof given === 'number'
      ? { top: given, right: given, bottom: given, left: given }
      : { ...setup.margin, ...given };
  if (
    [width, height].every((side) => side >= 3 && side <= 14_400) &&
    Object.values(margin).every((side) => side >= 0)
  )
    return { width, height, margin };
  throw new FanfoldError('usage', `onPageSetup returned ${JSON.stringify(change)}.`, {
    hint: 'Sizes run from 3 to 14400 points, and margins from 0.',
  });
}
