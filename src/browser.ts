/** The public API in the browser: the part of Node's that needs no file system, with web streams for output. */

import type { DataInput } from './data/index.js';
import type { JobEvents, Summary } from './render/events.js';
import * as jobs from './render/index.js';
import type { RenderOptions } from './render/options.js';
import type { Template } from './render/template.js';

export type { DataInput, Row as DataRecord } from './data/index.js';
export type { CustomHelper, FieldEvent, HandlebarsHelper } from './merge/index.js';
export { DateTime } from './base/date-time.js';
export { Decimal } from './base/decimal.js';
export { FanfoldError } from './base/diagnostics.js';
export type { ErrorCode, Location, RecordInfo, Warning, WarningCode } from './base/diagnostics.js';
export type { JobEvents, PageEvent, RecordEvent, Summary } from './render/events.js';
export type {
  Component,
  LineBreaksEvent,
  PageSetupChange,
  PageSetupEvent,
  RenderOptions,
  ResourceQuery,
} from './render/options.js';
export type { EachOptions } from './render/index.js';
export { parseTemplate, type ParseOptions, type Template } from './render/template.js';

/** One document on its way out. Nothing happens until its output is asked for, and it can be read once. */
export interface Job extends AsyncIterable<Uint8Array> {
  readonly summary: Readonly<Summary>;
  on<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): this;
  off<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): this;
  toBytes(): Promise<Uint8Array<ArrayBuffer>>;
  toStream(): ReadableStream<Uint8Array>;
}

export interface RecordJob extends Omit<jobs.RecordJob, 'job'> {
  readonly job: Job;
}

// These are Node's functions. The build gives them the browser's streams, which the types here reflect.

/** All the records as one document. */
export const render = jobs.render as unknown as (
  template: Template,
  data?: DataInput,
  options?: RenderOptions,
) => Job;

/** A document for each record of the outermost region. */
export const renderEach = jobs.renderEach as unknown as (
  template: Template,
  data?: DataInput,
  options?: jobs.EachOptions,
) => AsyncGenerator<RecordJob, void>;
