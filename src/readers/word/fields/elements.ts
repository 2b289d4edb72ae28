/** Translates the fields that become elements: pictures, page numbers, counters, links and barcodes. */

import { textOf, type Item } from '../model.js';
import { numberOf } from '../read/properties.js';
import { argumentText, hasSwitch, switchOf, type Argument } from './code.js';
import type { FieldContext, ParsedField } from './context.js';
import { idOf, linkTo } from './links.js';
import { inAttribute, pathOf, printed } from './syntax.js';

const BARCODES = new Map(
  Object.entries({
    QR: 'qrcode',
    CODE128: 'code128',
    CODE39: 'code39',
    EAN13: 'ean13',
    JAN13: 'ean13',
    EAN8: 'ean8',
    JAN8: 'ean8',
    UPCA: 'upca',
    ITF14: 'itf',
  }),
);

export function mergedImage(
  src: string,
  width: number | undefined,
  height: number | undefined,
  { run, location }: ParsedField,
): Item {
  const sizes = Object.entries({ width, height }).filter(([, size]) => size !== undefined && size > 0);
  const attributes = { src, ...Object.fromEntries(sizes.map(([name, size]) => [name, size!.toFixed(1)])) };
  return { kind: 'inline', name: 'image', attributes, run, location };
}

function numberStyle({ switches }: ParsedField): string | undefined {
  const name = switches
    .map(({ value }) => argumentText(value))
    .find((word) => /^(roman|alphabetic)$/i.test(word));
  return name && { r: 'i', R: 'I', a: 'a', A: 'A' }[name[0]!];
}

export function pageField(context: FieldContext, field: ParsedField): Item[] {
  const { type, run, location } = field;
  const attributes = type === 'SECTIONPAGES' ? { scope: 'section' } : {};
  const item: Item = {
    kind: 'inline',
    name: type === 'PAGE' ? 'page-number' : 'page-count',
    attributes: attributes as Record<string, string>,
    run,
    location,
  };
  if (type === 'PAGE') context.pageNumbering ??= numberStyle(field);
  const words = field.switches.map(({ value }) => argumentText(value));
  if (hasSwitch(field, '#') || words.some((word) => /text|ordinal|hex/i.test(word)))
    context.warn('A page number prints without its switch.', field);
  if (!words.some((word) => /^arabicdash$/i.test(word))) return [item];
  return [{ kind: 'text', text: '- ', run }, item, { kind: 'text', text: ' -', run }];
}

export function sequence(field: ParsedField): Item[] | undefined {
  const { args, run, location } = field;
  if ([...'chrs'].some((letter) => hasSwitch(field, letter))) return undefined;
  const attributes = { name: idOf(argumentText(args[0])), format: `%${numberStyle(field) ?? 1}` };
  return [{ kind: 'inline', name: 'counter', attributes, run, location }];
}

/** An argument as the value of an attribute. `merged` says that it depends on the data. */
export function attributeOf(
  context: FieldContext,
  argument: Argument | undefined,
): { text: string; merged: boolean } | undefined {
  const items = context.items(argument?.items ?? []).filter(({ kind }) => !kind.startsWith('bookmark'));
  if (!items.every(({ kind }) => kind === 'text' || kind === 'value')) return undefined;
  const parts = items.map((item) =>
    item.kind === 'value' ? printed(item.code) : inAttribute(textOf([item])).replace(/\{$/, '%7B'),
  );
  return { text: parts.join(''), merged: items.some(({ kind }) => kind === 'value') };
}

export function hyperlink(context: FieldContext, field: ParsedField): Item[] {
  const address = attributeOf(context, field.args[0]);
  const href = address?.merged
    ? address.text.replaceAll('\\', '/')
    : linkTo(
        context.source,
        argumentText(field.args[0]),
        argumentText(switchOf(field, 'l')) || undefined,
        field.location,
      );
  const linked = (item: Item): Item =>
    item.kind === 'choice'
      ? { ...item, yes: item.yes.map(linked), no: item.no.map(linked) }
      : 'run' in item && item.kind !== 'mark'
        ? { ...item, run: { ...item.run, href } }
        : item;
  return context.items(field.field.result).map(linked);
}

export function barcode(context: FieldContext, field: ParsedField): Item[] | undefined {
  const { args, run, location } = field;
  const type = BARCODES.get(argumentText(args[1]).toUpperCase());
  const value =
    field.type === 'MERGEBARCODE'
      ? printed(pathOf(argumentText(args[0]), location))
      : attributeOf(context, args[0])?.text;
  if (!type || value === undefined) return undefined;
  const scale = Math.max(10, numberOf(argumentText(switchOf(field, 's')), 100)) / 100;
  const level = 'LMQH'[numberOf(argumentText(switchOf(field, 'q')), -1)];
  const own: Record<string, string> =
    type === 'qrcode'
      ? { width: (72 * scale).toFixed(1), ...(level && { 'error-correction': level }) }
      : { 'show-text': String(hasSwitch(field, 't')) };
  return [{ kind: 'inline', name: 'barcode', attributes: { type, value, ...own }, run, location }];
}
