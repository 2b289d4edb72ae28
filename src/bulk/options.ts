/** The public options and summaries of bulk runs and queue workers. */

import type { FanfoldError } from '../base/diagnostics.js';
import type { SignOptions } from '../model/signing.js';
import type { Summary } from '../render/events.js';
import type { EachOptions } from '../render/index.js';

export interface MailOptions {
  /** An `smtp://` or `smtps://` URL. */
  readonly smtp?: string;
  /** Sends nothing, and writes each message beside its file as `.eml`. */
  readonly dryRun?: boolean;
  /** The sender, in place of the template's. */
  readonly from?: string;
  /** The most messages a second. */
  readonly rate?: number;
  /** The seconds to wait before each further attempt. The default is `[2, 15, 60]`. */
  readonly retrySeconds?: readonly number[];
  /** The keys of messages in doubt that are to be sent again. */
  readonly resend?: readonly string[];
}

export interface BulkSummary extends Summary {
  failed: number;
  /** Records for which the template prints nothing. */
  skipped: number;
}

/** A message that may or may not have arrived, because the server's answer never came. */
export interface Doubt {
  readonly key: string;
  readonly to: string;
}

export interface FilesSummary extends BulkSummary {
  /** Files of an earlier run that were still right. They are not among `records`. */
  kept: number;
  /** Of `records`, those that another thread or a worker rendered. */
  delegated: number;
  /**
   * `earlier` counts the records that an earlier run mailed, and `outdated` those of them whose document has
   * changed since. `without` counts the records that have no `<email>`.
   */
  mail: {
    sent: number;
    earlier: number;
    outdated: number;
    failed: number;
    without: number;
    inDoubt: Doubt[];
  };
}

export interface BulkOptions extends EachOptions {
  /** Called for each record that fails. The others go on. */
  readonly onFailure?: (error: FanfoldError) => void;
}

export interface FilesOptions extends BulkOptions {
  /** A pattern such as `out/{{OrderID}}.pdf`, or `out.zip/{{OrderID}}.pdf`. */
  readonly output: string;
  /** The number of threads, the main one included. By default, a long run gets as many as make it faster. */
  readonly workers?: number;
  /** Modules that export helpers, components and hooks. Unlike functions, they can go to other threads. */
  readonly plugins?: readonly string[];
  /** For a PDF form: draws its fields into the pages. */
  readonly flatten?: boolean;
  /** For a Word document: the bookmarks to fill, or `true` for all. */
  readonly bookmarks?: boolean | readonly string[];
  readonly manifest?: string;
  readonly resume?: boolean;
  /** Renders only the records with these keys. */
  readonly only?: readonly string[];
  readonly mail?: MailOptions;
  /** A `redis://` URL. The records are rendered by the workers of that queue. */
  readonly queue?: string;
  readonly onProgress?: (summary: Readonly<FilesSummary>) => void;
}

export interface VolumeOptions extends BulkOptions {
  /** `print.pdf` gives `print-001.pdf` and so on. */
  readonly output: string;
  /** The most pages in a volume. */
  readonly pages: number;
  readonly onVolume?: (volume: Volume) => void;
}

export interface Volume {
  readonly file: string;
  readonly records: number;
  readonly pages: number;
}

export interface VolumesSummary extends BulkSummary {
  volumes: number;
}

export interface WorkerOptions {
  readonly queue: string;
  /** Where this machine has the output folder, if not at the same path as the run. */
  readonly folder?: string;
  /** The JSX templates that runs may use. */
  readonly templates?: readonly string[];
  readonly plugins?: readonly string[];
  /** The key for runs that sign. It must be the run's own, which never comes through the queue. */
  readonly sign?: Pick<SignOptions, 'key' | 'passphrase'>;
  /** After how long the job of a silent worker goes to another. The default is 30. */
  readonly stallSeconds?: number;
  /** Ends the worker, once it has finished its current job. */
  readonly signal?: AbortSignal;
  readonly onReady?: () => void;
  readonly onBatch?: (files: number) => void;
  readonly onFailure?: (error: FanfoldError) => void;
}
