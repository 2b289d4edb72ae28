/**
 * The state of a running preview. One thread renders and searches, while another scans all the records for the worst
 * cases.
 */

import { resolve } from 'node:path';
import type {
  Drafts,
  SearchRequest,
  SearchResult,
  ServerEvent,
  View,
  ViewRequest,
  WorstCaseScan,
} from '../protocol.js';
import { OwnFiles } from './own-files.js';
import { CallFailure, EngineThread, type ThreadSettings } from './thread.js';
import { Watcher } from './watcher.js';

/** The scan starts after this delay, so that it takes no time from the pages or from typing. */
const SCAN_DELAY_MILLISECONDS = 400;

export interface SessionSettings {
  readonly template: string;
  /** Further folders in which includes may be edited. */
  readonly allow: readonly string[];
  readonly plugins: readonly string[];
  readonly worker: ThreadSettings;
}

/** One template being previewed: its threads, its files and who is told of their changes. */
export class PreviewSession {
  readonly files: OwnFiles;
  private readonly renderer: EngineThread;
  private readonly scanner: EngineThread;
  private readonly watcher = new Watcher((paths) => void this.changed(paths));
  private readonly listeners = new Set<(event: ServerEvent) => void>();
  private scan: { drafts: string; stop: AbortController; latest?: WorstCaseScan } | undefined;
  private closed = false;

  constructor(private readonly settings: SessionSettings) {
    this.files = new OwnFiles(settings.template, settings.allow);
    this.renderer = new EngineThread(settings.worker);
    this.scanner = new EngineThread(settings.worker);
    this.watcher.add([settings.template, ...settings.plugins]);
    // The thread loads the engine while the browser loads the page.
    this.renderer.call('ping', undefined).catch(() => undefined);
  }

  /** Returns a function that ends the listening. */
  listen(listener: (event: ServerEvent) => void): () => void {
    this.listeners.add(listener);
    if (this.scan?.latest) listener({ type: 'scan', scan: this.scan.latest });
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0 && this.scan?.latest?.state !== 'done') this.stopScan();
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
    if (view.region !== undefined) this.startScan(request.drafts);
    return { ...view, files: this.files.update(view.files, view.pages !== undefined) };
  }

  search(request: SearchRequest, signal: AbortSignal): Promise<SearchResult> {
    return this.renderer.call('search', request, signal);
  }

  close(): void {
    this.closed = true;
    this.stopScan();
    this.watcher.close();
    this.renderer.stop();
    this.scanner.stop();
  }

  private tell(event: ServerEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  private async changed(paths: readonly string[]): Promise<void> {
    this.stopScan();
    // A thread cannot unload a module, so a changed plugin needs new threads.
    if (this.settings.plugins.some((plugin) => paths.includes(resolve(plugin))))
      for (const thread of [this.renderer, this.scanner]) thread.stop();
    await this.renderer.stopIfStuck();
    this.tell({ type: 'change' });
  }

  private stopScan(): void {
    this.scan?.stop.abort();
    this.scan = undefined;
  }

  private startScan(drafts: Drafts): void {
    if (this.closed || this.scan?.drafts === JSON.stringify(drafts)) return;
    this.stopScan();
    const scan: PreviewSession['scan'] = { drafts: JSON.stringify(drafts), stop: new AbortController() };
    this.scan = scan;
    const { signal } = scan.stop;
    const report = (latest: WorstCaseScan): void => {
      if (!signal.aborted) this.tell({ type: 'scan', scan: (scan.latest = latest) });
    };
    const worst = { pages: [], longest: [], empty: [], problems: [] };
    report({ state: 'running', records: 0, withProblems: 0, worst });
    const run = async (): Promise<void> => {
      await this.scanner.stopIfStuck();
      if (signal.aborted) return;
      await this.scanner.call('scan', drafts, signal, report).then(report, ({ message }: Error) => {
        report({ ...scan.latest!, state: 'failed', message });
      });
    };
    setTimeout(() => void run(), SCAN_DELAY_MILLISECONDS).unref();
  }
}
