/** What the page, the server and its threads say to each other. It is all plain JSON. */
import type { Location, RecordInfo } from '../base/diagnostics.js';

export type { Location, RecordInfo };

/** The editor's unsaved text, by the name of its file. */
export type Drafts = Readonly<Record<string, string>>;

/** A record of the outermost region. Its key, if it has one, finds it again when the data has changed. */
export interface RecordChoice {
  readonly number: number;
  readonly key?: string | undefined;
}

export interface ViewRequest {
  /** Undefined shows the first record where each has pages of its own, and otherwise all. */
  readonly record: RecordChoice | 'all' | undefined;
  readonly maxPages: number;
  readonly drafts: Drafts;
}

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly location?: Location | undefined;
  readonly record?: RecordInfo | undefined;
  readonly hint?: string | undefined;
}

export interface Field {
  /** As a template writes it, such as `Customer.City`. */
  readonly name: string;
  readonly value: string;
  readonly kind: 'value' | 'computed' | 'list';
  /** For a list: the fields of its first row. */
  readonly fields?: readonly Field[];
}

export interface RecordData {
  readonly info: RecordInfo | undefined;
  readonly fields: readonly Field[];
  /** The record around it, as an index into `Pages.records`. */
  readonly parent: number | undefined;
}

/** In points, from the top left of the paper. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Something on a page, with indexes into `Pages.places` and `Pages.records`. */
export interface Spot extends Box {
  readonly kind: 'text' | 'picture' | 'box';
  /** The text, or the kind of box. */
  readonly label: string;
  readonly place: number;
  readonly record: number | undefined;
}

export interface PageMap {
  readonly width: number;
  readonly height: number;
  /** What lies inside the margins. */
  readonly body: Box;
  readonly spots: readonly Spot[];
}

export interface Pages {
  /** In base64. */
  readonly pdf: string;
  readonly maps: readonly PageMap[];
  readonly places: readonly Location[];
  readonly records: readonly RecordData[];
  /** The document goes on after these pages. */
  readonly truncated: boolean;
  /** The template has `<security>`, which the preview leaves out. */
  readonly unprotected: boolean;
}

export interface View {
  /** Undefined after an error. */
  readonly pages: Pages | undefined;
  readonly problems: readonly Problem[];
  /** What is shown. Undefined when an error came before that was known. */
  readonly record: RecordChoice | 'all' | undefined;
  /** The outermost region, if there are records to choose from. */
  readonly region: string | undefined;
  /** Those of the record shown, or of the first. */
  readonly fields: readonly Field[] | undefined;
  readonly madeUp: boolean;
  /** The template's own files, itself first. */
  readonly files: readonly string[];
}

export interface SearchRequest {
  /** Words that must each stand somewhere in the record. */
  readonly text: string;
  readonly filter: { readonly field: string; readonly test: FieldTest; readonly value: string } | undefined;
  readonly count: number;
  readonly drafts: Drafts;
}

export type FieldTest = 'is' | 'is-not' | 'contains' | 'above' | 'below' | 'empty';

export interface ListedRecord extends RecordChoice {
  readonly detail: string;
}

export interface SearchResult {
  readonly records: readonly ListedRecord[];
  readonly more: boolean;
}

export type WorstKind = 'pages' | 'longest' | 'empty' | 'problems';

export interface Survey {
  readonly state: 'running' | 'done' | 'failed';
  readonly records: number;
  readonly withProblems: number;
  /** The worst first. */
  readonly worst: Readonly<Record<WorstKind, readonly ListedRecord[]>>;
  /** Why it failed. */
  readonly message?: string;
}

export interface SourceFile {
  readonly text: string;
  /** Stands for the bytes on disk. */
  readonly version: string;
  /** Why it cannot be saved, if it cannot. */
  readonly readOnly: string | undefined;
}

export interface SaveRequest {
  readonly name: string;
  readonly text: string;
  /** The version that the text was made from. */
  readonly version: string;
}

export type ServerEvent = { readonly type: 'change' } | { readonly type: 'survey'; readonly survey: Survey };
