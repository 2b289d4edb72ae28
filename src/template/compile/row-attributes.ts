/** Reads the attributes of a chart or crosstab that are worked out for each row, such as `rows="Region, City"`. */

import { pathFromName } from '../parse/expression.js';
import { isBlank, type Attribute, type Part } from '../syntax.js';

/** A comma that is not in the brackets around a field name. */
const COMMA = /,(?![^[]*\])/;

/** The items of a list separated by commas. An item that is only text names a field, and becomes that field. */
function itemsOf({ parts, location }: Attribute): Part[][] {
  const items: Part[][] = [[]];
  for (const part of parts) {
    if (part.kind !== 'text') items.at(-1)!.push(part);
    else {
      const [first, ...others] = part.text.split(COMMA).map((text) => ({ ...part, text }));
      items.at(-1)!.push(first!);
      items.push(...others.map((other) => [other]));
    }
  }
  return items
    .filter((item) => !item.every(isBlank))
    .map((item) => {
      if (!item.every((part) => part.kind === 'text')) return item;
      const path = pathFromName(item.map(({ text }) => text).join(''), location);
      return [{ kind: 'field', expression: { ...path, own: path.parts.length === 1 }, location }];
    });
}

/** What an attribute reads from each row. Only a list of keys may mix field names and expressions. */
export function termsOf(attribute: Attribute): (readonly Part[])[] {
  const isOneExpression = !attribute.constant && ['label', 'value', 'where'].includes(attribute.name);
  return isOneExpression ? [attribute.parts] : itemsOf(attribute);
}
