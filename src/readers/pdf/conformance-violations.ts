/**
 * Finds what in an imported PDF would break PDF/A or PDF/UA, as a clause for an error message. It checks for the
 * common causes, and is no full validation.
 */

import { PdfStream, type PdfDict } from '@libpdf/core';
import { quote } from '../../base/diagnostics.js';
import type { Conformance } from '../../model/conformance.js';
import type { Annotation } from './annotations.js';
import type { Value } from './objects.js';
import { reachableFrom } from './resources.js';
import type { PdfSource } from './source.js';

const FONT_USE = /\/([^\s/]{1,127})\s+[\d.+-]{1,30}\s+Tf/g;
const CMYK_USE = /(?<![\d.])(?:[\d.]{1,30}\s+){4}[kK](?!\w)|\/(DeviceCMYK|CS\s*\/CMYK)\b/;
const PLAIN_ACTIONS = ['URI', 'GoTo'];

function fontViolation(
  source: PdfSource,
  operators: string,
  resources: Value,
  needsText: boolean,
): string | undefined {
  const fonts = source.dict(source.dict(resources)?.get('Font'));
  for (const name of new Set(Array.from(operators.matchAll(FONT_USE), (match) => match[1]!))) {
    const font = source.dict(
      fonts?.get(name.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))),
    );
    if (!font || source.text(font.get('Subtype')) === 'Type3') continue;
    const holder = source.dict(source.list(font.get('DescendantFonts'))[0]) ?? font;
    const descriptor = source.dict(holder.get('FontDescriptor'));
    const which = `its font ${quote(source.text(font.get('BaseFont')) ?? name)}`;
    if (!['FontFile', 'FontFile2', 'FontFile3'].some((key) => descriptor?.has(key)))
      return `${which} is not embedded`;
    const namesGlyphsOnly =
      source.text(source.dict(holder.get('CIDSystemInfo'))?.get('Ordering')) === 'Identity';
    if (needsText && namesGlyphsOnly && !font.has('ToUnicode'))
      return `${which} does not say which characters it draws`;
  }
  return undefined;
}

function archiveViolation(source: PdfSource, dict: PdfDict): string | undefined {
  const isCmyk = (value: Value, depth = 0): boolean => {
    const found = source.resolve(value);
    if (found?.type === 'name') return found.value === 'DeviceCMYK';
    return depth < 4 && source.list(found).some((item) => isCmyk(item, depth + 1));
  };
  const spaces = [
    dict.get('ColorSpace'),
    dict.get('CS'),
    ...Array.from(source.dict(dict.get('ColorSpace')) ?? [], ([, space]) => space),
  ];
  if (spaces.some((space) => isCmyk(space))) return 'it has CMYK colours';
  if (dict instanceof PdfStream && source.filtersOf(dict).includes('LZWDecode'))
    return 'it is packed with LZW';
  if (dict instanceof PdfStream && ['F', 'Ref', 'OPI', 'Alternates'].some((key) => dict.has(key)))
    return 'it refers to content elsewhere';
  if (source.isTrue(dict.get('Interpolate'))) return 'an image in it asks to be smoothed';
  if (source.text(dict.get('Subtype')) === 'PS') return 'it holds PostScript';
  if (dict.has('TR') || (dict.has('TR2') && source.text(dict.get('TR2')) !== 'Default'))
    return 'it has a transfer function';
  return undefined;
}

/** The first violation in a content stream, or in the forms, patterns and images among its resources. */
export function violationIn(
  source: PdfSource,
  operators: Uint8Array,
  resources: Value,
  { archive, accessible }: Conformance,
): string | undefined {
  const forArchives = archive !== undefined;
  const ofOperators = (bytes: Uint8Array, own: Value): string | undefined => {
    const text = new TextDecoder('latin1').decode(bytes);
    return (
      fontViolation(source, text, own, accessible) ??
      (forArchives && CMYK_USE.test(text) ? 'it has CMYK colours' : undefined)
    );
  };
  let found = ofOperators(operators, resources);
  for (const dict of reachableFrom(source, resources)) {
    if (found) return found;
    if (dict instanceof PdfStream && dict.has('BBox'))
      found = ofOperators(source.unpack(dict, 'a part of a page'), dict.get('Resources') ?? resources);
    if (forArchives) found ??= archiveViolation(source, dict);
  }
  const layers = source.dict(source.dict(source.catalog.get('OCProperties'))?.get('D'));
  return (
    found ??
    (source.list(layers?.get('AS')).length > 0 ? 'it has layers that turn themselves on and off' : undefined)
  );
}

/** The first violation among the annotations that are copied rather than drawn. */
export function violationAmong(source: PdfSource, annotations: readonly Annotation[]): string | undefined {
  for (const { dict, type } of annotations) {
    if (type === 'Widget') return 'it has form fields, which need flatten="true"';
    if (type !== 'Link') return 'it has comments';
    const action = source.dict(dict.get('A'));
    if (action && (action.has('Next') || !PLAIN_ACTIONS.includes(source.text(action.get('S')) ?? '')))
      return 'a link in it does more than lead to a page or an address';
  }
  return undefined;
}
