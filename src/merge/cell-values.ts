/**
 * Finds the number, date or boolean behind the text of a field, so that a workbook's cell can hold a typed value. It
 * watches the formats, and puts the value on a paragraph that consists of one field. Loaded only for XLSX.
 */

import { BoundedCache } from '../base/cache.js';
import { isCurrencyCode } from '../base/currencies.js';
import { DateTime } from '../base/date-time.js';
import { Decimal } from '../base/decimal.js';
import { FanfoldError } from '../base/diagnostics.js';
import { isRecord } from '../data/rows.js';
import type { Columns, Row } from '../data/table.js';
import type { CellValue, Notation, NumberCellValue } from '../model/cell-value.js';
import { isAmountUnder, namesIdentifier } from '../model/identifier-names.js';
import type { Inline, Paragraph } from '../model/nodes.js';
import type { Field } from '../template/syntax.js';
import { ColumnText, isNested, toDate, toDecimal } from './expressions/values.js';
import type { Formats } from './formats/index.js';
import type { NumberFormat } from './formats/numbers.js';
import type { CellValueTracker, PrintedField, Scope } from './scope.js';

/** A leading zero, a telephone number, or a code that only looks like an exponent. */
const CODE = /^\s*(-?0\d|\+\d[\d\s]*$|\d+[eE]\d+\s*$)/;
/** How JavaScript and `Decimal` print a number, but for 1.234, which from an unknown column may be a thousand. */
const PRINTED_NUMBER = /^-?(?![1-9]\d{0,2}\.\d{3}$)(0|[1-9]\d*)(\.\d+)?$/;
const SMALL_COUNT = /^[1-9]\d{0,3}$/;
const MOST_SEARCHED = 100;
/** After this many values that contradict their column's type, the column's text is no longer parsed. */
const MOST_PARSE_FAILURES = 20;
const AS_TEXT = 'So it is text in the sheet.';

/** What the code of a JSX template has been given for one record. */
interface JsxNotes {
  /** The values that helpers have formatted, by their text. Null where two different values share a text. */
  readonly formatted: Map<string, CellValue | null>;
  /** The records of other tables that the code has read. */
  readonly otherRecords: Pick<Scope, 'row' | 'frame'>[];
}

const textOf = (content: readonly Inline[]): string =>
  content
    .map((item) => (typeof item === 'string' ? item : item.kind === 'span' ? textOf(item.content) : ''))
    .join('');

const NO_UNIT = ['', ''] as const;
const UNIT = /^([A-Z]{0,2}\p{Sc}|%|kr\.?|zł|Kč|Ft)$/u;

/** What stands around a field in its paragraph, as in `${{Price}}`. Undefined if that is more than a unit. */
function unitAround(text: string, whole: string): NumberCellValue['unit'] {
  if (whole === text) return NO_UNIT;
  const unit = whole.startsWith(text)
    ? whole.slice(text.length)
    : whole.endsWith(text)
      ? whole.slice(0, -text.length)
      : '';
  if (!UNIT.test(unit.trim()) && !isCurrencyCode(unit.trim())) return undefined;
  return whole.startsWith(text) ? ['', unit] : [unit, ''];
}

/** Finds the typed values of a spreadsheet's cells. */
export class CellValues implements CellValueTracker {
  value: unknown;
  /** The value that was formatted last. */
  private latest: CellValue | undefined;
  private readonly watchedFormats = new WeakMap<Formats, Formats>();
  private readonly watchedNumberFormats = new WeakMap<NumberFormat, NumberFormat>();
  private readonly identifiers = new BoundedCache<string, ReturnType<typeof namesIdentifier>>(1000);
  /** For a field that is named like an identifier: whether its first number was taken for an amount. */
  private readonly firstWasAmount = new WeakMap<Field, boolean>();
  /** For JSX code outside the regions, which runs before there is a scope to keep its notes. */
  private readonly outermost: JsxNotes = { formatted: new Map(), otherRecords: [] };
  /** By column: how many of its values could not be parsed. */
  private readonly parseFailures = new WeakMap<Columns, Map<string, number>>();

  watch(formats: Formats): Formats {
    let watcher = this.watchedFormats.get(formats);
    if (watcher) return watcher;
    const overrides: Pick<Formats, 'with' | 'number' | 'amount' | 'date' | 'onCellValue'> = {
      with: (settings) => this.watch(formats.with(settings)),
      number: (picture) => this.watchNumbers(formats.number(picture), picture),
      amount: (style) => this.watchNumbers(formats.amount(style), 'currency'),
      onCellValue: (cellValue) => void (this.latest = cellValue),
      date: (value, picture) => {
        const text = formats.date(value, picture);
        this.latest = { kind: 'date', text, value: formats.inZone(value), picture, locale: formats.locale };
        return text;
      },
    };
    this.watchedFormats.set(formats, (watcher = Object.assign(Object.create(formats) as Formats, overrides)));
    return watcher;
  }

