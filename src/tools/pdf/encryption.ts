/** Carries an input's encryption over to a file that is made from it. */

import { ObjectCopier } from '../../readers/pdf/object-copier.js';
import type { PdfSource } from '../../readers/pdf/source.js';
import { serializeBytes } from '../../readers/pdf/syntax.js';
import { replaceStrings } from '../../writers/pdf/encryption/strings.js';
import type { Encryption, PdfFile } from '../../writers/pdf/file.js';

/** Reuses the source's key and encryption dictionary, so both passwords keep working though only one is known. */
export function encryptionOf(source: PdfSource, file: PdfFile): Encryption | undefined {
  const handler = source.pdf.context.info.securityHandler;
  if (!handler) return undefined;
  const { ownerHash, userHash, ownerEncryptionKey, userEncryptionKey, permsValue } = handler.encryption;
  const stored = {
    O: ownerHash,
    U: userHash,
    OE: ownerEncryptionKey,
    UE: userEncryptionKey,
    Perms: permsValue,
  };
  const strings = Object.entries(stored).map(
    ([key, bytes]) => [key, bytes && serializeBytes(bytes)] as const,
  );
  // References are inlined, since other objects cannot be decrypted without this dictionary.
  const copier: ObjectCopier = new ObjectCopier(source, file, new Map(), {
    divert: (_, found) => copier.value(found),
  });
  return {
    dictionary: `<<${copier.entries(source.dict(source.trailer.get('Encrypt'))!, Object.fromEntries(strings))}>>`,
    identifier: copier.value(source.list(source.trailer.get('ID'))[0]),
    catalog: '',
    stream(id, entries, data) {
      const isClear = /\/Type ?\/Metadata/.test(entries) && !handler.shouldEncryptStream('Metadata');
      return [
        replaceStrings(entries, (bytes) => serializeBytes(handler.encryptString(bytes, id, 0))),
        isClear ? data : handler.encryptStream(data, id, 0),
      ];
    },
  };
}
