import { FanfoldError } from '../base/diagnostics.js';
import type { Attachment } from '../model/attachment.js';
import type { Action, Viewer } from '../model/interaction.js';
import type { FileSettings, Origin } from '../model/nodes.js';
import type { Password, Security } from '../model/security.js';

const ONE_EACH = "Write a file for each record, as with -o 'out/{{Id}}.pdf' or renderEach.";

type Setting<Scope> = (scope: Scope) => void;
type Undo = () => void;

export const samePassword = (one: Password | undefined, other: Password | undefined): boolean =>
  one?.bytes.join() === other?.bytes.join();

function sameSecurity(one: Security, other: Security): boolean {
  return (
    samePassword(one.user, other.user) &&
    samePassword(one.owner, other.owner) &&
    one.cipher === other.cipher &&
    one.allowed.join() === other.allowed.join()
  );
}

/** What a template says of its file as a whole, gathered while it is merged. A step that is run again changes nothing. */
export class SettingsOfFile<Scope> implements FileSettings {
  readonly attachments: Attachment[] = [];
  private protection: Security | undefined;
  /** The place in the data of the first record that has been asked about, where a file starts further on. */
  firstIndex: number | undefined;
  /** The setting that is being applied outside the records has done without a field, which they may have. */
  missedField = false;
  /** How to take back what that setting has done so far. Undefined while none is being applied. */
  private undos: Undo[] | undefined;
  /** How to take back what was done without a field. It stands only until the first record comes. */
  private readonly provisional: Undo[] = [];
  private behaviour: { actions: Action[]; viewer: Viewer | undefined } | undefined;
  private viewer: string | undefined;
  private actions: Set<string> | undefined;
  private begun = false;
  private applied = 0;
  /** It matters only once the records do go into one file. */
  private disagreement: FanfoldError | undefined;
  /** Those that stand outside the records and may read their fields, each with its fault if no record comes. */
  private readonly waiting = new Map<Setting<Scope>, FanfoldError | undefined>();

  security(): Security | undefined {
    this.begun = true;
    if (this.disagreement) throw this.disagreement;
    return this.declaredSecurity();
  }

  declaredSecurity(): Security | undefined {
    for (const fault of this.waiting.values()) if (fault) throw fault;
    return this.protection;
  }

  protect(security: Security): void {
    const { protection } = this;
    const details = { location: security.location, record: security.record?.describe() };
    if (!protection && this.begun)
      throw new FanfoldError(
        'invalid-structure',
        'This <security> comes after pages that it cannot protect.',
        {
          ...details,
          hint: `Put it first in <document>. If only some records need it: ${ONE_EACH}`,
        },
      );
    if (protection && !sameSecurity(protection, security)) {
      const ofOneRecord = JSON.stringify(protection.record?.describe()) === JSON.stringify(details.record);
      if (ofOneRecord)
        throw new FanfoldError('invalid-structure', 'A file can have only one <security>.', details);
      this.disagree('passwords or limits', security);
    }
    if (!protection) {
      this.protection = security;
      this.undos?.push(() => {
        if (!this.begun) this.protection = undefined;
      });
    }
    this.applied++;
  }

  /** One that names inputs is kept for each record, since each has its own. */
  act(action: Action | undefined): void {
    if (!action) return;
    this.applied++;
    const { on, effect, inputs, repeat } = action;
    const rows = inputs.length > 0 && [repeat.record, ...repeat.rows.map(({ number }) => number)];
    const key = JSON.stringify([on, effect, inputs, rows]);
    if ((this.actions ??= new Set()).has(key)) return;
    if (repeat.record > 1 && !rows) return this.disagree("document's actions or scripts", action);
    this.actions.add(key);
    (this.behaviour ??= { actions: [], viewer: undefined }).actions.push(action);
  }

  prefer(viewer: Viewer, origin: Origin): void {
    this.applied++;
    const key = JSON.stringify(viewer);
    if (this.viewer === undefined) this.behaviour = { actions: this.behaviour?.actions ?? [], viewer };
    if (key === (this.viewer ??= key)) return;
    if ((origin.record?.describe()?.number ?? 1) > 1) return this.disagree('<viewer>', origin);
    throw new FanfoldError('invalid-structure', 'A file can have only one <viewer>.', {
      location: origin.location,
    });
  }

  takeBehaviour(): ReturnType<FileSettings['takeBehaviour']> {
    const { behaviour } = this;
    this.behaviour = undefined;
    return behaviour;
  }

  private disagree(what: string, { location, record }: Origin): void {
    this.disagreement ??= new FanfoldError(
      'invalid-structure',
      `The records differ in their ${what}, but all go into one file.`,
      {
        location,
        record: record?.describe(),
        hint: ONE_EACH,
      },
    );
    if (this.begun) throw this.disagreement;
  }

  attach(attachment: Attachment | undefined): void {
    this.applied++;
    if (!attachment) return;
    this.attachments.push(attachment);
    this.undos?.push(() => {
      const index = this.attachments.indexOf(attachment);
      if (index >= 0) this.attachments.splice(index, 1);
    });
  }

  /**
   * Applies a setting that stands outside the records. One that finds no field there, or whose condition
   * does not hold there, is applied to each record as it comes. If it made do without a field, as `default` lets
   * it, the result is provisional: the first record takes it back, unless it has been written by then.
   */
  applyOutside(setting: Setting<Scope>, scope: Scope): void {
    const before = this.applied;
    const undos: Undo[] = (this.undos = []);
    this.missedField = false;
    try {
      setting(scope);
      const isProvisional = this.missedField && undos.length > 0;
      if (isProvisional) this.provisional.push(...undos);
      if (isProvisional || this.applied === before) this.waiting.set(setting, undefined);
    } catch (error) {
      if (!(error instanceof FanfoldError) || error.code !== 'unknown-field') throw error;
      this.waiting.set(setting, error);
    } finally {
      this.undos = undefined;
    }
  }

  /** Told of each record of the outermost region. */
  meet(record: Scope): void {
    if (this.waiting.size === 0) return;
    for (const undo of this.provisional.splice(0)) undo();
    for (const setting of this.waiting.keys()) {
      setting(record);
      this.waiting.set(setting, undefined);
    }
  }
}
