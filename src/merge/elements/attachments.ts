/** Compiles `<attachment>`: a file to embed in the PDF, from a path, a value, or merged text. */

import { csvField, escapeFormula } from '../../base/csv.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { mediaTypeOf, type Attachment, type Relationship } from '../../model/attachment.js';
import { isBlank, type Field, type TemplateElement, type Text } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { print } from '../expressions/values.js';
import { compileWhole } from '../regions/index.js';
import type { Emit } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute, compileField, compileValue } from './attributes.js';
import { compileResource } from './graphics.js';

/** The text of a file while it is merged. */
interface AttachmentText {
  text: string;
  /** An odd number of quotation marks has been written, which matters in CSV. */
  inQuotes: boolean;
  readonly escape: (value: string, inQuotes: boolean) => string;
}

const CHARACTERS: Readonly<Record<string, string>> = { br: '\n', tab: '\t' };

/** Escapes merged values, so that each stays one value in XML, HTML, JSON or CSV. */
function escapeFor(type: string): AttachmentText['escape'] {
  if (/[/+](xml|html)$/.test(type))
    return (value) => value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  if (/[/+]json$/.test(type))
    return (value, inQuotes) => {
      const quoted = JSON.stringify(value);
      if (inQuotes) return quoted.slice(1, -1);
      return /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/.test(value) ? value : value === '' ? 'null' : quoted;
    };
  if (type !== 'text/csv') return (value) => value;
  return (value, inQuotes) =>
    inQuotes ? escapeFormula(value).replaceAll('"', '""') : csvField(escapeFormula(value));
}

function compilePiece(node: Text | Field | TemplateElement, context: MergeContext): Emit<AttachmentText> {
  if (node.kind === 'field') {
    const textIn = compileField(node, context);
    // The strings of JSX are the file's own text. Only a <Field> is known to be a value.
    const isCode = node.expression.kind === 'call' && node.expression.supply !== undefined;
    if (isCode) return (scope, out) => write(textIn(scope), out);
    return (scope, out) => void (out.text += out.escape(textIn(scope), out.inQuotes));
  }
  const text = node.kind === 'text' ? node.text : CHARACTERS[node.name];
  if (text !== undefined) return (_, out) => write(text, out);
  const { name, location } = node as TemplateElement;
  throw new FanfoldError('invalid-structure', `An attachment holds text, and so cannot hold <${name}>.`, {
    location,
    hint: 'To attach XML or HTML, write it between <![CDATA[ and ]]>.',
  });
}

function write(text: string, out: AttachmentText): void {
  out.text += text;
  if (text.includes('"') && text.replace(/\\./gs, '').split('"').length % 2 === 0)
    out.inQuotes = !out.inQuotes;
}

/** Gives undefined where `src` or `value` comes out empty. */
export function compileAttachment(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Attachment | undefined> {
  const { attributes, location } = element;
  const [src, value] = [attributes.get('src'), attributes.get('value')];
  const holdsText = !element.children.every(isBlank);
  if ([src, value, holdsText].filter(Boolean).length !== 1)
    throw new FanfoldError('invalid-attribute', 'An attachment has src, or value, or text inside it.', {
      location,
    });
  if (!src && !attributes.has('name'))
    throw new FanfoldError('invalid-attribute', '<attachment> needs the attribute name.', { location });

  const [nameIn, descriptionIn, typeIn] = ['name', 'description', 'type'].map((name) =>
    compileAttribute<string>(element, name, context),
  );
  const relationshipIn = compileAttribute<Relationship>(element, 'relationship', context);
  const emit = compileWhole(element.children, context, compilePiece, write);
  const textIn: Evaluate<string> = (scope) => {
    const escape = escapeFor(typeIn!(scope) ?? mediaTypeOf(nameIn!(scope) ?? ''));
    const out = { text: '', inQuotes: false, escape };
    emit(scope, out);
    return out.text;
  };
  const contentIn = src
    ? compileResource(src, context)
    : value
      ? compileContent(value.parts, context)
      : textIn;
  return (scope) => {
    const content = contentIn(scope);
    if (content === undefined) return undefined;
    return {
      kind: 'file',
      location,
      record: scope.handle,
      content,
      name: nameIn!(scope),
      description: descriptionIn!(scope),
      type: typeIn!(scope),
      relationship: relationshipIn(scope),
    };
  };
}

/** An attribute that holds a whole file, as text or as bytes. */
export function compileContent(
  parts: Parameters<typeof compileValue>[0],
  context: MergeContext,
): Evaluate<Attachment['content'] | undefined> {
  const valueIn = compileValue(parts, context);
  return (scope) => {
    const value = valueIn(scope);
    const content = value instanceof Uint8Array ? value : print(value, 'The content');
    if (content.length === 0) return undefined;
    return typeof content === 'string' ? content : { src: content, merged: true };
  };
}
