/** Matches `<fill>` values to the form fields of imported pages, and checks that each field can hold its value. */

import { FanfoldError, locate, quote, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import type { Fill } from '../../model/imported-pdf.js';
import { statesOf, type Annotation } from './annotations.js';
import type { FormField } from './fields.js';
import type { PdfSource, SourcePage } from './source.js';

const YES = /^(true|yes|y|on|x|1|checked|✓|✔)$/i;
const NO = /^(false|no|n|off|0|unchecked)$/i;

/** The new values of fields, in the form of `FormField.values`. */
export type FieldValues = ReadonlyMap<FormField, readonly string[]>;

/** The fields on some pages, each with its widgets. */
export function fieldsOn(pages: readonly SourcePage[]): Map<FormField, Annotation[]> {
  const fields = new Map<FormField, Annotation[]>();
  for (const widget of pages.flatMap((page) => page.annotations)) {
    if (widget.field) fields.set(widget.field, [...(fields.get(widget.field) ?? []), widget]);
  }
  return fields;
}

export const canBeFilled = ({ kind }: FormField): boolean => kind !== 'button' && kind !== 'signature';

/** The name of the appearance state in which a check box or radio button is ticked. */
export function onStateOf(source: PdfSource, { dict, field }: Annotation): string {
  const [own] = statesOf(source, dict);
  if (own !== undefined || field?.kind !== 'radio') return own ?? 'Yes';
  const kids = source.list(field.lineage[0]!.get('Kids'));
  return String(kids.findIndex((kid) => source.dict(kid) === dict));
}

/** What the data may say to choose each option of a field. */
export function choicesOf(source: PdfSource, field: FormField, widgets: Annotation[]): FormField['options'] {
  if (field.kind !== 'checkbox' && field.kind !== 'radio') return field.options;
  const kids = source.list(field.lineage[0]!.get('Kids')).map((kid) => source.dict(kid));
  return widgets.map((widget) => {
    const value = onStateOf(source, widget);
    return { value, label: field.options[Math.max(0, kids.indexOf(widget.dict))]?.label ?? value };
  });
}

function interpret(source: PdfSource, field: FormField, widgets: Annotation[], given: string): string[] {
  const { name, kind, maxLength, is } = field;
  const refuse = (problem: string, hint?: string): never => {
    throw new FanfoldError('invalid-value', `The field ${quote(name)} ${problem}.`, { hint });
  };
  if (!canBeFilled(field)) refuse(`is a ${kind}, and cannot be filled`);
  if (given.trim() === '') return [];
  if (kind === 'text') {
    if (is.password) refuse('is for a password, which the file would store as plain text', 'Leave it empty.');
    const text = given.replace(/\r\n?/g, '\n');
    const { length } = [...text];
    if (maxLength && length > maxLength) refuse(`holds ${maxLength} characters, and the value has ${length}`);
    return [text];
  }
  const choices = choicesOf(source, field, widgets);
  const labels = choices.map(({ label }) => label);
  const find = (wanted: string): string | undefined => {
    const tests = [
      (text: string) => text === wanted,
      (text: string) => text.trim().toLowerCase() === wanted.trim().toLowerCase(),
    ];
    // A button's state name may be just its index, so its label is tried first.
    const keys = kind === 'choice' ? (['value', 'label'] as const) : (['label', 'value'] as const);
    return tests.flatMap((test) => keys.flatMap((key) => choices.filter((choice) => test(choice[key]))))[0]
      ?.value;
  };
  const exact = find(given);
  if (exact !== undefined) return [exact];
  if (kind === 'checkbox' && new Set(labels).size === 1) {
    if (YES.test(given.trim())) return [choices[0]!.value];
    if (NO.test(given.trim())) return [];
    refuse(
      `is a check box, and ${quote(given)} is neither yes nor no`,
      'Write true, yes, x or 1; or false, no, 0 or nothing.',
    );
  }
  if (kind !== 'choice' && /^(off|false)$/i.test(given.trim())) return [];
  if (kind === 'choice' && is.edit) return [given];
  return (kind === 'choice' && is.several ? given.split(/[,;\n]/) : [given]).map(
    (part) => find(part) ?? refuse(`has no option ${quote(part.trim())}`, suggest(part.trim(), labels)),
  );
}

/** Finds the field that each fill names, and checks its value against what the field can hold. */
export function valuesFor(pages: readonly SourcePage[], fills: readonly Fill[]): FieldValues {
  const values = new Map<FormField, string[]>();
  if (fills.length === 0) return values;
  const { source } = pages[0]!;
  const fields = fieldsOn(pages);
  const byName = new Map<string, FormField[]>();
  for (const field of fields.keys()) byName.set(field.name, [...(byName.get(field.name) ?? []), field]);
  const named = (name: string): FormField[] => {
    if (byName.has(name)) return byName.get(name)!;
    const names = [...byName.keys()];
    const alike = names.filter((other) => looseName(other) === looseName(name));
    if (alike.length === 1) return byName.get(alike[0]!)!;
    const where = pages.length < source.pageCount ? ' on these pages' : '';
    throw new FanfoldError('unknown-field', `"${source.name}" has no field ${quote(name)}${where}.`, {
      hint: suggest(name, names),
    });
  };
  for (const { name, value, location, record } of fills) {
    try {
      for (const field of named(name)) values.set(field, interpret(source, field, fields.get(field)!, value));
    } catch (error) {
      throw locate(error, location, record?.describe());
    }
  }
  return values;
}
