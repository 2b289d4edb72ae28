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

/** A text, picture or box on a page. `place` and `record` are indexes into `Pages.places` and `Pages.records`. */
export interface Spot extends Box {
  readonly kind: 'text' | 'picture' | 'box';
  /** The text, or the kind of box. */
  readonly label: string;
  readonly place: number;
  readonly record: number | undefined;
}

/** The size of a page, and where each thing on it came from. */
export interface PageMap {
  readonly width: number;
  readonly height: number;
  /** What lies inside the margins. */
  readonly body: Box;
  readonly spots: readonly Spot[];
}

/** The rendered PDF, with what the inspector needs to trace its content to the template and the data. */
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

/** The answer to a `ViewRequest`. */
export interface View {
  /** Undefined after an error. */
  readonly pages: Pages | undefined;
  readonly problems: readonly Problem[];
  /** What is shown. Undefined when an error came before that was known. */
  readonly record: RecordChoice | 'all' | undefined;
  /** The outermost region, if there are records to choose from. */
  readonly region: string | undefined;
  /** The fields of the record shown, or of the first record. */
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

/** The progress and the results of laying out every record to find the worst cases. */
export interface WorstCaseScan {
  readonly state: 'running' | 'done' | 'failed';
  readonly records: number;
  readonly withProblems: number;
  /** The worst first. */
  readonly worst: Readonly<Record<WorstKind, readonly ListedRecord[]>>;
  /** Why the scan failed. */
  readonly message?: string;
}

export interface SourceFile {
  readonly text: string;
  /** A hash of the bytes on disk, by which a save detects changes made elsewhere. */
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

export type ServerEvent =
  { readonly type: 'change' } | { readonly type: 'scan'; readonly scan: WorstCaseScan };
