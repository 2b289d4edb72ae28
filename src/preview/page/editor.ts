/** Opens, reloads and saves the template's files in the editor pane. */

import { messageOf } from '../../base/diagnostics.js';
import type { Drafts, Field, Location, Problem, SourceFile, View } from '../protocol.js';
import { api, ApiError } from './api.js';
import type { CodeView } from './code-view.js';
import { byId, copy, toast } from './dom.js';

interface OpenFile {
  /** What the edits started from. */
  base: SourceFile;
  text: string;
  /** The file on disk is no longer `base`, and there are edits. */
  conflict: boolean;
}

const isEdited = ({ base, text }: OpenFile): boolean => text !== base.text;

/** The editor pane: which files are open, what is unsaved, and what has changed on disk meanwhile. */
export class Editor {
  private readonly pane = byId('editor-pane');
  private readonly chooser = byId<HTMLSelectElement>('editor-file');
  private readonly files = new Map<string, OpenFile>();
  private code: CodeView | undefined;
  private name = '';
  private fields: readonly Field[] = [];
  private problems: readonly Problem[] = [];
  /** Reads and saves are queued on this promise, so that none acts on a version that another has replaced. */
  private turn: Promise<unknown> = Promise.resolve();

  /** `onDraft` is called when the unsaved text has changed. */
  constructor(private readonly onDraft: () => void) {
    this.chooser.onchange = () => this.open(this.chooser.value);
    byId('conflict-copy').onclick = () => copy(this.files.get(this.name)!.text, 'your text');
    byId('conflict-load').onclick = () => this.inTurn(() => this.load(this.name, true));
    addEventListener(
      'beforeunload',
      (event) => [...this.files.values()].some(isEdited) && event.preventDefault(),
    );
  }

  get isOpen(): boolean {
    return !this.pane.hidden;
  }

  get drafts(): Drafts {
    const edited = [...this.files].filter(([, file]) => isEdited(file));
    return Object.fromEntries(edited.map(([name, { text }]) => [name, text]));
  }

  async toggle(): Promise<void> {
    this.pane.hidden = this.isOpen;
    if (!this.isOpen) return byId('viewer').focus();
    await this.open(this.name || this.chooser.value);
    this.code?.focus();
  }

  show({ files, fields, problems }: View): void {
    [this.fields, this.problems] = [fields ?? this.fields, problems];
    const names = [...new Set([...files, ...Object.keys(this.drafts), ...(this.name ? [this.name] : [])])];
    if (names.join() !== [...this.chooser.options].map(({ value }) => value).join()) {
      const folder = files[0]!.replace(/[^\\/]*$/, '');
      const labelOf = (name: string): string => (name.startsWith(folder) ? name.slice(folder.length) : name);
      this.chooser.replaceChildren(
        ...names.map((name) => new Option(labelOf(name), name, false, name === this.name)),
      );
    }
    if (this.isOpen && !this.name) void this.open(files[0]!);
    this.code?.mark(problems);
  }

  /** With `enter`, the pane opens and takes the focus. */
  async goTo(location: Location, enter: boolean): Promise<void> {
    const isOwn = [...this.chooser.options].some(({ value }) => value === location.file);
    if (enter && !isOwn) toast(`${location.file} is not one of the template's own files.`);
    if (!isOwn || (!enter && !this.isOpen)) return;
    this.pane.hidden = false;
    await this.open(location.file);
    this.code?.goTo(location);
    if (enter) this.code?.focus();
  }

  /** Takes in what has changed on disk, wherever that loses no edit. */
  reload(): void {
    for (const name of this.files.keys())
      void this.inTurn(() => this.load(name, false).catch(() => undefined));
  }

  save(): Promise<void> {
    const { name } = this;
    return this.inTurn(async () => {
      const file = this.files.get(name);
      if (!file || !isEdited(file)) return;
      const { text, base } = file;
      try {
        file.base = { ...base, text, ...(await api.save({ name, text, version: base.version })) };
      } catch (error) {
        file.conflict ||= error instanceof ApiError && error.status === 409;
        throw error;
      } finally {
        this.showState();
      }
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.turn = this.turn.then(work).catch((error: unknown) => toast(messageOf(error))));
  }

  private open(name: string): Promise<void> {
    return this.inTurn(async () => {
      if (name === '') return;
      const { CodeView } = await import('./code-view.js');
      if (!this.files.has(name)) await this.load(name, false);
      this.code ??= new CodeView(
        byId('editor'),
        (text) => this.edited(text),
        () => this.fields,
      );
      this.chooser.value = this.name = name;
      this.showText();
      this.code.mark(this.problems);
    });
  }

  private async load(name: string, discardEdits: boolean): Promise<void> {
    const base = await api.read(name);
    const file = this.files.get(name);
    if (file && isEdited(file) && file.text !== base.text && !discardEdits)
      file.conflict = base.version !== file.base.version;
    else this.files.set(name, { base, text: base.text, conflict: false });
    if (name === this.name) this.showText();
    if (discardEdits) this.onDraft();
  }

  private edited(text: string): void {
    const file = this.files.get(this.name)!;
    if (text === file.text) return;
    file.text = text;
    if (file.conflict && !isEdited(file)) this.reload();
    this.showState();
    this.onDraft();
  }

  private showText(): void {
    const { text, base } = this.files.get(this.name)!;
    this.code!.show(this.name, text, base.readOnly !== undefined);
    this.showState();
  }

  private showState(): void {
    const file = this.files.get(this.name)!;
    byId('editor-state').textContent = file.base.readOnly ?? (isEdited(file) ? 'Not saved' : 'Saved');
    byId('conflict').hidden = !file.conflict;
    this.pane.querySelector<HTMLButtonElement>('.primary')!.disabled = !isEdited(file);
    document.body.classList.toggle('unsaved', [...this.files.values()].some(isEdited));
  }
}
