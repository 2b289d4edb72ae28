/**
 * The public API of the package `fanfold` in Node. A program gets a template from `loadTemplate` or `parseTemplate`,
 * and passes it to `render` or to one of the functions for bulk runs.
 */

export {
  openData,
  type DataInput,
  type DataSet,
  type OpenOptions,
  type Row as DataRecord,
} from './data/index.js';
export * from './bulk/index.js';
export type { CustomHelper, FieldEvent, HandlebarsHelper } from './merge/index.js';
export { DateTime } from './base/date-time.js';
export { Decimal } from './base/decimal.js';
export { FanfoldError } from './base/diagnostics.js';
export type { ErrorCode, Location, RecordInfo, Warning, WarningCode } from './base/diagnostics.js';
export type { SignOptions } from './model/signing.js';
export type { JobEvents, PageEvent, RecordEvent, Summary } from './render/events.js';
export type { Job } from './render/job.js';
export type {
  Component,
  LineBreaksEvent,
  PageSetupChange,
  PageSetupEvent,
  RenderOptions,
  ResourceQuery,
} from './render/options.js';
export { render, renderEach, type EachOptions, type RecordJob } from './render/index.js';
export { loadTemplate } from './load/index.js';
export { parseTemplate, type ParseOptions, type Template } from './render/template.js';
export type { LoadOptions } from './render/xml-source.js';
