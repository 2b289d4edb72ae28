/** What the operations that write a PDF share: their common settings, and the file's trailer. */

import type { PdfFile } from '../../writers/pdf/file.js';
import { fingerprintOf } from '../../writers/pdf/syntax.js';
import type { Properties } from './metadata.js';

/** What every command is given besides its own options. */
export interface PdfTask {
  readonly properties: Properties;
  warn(message: string): void;
}

/** Gives the last bytes of a file. `root` is a reference, and `information` a dictionary. */
export function endFile(file: PdfFile, root: string, information: string): Uint8Array {
  const id = file.encryption?.identifier ?? `<${fingerprintOf(`${information} ${file.fingerprint}`)}>`;
  file.finish(`/Root ${root}/Info ${file.object(information)} 0 R/ID[${id}${id}]`);
  return file.take();
}
