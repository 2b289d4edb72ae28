/** Fetches a new view whenever the files, the editor's text or the chosen record change, and shows it. */

import { counted, messageOf } from '../../base/diagnostics.js';
import type { Location, Problem, View } from '../protocol.js';
import { api, followEvents } from './api.js';
import { byId, debounced, note, refill } from './dom.js';
import { Editor } from './editor.js';
import { fieldRows } from './fields.js';
import { TextFinder } from './finder.js';
import { ItemInspector } from './inspector.js';
import { Navigation } from './navigation.js';
import { drawOutlines } from './outlines.js';
import { setStatus, showProblems } from './problems.js';
import { RecordLists, type Choice } from './record-lists.js';
import { Viewer } from './viewer.js';

const FIRST_PAGES = 10;
const TYPING_PAUSE_MILLISECONDS = 150;
/** A render that ends sooner than this is never announced, so the status does not flash. */
const BUSY_AFTER_MILLISECONDS = 300;

/** What is being shown, and the parts of the page that show it. */
export class App {
  readonly viewer = new Viewer(() => this.moved());
  readonly finder = new TextFinder(this.viewer);
  readonly editor: Editor = new Editor(debounced(() => void this.refresh(true), TYPING_PAUSE_MILLISECONDS));
  readonly records = new RecordLists(
    (choice) => this.pick(choice),
    () => this.editor.drafts,
  );
  readonly inspector = new ItemInspector(
    this.viewer,
    (place) => this.edit(place),
    (place) => this.editor.goTo(place, false),
  );
  outlines = false;
  /** The name for a download of the pages shown, without its extension. */
  fileName = 'preview';
  /** Called when the toolbar's toggle buttons may need updating. */
  updateToggles = (): void => undefined;
  private readonly navigation = new Navigation(this.viewer);
  private record: Choice | undefined;
  private maxPages = FIRST_PAGES;
  private refreshing = new AbortController();
  /** The template or the data has changed since the records were listed. */
  private changed = false;

  start(): void {
    byId('more-pages').onclick = () => {
      this.maxPages *= 5;
      void this.refresh(false);
    };
    void followEvents(
      (event) => {
        if (event.type === 'scan') return this.records.showScan(event.scan);
        void this.refresh(true);
        this.editor.reload();
      },
      ({ message }) => this.showProblems([{ severity: 'error', message }], true),
    );
  }

  toggleOutlines(): void {
    this.outlines = !this.outlines;
    if (this.viewer.shown) drawOutlines(this.viewer.shown, this.outlines);
  }

  private pick(choice: Choice): void {
    [this.record, this.maxPages] = [choice, FIRST_PAGES];
    void this.refresh(false);
  }

  private edit(place: Location): void {
    void this.editor.goTo(place, true);
    this.updateToggles();
  }

  private moved(): void {
    byId('zoom').textContent = `${Math.round(this.viewer.magnification * 100)}%`;
    this.navigation.markCurrent();
    this.updateToggles();
  }

  /**
   * Fetches and shows the view, and cancels any earlier refresh. `changed` says that the template or the data has
   * changed.
   */
  private async refresh(changed: boolean): Promise<void> {
    this.changed ||= changed;
    this.refreshing.abort();
    const { signal } = (this.refreshing = new AbortController());
    const slow = setTimeout(() => setStatus('busy', 'Rendering'), BUSY_AFTER_MILLISECONDS);
    signal.onabort = () => clearTimeout(slow);
    try {
      const { record, maxPages } = this;
      const view = await api.view({ record, maxPages, drafts: this.editor.drafts }, signal);
      if (view.pages) await this.showPages(view, signal);
      signal.throwIfAborted();
      this.showPanels(view);
    } catch (error) {
      if (!signal.aborted) this.showProblems([{ severity: 'error', message: messageOf(error) }], true);
    } finally {
      clearTimeout(slow);
    }
  }

  private async showPages({ pages, record, files, madeUp }: View, signal: AbortSignal): Promise<void> {
    // The notices take room from the pages, so they come first.
    byId('made-up').hidden = !madeUp;
    byId('unprotected').hidden = !pages!.unprotected;
    byId('truncated').hidden = !pages!.truncated;
    byId('truncated-text').textContent =
      `These are the first ${counted(pages!.maps.length, 'page')}. Counts and contents that wait for later pages are left out.`;
    const before = this.viewer.shown;
    const shown = await this.viewer.show(pages!, signal);
    const stem = files[0]!.replace(/^.*[\\/]|\.\w+$/g, '');
    this.fileName = typeof record === 'object' ? `${stem}-${record.key ?? record.number}` : stem;
    if (shown === before) return;
    this.inspector.select(undefined);
    this.navigation.show(shown);
    drawOutlines(shown, this.outlines);
    void this.finder.search();
  }

  private showPanels(view: View): void {
    const name = view.files[0]!.replace(/^.*[\\/]/, '');
    byId('title').textContent = name;
    document.title = `${name} · Fanfold`;
    if (typeof view.record === 'object') this.record = view.record;
    this.showProblems(view.problems, !view.pages);
    this.editor.show(view);
    this.records.show(view, this.changed);
    if (view.record !== undefined) this.changed = false;
    if (view.fields)
      refill(
        byId('fields'),
        view.fields.length > 0 ? fieldRows(view.fields) : [note('There are no fields.')],
      );
  }

  private showProblems(problems: readonly Problem[], failed: boolean): void {
    showProblems(problems, failed && this.viewer.shown !== undefined, (place) => this.edit(place));
  }
}