  printed(field: Field, text: string, scope: Scope): PrintedField {
    const { value, latest } = this;
    this.latest = undefined;
    return {
      into: (paragraph) => {
        const { content } = paragraph;
        const unit =
          content.length === 1 && content[0] === text
            ? NO_UNIT
            : unitAround(text.trim(), textOf(content).trim());
        let cellValue = unit && this.of(field, value, latest, text, scope);
        if (unit !== NO_UNIT)
          cellValue = unit && cellValue?.kind === 'number' ? { ...cellValue, unit } : undefined;
        return Object.assign<Paragraph, Partial<Paragraph>>(paragraph, { cellValue });
      },
    };
  }

  private of(
    field: Field,
    printed: unknown,
    latest: CellValue | undefined,
    text: string,
    scope: Scope,
  ): CellValue | undefined {
    const { expression } = field;
    if (typeof printed !== 'string') {
      const name = expression.kind === 'path' && !expression.variable ? (expression.parts.at(-1) ?? '') : '';
      return this.ofValue(printed, name, text, field, scope);
    }
    if (expression.kind === 'call' && expression.supply) return this.ofJsxText(text, field, scope);
    // A computed field is remembered, so the latest format may be that of another record.
    const isFresh =
      expression.kind === 'call'
        ? expression.name !== 'concat'
        : expression.kind === 'path' && expression.prop;
    return isFresh && latest?.text === text ? latest : undefined;
  }

  noteHelperResult(result: unknown, scope: Scope): void {
    const cellValue: CellValue | undefined =
      result instanceof Decimal
        ? { kind: 'number', text: String(result), value: result, notation: undefined }
        : this.latest;
    if (!cellValue || (cellValue.text !== result && !(result instanceof Decimal))) return;
    const { formatted } = this.notesOf(scope);
    const earlier = formatted.get(cellValue.text);
    formatted.set(
      cellValue.text,
      earlier === undefined ? cellValue : earlier && sharedBy(earlier, cellValue),
    );
  }

  noteRecord(record: Scope, scope: Scope): void {
    const { otherRecords } = this.notesOf(scope);
    if (otherRecords.length < MOST_SEARCHED && !otherRecords.some(({ row }) => row === record.row))
      otherRecords.push({ row: record.row, frame: record.frame });
  }

  private watchNumbers(spell: NumberFormat, picture: string): NumberFormat {
    let speller = this.watchedNumberFormats.get(spell);
    if (speller) return speller;
    const { fixedFor } = spell;
    const usual: Notation = { picture, spell };
    const watching = (value: Decimal): string => {
      const notation = fixedFor ? { picture, spell: fixedFor(value) } : usual;
      return (this.latest = { kind: 'number', text: spell(value), value, notation }).text;
    };
    speller = Object.assign(watching, { fixedFor });
    this.watchedNumberFormats.set(spell, speller);
    return speller;
  }

  private isIdentifier(name: string): ReturnType<typeof namesIdentifier> {
    return this.identifiers.get(name) ?? this.identifiers.set(name, namesIdentifier(name));
  }

  /** A column of both codes and amounts would be summed wrongly, so that gets a warning. */
  private isIdentifierValue(name: string, text: string, field: Field, scope: Scope): boolean {
    const identifier = this.isIdentifier(name);
    if (!identifier) return false;
    const isAmount = isAmountUnder(identifier, text);
    if (!this.firstWasAmount.has(field)) this.firstWasAmount.set(field, isAmount);
    if (this.firstWasAmount.get(field) !== isAmount)
      scope.run.listener.warn({
        code: 'data',
        message: `"${name}" is named like an identifier, so its whole numbers are text in the sheet, but others look like amounts.`,
        hint: 'Rename the column, or in a template write {{number Field}} for amounts and {{concat Field}} for codes.',
        location: field.location,
        record: scope.describe(),
      });
    return !isAmount;
  }

  private ofValue(
    printed: unknown,
    name: string,
    text: string,
    field: Field,
    scope: Scope,
  ): CellValue | undefined {
    const isText = printed instanceof ColumnText;
    let value = isText ? this.read(printed, field, scope) : printed;
    if (typeof value === 'boolean') return { kind: 'truth', text, value };
    if (value instanceof Date) value = toDate(value, name);
    if (value instanceof DateTime) return { kind: 'date', text, value, picture: undefined, locale: '' };
    if (typeof value === 'number' || typeof value === 'bigint') value = toDecimal(value, name);
    if (!(value instanceof Decimal) || (!isText && this.isIdentifierValue(name, text, field, scope)))
      return undefined;
    return { kind: 'number', text, value, notation: undefined };
  }

