/**
 * The preview's HTTP server, which listens on loopback only and asks each API call for a token. It serves the page,
 * watches files and passes calls on to worker threads, and never runs a template itself. Start at `startPreview`;
 * `PreviewSession` holds the state.
 */

import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeFileError, FanfoldError, messageOf, systemCodeOf } from '../../base/diagnostics.js';
import { HttpError } from './http-error.js';
import {
  bodyOf,
  checkCaller,
  checkToken,
  saveRequestOf,
  searchRequestOf,
  viewRequestOf,
} from './requests.js';
import { PreviewSession, type SessionSettings } from './session.js';
import { CallFailure } from './thread.js';

const LOOPBACK = '127.0.0.1';
const FIRST_PORT = 4780;
const PORTS_TRIED = 20;

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.pfb': 'application/octet-stream',
  '.ttf': 'font/ttf',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
    "img-src 'self' data: blob:; font-src 'self' data:; frame-src blob:; object-src blob:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export interface PreviewSettings extends SessionSettings {
  readonly port: number | undefined;
  /** The built page. */
  readonly pageFolder: URL;
}

export interface Preview {
  /** With the token, after the `#`. */
  readonly url: string;
  close(): Promise<void>;
}

async function listen(server: Server, chosen: number | undefined): Promise<number> {
  for (let tried = 0; ; tried++) {
    const port = chosen ?? (tried < PORTS_TRIED ? FIRST_PORT + tried : 0);
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (cause) {
      const taken = systemCodeOf(cause) === 'EADDRINUSE';
      if (taken && chosen === undefined && port !== 0) continue;
      throw new FanfoldError(
        'usage',
        `Cannot listen on port ${port}: ${taken ? 'it is in use' : describeFileError(cause)}.`,
        {
          hint: 'Choose another with --port, or leave that out.',
          cause,
        },
      );
    }
  }
}

/** The page's files by their addresses. No path is ever made from a request. */
function pageFilesIn(folder: string): Map<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => TYPES[extname(name)],
  );
  const addressOf = (name: string): string => `/${name === 'index.html' ? '' : name.replaceAll('\\', '/')}`;
  return new Map(names.map((name) => [addressOf(name), join(folder, name)]));
}

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': 'application/json' }).end(JSON.stringify(body));
}

async function answer(
  session: PreviewSession,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  const send = (body: unknown): void => sendJson(response, 200, body);
  switch (`${request.method} ${url.pathname}`) {
    case 'POST /api/view':
      return send(await session.view(viewRequestOf(await bodyOf(request)), gone.signal));
    case 'POST /api/search':
      return send(await session.search(searchRequestOf(await bodyOf(request)), gone.signal));
    case 'GET /api/file':
      return send(await session.files.read(url.searchParams.get('name') ?? ''));
    case 'PUT /api/file':
      return send({ version: await session.files.save(saveRequestOf(await bodyOf(request))) });
    case 'GET /api/events':
      response.writeHead(200, { ...HEADERS, 'Content-Type': 'application/x-ndjson' }).flushHeaders();
      response.on(
        'close',
        session.listen((event) => response.write(`${JSON.stringify(event)}\n`)),
      );
      return;
    default:
      throw new HttpError(404, 'There is nothing here.');
  }
}

/** Serves the page and its calls, on loopback only. */
export async function startPreview(settings: PreviewSettings): Promise<Preview> {
  const token = randomBytes(18).toString('base64url');
  const pageFiles = pageFilesIn(fileURLToPath(settings.pageFolder));
  const server = createServer();
  const port = await listen(server, settings.port);
  const session = new PreviewSession(settings);

  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    checkCaller(request);
    const address = `http://${LOOPBACK}${request.url}`;
    if (!URL.canParse(address)) throw new HttpError(400, 'The address is not valid.');
    const url = new URL(address);
    if (url.pathname.startsWith('/api/')) {
      checkToken(request, token);
      return answer(session, url, request, response);
    }
    const file = request.method === 'GET' ? pageFiles.get(url.pathname) : undefined;
    if (!file) throw new HttpError(404, 'There is nothing here.');
    const content = await readFile(file);
    response.writeHead(200, { ...HEADERS, 'Content-Type': TYPES[extname(file)] }).end(content);
  };
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    respond(request, response).catch((error: unknown) => {
      const status = error instanceof HttpError ? error.status : error instanceof CallFailure ? 422 : 500;
      if (response.headersSent) response.destroy();
      else sendJson(response, status, { message: messageOf(error) });
    });
  });

  return {
    url: `http://${LOOPBACK}:${port}/#${token}`,
    async close() {
      session.close();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
