import type { Warning } from '../base/diagnostics.js';
import type { Recording } from '../data/snapshots/recording.js';
import type { RenderContext } from '../render/context.js';
import type { RunAssets } from './assets.js';
import type { Mailer } from './mail/index.js';
import type { ManifestHistory, ManifestWriter } from './manifest.js';
import type { FilesOptions, FilesSummary } from './options.js';
import type { OutputLayout } from './output-layout.js';
import type { InputTracker } from './record-inputs.js';
import type { WorkFolder } from './work-folder.js';
import type { ZipOutput } from './zip-output.js';

/** The parts of a bulk run with a file for each record, which `renderFiles` sets up and the others share. */
export interface BulkRun {
  readonly options: FilesOptions;
  readonly summary: FilesSummary;
  readonly layout: OutputLayout;
  readonly work: WorkFolder;
  readonly context: RenderContext;
  readonly recording: Recording;
  readonly tracker: InputTracker;
  readonly assets: RunAssets;
  readonly manifest: ManifestWriter;
  /** Set when the files of earlier runs may be kept. */
  readonly history: ManifestHistory | undefined;
  readonly zip: ZipOutput | undefined;
  readonly mailer: Mailer | undefined;
  /** Reports a warning, which fails a strict run. */
  readonly warn: (warning: Warning) => void;
  /** Reports a warning that does not fail a strict run. */
  readonly notify: (warning: Warning) => void;
}
