/** The styles of a crosstab's cells: the built-in look, then `<style for="cell">`, then the classes of each part. */

import type { Declarations, Properties } from '../../model/cascade.js';
import { STYLE_ATTRIBUTES } from '../../model/vocabulary/styles.js';
import { constantOf, type StyleSetting, type TemplateElement } from '../../template/syntax.js';

const RULE = '0.75 solid';
const HAIRLINE = '0.25 solid #c8c8c8';

/** A cell belongs to several parts, of which the later wins. A part takes the classes in the attribute `PART-class`. */
const PARTS = {
  key: { role: 'rowheader', padding: '3 5', 'border-bottom': HAIRLINE },
  value: { 'text-align': 'right', padding: '3 5', 'border-bottom': HAIRLINE },
  indented: { 'text-indent': '0.9em' },
  group: { role: 'rowheader', 'font-weight': 'bold', padding: '7 5 3', 'border-bottom': HAIRLINE },
  header: { 'font-weight': 'bold', 'vertical-align': 'bottom', padding: '3 5', 'border-bottom': RULE },
  'over-values': { 'text-align': 'right' },
  'over-columns': { 'text-align': 'center' },
  subtotal: { 'font-weight': 'bold' },
  'total-column': { 'font-weight': 'bold' },
  total: { 'font-weight': 'bold', 'border-top': RULE, 'border-bottom': 'none' },
  message: { padding: '3 5' },
} as const satisfies Record<string, Record<string, string>>;

export type CrosstabPart = keyof typeof PARTS;

const settingsOf = (styles: Readonly<Record<string, string>>): StyleSetting[] =>
  Object.entries(styles).map(([name, text]) => [name, STYLE_ATTRIBUTES[name]!.type.parse(text)!]);

const known = new WeakMap<TemplateElement, CrosstabStyles>();

/** Cells of one kind share their declarations, and so share layout's cached results. */
export class CrosstabStyles {
  readonly row: Declarations;
  readonly rowKeptWithNext: Declarations;
  private readonly cells = new Map<string, Declarations>();

  private constructor(private readonly element: TemplateElement) {
    const rowWith = (styles: Record<string, string>): Declarations =>
      element.styleSheet!.layer('row', undefined, { usual: settingsOf(styles), classes: [], own: [] });
    this.row = rowWith({});
    this.rowKeptWithNext = rowWith({ 'keep-with-next': 'true' });
  }

  static of(element: TemplateElement): CrosstabStyles {
    if (!known.has(element)) known.set(element, new CrosstabStyles(element));
    return known.get(element)!;
  }

  cell(parts: readonly CrosstabPart[]): Declarations {
    const key = parts.join();
    let declared = this.cells.get(key);
    if (declared) return declared;
    const { element } = this;
    const fit = constantOf<Properties>(element, 'text-fit');
    declared = element.styleSheet!.layer('cell', undefined, {
      usual: parts.flatMap((part) => settingsOf(PARTS[part])),
      classes: parts.flatMap((part) => constantOf<string>(element, `${part}-class`)?.match(/\S+/g) ?? []),
      own: fit ? [['text-fit', fit]] : [],
    });
    this.cells.set(key, declared);
    return declared;
  }
}
