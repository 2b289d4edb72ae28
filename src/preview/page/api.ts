/** The page's calls to the preview server. The token for them is in the address, after the `#`. */

import type {
  SaveRequest,
  SearchRequest,
  SearchResult,
  ServerEvent,
  SourceFile,
  View,
  ViewRequest,
} from '../protocol.js';

const RETRY_MILLISECONDS = 1000;

/** A call that the server refused, or that did not reach it. */
export class ApiError extends Error {
  constructor(
    /** 0 when the server cannot be reached. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function send(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<Response> {
  const headers = { Authorization: `Bearer ${location.hash.slice(1)}` };
  const response = await fetch(`api/${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(
    () => {
      signal?.throwIfAborted();
      throw new ApiError(0, 'The preview has stopped. Run fanfold preview again.');
    },
  );
  if (response.ok) return response;
  throw new ApiError(response.status, ((await response.json()) as { message: string }).message);
}

async function call<T>(...request: Parameters<typeof send>): Promise<T> {
  return (await (await send(...request)).json()) as T;
}

export const api = {
  view: (request: ViewRequest, signal: AbortSignal): Promise<View> => call('POST', 'view', request, signal),
  search: (request: SearchRequest, signal: AbortSignal): Promise<SearchResult> =>
    call('POST', 'search', request, signal),
  read: (name: string): Promise<SourceFile> => call('GET', `file?name=${encodeURIComponent(name)}`),
  save: (request: SaveRequest): Promise<{ version: string }> => call('PUT', 'file', request),
};

/**
 * Follows the server's events, and reconnects for ever. Each connection starts with a `change`, since one may have
 * been missed.
 */
export async function followEvents(
  onEvent: (event: ServerEvent) => void,
  onLost: (error: ApiError) => void,
): Promise<void> {
  for (;;) {
    try {
      const { body } = await send('GET', 'events');
      onEvent({ type: 'change' });
      const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
      let rest = '';
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        const lines = (rest + next.value).split('\n');
        rest = lines.pop()!;
        for (const line of lines) onEvent(JSON.parse(line) as ServerEvent);
      }
    } catch (error) {
      if (error instanceof ApiError) onLost(error);
    }
    await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
  }
}
