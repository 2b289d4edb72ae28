/**
 * Warns of tags that were written for another template engine, such as `${name}`, and would print as text. Start at
 * `foreignTagWarnings`, which collects the text that prints and searches it for the patterns in `syntaxes.ts`.
 */

import type { Location, Warning } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { ELEMENTS } from '../../model/vocabulary/index.js';
import { isControl, type TemplateElement, type TemplateNode, type Text } from '../syntax.js';
import { foreignTagsIn, type ForeignTag } from './syntaxes.js';

const MOST_WARNINGS = 20;
/** Stands for a field or anything else that is not the template's own text. */
const GAP = '…';
const HOLD_CODE = ['attachment', 'script', 'data'];
const MONOSPACE = /mono\b|monospace|courier|consolas|menlo|monaco|console|\bcode\b/i;
/** The attributes whose text reaches the reader. Not the title: Word copies a document's first «field» into it. */
const SHOWN: Readonly<Record<string, readonly string[]>> = {
  barcode: ['value'],
  email: ['subject'],
  fill: ['value'],
  input: ['value'],
  link: ['href'],
};

/** Whether an element holds code or a code sample, in which such tags are meant as text. */
function isCode({ name, style }: TemplateElement): boolean {
  if (HOLD_CODE.includes(name)) return true;
  if (!style || name === 'document' || name === 'section') return false;
  const { role, fontFamily } = style.declare([]).all;
  return role === 'code' || MONOSPACE.test(fontFamily?.[0] ?? '');
}

/** Collects the whole text of each paragraph and shown attribute, since a tag may be split over spans. */
class Passages {
  /** The pieces of each passage. Undefined stands for a field or a control. */
  readonly all: (Text | undefined)[][] = [[]];
  /** The fields that the template reads, by their loose names. */
  readonly fields = new Set<string>();

  add(nodes: readonly TemplateNode[]): void {
    for (const node of nodes) {
      if (node.kind === 'element') this.element(node);
      else this.all.at(-1)!.push(node.kind === 'text' ? node : undefined);
      if (isControl(node)) this.add([...node.children, ...(node.otherwise ?? [])]);
      if (node.kind === 'field' && node.expression.kind === 'path')
        this.fields.add(looseName(node.expression.parts.join('.')));
    }
  }

  private element(element: TemplateElement): void {
    const { name, attributes, children } = element;
    if (isCode(element)) return void this.all.push([]);
    for (const shown of SHOWN[name] ?? []) this.addAsPassage(attributes.get(shown)?.parts ?? []);
    if (ELEMENTS[name]?.standsIn[0] === 'inline') this.add(children);
    else this.addAsPassage(children);
  }

  private addAsPassage(nodes: readonly TemplateNode[]): void {
    this.all.push([]);
    this.add(nodes);
    this.all.push([]);
  }
}

/** The place of the text that the tag starts in, and the tag's own column if it is on that line. */
function placeOf({ written, index }: ForeignTag, passage: readonly (Text | undefined)[]): Location {
  let end = 0;
  const { location } = passage.find((piece) => (end += (piece?.text ?? GAP).length) > index)!;
  const column = (location.source?.indexOf(written, (location.column ?? 1) - 1) ?? -1) + 1;
  return column > 0 ? { ...location, column } : location;
}

function warningOf({ written, engine, ours }: ForeignTag, location: Location): Warning {
  const quoted = written.includes('"') ? `'${written}'` : `"${written}"`;
  return {
    code: 'unsupported',
    message: `${written} looks like a tag of ${engine}, and prints as it is.`,
    location,
    hint:
      `${ours ? `Fanfold writes it as ${ours}.` : "Fanfold's tags are {{Name}}, {{#if …}} and {{#each …}}."} ` +
      `To print it on purpose, write {{concat ${quoted}}}, or set it in a monospace font.`,
  };
}

/** One warning for each different tag. */
export function foreignTagWarnings(document: TemplateElement): Warning[] {
  const passages = new Passages();
  passages.add([document]);
  const warnings = new Map<string, Warning>();
  for (const passage of passages.all) {
    const text = passage.map((piece) => piece?.text ?? GAP).join('');
    for (const tag of foreignTagsIn(text, (name) => passages.fields.has(looseName(name)))) {
      if (warnings.size < MOST_WARNINGS && !warnings.has(tag.written))
        warnings.set(tag.written, warningOf(tag, placeOf(tag, passage)));
    }
  }
  return [...warnings.values()];
}
