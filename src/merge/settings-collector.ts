/**
 * Collects the settings that apply to a whole PDF file: security, attachments, document actions and viewer
 * preferences. Those outside the records are merged before the first section, since the writer needs the passwords
 * before it writes a page. Records that share a file must agree on them.
 */

import { FanfoldError } from '../base/diagnostics.js';
import type { Attachment } from '../model/attachment.js';
import type { Action, Viewer } from '../model/interaction.js';
import type { FileSettings } from '../model/nodes.js';
import type { Origin } from '../model/origin.js';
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

/**
 * The settings of one file, gathered while it is merged. A step that is run again changes nothing. `Scope` is the
 * merge's scope, which is only passed on to the settings.
 */
export class FileSettingsCollector<Scope> implements FileSettings {
  readonly attachments: Attachment[] = [];
  private protection: Security | undefined;
  /** The index in the data of the file's first record, from which form inputs number their records. */
  firstIndex: number | undefined;
  /** Set when the setting that is being applied outside the records lacked a field, which the records may have. */
  missedField = false;
  /** Undoes what that setting has done so far. Undefined while none is being applied. */
  private undos: Undo[] | undefined;
  /** Undoes the settings that were applied despite a missing field. Run when the first record comes. */
  private readonly provisional: Undo[] = [];
  private behaviour: { actions: Action[]; viewer: Viewer | undefined } | undefined;
  /** The preferences as JSON, to compare with those of later records. */
  private viewer: string | undefined;
  private actions: Set<string> | undefined;
  /** The writer has asked for the security, so the file has started. */
  private begun = false;
  /** Counts the settings applied, to tell whether a condition let any through. */
  private applied = 0;
  /** Records differ in a setting. That is an error only once they do go into one file. */
  private disagreement: FanfoldError | undefined;
  /**
   * The settings outside the records that are applied again for each record, each with the error to throw if no
   * record comes.
   */
  private readonly waiting = new Map<Setting<Scope>, FanfoldError | undefined>();

  security(): Security | undefined {
    this.begun = true;
    if (this.disagreement) throw this.disagreement;
    return this.declaredSecurity();
  }

  declaredSecurity(): Security | undefined {
    for (const error of this.waiting.values()) if (error) throw error;
    return this.protection;
  }

  setSecurity(security: Security): void {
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

  /** An action that names inputs is kept once for each record, since each record has its own inputs. */
  addAction(action: Action | undefined): void {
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

  setViewer(viewer: Viewer, origin: Origin): void {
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

  /** Called for each record of the outermost region. Applies the settings that wait for records. */
  noteRecord(record: Scope): void {
    if (this.waiting.size === 0) return;
    for (const undo of this.provisional.splice(0)) undo();
    for (const setting of this.waiting.keys()) {
      setting(record);
      this.waiting.set(setting, undefined);
    }
  }
}