  /** A PDF would print the text as it is, so a doubt about its meaning does not stop the run. */
  private read({ text, columns, column }: ColumnText, field: Field, scope: Scope): unknown {
    if (!/\d/.test(text) || this.isIdentifierValue(column, text, field, scope)) return undefined;
    const failures = this.parseFailures.get(columns)?.get(column) ?? 0;
    if (failures >= MOST_PARSE_FAILURES) return undefined;
    try {
      const value = columns.parsed(column, text);
      return value instanceof Decimal && CODE.test(text) ? undefined : value;
    } catch (error) {
      if (!(error instanceof FanfoldError) || !/^(ambiguous|invalid)-value$/.test(error.code)) throw error;
      const { message, hint, code } = error;
      const counts = this.parseFailures.get(columns) ?? new Map<string, number>();
      // A bulk run first merges each record without reporting warnings, which must not use the warning up.
      if (!scope.run.isForOneRecord)
        this.parseFailures.set(
          columns,
          counts.set(column, code === 'invalid-value' ? failures + 1 : MOST_PARSE_FAILURES),
        );
      scope.run.listener.warn({
        code: 'data',
        message: `${message} ${AS_TEXT}`,
        hint,
        location: field.location,
        record: scope.describe(),
      });
      return undefined;
    }
  }

  /**
   * Text from JSX may be a helper's result, a field of a record that the code has read, or a number that it printed
   * itself.
   */
  private ofJsxText(text: string, field: Field, scope: Scope): CellValue | undefined {
    if (!/\d/.test(text)) return undefined;
    for (let record: Scope | undefined = scope; record; record = record.parent) {
      const notes = record.parent ? (record.memory.values.get(this) as JsxNotes | undefined) : this.outermost;
      const formatted = notes?.formatted.get(text);
      if (formatted !== undefined) return formatted ?? undefined;
      const found = [record, ...(notes?.otherRecords ?? [])].flatMap(({ row, frame }) =>
        fieldsPrinting(text, row, () => frame.columns, record === scope),
      );
      // With an order number and a quantity that are both 7, a number loses nothing and text would.
      const chosen = found.find(({ name }) => !this.isIdentifier(name)) ?? found[0];
      if (!chosen || (record !== scope && this.isIdentifier(chosen.name) && SMALL_COUNT.test(text))) continue;
      return this.ofValue(chosen.value, chosen.name, text, field, scope);
    }
    return this.ofValue(
      PRINTED_NUMBER.test(text) ? Decimal.parse(text) : DateTime.parse(text),
      '',
      text,
      field,
      scope,
    );
  }

  private notesOf(scope: Scope): JsxNotes {
    return scope.parent
      ? scope.remember<JsxNotes>(this, () => ({ formatted: new Map(), otherRecords: [] }))
      : this.outermost;
  }
}

/** The fields that print as `text`, in a row and in the objects inside it. With `inLists`, in its short lists too. */
function fieldsPrinting(
  text: string,
  row: Row,
  columns: () => Columns,
  inLists: boolean,
  depth = 0,
): { name: string; value: unknown }[] {
  return Object.entries(row).flatMap(([name, value]) => {
    if (typeof value === 'string')
      return value === text ? [{ name, value: new ColumnText(text, columns(), name) }] : [];
    if (!isNested(value))
      return !(value instanceof Uint8Array) && String(value) === text ? [{ name, value }] : [];
    const items: unknown[] = !Array.isArray(value)
      ? [value]
      : inLists && value.length <= MOST_SEARCHED
        ? value
        : [];
    const inner = depth < 2 ? items.filter(isRecord) : [];
    return inner.flatMap((item) =>
      fieldsPrinting(text, item, () => columns().nested(name), inLists, depth + 1),
    );
  });
}

/** Where two values print alike, the number that they both round to, or null if there is none. */
function sharedBy(one: CellValue, other: CellValue): CellValue | null {
  if (one.kind === 'date' && other.kind === 'date') return one.value.clock === other.value.clock ? one : null;
  if (one.kind !== 'number' || other.kind !== 'number') return null;
  if (one.value.compare(other.value) === 0) return other.notation ? other : one;
  for (let places = Math.max(one.value.scale, other.value.scale); places >= 0; places--) {
    const value = one.value.round(places);
    if (value.compare(other.value.round(places)) === 0 && (one.notation?.spell ?? String)(value) === one.text)
      return { ...one, value };
  }
  return null;
}
