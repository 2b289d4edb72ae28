import type { Merge, Scope } from '../../merge/index.js';
import { UNHEARD } from '../../merge/scope.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { mayProtect } from '../../template/protection.js';

const HIDDEN = '(password)';
/** Shorter text is found inside a password by chance. */
const TELLING_LENGTH = 3;

/** Gives a value as the page may be told it. */
export type Censor = (value: string) => string;

/** Keeps from the page the values that a record's passwords are made of. */
export class Secrets {
  private readonly known = new WeakMap<object, Censor>();

  private readonly isNeeded: boolean;

  constructor(private readonly merge: Merge) {
    this.isNeeded = mayProtect(merge.program.tree.document.children);
  }

  async censorFor(scope: Scope): Promise<Censor> {
    if (!this.isNeeded) return (value) => value;
    let record = scope;
    while (record.parent?.parent) record = record.parent;
    if (!this.known.has(record.row)) {
      const secrets = await this.of(record);
      const tells = (value: string): boolean =>
        secrets.some(
          (secret) => secret === value || (value.length >= TELLING_LENGTH && secret.includes(value)),
        );
      this.known.set(record.row, (value) => (tells(value) ? HIDDEN : value));
    }
    return this.known.get(record.row)!;
  }

  /** A `<security>` is merged before the first section. */
  private async of(record: Scope): Promise<string[]> {
    const secrets: string[] = [];
    const { parts } = this.merge.document({ ...UNHEARD, secret: (value) => secrets.push(value) }, record);
    await settle(() => {
      for (let index = 0; parts.at(index)?.kind.startsWith('record-');) index++;
    }).catch((error: unknown) => {
      if (!(error instanceof FanfoldError)) throw error;
    });
    return secrets;
  }
}
