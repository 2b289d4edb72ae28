/** Checks an element's attributes against the vocabulary, and parses those that hold no merged data. */

import { FanfoldError, quote, suggest, type Location } from '../../base/diagnostics.js';
import { attributeHabit } from '../../model/vocabulary/habits.js';
import { attributesOf } from '../../model/vocabulary/index.js';
import { STYLE_ATTRIBUTES } from '../../model/vocabulary/styles.js';
import type { AttributeSpec, ElementSpec, ValueType } from '../../model/vocabulary/types.js';
import { plainText } from '../parse/parts.js';
import type { Attribute, WrittenAttribute, WrittenElement } from '../syntax.js';

/** Parses an attribute's text as `type`, or throws an error that says what is expected. */
export function parseAttribute<T>(name: string, type: ValueType<T>, text: string, location: Location): T {
  const value = type.parse(text);
  if (value !== undefined) return value;
  const nearest = type.words && suggest(text, type.words);
  throw new FanfoldError('invalid-attribute', `${name} must be ${type.expected}, not ${quote(text)}.`, {
    location,
    hint: nearest?.startsWith('Did') ? nearest : undefined,
  });
}

function unknownAttribute(
  element: string,
  { name, location }: WrittenAttribute,
  known: Iterable<string>,
): FanfoldError {
  const hints: Record<string, string> = {};
  if (element === 'float') hints.align = 'Did you mean "side"?';
  if (element === 'cell') hints.width = 'Set widths on the table, as in columns="70 *", or on a <column>.';
  if (/^(section|document)$/.test(element) && /^(margin|padding)/.test(name))
    hints[name] = 'Set the page margins together, as in margin="30mm 20mm 20mm".';
  if (Object.hasOwn(STYLE_ATTRIBUTES, name)) {
    const hint = hints[name] ?? 'Put it on a <box> around the element.';
    return new FanfoldError('unknown-attribute', `The style ${name} does not apply to <${element}>.`, {
      location,
      hint,
    });
  }
  const hint = Object.hasOwn(hints, name) ? hints[name] : (attributeHabit(name) ?? suggest(name, known));
  return new FanfoldError('unknown-attribute', `<${element}> has no attribute "${name}".`, {
    location,
    hint,
  });
}

function check(written: WrittenAttribute, { type, fixed }: AttributeSpec): Attribute {
  const { name, parts, location } = written;
  const text = plainText(parts);
  if (text === undefined && fixed)
    throw new FanfoldError('invalid-attribute', `${name} cannot hold merged data.`, { location });
  return {
    ...written,
    type,
    constant: text === undefined ? undefined : { value: parseAttribute(name, type, text, location) },
  };
}

/** An element's attributes, checked against the vocabulary: its styles (with `class`), and the others. */
export function checkAttributes(
  element: WrittenElement,
  spec: ElementSpec,
): { styles: Attribute[]; others: Map<string, Attribute> } {
  const known = attributesOf(spec);
  const styles: Attribute[] = [];
  const others = new Map<string, Attribute>();
  for (const written of element.attributes) {
    const attribute = known.get(written.name);
    if (!attribute) throw unknownAttribute(element.name, written, known.keys());
    const isStyle = spec.styled && (written.name === 'class' || attribute === STYLE_ATTRIBUTES[written.name]);
    if (isStyle) styles.push(check(written, attribute));
    else others.set(written.name, check(written, attribute));
  }
  for (const [name, { required, description }] of Object.entries(spec.attributes)) {
    if (!required || others.has(name)) continue;
    const { location } = element;
    throw new FanfoldError('invalid-attribute', `<${element.name}> needs the attribute ${name}.`, {
      location,
      hint: description,
    });
  }
  return { styles, others };
}
