import type { Drafts, Problem, SearchRequest, SearchResult, Survey, View, ViewRequest } from './protocol.js';

/** The paths that some work has read or looked for. */
export interface Dependencies {
  /** The template, its includes and its modules, by their names in messages. */
  readonly own: string[];
  readonly others: string[];
}

/** What the server asks of a thread. */
export interface Calls {
  view: { input: ViewRequest; output: View; progress: Dependencies };
  search: { input: SearchRequest; output: SearchResult; progress: never };
  survey: { input: Drafts; output: Survey; progress: Survey };
  /** Answered at once by a thread that is not stuck. */
  ping: { input: undefined; output: undefined; progress: never };
}

export type CallMessage = { id: number; name: keyof Calls; input: unknown } | { id: number; cancel: true };

export type ReplyMessage =
  { id: number; output: unknown } | { id: number; progress: unknown } | { id: number; failure: Problem };
