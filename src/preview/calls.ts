/** The messages between the preview's server and its worker threads. */

import type {
  Drafts,
  Problem,
  SearchRequest,
  SearchResult,
  View,
  ViewRequest,
  WorstCaseScan,
} from './protocol.js';

/** The paths that a render has read or looked for, which the server then watches. */
export interface Dependencies {
  /** The template, its includes and its modules, by their names in messages. */
  readonly own: string[];
  readonly others: string[];
}

/** What the server asks of a thread. */
export interface Calls {
  view: { input: ViewRequest; output: View; progress: Dependencies };
  search: { input: SearchRequest; output: SearchResult; progress: never };
  scan: { input: Drafts; output: WorstCaseScan; progress: WorstCaseScan };
  /** Answered at once by a thread that is not stuck. */
  ping: { input: undefined; output: undefined; progress: never };
}

export type CallMessage = { id: number; name: keyof Calls; input: unknown } | { id: number; cancel: true };

export type ReplyMessage =
  { id: number; output: unknown } | { id: number; progress: unknown } | { id: number; failure: Problem };
