import type { Findings, Outline } from '../../data/snapshots/replay.js';
import type { Warning } from '../../base/diagnostics.js';
import type { SignatureDetails } from '../../model/signing.js';
import type { RenderOptions, ResourceQuery } from '../../render/options.js';
import type { Origin } from '../../template/source-text.js';

/** What a thread or worker needs to know of a run. It holds no code and no key. */
export interface Brief {
  readonly version: string;
  /** The template's name in messages. */
  readonly file: string;
  /** Missing for a template that is code. */
  readonly xml: string | undefined;
  /** For a Word document: where that XML comes from. */
  readonly origin?: Origin | undefined;
  /** Of the modules of such a template. */
  readonly codeHash: string | undefined;
  readonly pluginHash: string;
  /** The parameters and the time, encoded. */
  readonly values: string;
  readonly options: Pick<RenderOptions, 'format' | 'locale' | 'missing' | 'strict'>;
  /** For a run that signs: the fingerprint of its certificate, and what the signatures say. */
  readonly signature: { readonly fingerprint: string; readonly details: SignatureDetails } | undefined;
  readonly outline: Outline;
  /** Where the files go. Without it, they come back as `content`. */
  readonly place: Place | undefined;
}

export interface Place {
  readonly folder: string;
  /** The name of the folder in it for files that are not whole yet. */
  readonly workFolder: string;
}

/** A table's key in the replay, the number of its columns, and its rows or their hash. */
export type PackedTable = readonly [key: string, columns: number, content: string];

/** One record, with the rows that the template looks up for it. */
export interface Parcel {
  /** From the folder of the run. */
  readonly file: string;
  readonly index: number;
  /** Its row, whether it is the last, and its running totals. */
  readonly record: string;
  /** Missing when the whole data is the one record. */
  readonly frame:
    { readonly name: string; readonly source: string | undefined; readonly columns: number } | undefined;
  readonly lookups: readonly PackedTable[];
}

/** Stands in `lookups` for the rows of a group. */
export const MEMBERS = 'members';

export interface Shipment {
  readonly findings: readonly Findings[];
  /** By hash. */
  readonly standing: readonly PackedTable[];
  readonly assets: readonly (readonly [key: string, hash: string])[];
  readonly parcels: readonly Parcel[];
}

export interface Written {
  readonly pages: number;
  readonly bytes: number;
  readonly hash: string;
  readonly warnings: readonly Warning[];
  readonly content?: Uint8Array;
}

/** A refused record is rendered where the data is, which gives either its file or its real fault. */
export type Outcome = Written | { readonly refused: string };

/** Those who render for a run. */
export interface Crew {
  /** How many records go into a shipment, and how many may be on their way. */
  readonly shipmentSize: number;
  readonly window: number;
  /** Whether to send the next records, rather than render them here. */
  hasRoom(): boolean;
  /** `blobs` holds the content of the hashes that the shipment names. */
  send(shipment: Shipment, blobs: ReadonlyMap<string, Uint8Array>): Promise<readonly Outcome[]>;
  close(): Promise<void>;
}

export const assetKey = ({ kind, src, merged }: ResourceQuery): string => `${kind} ${merged} ${src}`;
