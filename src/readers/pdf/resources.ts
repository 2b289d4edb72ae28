/** Finds the resources (fonts, images and so on) that an imported page really uses. */

import { PdfArray, PdfDict, PdfStream, type PdfObject } from '@libpdf/core';
import type { PdfObjects, Value } from './objects.js';

/** The kinds of resource that content uses only by naming them. */
const NAMED = ['XObject', 'Font', 'Pattern', 'Shading', 'ExtGState'];
const NAME = /\/([^\s\0()<>[\]{}/%]+)/g;

/** These entries are of no use outside their file, and some are large. */
export const UNCOPIED_KEYS = new Set(['StructParent', 'StructParents', 'PieceInfo', 'Metadata']);

const ofForms = new WeakMap<PdfStream, Value>();

/**
 * The resources that `operators` name. Many files give all their pages one set of resources. Copied whole, it would
 * bring along the pictures of pages that were left out, where anyone could find them.
 */
export function usedResources(source: PdfObjects, operators: Uint8Array, written: Value): Value {
  const resources = source.dict(written);
  if (!resources) return written;
  const names = new Set<string>();
  const note = (bytes: Uint8Array): void => {
    for (const [, name] of new TextDecoder('latin1').decode(bytes).matchAll(NAME))
      names.add(name!.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  };
  note(operators);
  const kinds = NAMED.flatMap((kind) => {
    const dict = source.dict(resources.get(kind));
    return dict ? [{ kind, dict }] : [];
  });
  // A form XObject or Type 3 font without resources of its own uses the page's. The loop also visits the names that
  // it adds.
  for (const name of names) {
    for (const { dict } of kinds) {
      const used = source.dict(dict.get(name));
      if (!used || used.has('Resources')) continue;
      const glyphs = Array.from(source.dict(used.get('CharProcs')) ?? [], ([, glyph]) =>
        source.resolve(glyph),
      );
      for (const stream of used.has('BBox') ? [used] : glyphs)
        if (stream instanceof PdfStream) note(source.unpack(stream, 'a part of a page'));
    }
  }
  const kept = resources.clone();
  for (const { kind, dict } of kinds)
    kept.set(kind, new PdfDict([...dict].filter(([{ value }]) => names.has(value) || /[^!-~]/.test(value))));
  return kept;
}

export function resourcesOfForm(source: PdfObjects, form: PdfStream): Value {
  if (!ofForms.has(form))
    ofForms.set(form, usedResources(source, source.unpack(form, 'a part of a page'), form.get('Resources')));
  return ofForms.get(form);
}

/** Every dictionary and stream that can be reached from a part of a page. */
export function* reachableFrom(
  source: PdfObjects,
  start: Value,
  seen = new Set<PdfObject>(),
): Generator<PdfDict> {
  for (const waiting = [start]; waiting.length > 0;) {
    const found = source.resolve(waiting.pop());
    if (!(found instanceof PdfDict || found instanceof PdfArray)) continue;
    if (seen.has(found) || source.isStructure(found)) continue;
    seen.add(found);
    if (found instanceof PdfArray) for (const item of found) waiting.push(item);
    else {
      for (const [{ value: key }, value] of found) {
        if (key === 'Resources' && found instanceof PdfStream) waiting.push(resourcesOfForm(source, found));
        else if (!UNCOPIED_KEYS.has(key)) waiting.push(value);
      }
      yield found;
    }
  }
}
