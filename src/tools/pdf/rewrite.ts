/** Copies a whole PDF with changes: a stamp, other encryption or new properties. */

import type { PdfDict } from '@libpdf/core';
import { reference } from '../../base/pdf-references.js';
import type { Security } from '../../model/security.js';
import { claimsOf, xmpOf } from '../../readers/pdf/conformance-claims.js';
import { fieldsOn } from '../../readers/pdf/filling.js';
import { repairOf, signatureOf } from '../../readers/pdf/losses.js';
import { ObjectCopier, type EntryChanges } from '../../readers/pdf/object-copier.js';
import type { PdfSource, SourcePage } from '../../readers/pdf/source.js';
import { serializeName } from '../../readers/pdf/syntax.js';
import { encryptionFor } from '../../writers/pdf/encryption/index.js';
import { PdfFile } from '../../writers/pdf/file.js';
import { encryptionOf } from './encryption.js';
import { informationFor, withoutClaim, withProperties } from './metadata.js';
import { endFile, type PdfTask } from './output.js';

export interface Rewriting {
  /** New encryption, or `none`. By default the file keeps its own. */
  readonly security?: Security | 'none';
  /** Gives what changes in each page. */
  readonly stamper?: (file: PdfFile, copier: ObjectCopier) => (page: SourcePage) => EntryChanges | undefined;
}

/** Why the copy may no longer meet the standard `claim`, if so. A stamp is not known to meet PDF/A or PDF/UA. */
function obstacleTo(
  claim: string,
  change: { encrypted: boolean; stamped: boolean; title: string | undefined },
): string | undefined {
  const isArchival = claim.startsWith('PDF/A');
  if (change.encrypted && isArchival) return 'it is encrypted';
  if (change.stamped) return 'it is stamped';
  if (!isArchival && change.title?.trim() === '') return 'it has no title';
  return claim.startsWith('PDF/A-1') ? 'it is packed in a way that came after that standard' : undefined;
}

/** A copy of a whole file, with its tags, attachments and all else. */
export function* rewrite(
  source: PdfSource,
  { security, stamper }: Rewriting,
  { properties, warn }: PdfTask,
): Generator<Uint8Array> {
  const pages = source.choose(undefined);
  // Decode every page's content first, so that any damage is known before the warnings are given.
  for (const page of pages) page.operators();
  [...repairOf(source), ...signatureOf(pages)].forEach(warn);
  const file = new PdfFile();
  const encryption =
    security === 'none' ? undefined : security ? encryptionFor(security) : encryptionOf(source, file);
  if (encryption) file.encryptWith(encryption);

  const changes = new Map<PdfDict, EntryChanges>();
  const pageOf = new Map(pages.map((page) => [page.dict, page]));
  const ids = new Map<number, number>();
  const pageIds = new Map(pages.map((page) => [page, file.reserve()]));
  const copier = new ObjectCopier(source, file, ids, {
    whole: true,
    change: (dict) => changes.get(dict),
    // Pages are written in turn, so that the file goes out as it is made.
    divert: (_, found) =>
      pageOf.has(found as PdfDict) ? reference(pageIds.get(pageOf.get(found as PdfDict)!)!) : undefined,
  });
  for (const field of fieldsOn(pages).keys()) {
    if (field.isSigned) changes.set(field.lineage[0]!, { V: undefined, Lock: undefined });
  }
  const form = source.dict(source.catalog.get('AcroForm'));
  if (form) changes.set(form, { SigFlags: undefined });

  const catalog: Record<string, string | undefined> = { Perms: undefined, DSS: undefined };
  if (Number(source.pdf.version) > 1.7) catalog.Version = serializeName(source.pdf.version);
  const xmp = xmpOf(source);
  if (xmp !== undefined) {
    let packet = withProperties(xmp, properties);
    for (const claim of claimsOf(xmp)) {
      const obstacle = obstacleTo(claim, {
        encrypted: !!encryption,
        stamped: !!stamper,
        title: properties.title,
      });
      if (!obstacle) continue;
      warn(`"${source.name}" is ${claim}. The new file does not claim to be, since ${obstacle}.`);
      packet = withoutClaim(packet, claim);
    }
    if (packet !== xmp)
      catalog.Metadata = reference(
        file.encodedStream('/Type/Metadata/Subtype/XML', new TextEncoder().encode(packet)),
      );
  }
  const extension = /^\/Extensions(.*)/.exec(encryption?.catalog ?? '')?.[1];
  if (extension && !source.catalog.has('Extensions')) catalog.Extensions = extension;
  changes.set(source.catalog, catalog);

  const stamp = stamper?.(file, copier);
  for (const [page, id] of pageIds) {
    file.object(`<<${copier.entries(page.dict, stamp?.(page))}>>`, id);
    yield file.take();
  }
  const root = copier.value(source.trailer.get('Root'));
  yield endFile(file, root, informationFor(source, copier, properties));
}
