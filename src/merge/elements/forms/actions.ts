/**
 * Compiles `<action>`, which a PDF viewer carries out on an event such as a click, and the preferences of
 * `<viewer>`.
 */

import { FanfoldError, quote } from '../../../base/diagnostics.js';
import { ordinaryUrl } from '../../../base/links.js';
import {
  FILE_EVENTS,
  type Action,
  type Effect,
  type EventName,
  type Viewer,
} from '../../../model/interaction.js';
import { constantOf, type Attribute, type TemplateElement } from '../../../template/syntax.js';
import type { MergeContext } from '../../context.js';
import type { Evaluate, Scope } from '../../scope.js';
import { compileAttribute, compileText } from '../attributes.js';
import { escapeInUrl } from '../links.js';
import { compileScript } from './scripts.js';
import { checkUses, repeatOf } from './shared.js';

type Of<Type> = Extract<Effect, { type: Type }>;

/** The types of action that each attribute applies to. */
const USES = {
  to: ['go-to'],
  file: ['go-to'],
  page: ['go-to'],
  href: ['uri', 'submit'],
  name: ['named'],
  format: ['submit'],
  inputs: ['submit', 'reset', 'hide', 'show'],
};
/** The attribute that each type of action requires. */
const NEEDS: Readonly<Record<string, string>> = {
  uri: 'href',
  submit: 'href',
  named: 'name',
  hide: 'inputs',
  show: 'inputs',
};
/** A PDF file in or below the document's folder: no scheme, drive, server or `../`. */
const FILE_BESIDE = /^(?![/\s])(?!(.*\/)?\.\.\/)[^:\\\p{Cc}]+\.pdf$/iu;

function leaveOut(scope: Scope, { location }: Attribute, reason: string): undefined {
  const message = `${reason}, so the action is left out.`;
  scope.run.listener.warn({ code: 'unsafe-link', message, location, record: scope.describe() });
}

function compileUrl(attribute: Attribute, type: string, context: MergeContext): Evaluate<string | undefined> {
  const { parts, constant, location } = attribute;
  const fits = (href: string): boolean => type !== 'submit' || /^(https?|mailto):/.test(href);
  const kinds = type === 'submit' ? 'a web or mail address' : 'a web, mail or phone link';
  if (constant) {
    const text = (constant.value as string).trim();
    const href = URL.canParse(text) ? new URL(text).href : undefined;
    if (href && fits(href)) return () => href;
    throw new FanfoldError('invalid-attribute', `${quote(text)} is not ${kinds}.`, {
      location,
      hint: 'Write a whole URL, such as https://example.com/.',
    });
  }
  const textIn = compileText(parts, context, escapeInUrl);
  return (scope) => {
    const text = textIn(scope).trim();
    const href = ordinaryUrl(text);
    if (text === '' || (href && fits(href))) return href;
    return leaveOut(scope, attribute, `${quote(text)} is not ${kinds}`);
  };
}

function compileGoTo(element: TemplateElement, context: MergeContext): Evaluate<Effect | undefined> {
  const { attributes, location } = element;
  const [toIn, fileIn] = ['to', 'file'].map((name) => compileAttribute<string>(element, name, context));
  const pageIn = compileAttribute<number>(element, 'page', context);
  const path = attributes.get('file');
  if (path ? attributes.has('to') && attributes.has('page') : !attributes.has('to') || attributes.has('page'))
    throw new FanfoldError(
      'invalid-attribute',
      'A go-to action needs to, or a file with at most one of to and page.',
      {
        location,
        hint: 'A place in this file is named by the id of an element.',
      },
    );
  return (scope) => {
    const to = toIn!(scope)?.trim().replace(/^#/, '');
    if (!path) return to ? { type: 'go-to', to } : undefined;
    const file = fileIn!(scope)?.trim();
    if (!file) return undefined;
    if (path.constant || FILE_BESIDE.test(file))
      return { type: 'go-to-file', file, to: to || (pageIn(scope) ?? 1) };
    return leaveOut(scope, path, `${quote(file)} is not a PDF file in or below the folder of this one`);
  };
}

function compileEffect(
  element: TemplateElement,
  type: string,
  context: MergeContext,
): Evaluate<Effect | undefined> {
  if (type === 'go-to') return compileGoTo(element, context);
  if (type === 'reset' || type === 'hide' || type === 'show') return () => ({ type });
  if (type === 'named') {
    const nameIn = compileAttribute<Of<'named'>['name']>(element, 'name', context);
    return (scope) => {
      const name = nameIn(scope);
      return name && { type, name };
    };
  }
  const hrefIn = compileUrl(element.attributes.get('href')!, type, context);
  const formatIn = compileAttribute<Of<'submit'>['format']>(element, 'format', context);
  return (scope) => {
    const href = hrefIn(scope);
    if (!href) return undefined;
    return type === 'uri' ? { type, href } : { type: 'submit', href, format: formatIn(scope) ?? 'html' };
  };
}

function compileCommand(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Pick<Action, 'effect' | 'inputs'> | undefined> {
  const { attributes, location } = element;
  const type = constantOf<string>(element, 'type')!;
  checkUses(element, type, USES);
  if (NEEDS[type] && !attributes.has(NEEDS[type]))
    throw new FanfoldError(
      'invalid-attribute',
      `<action type="${type}"> needs the attribute ${NEEDS[type]}.`,
      { location },
    );
  const effectIn = compileEffect(element, type, context);
  const inputsIn = compileAttribute<string[]>(element, 'inputs', context);
  return (scope) => {
    const [effect, inputs] = [effectIn(scope), inputsIn(scope)];
    // A list of inputs that merges to nothing does not stand for all of them.
    return effect && (inputs || !attributes.has('inputs')) ? { effect, inputs: inputs ?? [] } : undefined;
  };
}

/** An `<action>` or a `<script>`. One whose target merges to nothing is left out, as an empty link is. */
export function compileAction(
  element: TemplateElement,
  context: MergeContext,
  owner: 'input' | 'document',
): Evaluate<Action | undefined> {
  const { name, location } = element;
  const on =
    constantOf<EventName>(element, 'on') ??
    (owner === 'input' ? 'click' : name === 'action' ? 'open' : undefined);
  if (on && (FILE_EVENTS as readonly string[]).includes(on) !== (owner === 'document'))
    throw new FanfoldError(
      'invalid-attribute',
      `${on} is no event of ${owner === 'input' ? 'an input' : 'the document'}.`,
      {
        location,
        hint: `Move the <${name}> into ${owner === 'input' ? '<document>' : 'an <input>'}.`,
      },
    );
  const behaviourIn = (name === 'script' ? compileScript : compileCommand)(element, context);
  return (scope) => {
    const behaviour = behaviourIn(scope);
    return behaviour && { ...behaviour, on, repeat: repeatOf(scope), location, record: scope.handle };
  };
}

export function compileViewer(element: TemplateElement, context: MergeContext): Evaluate<Viewer> {
  const settings = [...element.attributes.keys()].map(
    (name) => [name, compileAttribute<Viewer[string]>(element, name, context)] as const,
  );
  return (scope) => Object.fromEntries(settings.map(([name, valueIn]) => [name, valueIn(scope)]));
}
