/** Finds a `<Total>` that names no `<Tally>`. In JSX that is known only after every record has been rendered. */

import { FanfoldError, suggest, type Location } from '../../src/base/diagnostics.js';

/** The names of the tallies and totals that a template has rendered so far. */
export class TallyNames {
  private readonly tallies = new Set<string>();
  private readonly totals = new Map<string, Location>();
  /** Some tally's name is worked out from the data, and could be any. */
  private open = false;

  note(element: 'tally' | 'total', name: string | undefined, location: Location): void {
    if (name === undefined) this.open ||= element === 'tally';
    else if (element === 'tally') this.tallies.add(name);
    else this.totals.set(name, location);
  }

  /** A table without rows renders no tally, so a total is taken as misspelt only if some tally lacks one too. */
  check(): void {
    const idle = [...this.tallies].filter((name) => !this.totals.has(name));
    for (const [name, location] of this.open || idle.length === 0 ? [] : this.totals) {
      if (this.tallies.has(name)) continue;
      const hint = suggest(name, idle);
      throw new FanfoldError('unknown-reference', `There is no tally named "${name}".`, { location, hint });
    }
  }
}
