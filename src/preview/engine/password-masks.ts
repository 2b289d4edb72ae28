/** Hides the field values that a document's passwords are made of, so that they never reach the browser. */

import { FanfoldError } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import type { Merge, Scope } from '../../merge/index.js';
import { SILENT_LISTENER } from '../../merge/scope.js';
import { mayBeEncrypted } from '../../template/encryption.js';

const HIDDEN = '(password)';
/** A value shorter than this may be part of a password by chance, so it is hidden only if it is the whole password. */
const MIN_PART_LENGTH = 3;

/** Gives a value unchanged, or "(password)" if it would reveal one. */
export type Mask = (value: string) => string;

/** Makes and caches a `Mask` for each outermost record. */
export class PasswordMasks {
  private readonly known = new WeakMap<object, Mask>();

  private readonly isNeeded: boolean;

  constructor(private readonly merge: Merge) {
    this.isNeeded = mayBeEncrypted(merge.program.tree.document.children);
  }

  async maskFor(scope: Scope): Promise<Mask> {
    if (!this.isNeeded) return (value) => value;
    let record = scope;
    while (record.parent?.parent) record = record.parent;
    if (!this.known.has(record.row)) {
      const secrets = await this.passwordsOf(record);
      const reveals = (value: string): boolean =>
        secrets.some(
          (secret) => secret === value || (value.length >= MIN_PART_LENGTH && secret.includes(value)),
        );
      this.known.set(record.row, (value) => (reveals(value) ? HIDDEN : value));
    }
    return this.known.get(record.row)!;
  }

  /** A record's passwords. Merging up to its first section is enough, since `<security>` comes before that. */
  private async passwordsOf(record: Scope): Promise<string[]> {
    const secrets: string[] = [];
    const { parts } = this.merge.document(
      { ...SILENT_LISTENER, secret: (value) => secrets.push(value) },
      record,
    );
    await settle(() => {
      for (let index = 0; parts.at(index)?.kind.startsWith('record-');) index++;
    }).catch((error: unknown) => {
      if (!(error instanceof FanfoldError)) throw error;
    });
    return secrets;
  }
}
