/** Turns what a JSX template or React throws into an error with a component, a line and a hint. */

import { FanfoldError, locate, messageOf, type Location, type RecordInfo } from '../src/base/diagnostics.js';
import { Pending } from '../src/base/pending.js';
import { componentHabit } from './habits.js';
import { componentName, ELEMENT_NAMES, propName } from './vocabulary.js';

/** What a component threw, with React's list of the components around it. */
export class ComponentFailure {
  constructor(
    readonly error: unknown,
    readonly componentStack: string | undefined,
  ) {}
}

/** Gives the location of a line, if the TSX loader has read that file. */
export type PlaceFinder = (file: string, line: number) => Location | undefined;

/** The location of an element that was compiled without the TSX loader. */
export const NOWHERE: Location = { file: 'JSX' };

export const OWN_PREFIX = 'Fanfold$';

/** Names one of Fanfold's own components, so that a stack tells it from the template's, also when minified. */
export function markOwn(component: object, name: string): void {
  Object.defineProperty(component, 'name', { value: OWN_PREFIX + name });
}

/** The message and the hint for an object that is given as a child. */
export const OBJECT_AS_TEXT = [
  'An object cannot be printed.',
  'Print one of its fields, or format it, as with the helper date.',
] as const;

const SECOND_REACT =
  'The template and Fanfold must share one copy of React 19.3. Check with "npm ls react", or load the file with loadTemplate.';

/** In production, React gives only a number for each of its errors. */
const REACT_ERRORS: Readonly<Record<string, readonly [message: string, hint?: string]>> = {
  31: OBJECT_AS_TEXT,
  130: ['An element is not a component.', 'Check the spelling of its import and its export.'],
  185: ['An effect sets state each time it runs.'],
  300: ['It called fewer hooks than it did before.'],
  301: ['It sets state each time it renders.'],
  310: ['It called more hooks than it did before.'],
  321: ['A hook was called outside a component.', SECOND_REACT],
  438: ['use() takes a promise or a context.'],
  482: ['A component cannot be async.', 'Read the promise with use().'],
  525: ['An element was made by an older React.', SECOND_REACT],
};

const OWN_FOLDERS = /^(?:file:\/\/)?(.*\/)(?:dist|reconciler)\//.exec(import.meta.url)?.[1];
const callers = new WeakMap<Error, string | undefined>();

/** Notes who called a helper, since the stack of its error may end before the template's frame. */
export function noteCaller(error: Error): void {
  callers.set(error, new Error().stack);
}

function isLibraryFile(file: string): boolean {
  const own = ['dist/', 'src/', 'reconciler/'].some((folder) => file.startsWith(OWN_FOLDERS + folder));
  return own || /^node:|[\\/]node_modules[\\/]/.test(file);
}

/** The innermost frame of a stack that is in the template's code. */
function placeIn(stack: string | undefined, find: PlaceFinder): Location | undefined {
  const frames = (stack ?? '').matchAll(
    /^(?:\s+at (?:.*? \()?|[^@\s]*@)(?:file:\/\/)?(.+?):(\d+):(\d+)\)?$/gm,
  );
  for (const [, file = '', line, column] of frames) {
    const known = find(file, Number(line));
    if (known) return known;
    if (!isLibraryFile(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}

/** The message and the hint for something thrown, with React's numbered errors spelled out. */
function explain(cause: unknown): readonly [string, string?] {
  const message = messageOf(cause);
  const [, code = '', first = ''] =
    /^Minified React error #(\d+)[^ ]* visit [^?\s]*\??(\S*)/.exec(message) ?? [];
  if (/reading 'use[A-Z]?\w*'/.test(message) || /_owner/.test(first)) return [message, SECOND_REACT];
  return REACT_ERRORS[code] ?? [message];
}

const ELEMENT_IN_TEXT = new RegExp(`(?<=<)(${ELEMENT_NAMES.join('|')})(?=[> ])`, 'g');

/** Rewrites a message about XML in the words of JSX. */
export function inJsxTerms(error: unknown): unknown {
  if (!(error instanceof FanfoldError) || error.code === 'component-failed') return error;
  const [, unknown] = /^There is no element <([\w-]+)>\./.exec(error.message) ?? [];
  // `<Text>` is for drawings here, and for paragraphs in react-pdf.
  if (unknown && !error.hint?.startsWith('Import')) error.hint = componentHabit(unknown) ?? error.hint;
  if (error.message.startsWith('There is no element')) return error;
  const reword = (text: string): string =>
    text
      .replace(ELEMENT_IN_TEXT, componentName)
      .replace(/^[a-z-]+(?= must be | cannot hold )|(?<=needs the attribute )[a-z-]+/, propName)
      .replace('needs the attribute', 'needs the prop')
      .replace(/^A field cannot/, 'Text cannot');
  error.message = reword(error.message);
  const hint = error.hint?.replace(/, or name one: .*/, ', or name one: currency(total, "EUR").');
  error.hint = hint === undefined || /\{\{|\(default /.test(hint) ? undefined : reword(hint);
  return error;
}

/**
 * Turns whatever the template's code threw into an error that names the component, the line and the record.
 * `culprit` names code that is no component of its own, such as the function inside a region.
 */
export function templateErrorOf(thrown: unknown, { culprit, location, record, find }: FailedCode): unknown {
  if (thrown instanceof Pending) return thrown;
  const { error, componentStack } =
    thrown instanceof ComponentFailure ? thrown : new ComponentFailure(thrown, undefined);
  const place =
    (error instanceof Error ? placeIn(callers.get(error) ?? error.stack, find) : undefined) ??
    placeIn(componentStack, find) ??
    location;
  const names = [...(componentStack ?? '').matchAll(/^\s*(?:at )?([\w$.]+)/gm)].map(([, name]) => name!);
  const name = names.find((candidate) => /^[A-Z]/.test(candidate) && !candidate.startsWith(OWN_PREFIX));
  const who = name === undefined || name === 'Suspense' ? culprit : `<${name}>`;
  if (error instanceof FanfoldError) {
    locate(inJsxTerms(error), place, record);
    if (who !== culprit && !error.message.startsWith('In <')) error.message = `In ${who}: ${error.message}`;
    return error;
  }
  const [message, hint] = explain(error);
  return new FanfoldError('component-failed', `${who} failed: ${message}`, {
    location: place,
    record,
    hint,
    cause: error,
  });
}

/** What is known of the code that failed, for use where the stack does not tell. */
export interface FailedCode {
  readonly culprit: string;
  readonly location: Location;
  readonly record: RecordInfo | undefined;
  readonly find: PlaceFinder;
}
