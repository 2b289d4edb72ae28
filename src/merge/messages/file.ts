/**
 * Reads one language's file: a JSON object of texts and of further objects. `JSON.parse` would tell neither where a
 * message stands, nor that a key is there twice.
 */

import { FanfoldError, quote, type Location } from '../../base/diagnostics.js';
import { Message } from './message.js';

/** A string, or any other single character. */
const TOKEN = /"(?:[^"\\\n]|\\.)*"|\S/g;
const HINT = 'Write the file as { "total": "Total", "terms": { "due": "Pay within {days} days" } }.';
const DEEPEST = 20;

function decode(bytes: Uint8Array, file: string): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new FanfoldError('invalid-message', 'The file of messages is not UTF-8.', {
      location: { file },
      hint: 'Save it as UTF-8.',
    });
  }
}

/** The messages by key. The keys of nested objects are joined by dots. */
export function parseMessageFile(bytes: Uint8Array, file: string, language: string): Map<string, Message> {
  const text = decode(bytes, file);
  const tokens = text.matchAll(TOKEN);
  const messages = new Map<string, Message>();
  let [token, at] = ['', 0];

  const advance = (): void => {
    const { value } = tokens.next();
    [token, at] = value ? [value[0], value.index] : ['', text.trimEnd().length];
  };
  const locationOf = (offset: number): Location => {
    const before = text.slice(0, offset).split('\n');
    const source = text.split(/\r?\n/)[before.length - 1]!;
    return { file, line: before.length, column: before.at(-1)!.length + 1, source };
  };
  const invalid = (message: string, hint = HINT): FanfoldError =>
    new FanfoldError('invalid-message', message, { location: locationOf(at), hint });
  const unexpected = (wanted: string): FanfoldError =>
    invalid(`The file of messages needs ${wanted} here, but ${token ? `has ${quote(token)}` : 'ends'}.`);
  const accept = (sign: string): boolean => token === sign && (advance(), true);
  const string = (wanted: string): string => {
    if (token.length < 2 || !token.startsWith('"')) throw unexpected(wanted);
    try {
      return JSON.parse(token) as string;
    } catch {
      throw invalid('This text is not valid JSON.', 'Write a backslash as \\\\, and a tab as \\t.');
    }
  };

  const readObject = (path: readonly string[]): void => {
    if (path.length > DEEPEST) throw invalid(`Messages may be nested ${DEEPEST} deep at most.`);
    if (!accept('{')) throw unexpected('"{"');
    if (accept('}')) return;
    do {
      const inner = [...path, string('a key in double quotes')];
      advance();
      if (!accept(':')) throw unexpected('":"');
      if (token === '{') readObject(inner);
      else readMessage(inner.join('.'));
    } while (accept(','));
    if (!accept('}')) throw unexpected('"," or "}"');
  };
  const readMessage = (key: string): void => {
    const [pattern, offset] = [string('a message in double quotes'), at];
    if (messages.has(key)) throw invalid(`The message ${quote(key)} is there twice.`, 'Remove one of them.');
    messages.set(key, new Message(key, language, pattern, () => locationOf(offset)));
    advance();
  };

  advance();
  readObject([]);
  if (token) throw unexpected('to end');
  return messages;
}
