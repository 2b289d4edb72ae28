/** Shows a record's fields as a list of buttons. */

import type { Field } from '../protocol.js';
import { copy, element } from './dom.js';

/** What a template writes to print a field, or to repeat a list. */
function markupFor({ name, kind }: Field): string {
  return kind === 'list' ? `{{TableStart:${name}}}{{TableEnd:${name}}}` : `{{${name}}}`;
}

/** A button for each field, which copies its markup. The fields of a list's rows follow it. */
export function fieldRows(fields: readonly Field[], depth = 0): HTMLElement[] {
  return fields.flatMap((field) => {
    const markup = markupFor(field);
    const row = element(
      'button',
      { className: `row field ${field.kind}-field`, title: `Copy ${markup}`, onclick: () => copy(markup) },
      element('code', {}, field.name),
      element(
        'span',
        { className: field.value === '' ? 'empty' : '', title: field.value },
        field.value || 'empty',
      ),
    );
    row.style.setProperty('--depth', String(depth));
    return [row, ...fieldRows(field.fields ?? [], depth + 1)];
  });
}

/** The names of the plain fields, with those of lists' rows as `Line.Sku`. */
export function pathsOf(fields: readonly Field[], prefix = ''): string[] {
  return fields.flatMap(({ name, fields: inner }) =>
    inner ? pathsOf(inner, `${prefix}${name}.`) : prefix + name,
  );
}
