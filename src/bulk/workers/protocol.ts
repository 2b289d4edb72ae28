/** What the main thread of a bulk run and its workers send each other, over a thread's port or through Redis. */

import type { Warning } from '../../base/diagnostics.js';
import type { DataOutline, Findings } from '../../data/snapshots/replay.js';
import type { SignatureDetails } from '../../model/signing.js';
import type { RenderOptions, ResourceQuery } from '../../render/options.js';
import type { ConversionInfo } from '../../template/parse/source-text.js';

/** What a worker is told once about a run. It holds no code and no signing key. */
export interface RunSetup {
  readonly version: string;
  /** The template's name in messages. */
  readonly file: string;
  /** Missing for a JSX template, which the worker loads itself. */
  readonly xml: string | undefined;
  /** For a Word document: where that XML comes from. */
  readonly origin?: ConversionInfo | undefined;
  /** The hash of the modules of a JSX template. */
  readonly codeHash: string | undefined;
  readonly pluginHash: string;
  /** The parameters and the time, encoded. */
  readonly values: string;
  readonly options: Pick<RenderOptions, 'format' | 'locale' | 'missing' | 'strict'>;
  /** For a run that signs: the fingerprint of its certificate, and what the signatures say. */
  readonly signature: { readonly fingerprint: string; readonly details: SignatureDetails } | undefined;
  readonly outline: DataOutline;
  /** Where the files go. Without it, they come back as `content`. */
  readonly place: OutputPlace | undefined;
}

export interface OutputPlace {
  readonly folder: string;
  /** The name of the folder for unfinished files, inside `folder`. */
  readonly workFolder: string;
}

/** A table's key in the `Replay`, the index of its columns in `findings`, and its encoded rows or their hash. */
export type PackedTable = readonly [key: string, columns: number, content: string];

/** One record, with the rows that the template looks up for it. */
export interface RecordSnapshot {
  /** Relative to the output folder. */
  readonly file: string;
  readonly index: number;
  /** The record's row, whether it is the last, and its running totals, encoded. */
  readonly record: string;
  /** The region that the record belongs to. Missing when the whole data is the one record. */
  readonly frame:
    { readonly name: string; readonly source: string | undefined; readonly columns: number } | undefined;
  readonly lookups: readonly PackedTable[];
}

/** The key in `lookups` of a group's rows, where each record is a group. */
export const MEMBERS = 'members';

/** The records that go to a worker in one message, with what they share. */
export interface TaskBatch {
  /** What the main thread knows of each table's columns, such as how they write dates. */
  readonly findings: readonly Findings[];
  /** The tables that are read whole, each with the hash by which its rows can be fetched. */
  readonly shared: readonly PackedTable[];
  readonly assets: readonly (readonly [key: string, hash: string])[];
  readonly snapshots: readonly RecordSnapshot[];
}

export interface RenderedFile {
  readonly pages: number;
  readonly bytes: number;
  readonly hash: string;
  readonly warnings: readonly Warning[];
  readonly content?: Uint8Array;
}

/** The main thread renders a refused record itself, which gives either its file or its real error. */
export type WorkerOutcome = RenderedFile | { readonly refused: string };

/** The workers of a run: threads, or the processes on a queue. */
export interface Workers {
  /** How many records go into a batch. */
  readonly batchSize: number;
  /** How many records may be waiting for their result. */
  readonly maxInFlight: number;
  /** Whether to send the next records, rather than render them here. */
  hasRoom(): boolean;
  /** Gives an outcome for each record. `blobs` holds the content of the hashes that the batch names. */
  send(batch: TaskBatch, blobs: ReadonlyMap<string, Uint8Array>): Promise<readonly WorkerOutcome[]>;
  close(): Promise<void>;
}

export const assetKey = ({ kind, src, merged }: ResourceQuery): string => `${kind} ${merged} ${src}`;
