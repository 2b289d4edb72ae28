/** Checks who sent a request, and validates its JSON body. */

import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Drafts, FieldTest, SaveRequest, SearchRequest, ViewRequest } from '../protocol.js';
import { HttpError } from './http-error.js';

const MAX_BODY_BYTES = 32_000_000;
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TESTS: readonly FieldTest[] = ['is', 'is-not', 'contains', 'above', 'below', 'empty'];

/** Refuses other hosts and origins, against DNS rebinding and cross-site requests. */
export function checkCaller({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!LOOPBACK_HOST.test(host)) throw new HttpError(403, 'The preview answers only at localhost.');
  if (origin !== undefined && origin !== `http://${host}`)
    throw new HttpError(403, 'The preview answers only its own page.');
}

export function checkToken({ headers }: IncomingMessage, token: string): void {
  const [given, wanted] = [Buffer.from(headers.authorization ?? ''), Buffer.from(`Bearer ${token}`)];
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
    throw new HttpError(401, 'Open the whole address that fanfold preview printed. It is new for each run.');
}

type Fields = Readonly<Record<string, unknown>>;

function expect<T>(value: unknown, name: string, isRight: boolean): T {
  if (!isRight) throw new HttpError(400, `The request has no valid ${name}.`);
  return value as T;
}

const textOf = (value: unknown, name: string): string => expect(value, name, typeof value === 'string');
const countOf = (value: unknown, name: string): number =>
  expect(value, name, Number.isSafeInteger(value) && (value as number) > 0);
const objectOf = (value: unknown, name: string): Fields =>
  expect(value, name, typeof value === 'object' && value !== null);

export async function bodyOf(request: IncomingMessage): Promise<Fields> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  if (size > MAX_BODY_BYTES) throw new HttpError(413, `A request may hold ${MAX_BODY_BYTES / 1e6} MB.`);
  try {
    return objectOf(JSON.parse(Buffer.concat(chunks).toString()), 'body');
  } catch {
    throw new HttpError(400, 'The request is not a JSON object.');
  }
}

function draftsOf({ drafts = {} }: Fields): Drafts {
  for (const text of Object.values(objectOf(drafts, 'drafts'))) textOf(text, 'drafts');
  return drafts as Drafts;
}

export function viewRequestOf(body: Fields): ViewRequest {
  const common = { maxPages: countOf(body.maxPages, 'maxPages'), drafts: draftsOf(body) };
  if (body.record === undefined || body.record === 'all') return { ...common, record: body.record };
  const { number, key } = objectOf(body.record, 'record');
  return {
    ...common,
    record: { number: countOf(number, 'record'), key: key === undefined ? key : textOf(key, 'key') },
  };
}

export function searchRequestOf(body: Fields): SearchRequest {
  const common = {
    text: textOf(body.text, 'text'),
    count: countOf(body.count, 'count'),
    drafts: draftsOf(body),
  };
  if (body.filter === undefined) return { ...common, filter: undefined };
  const { field, test, value } = objectOf(body.filter, 'filter');
  const known = expect<FieldTest>(test, 'test', TESTS.includes(test as FieldTest));
  return { ...common, filter: { field: textOf(field, 'field'), test: known, value: textOf(value, 'value') } };
}

export function saveRequestOf({ name, text, version }: Fields): SaveRequest {
  return { name: textOf(name, 'name'), text: textOf(text, 'text'), version: textOf(version, 'version') };
}
