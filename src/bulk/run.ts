import type { Recording } from '../data/snapshots/recording.js';
import type { Warning } from '../base/diagnostics.js';
import type { Reading } from '../render/reading.js';
import type { Assets } from './assets.js';
import type { Postman } from './mail/postman.js';
import type { History, Manifest } from './manifest.js';
import type { FilesOptions, FilesSummary } from './options.js';
import type { OutputLayout } from './output-layout.js';
import type { Surveyor } from './survey.js';
import type { WorkFolder } from './work-folder.js';
import type { Zip } from './zip.js';

/** The parts of a run that writes a file for each record. */
export interface Run {
  readonly options: FilesOptions;
  readonly summary: FilesSummary;
  readonly layout: OutputLayout;
  readonly work: WorkFolder;
  readonly reading: Reading;
  readonly recording: Recording;
  readonly surveyor: Surveyor;
  readonly assets: Assets;
  readonly manifest: Manifest;
  /** Set when the files of earlier runs may be kept. */
  readonly history: History | undefined;
  readonly zip: Zip | undefined;
  readonly postman: Postman | undefined;
  /** Fails a strict run. */
  readonly warn: (warning: Warning) => void;
  /** Never fails it. */
  readonly notify: (warning: Warning) => void;
}
