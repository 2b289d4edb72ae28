/** The components and hooks that exist only in JSX: regions, `<Field>`, `useRecord` and `useHelpers`. */

import type { ReactElement, ReactNode } from 'react';
import type { DateTime } from '../src/base/date-time.js';
import type { Decimal } from '../src/base/decimal.js';
import type { Helpers } from './data/helpers.js';
import { builtIn } from './react/built-ins.js';
import { useRecordHelpers } from './react/context.js';
import { FIELD, GROUP_REGION, TABLE_REGION } from './vocabulary.js';

/** What an element may hold. Text is always plain. */
export type Content = ReactNode | Decimal | DateTime | readonly Content[];

/** A prop's value, nothing, or a function of the record in scope. */
export type Merged<Value> =
  Value | null | undefined | false | ((record: never, helpers: Helpers) => Value | null | undefined);

type Fields = Record<string, unknown>;
type OfRecord<T, Result = unknown> = (record: T, helpers: Helpers) => Result;

export interface RegionProps<T> {
  /** The table, list or source whose records it repeats. */
  name: string;
  /** Keeps the records for which it gives a true value. */
  where?: OfRecord<T>;
  /** Fields such as "Date desc, Sku", or a function that gives the value to sort by. */
  sort?: string | OfRecord<T>;
  /** One repeat for each key. Inside, a region or total of the same name covers that key's rows. */
  by?: string | OfRecord<T>;
  /** One repeat for so many records, such as "30". Inside, a region of the same name covers them. */
  batch?: `${number}`;
  /** Names a record in messages and events. Two records with one key are an error. */
  recordKey?: string | OfRecord<T>;
  /** Joins the repeats, which are then text within one paragraph. */
  separator?: string;
  /** The fields, separated by commas, that the helper `running` sums. */
  running?: string;
  /** Shown when there are no records. */
  empty?: Content;
  children?: Content | OfRecord<T, Content>;
}

export interface FieldProps {
  /** A field of the record or of one around it, such as "Customer.City". An unknown name is an error. */
  name: string;
  /** currency, number, percent, words or date; a number picture; or a date picture or style. */
  format?: string;
}

type Region = <T = Fields>(props: RegionProps<T>) => ReactElement;

/** Repeats its content for each record. Directly in the document, each record starts a section. */
export const GroupRegion: Region = builtIn(GROUP_REGION);

/** Repeats rows, blocks or text for each record. */
export const TableRegion: Region = builtIn(TABLE_REGION);

/** Prints a field of the data. */
export const Field: (props: FieldProps) => ReactElement = builtIn(FIELD);

/** The helpers for the record in scope. */
export function useHelpers(): Helpers {
  return useRecordHelpers() as unknown as Helpers;
}

/** The record of the nearest region. With `name`, the record of that region, or the first of that relation. */
export function useRecord<T = Fields>(name?: string): T {
  const helpers = useRecordHelpers();
  return (name === undefined ? helpers.nearest() : helpers.record(name)) as T;
}
