/** The options of `render`, with the checks that catch a wrong one before any data is read. */
import { DateTime } from '../base/date-time.js';
import { FanfoldError } from '../base/diagnostics.js';
import type { CustomHelper, FieldEvent, HandlebarsHelper } from '../merge/index.js';
import type { SignOptions } from '../model/signing.js';
import type { Sides } from '../model/units.js';
import type { Component } from '../template/reuse/code-components.js';
import type { LineBreaksEvent } from '../text/breaks.js';
import type { Format } from './formats.js';
import type { OverwriteGuard } from './overwrite-guard.js';

export type { Component, LineBreaksEvent };

export interface ResourceQuery {
  readonly kind: 'image' | 'font' | 'include' | 'attachment' | 'pdf' | 'messages';
  readonly src: string;
  /** It holds merged data, and so is as trustworthy as the data. */
  readonly merged: boolean;
}

export interface PageSetupEvent {
  /** From 1, in the order in which pages are laid out. */
  readonly number: number;
  readonly width: number;
  readonly height: number;
  readonly margin: Sides<number>;
}

/** Lengths are points. */
export interface PageSetupChange {
  readonly width?: number;
  readonly height?: number;
  readonly margin?: number | Partial<Sides<number>>;
}

export interface RenderOptions {
  /** The default is what the name given to `toFile` ends with, or else `pdf`. */
  readonly format?: Format | undefined;
  /** Read as `{{@param.NAME}}`, and as `:NAME` in SQL. Not a `Record`, which would refuse a value typed by an interface. */
  readonly params?: object;
  /** The locale where the template sets none. The default is `en-US`. */
  readonly locale?: string;
  /** What printing a field that does not exist does. The default is `error`. */
  readonly missing?: 'error' | 'blank';
  /** Makes the first warning an error. */
  readonly strict?: boolean;
  /** Merges only this many records of the outermost region. */
  readonly limit?: number;
  /** Further folders that merged paths may lead into, and the origins that URLs may be fetched from. */
  readonly allow?: readonly string[];
  /** Confines every path to this folder, for templates that come from strangers. */
  readonly root?: string;
  readonly signal?: AbortSignal;
  readonly helpers?: Readonly<Record<string, CustomHelper>>;
  /** Helpers written for Handlebars, block helpers included. Pass the same object each time. */
  readonly handlebarsHelpers?: Readonly<Record<string, HandlebarsHelper>>;
  /** Elements of your own, by name. Pass the same object each time, since the template is compiled for it. */
  readonly components?: Readonly<Record<string, Component>>;
  /** Returns another value for a field, or undefined to leave it. It may be called more than once for one field. */
  readonly onField?: (field: FieldEvent) => unknown;
  /** Returns changes to the size or margins of one page. */
  readonly onPageSetup?: (page: PageSetupEvent) => PageSetupChange | undefined;
  /** Returns the places in a paragraph's text where a line may break, or undefined to keep `breaks`. */
  readonly onLineBreaks?: (paragraph: LineBreaksEvent) => Iterable<number> | undefined;
  /** Returns the content of an image, font or include, or undefined to have it loaded as usual. */
  readonly resolve?: (query: ResourceQuery) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** Signs each file. Pass the same object each time, since its key is opened once for it. */
  readonly sign?: SignOptions;
  /** @internal The most rows in a sheet, in place of Excel's. */
  readonly sheetRows?: number;
  /** @internal The PDF is only drawn, and so is not encrypted. */
  readonly forPictures?: boolean;
  /** @internal Learns which files are read, for a caller that writes the output itself. */
  readonly overwriteGuard?: OverwriteGuard;
  /** @internal The data is made up, and would break the rules of an e-invoice. */
  readonly omitsInvoices?: boolean;
}

export function checkOptions(options: RenderOptions): void {
  const { limit, missing, helpers = {}, onField, onPageSetup, onLineBreaks, resolve } = options;
  for (const [name, hook] of Object.entries({ onField, onPageSetup, onLineBreaks, resolve })) {
    if (hook !== undefined && typeof hook !== 'function')
      throw new FanfoldError('usage', `The option ${name} must be a function.`);
  }
  for (const [name, helper] of Object.entries(helpers)) {
    if (typeof helper !== 'function')
      throw new FanfoldError('usage', `The helper ${name} must be a function.`);
  }
  if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
    throw new FanfoldError('usage', `The limit must be a whole number above 0, not ${limit}.`);
  }
  if (missing !== undefined && missing !== 'error' && missing !== 'blank') {
    throw new FanfoldError(
      'usage',
      `The option missing must be "error" or "blank", not "${String(missing)}".`,
    );
  }
}

/** The time of the render, which SOURCE_DATE_EPOCH can fix. */
export function currentTime(): DateTime {
  const epoch = globalThis.process?.env.SOURCE_DATE_EPOCH;
  if (epoch === undefined || epoch === '') return DateTime.fromDate(new Date());
  if (/^\d{1,11}$/.test(epoch)) return DateTime.fromDate(new Date(Number(epoch) * 1000));
  throw new FanfoldError('usage', `SOURCE_DATE_EPOCH must be a whole number of seconds, not "${epoch}".`);
}
