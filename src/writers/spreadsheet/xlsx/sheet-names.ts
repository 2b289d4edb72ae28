/** Excel's rules for the names of sheets. */

const LONGEST = 31;

function shortened(name: string, length: number): string {
  return name
    .slice(0, length)
    .replace(/[\ud800-\udbff]$/, '')
    .replace(/['\s]+$/, '');
}

/** Gives sheets names that Excel accepts, no two alike. */
export class SheetNames {
  /** By name in capitals: the last number that it was given. Excel keeps "History" for itself. */
  private readonly taken = new Map([['HISTORY', 1]]);

  claim(wanted: string | undefined): string {
    const legal = (wanted ?? '')
      .replace(/[/\\:]/g, '-')
      .replaceAll('[', '(')
      .replaceAll(']', ')')
      .replace(/[?*\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ')
      .replace(/_(?=x[\da-f]{4}_)/gi, '-')
      .replace(/^['\s]+/, '');
    const base = shortened(legal, LONGEST) || 'Sheet';
    let [name, number] = [base, this.taken.get(base.toUpperCase()) ?? 1];
    while (this.taken.has(name.toUpperCase())) {
      const suffix = ` (${++number})`;
      name = shortened(base, LONGEST - suffix.length) + suffix;
    }
    this.taken.set(name.toUpperCase(), 1).set(base.toUpperCase(), number);
    return name;
  }
}
