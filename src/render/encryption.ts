/** Applies a template's `<security>`: encrypts the PDF, or says why this output cannot be encrypted. */
import type { Warning } from '../base/diagnostics.js';
import { forbiddenEncryption } from '../model/conformance.js';
import type { MergedDocument } from '../model/nodes.js';
import type { Security } from '../model/security.js';
import type { PdfFile } from '../writers/pdf/file.js';

function allowedIn({ conformance }: MergedDocument, security: Security | undefined): Security | undefined {
  if (!security || !conformance?.archive) return security;
  throw forbiddenEncryption(security.location);
}

/** The `<security>` of a document that is laid out but goes into no PDF file. */
export function declaredSecurity(document: MergedDocument): Security | undefined {
  return allowedIn(document, document.settings.declaredSecurity());
}

/** Encrypts the file if its template asks for that. Called when the first page has been laid out. */
export async function encryptIfAsked(document: MergedDocument, file: PdfFile): Promise<void> {
  const security = allowedIn(document, document.settings.security());
  if (security)
    file.encryptWith((await import('../writers/pdf/encryption/index.js')).encryptionFor(security));
}

export function warnOfPictures(document: MergedDocument, warn: (warning: Warning) => void): void {
  const security = declaredSecurity(document);
  if (!security) return;
  const message = 'A picture cannot be encrypted, so <security> does not protect it.';
  warn({ code: 'unsupported', message, location: security.location });
}
