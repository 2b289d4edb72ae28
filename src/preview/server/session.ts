import { resolve } from 'node:path';
import type {
  Drafts,
  SearchRequest,
  SearchResult,
  ServerEvent,
  Survey,
  View,
  ViewRequest,
} from '../protocol.js';
import { OwnFiles } from './own-files.js';
import { CallFailure, Thread, type ThreadSettings } from './thread.js';
import { Watcher } from './watcher.js';

/** The survey holds back this long, so that it takes no time from the pages or from typing. */
const SURVEY_DELAY_MILLISECONDS = 400;

export interface SessionSettings {
  readonly template: string;
  /** Further folders in which includes may be edited. */
  readonly allow: readonly string[];
  readonly plugins: readonly string[];
  readonly worker: ThreadSettings;
}

/** One template being previewed: its threads, its files and who is told of their changes. */
export class Session {
  readonly files: OwnFiles;
  private readonly renderer: Thread;
  private readonly surveyor: Thread;
  private readonly watcher = new Watcher((paths) => void this.changed(paths));
  private readonly listeners = new Set<(event: ServerEvent) => void>();
  private survey: { drafts: string; stop: AbortController; latest?: Survey } | undefined;
  private closed = false;

  constructor(private readonly settings: SessionSettings) {
    this.files = new OwnFiles(settings.template, settings.allow);
    this.renderer = new Thread(settings.worker);
    this.surveyor = new Thread(settings.worker);
    this.watcher.add([settings.template, ...settings.plugins]);
    // The thread loads the engine while the browser loads the page.
    this.renderer.call('ping', undefined).catch(() => undefined);
  }

  /** Returns a function that ends the listening. */
  listen(listener: (event: ServerEvent) => void): () => void {
    this.listeners.add(listener);
    if (this.survey?.latest) listener({ type: 'survey', survey: this.survey.latest });
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0 && this.survey?.latest?.state !== 'done') this.stopSurvey();
    };
  }

  async view(request: ViewRequest, signal: AbortSignal): Promise<View> {
    const readAt = Date.now();
    const view = await this.renderer
      .call('view', request, signal, ({ own, others }) => this.watcher.add([...others, ...own], readAt))
      .catch((error: unknown): View => {
        if (!(error instanceof CallFailure)) throw error;
        const unknown = { pages: undefined, record: undefined, region: undefined, fields: undefined };
        return { ...unknown, problems: [error.problem], madeUp: false, files: [] };
      });
    if (view.region !== undefined) this.startSurvey(request.drafts);
    return { ...view, files: this.files.update(view.files, view.pages !== undefined) };
  }

  search(request: SearchRequest, signal: AbortSignal): Promise<SearchResult> {
    return this.renderer.call('search', request, signal);
  }

  close(): void {
    this.closed = true;
    this.stopSurvey();
    this.watcher.close();
    this.renderer.stop();
    this.surveyor.stop();
  }

  private tell(event: ServerEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  private async changed(paths: readonly string[]): Promise<void> {
    this.stopSurvey();
    // A thread never forgets a module that it has imported.
    if (this.settings.plugins.some((plugin) => paths.includes(resolve(plugin))))
      for (const thread of [this.renderer, this.surveyor]) thread.stop();
    await this.renderer.unstick();
    this.tell({ type: 'change' });
  }

  private stopSurvey(): void {
    this.survey?.stop.abort();
    this.survey = undefined;
  }

  private startSurvey(drafts: Drafts): void {
    if (this.closed || this.survey?.drafts === JSON.stringify(drafts)) return;
    this.stopSurvey();
    const survey: Session['survey'] = { drafts: JSON.stringify(drafts), stop: new AbortController() };
    this.survey = survey;
    const { signal } = survey.stop;
    const report = (latest: Survey): void => {
      if (!signal.aborted) this.tell({ type: 'survey', survey: (survey.latest = latest) });
    };
    const worst = { pages: [], longest: [], empty: [], problems: [] };
    report({ state: 'running', records: 0, withProblems: 0, worst });
    const run = async (): Promise<void> => {
      await this.surveyor.unstick();
      if (signal.aborted) return;
      await this.surveyor.call('survey', drafts, signal, report).then(report, ({ message }: Error) => {
        report({ ...survey.latest!, state: 'failed', message });
      });
    };
    setTimeout(() => void run(), SURVEY_DELAY_MILLISECONDS).unref();
  }
}
