/** Reads the form fields of an imported PDF. A widget is one of the places where a field shows on a page. */

import type { PdfDict } from '@libpdf/core';
import type { Color } from '../../model/color.js';
import { rightAngle } from './geometry.js';
import type { PdfObjects, Value } from './objects.js';

/** The bit position, from 1, of each field flag (ISO 32000-1, 12.7.4). */
const FLAGS = {
  multiline: 13,
  password: 14,
  radio: 16,
  push: 17,
  combo: 18,
  edit: 19,
  several: 22,
  comb: 25,
};

export interface FormField {
  /** The full name: the names of its parents and its own, joined by dots. */
  readonly name: string;
  /** The field's dictionary, and then those of its parents. */
  readonly lineage: readonly PdfDict[];
  readonly kind: 'text' | 'checkbox' | 'radio' | 'choice' | 'button' | 'signature';
  readonly is: Readonly<Record<keyof typeof FLAGS, boolean>>;
  /** Its text, its state, or the options that are chosen. */
  readonly values: readonly string[];
  readonly options: readonly { readonly value: string; readonly label: string }[];
  readonly maxLength: number | undefined;
  readonly isSigned: boolean;
}

/** The font, colours and border that a widget asks for. */
export interface WidgetStyle {
  readonly font: string;
  /** 0 asks for the size that fits. */
  readonly fontSize: number;
  readonly color: Color | undefined;
  readonly align: 'left' | 'center' | 'right';
  readonly rotation: number;
  readonly background: Color | undefined;
  readonly border: Color | undefined;
  readonly borderWidth: number;
  readonly borderStyle: string;
  readonly caption: string | undefined;
}

const known = new WeakMap<PdfDict, FormField>();

/** Fields are found from their widgets, since the form's own list of them is often incomplete. */
export function fieldOf(source: PdfObjects, widget: PdfDict): FormField | undefined {
  const whole = source.lineage(widget);
  const start = whole.findIndex((dict) => dict.has('T'));
  if (start < 0) return undefined;
  const lineage = whole.slice(start);
  const dict = lineage[0]!;
  if (known.has(dict)) return known.get(dict);
  const get = (key: string): Value => source.inherited(dict, key) ?? widget.get(key);
  const bits = source.number(get('Ff')) ?? 0;
  const is = Object.fromEntries(
    Object.entries(FLAGS).map(([flag, bit]) => [flag, (bits & (1 << (bit - 1))) !== 0]),
  ) as FormField['is'];
  const kinds: Readonly<Record<string, FormField['kind']>> = {
    Btn: is.push ? 'button' : is.radio ? 'radio' : 'checkbox',
    Ch: 'choice',
    Sig: 'signature',
  };
  const kind = kinds[source.text(get('FT')) ?? ''] ?? 'text';
  const textsOf = (value: Value): string[] =>
    [value, ...source.list(value)].flatMap((one) => source.text(one) ?? []);
  const field: FormField = {
    name: lineage
      .flatMap((one) => source.text(one.get('T')) ?? [])
      .reverse()
      .join('.'),
    lineage,
    kind,
    is,
    values: textsOf(get('V')).filter((value) => value !== ''),
    options: source.list(get('Opt')).map((option) => {
      const [value = '', label = value] = textsOf(option);
      return { value, label };
    }),
    maxLength: source.number(get('MaxLen')) || undefined,
    isSigned: kind === 'signature' && source.dict(get('V')) !== undefined,
  };
  known.set(dict, field);
  return field;
}

function colorOf(components: number[] | undefined): Color | undefined {
  const isValid = components && [1, 3, 4].includes(components.length) && components.every(Number.isFinite);
  return isValid ? { components, alpha: 1 } : undefined;
}

const styles = new WeakMap<PdfDict, WidgetStyle>();

export function styleOfWidget(source: PdfObjects, widget: PdfDict): WidgetStyle {
  if (styles.has(widget)) return styles.get(widget)!;
  const form = source.dict(source.catalog.get('AcroForm'));
  const get = (key: string): Value => source.inherited(widget, key) ?? form?.get(key);
  const words = (source.text(get('DA')) ?? '').replaceAll('/', ' /').trim().split(/\s+/);
  const operands = (operator: string, count: number): string[] | undefined => {
    const at = words.lastIndexOf(operator);
    return at >= count ? words.slice(at - count, at) : undefined;
  };
  const [font = '/Helv', size] = operands('Tf', 2) ?? [];
  const fonts = source.dict(source.dict(get('DR'))?.get('Font'));
  const [marks, line] = [source.dict(widget.get('MK')), source.dict(widget.get('BS'))];
  const border = colorOf(source.numbers(marks?.get('BC')));
  const style: WidgetStyle = {
    font: source.text(source.dict(fonts?.get(font.slice(1)))?.get('BaseFont')) ?? font.slice(1),
    fontSize: Math.abs(Number(size)) || 0,
    color: colorOf((operands('rg', 3) ?? operands('k', 4) ?? operands('g', 1))?.map(Number)),
    align: (['left', 'center', 'right'] as const)[source.number(get('Q')) ?? 0] ?? 'left',
    rotation: rightAngle(source.number(marks?.get('R'))),
    background: colorOf(source.numbers(marks?.get('BG'))),
    border,
    borderWidth: border ? Math.max(0, source.number(line?.get('W')) ?? 1) : 0,
    borderStyle: source.text(line?.get('S')) ?? 'S',
    caption: source.text(marks?.get('CA')),
  };
  styles.set(widget, style);
  return style;
}
