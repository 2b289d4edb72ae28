import type { Location, Warning } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { ELEMENTS } from '../../model/vocabulary/index.js';
import { isControl, type Element, type TemplateNode, type Text } from '../syntax.js';
import { foreignTagsIn, type ForeignTag } from './syntaxes.js';

/** Finds the tags of other template engines, which would print as text. */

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

/** Text that is set apart as a code sample. */
function isCode({ name, style }: Element): boolean {
  if (HOLD_CODE.includes(name)) return true;
  if (!style || name === 'document' || name === 'section') return false;
  const { role, fontFamily } = style.declare([]).all;
  return role === 'code' || MONOSPACE.test(fontFamily?.[0] ?? '');
}

/** The text of each paragraph and shown attribute, since a tag may be split over spans. */
class Passages {
  readonly all: (Text | undefined)[][] = [[]];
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

  private element(element: Element): void {
    const { name, attributes, children } = element;
    if (isCode(element)) return void this.all.push([]);
    for (const shown of SHOWN[name] ?? []) this.apart(attributes.get(shown)?.parts ?? []);
    if (ELEMENTS[name]?.standsIn[0] === 'inline') this.add(children);
    else this.apart(children);
  }

  private apart(nodes: readonly TemplateNode[]): void {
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
export function foreignTagWarnings(document: Element): Warning[] {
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
